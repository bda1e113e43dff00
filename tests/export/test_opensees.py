"""Our analysis against OpenSees, on the same idealisation."""

import json
import subprocess
import sys

import numpy as np
import pytest

import optimizer
from optimizer.export.opensees import model_of, script
from tests import support

pytest.importorskip("openseespy.opensees", reason="OpenSeesPy is not installed")

ROW = np.zeros(0, dtype=int)
CORE = ["B1-C1", "B2-C2", "B1-B2", "C1-C2"]
TOWER = {"spans_x": [6.0, 5.0, 6.0], "spans_y": [5.0, 4.0], "storey_heights": [4.0, 3, 3, 3, 3]}
COLUMNS = [{"name": "C", "bx": 0.55, "by": 0.5}]
BEAMS = [{"name": "B", "b": 0.35, "h": 0.6}]
FLOOR = {"slab": {"type": "solid", "thickness": 0.15}, "dead": 2.0, "live": 2.0}


def walls(where, **more):
    return {"building": TOWER, "walls": [{"name": "W", "where": where, "thickness": 0.25}]} | more


BUILDINGS = {
    "frame with rigid zones": {"building": TOWER, "analysis": {"rigid_zones": 0.7}},
    "planar wall": walls(["A1-B1"]),
    "wall over two bays": walls(["A1-C1"]),
    "L": walls(["A1-B1", "A1-A2"]),
    "T": walls(["A2-C2", "B1-B2"]),
    "C": walls(CORE[1:]),
    "closed core": walls(CORE),
    "core with no columns": walls(
        CORE, columns=[*COLUMNS, {"where": ["B1", "B2", "C1", "C2"], "remove": True}]
    ),
    "walls joined by beams": walls(["A1-B1", "C1-D1"]),
    "pinned, with tie beams": walls(
        ["A1-B1"],
        building=TOWER | {"supports": "pinned"},
        beams=[*BEAMS, {"name": "T", "storeys": "base", "b": 0.4, "h": 0.9}],
    ),
    "podium and basement": walls(
        CORE,
        building=TOWER | {"basement_heights": [3.0]},
        floors=[FLOOR, FLOOR | {"storeys": "3-5", "omit": ["A1", "A2"]}],
    ),
}


def assert_matches(found, evaluation):
    np.testing.assert_allclose(found["periods"], evaluation.dynamics.periods[0], rtol=1e-4)
    for axis, name in enumerate("xy"):
        drifts = evaluation.demand.drifts[0, axis]
        np.testing.assert_allclose(found[name]["drifts"], drifts, rtol=1e-4)


@pytest.mark.parametrize("backend", sorted({support.FAST, "reference"}))
@pytest.mark.parametrize("name", BUILDINGS)
def test_periods_and_drifts_match(name, backend):
    from optimizer.export.opensees_script import analyse

    evaluator = support.evaluator(support.study(**BUILDINGS[name]), backend)
    evaluation = evaluator.evaluate(ROW[None])
    assert_matches(analyse(model_of(evaluator.scenario, evaluation)), evaluation)


@pytest.mark.slow
@pytest.mark.parametrize(
    "study",
    [
        lambda: optimizer.load("quito-8-published-28"),
        lambda: support.study(name='"""\nraise SystemExit(3) # \\', **walls(CORE)),
    ],
)
def test_the_exported_script_runs_by_itself(study, tmp_path):
    evaluator = support.evaluator(study())
    evaluation = evaluator.evaluate(ROW[None])
    text = script(model_of(evaluator.scenario, evaluation))
    assert "import optimizer" not in text
    assert "from optimizer" not in text
    (tmp_path / "model.py").write_text(text, encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "model.py"], cwd=tmp_path, capture_output=True, check=True
    )
    found = json.loads(done.stdout)
    assert found["name"].startswith(evaluator.scenario.study.name)
    assert_matches(found, evaluation)
