"""`python -m dmlst`."""

import sys

from dmlst.cli import main

if __name__ == "__main__":
    sys.exit(main())
