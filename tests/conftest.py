import gc
import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import pytest

from tracespec.runtime.support.garbage import rare_garbage_collection

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
FILES_OF_LONG_TESTS = {
    "test_every_model.py",
    "test_language_pages.py",
    "test_manual.py",
    "test_slope_changes.py",
    "test_slope_results.py",
    "test_tools.py",
}


def pytest_configure(config):
    stack = ExitStack()
    stack.enter_context(rare_garbage_collection())
    config.add_cleanup(stack.close)


def pytest_collection_modifyitems(items):
    """Run the long tests first, so that no worker is left with one while the others are idle."""
    items.sort(key=lambda item: item.path.name not in FILES_OF_LONG_TESTS)


@pytest.fixture(scope="module", autouse=True)
def _freeze_what_survives():
    """Caches and loaded specs pile up, and each search for garbage would go through them again."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session")
def reference():
    """The folder of published cases and data files, which the project does not carry."""
    folder = os.environ.get("TRACESPEC_REFERENCE")
    if not folder:
        pytest.skip("TRACESPEC_REFERENCE does not name a folder of reference cases")
    return Path(folder).resolve()


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("there is no chromium on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=[*QUIET, "--no-first-run"])
