"""The two solvers share no code, so each is a check on the other."""

from dataclasses import fields, replace

import numpy as np
import pytest

from optimizer.evaluation.loads import Loader
from tests import support
from tests.buildings import random_rows, random_study
from tests.support import needs_kernels

BACKENDS = [pytest.param("cpu", marks=needs_kernels), "reference"]
SEEDS = range(24)


def responses(evaluation):
    """By name, with the candidates first."""
    forces = evaluation.forces
    beams = {f"beam {k}": np.moveaxis(v, -2, 0) for k, v in forces.beams._asdict().items()}
    return {
        "periods": evaluation.dynamics.periods,
        "flexibility": evaluation.dynamics.modal_solution.flexibility,
        "drifts": evaluation.demand.drifts,
        "cuts": forces.cuts,
        **forces.columns._asdict(),
        **beams,
    }


@needs_kernels
@pytest.mark.parametrize("seed", SEEDS)
def test_backends_agree_on_a_random_building(seed):
    study = random_study(seed)
    fast, slow = (support.evaluator(study, name) for name in ("cpu", "reference"))
    rows = random_rows(fast, 2, seed)
    ours = responses(fast.evaluate(rows))
    theirs = responses(fast.evaluate(rows, slow.backend))
    for name, wanted in theirs.items():
        assert np.isfinite(wanted).all(), name
        assert np.abs(ours[name] - wanted).max() <= 1e-5 * np.abs(wanted).max() + 1e-9, name


def test_the_random_buildings_have_every_feature():
    seen = set()
    for study in map(random_study, SEEDS):
        building, analysis = study.building, study.analysis
        has = {
            "one storey": len(building.storey_heights) == 1,
            "one bay": len(building.spans_y) == 1,
            "basement": building.basement_heights,
            "cantilever": building.spans_x[-1] < 2,
            "hole": study.floors[0].omit,
            "setback": len(study.floors) > 1,
            "no column": any(c.remove and len(c.where) == 1 for c in study.columns),
            "no beam": any(beams.remove for beams in study.beams),
            "ties": any(beams.storeys == "base" for beams in study.beams),
            "walls": study.walls,
            "line loads": study.line_loads,
            "rigid zones": analysis.rigid_zones,
            "p-delta": analysis.p_delta,
        }
        seen |= {name for name, found in has.items() if found}
        seen |= {
            building.supports,
            study.floors[0].slab.type,
            getattr(study.codes[0], "method", ""),
        }
    assert seen >= {*has, "fixed", "pinned", "solid", "ribbed", "waffle", "static", "modal"}


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("seed", [1, 5, 7])
def test_a_result_is_the_same_to_the_bit_in_any_batch_or_lane(seed, backend):
    def outcome(evaluation):
        verdict = evaluation.verdict
        scores = {"cost": evaluation.cost, "ratios": verdict.ratios, "v": verdict.violation}
        return responses(evaluation) | scores

    study = random_study(seed)
    evaluator = support.evaluator(study, backend)
    rows = random_rows(evaluator, 11 if backend == "cpu" else 3)
    together = outcome(evaluator.evaluate(rows))
    backwards = outcome(evaluator.evaluate(rows[::-1]))
    alone = outcome(support.evaluator(study, backend).evaluate(rows[-1:]))
    for name, values in together.items():
        np.testing.assert_array_equal(backwards[name][::-1], values, name)
        np.testing.assert_array_equal(alone[name], values[-1:], name)


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_candidate_that_buckles_fails_alone(backend):
    study = support.study(
        building={"spans_x": [8, 8], "spans_y": [8], "storey_heights": [7, 3, 3]},
        columns=[{"name": "C", "bx": [0.15, 0.8, 0.9], "by": 0.3}],
    )
    evaluator = support.evaluator(study, backend)
    mixed, sound = (evaluator.evaluate(np.array(rows)) for rows in ([[1], [0], [2]], [[1], [2]]))
    assert [support.ratios(mixed, n)["analysis"] > 1 for n in range(3)] == [False, True, False]
    assert np.isfinite(mixed.verdict.violation).all()
    assert mixed.verdict.violation.argmax() == 1
    np.testing.assert_array_equal(mixed.verdict.ratios[::2], sound.verdict.ratios)
    np.testing.assert_array_equal(mixed.cost[::2], sound.cost)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    "spoilt", ["dimensions", "modulus", "dead", "inertia", "geometric_stiffness"]
)
def test_a_nan_candidate_fails_alone(spoilt, backend, monkeypatch):
    evaluator, rows = support.evaluator(support.study(), backend), np.zeros((3, 0), dtype=int)
    sound, load = evaluator.evaluate(rows), Loader.load

    def spoiling(*arguments):
        loaded = load(*arguments)
        assert spoilt in [field.name for field in fields(loaded.batch)]
        values = getattr(loaded.batch, spoilt).copy()
        values[1] = np.nan
        return loaded._replace(batch=replace(loaded.batch, **{spoilt: values}))

    monkeypatch.setattr(Loader, "load", spoiling)
    mixed = evaluator.evaluate(rows)
    assert support.ratios(mixed, 1)["analysis"] > 1
    np.testing.assert_array_equal(mixed.verdict.ratios[::2], sound.verdict.ratios[::2])
