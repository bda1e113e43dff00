"""The quick set of tests, and the settings that `rcopt` itself runs with."""

import gc
import os

import pytest

# The matrices are small, so more threads only spin on the core that another test needs.
for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(name, "1")
gc.set_threshold(20_000)


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if not item.get_closest_marker("slow"):
            item.add_marker("quick")


def pytest_collection_finish():
    gc.freeze()  # or every full collection walks all that the test files imported
