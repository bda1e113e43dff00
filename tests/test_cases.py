"""The yardstick buildings against their OpenSees answers."""

import json

import pytest

import optimizer
from tests.support import CASES, needs_kernels, worst_difference


@pytest.mark.parametrize("backend", [pytest.param("cpu", marks=needs_kernels), "reference"])
@pytest.mark.parametrize("case", ["square-4", "setback-6", "frame-15"])
def test_matches_opensees(case, backend):
    expected = json.loads((CASES / f"{case}.expected.json").read_text())
    result = optimizer.check(CASES / f"{case}.toml", backend=backend)
    assert worst_difference(result, expected) <= 1e-5


@pytest.mark.slow
@pytest.mark.parametrize("case", ["small-search", "frame-15-search"])
def test_search_cases_run_unchanged(case):
    result = optimizer.sweep(CASES / f"{case}.toml", sample=8, workers=1)
    assert len(result.candidates) == 8 * len(result.scenarios)
    assert (result.candidates["cost"] > 0).all()
