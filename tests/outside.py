"""Other people's instances, which some tests read from the folder that DMLST_SHARED names."""

import os
from pathlib import Path

import pytest


def outside(name):
    """The named file or folder of that collection. Without it, the calling test is skipped."""
    folder = os.environ.get("DMLST_SHARED")
    if not folder or not (path := Path(folder, name)).exists():
        pytest.skip(f"needs {name} in the folder that DMLST_SHARED names")
    return path
