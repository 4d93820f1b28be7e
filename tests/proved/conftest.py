import os

import pytest


@pytest.fixture(scope="session")
def program():
    """The built program. `.ci/proved` names it; without that, its tests are skipped."""
    if "DMLST_PROVED" not in os.environ:
        pytest.skip("needs the program that DMLST_PROVED names; .ci/proved builds it")
    return os.environ["DMLST_PROVED"]
