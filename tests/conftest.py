import os
import shutil

import pytest
from filelock import FileLock
from hypothesis import settings

import tablegen
from tablegen.collector import collect_seldom

collect_seldom()

settings.register_profile("quick", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("quick")


# These files go first, so that no worker is left alone with a long one at the end.
FIRST = (
    "test_booklet",
    "test_docs",
    "test_tasks_in_a_browser",
    "test_corrections",
    "test_families",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"booklet", "oil"} & set(getattr(item, "fixturenames", ())):  # each is a whole booklet
            item.add_marker("long")
    items.sort(key=lambda item: item.path.stem not in FIRST)


def _program(*names):
    """A missing program skips the test, except in CI, where it fails it."""
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return found


@pytest.fixture(scope="session")
def pdflatex():
    return _program("pdflatex")


@pytest.fixture(scope="session")
def browser():
    """The headless shell is Chromium without its window, which is most of what a page costs."""
    chromium = _program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium)
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def booklet(tmp_path_factory):
    """The folder of the default booklet, which is built once for all the workers."""
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "booklet"
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            tablegen.build(folder)
    return folder


@pytest.fixture
def write(tmp_path):
    def write(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
