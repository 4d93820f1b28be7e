"""Checks a dmlst certificate, and says what it proves."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from certify.certificate import check
from certify.report import describe
from certify.tree import Rejected


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m certify", description=__doc__)
    parser.add_argument("certificate", type=Path)
    path = parser.parse_args(argv).certificate
    try:
        with path.open("rb") as file:
            claim = check(file)
    except OSError as error:
        print(f"certify: cannot read {path}: {error.strerror}", file=sys.stderr)
        return 2
    except Rejected as error:
        print(f"rejected: {error}")
        return 1
    print(describe(claim))
    return 0


if __name__ == "__main__":
    sys.exit(main())
