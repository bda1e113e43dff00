"""What a building's scores tell the search, and the search on a real study."""

import numpy as np
import pytest

from optimizer.core.design_space import MARGINS, parts_of
from optimizer.evaluation.scores import Scorer, space_of
from optimizer.search.optuna_study import optimise
from tests.support import FAST, document, needs_kernels

SIDES = {"min": 0.35, "max": 0.65, "step": 0.05}


def scorer():
    free = document(
        columns=[{"name": "C", "bx": SIDES, "by": SIDES}],
        beams=[{"name": "B", "b": [0.25, 0.3, 0.35], "h": {"min": 0.4, "max": 0.7, "step": 0.05}}],
    )
    score = Scorer(free, "test.toml", 0, FAST)
    return space_of(score.evaluator.scenario), score


def test_the_guides_agree_with_the_verdict_and_the_drift():
    space, score = scorer()
    scores = score(space.sample(40, np.random.default_rng(0)))
    passes = scores["violation"] == 0
    assert 0 < passes.sum() < 40
    assert np.array_equal(scores[MARGINS].max(axis=1) <= 0, passes)
    assert np.allclose(scores[parts_of("drift")].max(axis=1), scores["drift"], rtol=1e-6)
    assert space.pairs == [(0, 1), (2, 3)]


@pytest.mark.slow
@needs_kernels
def test_a_tenth_of_a_sweep_finds_its_optimum():
    space, score = scorer()
    swept = score(space.rows_at(np.arange(space.size)))
    archive = optimise(space, score, name="frame", budget=space.size // 10, seed=0)
    assert archive["cost"][archive.best()] == swept["cost"][swept["violation"] == 0].min()
