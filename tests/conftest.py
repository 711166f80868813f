import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def reference():
    """The folder of published cases and data files, which the project does not carry."""
    folder = os.environ.get("TRACESPEC_REFERENCE")
    if not folder:
        pytest.skip("TRACESPEC_REFERENCE does not name a folder of reference cases")
    return Path(folder).resolve()
