"""Whole buildings under the Building Standard Law."""

import numpy as np
import pytest

from optimizer.evaluation.verification import verified
from tests.support import evaluate, evaluator, ratios, study

BSL = {"id": "japan-bsl", "zone_factor": 1.0, "soil": 2}


def building(*heights, bays=2, span=6.0, **more):
    spans = {"spans_x": [span] * bays, "spans_y": [span] * bays}
    return spans | {"storey_heights": [float(height) for height in heights]} | more


def columns(bx, by=None):
    return [{"name": "C", "bx": bx, "by": by or bx}]


def beams(b, h):
    return [{"name": "B", "b": b, "h": h}]


def walls(thickness=0.18, where=("A1-B1", "B3-C3", "A2-A3", "C1-C2"), **more):
    return [{"name": "W", "where": list(where), "thickness": thickness, **more}]


def floors(dead, slab=None):
    return [{"slab": slab or {"type": "solid", "thickness": 0.21}, "dead": dead, "live": 2.0}]


def concrete(fc):
    return [{"name": "C28", "fc": fc, "price": 135}]


def japanese(route=None, **tables):
    code = BSL | ({"route": route} if route else {})
    return study(**{"codes": [code], "floors": floors(1.3)} | tables)


def steel(evaluation):
    return sum(items.rebar.sum(axis=1) for items in evaluation.design.items)


SIX = {"building": building(*[3.2] * 6, bays=3), "columns": columns(0.75), "beams": beams(0.5, 0.7)}


@pytest.mark.parametrize(
    ("tables", "routes"),
    [
        ({"walls": walls()}, ["1", "1"]),
        (
            {
                "walls": walls(0.15),
                "building": building(*[4.2] * 5),
                "columns": columns(0.7),
                "beams": beams(0.4, 0.6),
            },
            ["2-1", "2-1"],
        ),
        ({"columns": columns(0.65)}, ["2-2", "2-2"]),
        ({"walls": walls(where=["A1-B1", "A3-B3"]), "columns": columns(0.65)}, ["1", "2-2"]),
        (SIX, ["3", "3"]),
    ],
)
def test_each_route_is_taken(tables, routes):
    evaluation = verified(evaluator(japanese(**tables)), np.zeros(0, dtype=int))
    assert evaluation.design.facts["route"][0].tolist() == routes
    assert {name: ratio for name, ratio in ratios(evaluation).items() if ratio > 1 + 1e-9} == {}


def test_wall_quantity_by_hand():
    evaluation = evaluate(japanese(walls=walls()))
    webs, of_columns = 0.18 * 2 * (5 - 0.55), 9 * 0.55**2  # along Y, which has less
    quantity = np.sqrt(28 / 18) * (2500 * webs + 700 * of_columns)
    weight = evaluation.dynamics.weights.sum()
    assert ratios(evaluation)["wall_quantity"] == pytest.approx(weight / quantity)


def test_eccentricity_ratio_by_hand():
    """One storey on columns whose beams are far stiffer, so that each has 12 E I / h³."""
    stout = {"name": "S", "where": ["A1", "B1"], "bx": 0.4, "by": 0.3}
    tables = {"columns": [*columns(0.3), stout], "beams": beams(0.3, 2.0)}
    evaluation = evaluate(
        japanese(building=building(8, bays=1), analysis={"rigid_zones": 0.0}, **tables)
    )
    along_x, along_y = np.array([0.4**3 * 0.3, 0.3**4]), 0.3**3 * (0.4 + 0.3)
    y = np.array([-3, 3])
    centre = along_x @ y / along_x.sum()
    torsional = 2 * along_x @ (y - centre) ** 2 + 2 * along_y * 9
    offset = abs(centre - evaluation.dynamics.centres[0, 0, 1])
    expected = offset / np.sqrt(torsional / (2 * along_x.sum()))
    assert evaluation.demand.facts["Re"][0, :, 0] == pytest.approx([expected, 0], abs=0.005)


def test_bars_are_added_until_the_capacity_is_reached(monkeypatch):
    with_bars = evaluate(japanese(**SIX))
    monkeypatch.setattr("optimizer.design.storey_capacity.strengthening.OVERSHOOTS", ())
    without = evaluate(japanese(**SIX))
    assert ratios(without)["storey_capacity"] > 1 >= ratios(with_bars)["storey_capacity"] > 0.85
    assert steel(with_bars) > steel(without)


def test_a_soft_storey_needs_more():
    facts = evaluate(japanese(building=building(6, 3, 3))).design.facts
    assert facts["route"][0].tolist() == ["3", "3"]
    assert (facts["Fes"][0, :, 0] > 1).all()
    assert (facts["Fes"][0, :, 1:] == 1).all()


def test_a_wall_that_fails_in_shear_limits_the_capacity():
    """With the most steel that counts, Qsu of this wall is under 4 MPa on its whole section."""
    tables = {"building": building(3, 3), "columns": columns(0.9), "walls": walls(0.15)}
    facts = evaluate(japanese("3", **tables)).design.facts
    assert facts["wall_ranks"][0, 0, 0] == "D"
    assert facts["Ds"][0, 0, 0] == pytest.approx(0.55)
    assert facts["capacities"][0, 0, 0] < 4000 * 2 * 6.9 * 0.225 / 0.7  # the walls take over 70 %


def test_columns_beside_walls_keep_a_least_shear():
    run = evaluator(japanese(walls=walls(0.3)))
    evaluation, frame = run.evaluate(np.zeros((1, 0), dtype=int)), run.scenario.frame
    mark = next(n for n, m in enumerate(frame.column_marks) if m.position == "interior")
    least = 0.25 * 0.2 * evaluation.forces.columns.most_axial[0, mark, 0] * 3.5 / 2
    assert evaluation.forces.columns.moments[0, mark, 1, 0] < least
    assert evaluation.design.columns.loads.moment_x[0, mark, 2] >= least


FREE = {
    "building": building(4, 3, 3, 3),
    "columns": columns([0.45, 0.55, 0.65, 0.75], [0.45, 0.55, 0.65, 0.75]),
    "beams": beams([0.3, 0.4], [0.5, 0.6, 0.8]),
}


def sampled(run, count=48):
    random = np.random.default_rng(3)
    return np.stack(
        [random.integers(len(v.options), size=count) for v in run.scenario.variables], 1
    )


@pytest.mark.slow
@pytest.mark.parametrize("with_walls", [[], walls([0.15, 0.2], ["A1-B1", "A3-B3"])])
def test_no_stated_route_does_better(with_walls):
    run = evaluator(japanese(walls=with_walls, **FREE))
    rows = sampled(run)
    free = run.evaluate(rows)
    assert len(np.unique(free.design.facts["route"])) > 1
    for route in ("1", "2-1", "2-2", "3"):
        stated = evaluator(japanese(route, walls=with_walls, **FREE)).evaluate(rows)
        passes = stated.verdict.violation == 0
        assert (free.verdict.violation[passes] == 0).all()
        assert (steel(free)[passes] <= steel(stated)[passes] + 1e-6).all()
    assert passes.any()


@pytest.mark.slow
@pytest.mark.parametrize("with_walls", [[], walls([0.15, 0.2], ["A1-B1", "A3-B3"])])
def test_a_candidate_is_the_same_alone_and_beside_one_that_is_nan(with_walls, monkeypatch):
    run = evaluator(japanese(walls=with_walls, **FREE))
    rows = sampled(run, 12)
    alone = [run.evaluate(row[None]) for row in rows]
    load = run._loader.load

    def spoiled(*choices):
        loaded = load(*choices)
        loaded.batch.modulus[5] = np.nan
        return loaded

    monkeypatch.setattr(run._loader, "load", spoiled)
    together = run.evaluate(rows)
    assert together.verdict.violation[5] > 0
    for n in set(range(12)) - {5}:
        assert together.cost[n] == pytest.approx(alone[n].cost[0], rel=1e-12)
        assert ratios(together, n) == pytest.approx(ratios(alone[n]), rel=1e-9, abs=1e-9)
        assert (together.design.facts["route"][n] == alone[n].design.facts["route"][0]).all()


def test_above_60_m_the_clause_names_the_analysis():
    evaluation = evaluate(japanese(building=building(*[7.6] * 8)))
    (check,) = (check for check in evaluation.checks if check.name == "height")
    assert check.ratio.item() == pytest.approx(60.8 / 60)
    assert "time-history analysis" in check.clause.text


SLIGHT = {"columns": columns(0.25), "beams": beams(0.2, 0.3), "floors": floors(10.0)}
FAILING = {
    "drift beam_steel beam_bar_fit beam_shear beam_deflection column_axial column_flexure "
    "column_shear joint_shear bar_anchorage storey_capacity column_crushing": SLIGHT,
    "column_size column_slenderness": SLIGHT | {"building": building(7)},
    "concrete_strength steel_grade": {"concrete": concrete(70), "reinforcement": {"fy": 550}},
    "route_height wall_quantity aspect_ratio": {
        "route": "2-1",
        "building": building(*[4] * 8, bays=1),
    },
    "stiffness_ratio": {"route": "2-2", "building": building(6, 3, 3)},
    "eccentricity_ratio": {"route": "2-1", "walls": walls(where=["A1-B1"])},
    "column_tension column_shear_stress": {
        "building": building(*[2.6] * 12, bays=1, span=3.5),
        "columns": columns(0.5),
        "beams": beams(0.5, 1.2),
    },
    "beam_hoops column_confinement column_steel": {
        "reinforcement": {"bars": [0.01], "hoops": [0.006]},
        "columns": columns(1.2),
    },
    "floor_concrete": {
        "columns": [columns(0.3)[0] | {"concrete": ["C60"]}],
        "floors": floors(15.0),
        "concrete": [*concrete(18), {"name": "C60", "fc": 60, "price": 200, "scenario": False}],
    },
    "wall_thickness wall_shear wall_flexure wall_axial wall_steel": {
        "building": building(*[3] * 18),
        "columns": [*columns(0.5), {"where": ["A1", "B1"], "remove": True}],
        "floors": floors(20.0),
        "walls": walls(0.12),
    },
}


@pytest.mark.parametrize("names", FAILING)
def test_each_check_can_fail(names):
    found = ratios(evaluate(japanese(**FAILING[names])))
    assert [name for name in names.split() if found[name] <= 1] == []
