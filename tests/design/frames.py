"""A frame in many sizes, for the tests that work its bars out again in N and mm."""

from functools import cache

import numpy as np

from tests import support
from tests.buildings import NEC

COVER, FY = 40, 420
CODES = {"custom": (support.CUSTOM, 28), "nec": (NEC, 35)}  # with f'c


@cache
def passing_designs(name):
    """A frame, and the evaluation of many of its sizes, with those that pass."""
    code, fc = CODES[name]
    sides = {"min": 0.4, "max": 0.8, "step": 0.1}
    study = support.study(
        building={"spans_x": [6.5, 4], "spans_y": [5, 5], "storey_heights": [3.6, 3, 3, 3, 3]},
        columns=[{"name": "C", "bx": sides, "by": sides}],
        beams=[{"name": "B", "b": [0.25, 0.3, 0.4], "h": [0.5, 0.6, 0.75]}],
        concrete=[{"name": "Grade", "fc": fc}],
        codes=[code],
    )
    evaluator = support.evaluator(study)
    evaluation = evaluator.evaluate(np.random.default_rng(1).integers([5, 5, 3, 3], size=(30, 4)))
    of_frame = [name.startswith(("beam", "column", "strong")) for name in evaluation.verdict.names]
    passing = np.flatnonzero(evaluation.verdict.ratios[:, of_frame].max(axis=1) <= 1 + 1e-9)
    assert len(passing) >= 8
    return evaluator.scenario.frame, evaluation, passing, fc


def area(diameter):
    return np.pi * diameter**2 / 4
