"""The quick set of tests, and the settings that `rcopt` itself runs with."""

import gc
import os

import pytest

from optimizer.core.threads import ONE_THREAD

os.environ.update(ONE_THREAD)
gc.set_threshold(20_000)


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if not item.get_closest_marker("slow"):
            item.add_marker("quick")


def pytest_collection_finish():
    gc.freeze()  # or every full collection walks all that the test files imported
