"""The published example is a 24-storey tower on firm ground, with its errors corrected."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from optimizer.codes.aci318.concrete import Aci318
from optimizer.codes.base.live_loads import Occupancy
from optimizer.codes.mexico import formulas as ntc
from optimizer.codes.mexico.spectrum import Site
from optimizer.codes.registry import parse
from optimizer.core.errors import InputError
from optimizer.design.columns.fibres import verify_columns
from tests.codes.buildings import (
    KGF,
    STEEL,
    TONNE,
    assert_candidates_are_independent,
    beam,
    beams,
    column,
    columns,
    design,
    fact,
    failures,
    floors,
    grid,
    joint,
    shear_building,
    shears,
    wall,
    wall_demand,
    walls,
    weighing,
)
from tests.support import evaluator, study

SITE = Site(0.35, 1.383, 1.5, 0.49)
TOWER = {"id": "ntc-2017", "a0": 0.119, "c": 0.326} | SITE._asdict()
LAKE = {"id": "ntc-2017", "a0": 0.35, "c": 1.2, "ta": 0.8, "tb": 2.0, "k": 0.5, "ts": 1.8}
LOW, HIGH = (parse(TOWER | {"ductility": name}).concrete(STEEL) for name in ("low", "high"))
KG = TONNE / 1000


def test_published_ordinates():
    published = {
        0: 0.119, 0.1: 0.178142857, 0.2: 0.237285714, 0.3: 0.296428571, 0.35: 0.326, 1.38: 0.326,
        1.4: 0.32197049, 1.5: 0.297900298, 1.6: 0.274362913, 1.7: 0.25223781, 1.8: 0.231869392,
        1.9: 0.213329774, 2.0: 0.196556492, 2.1: 0.181425378, 2.2: 0.167789086, 2.3: 0.155497129,
    }  # fmt: skip
    found = parse(TOWER).elastic_ordinate(np.array(list(published)))
    assert found == approx(list(published.values()), abs=1e-8)


def test_the_design_spectrum_peaks_at_the_published_value():
    periods = np.array([0, 0.2, 1.0, 1.564, 2.313, 2.564])
    reduction = SITE.ductility_reduction(periods, 2, 0.8) * SITE.overstrength(periods, 2, 1.0)
    ordinates = SITE.ordinate(periods, 0.119, 0.326) / reduction
    assert ordinates == approx([0.05289, 0.10804, 0.12819, 0.10857, 0.05674, 0.04705], abs=1e-5)
    assert round(ordinates.max(), 3) == 0.128


@pytest.mark.parametrize(
    ("ts", "ks", "least"), [(0.49, 1 / 6, 0.03), (0.75, 0.2, 0.04), (2, 0.25, 0.05)]
)
def test_what_follows_from_the_site_period(ts, ks, least):
    site = SITE._replace(ts=ts)
    assert (site.frequent_share, site.least_shear) == approx((ks, least))


@pytest.mark.parametrize(
    ("period", "shear", "collapse", "frequent"),
    [
        (1.0, 0.12819, 0.44867, 0.05433),
        (2.564, 0.04705, 0.16469, 0.02141),
        (4.0, 0.03, 0.070872, 0.009354),
    ],
)
def test_one_storey_has_the_three_spectra_and_the_least_shear(period, shear, collapse, frequent):
    code, weight = parse(TOWER | {"regularity": "irregular"}), 200 * TONNE
    stiffness = 200 * (2 * np.pi / period) ** 2
    built = design(TOWER, building=grid([3.0]), floors=weighing([200])).dynamics
    demand = code.demand(shear_building(built, [stiffness]), code.modelling())
    assert demand.earthquakes[0].base_shear / weight == approx(shear, rel=1e-3)
    assert demand.drifts * 3 * stiffness / weight == approx(collapse, rel=1e-3)
    assert demand.facts["damage_drift"] * 3 * stiffness / weight == approx(frequent, rel=1e-3)


def test_the_eccentricity_grows_to_ten_percent():
    found = design(TOWER)
    earthquake = found.demand.earthquakes[0]
    torques = np.linalg.solve(found.dynamics.modal_solution.flexibility[0], earthquake.twist[0])[
        2::3
    ]
    carried = np.cumsum(torques[::-1])[::-1]
    assert carried / earthquake.shears[0] / 15 == approx([0.05, 0.2 / 3, 0.25 / 3, 0.1])


@pytest.mark.parametrize(
    ("ductility", "limits"),
    [("low", (0.015, 0.01)), ("medium", (0.02, 0.015)), ("high", (0.03, 0.02))],
)
def test_sensible_designs_pass(ductility, limits):
    for built, limit in zip((None, walls()), limits, strict=True):
        found = design(TOWER | {"ductility": ductility}, walls=built, columns=columns(0.65))
        assert not failures(found)
        assert found.demand.drift_limit == approx(limit)


def test_both_drift_limits():
    assert {"drift", "damage_drift"} <= failures(design(LAKE, beams=beams(0.3, 0.4)))
    attached, detached = (
        failures(design(LAKE | {"ductility": "high", "partitions": kind}))
        for kind in ("attached", "detached")
    )
    assert attached - detached == {"damage_drift"}
    assert "drift" not in attached


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"building": grid((3.9, 3.0, 3.0, 3.0))}, "regular"),
        (
            {"building": grid((3.9, 3.0, 3.0, 3.0)), "floors": weighing([200, 250, 200, 200])},
            "regular",
        ),
        ({}, "irregular"),  # the fixed base makes the first storey much the stiffest
        ({"building": grid((5.5, 3.0, 3.0, 3.0))}, "very irregular"),
        ({"walls": walls(where=["B1-C1"])}, "very irregular"),
    ],
)
def test_regularity(tables, expected):
    assert fact(design(TOWER, **tables), "regularity")[0] == expected


def test_few_bays_and_dual_systems_change_the_overstrength():
    narrow = design(TOWER, building=grid(y=(5.0,)))
    assert fact(narrow, "overstrength") == approx([1.4, 1.4])
    along_x = narrow.dynamics.outline.shear_lines.axis == 0
    assert narrow.demand.line_amplification[0] == approx(np.where(along_x, 1.25, 1))
    dual = design(TOWER | {"system": "dual"})
    assert fact(dual, "overstrength") == approx([2.1875] * 2)
    assert "structural_system" in failures(dual)


def test_a_tall_building_on_soft_ground_needs_another_method():
    tall = {"building": grid((7.0,) * 12, (8.0,), (8.0,))}
    assert "analysis_method" in failures(design(LAKE | {"regularity": "very irregular"}, **tall))
    assert "analysis_method" not in failures(design(LAKE | {"regularity": "irregular"}, **tall))


def test_groups_and_live_loads():
    for group, factors, importance in (("B", (1.3, 1.5), 1), ("A2", (1.5, 1.7), 1.3)):
        code = parse(TOWER | {"group": group})
        rows = code.concrete(STEEL).combinations(code.modelling().directions).rows
        assert rows[0][:2] == factors
        assert rows[3][:5] == approx((1.1, 0.99, 0, 1.1, 0.33))
        assert code.elastic_ordinate(1.0) == approx(0.326 * importance)
    loads = parse(TOWER).live_loads
    assert loads(Occupancy(1.9, False, "housing")) == approx((1.9, 1.0))
    assert loads(Occupancy(1.0, True)) == approx((1.0, 0.7))
    assert loads(Occupancy(1.0, False)) == approx((1.0, 0.9))


def test_a_table_replaces_the_spectrum():
    flat = {"id": "ntc-2017", "spectrum": [[0.0, 0.652]]} | SITE._asdict()
    assert design(flat).demand.drifts == approx(
        design(TOWER | {"a0": 0.652, "c": 0.652}).demand.drifts
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [({"c": None}, "Add a0 and c"), ({"ta": 2.0}, "Swap ta"), ({"a0": 0.5}, "Swap a0")],
)
def test_bad_input(keys, message):
    with pytest.raises(InputError, match=message):
        study(codes=[{key: value for key, value in (TOWER | keys).items() if value}])


def test_published_beam():
    member = beam(b=0.7, h=0.9, d=0.85, fc=350 * KGF)
    assert LOW.modulus(350 * KGF) / KGF == approx(261_916.02)
    moments = LOW.beam_moment(member, np.array([15.21e-4, 25.35e-4]), "seismic")[0]
    assert moments / KG == approx([47_987.9, 79_000.0], rel=1e-5)
    assert np.ravel(LOW.beam_steel_limits(member)) == approx([18.55e-4, 178.5e-4], rel=1e-3)
    concrete = ntc.shear_force(ntc.concrete_coefficient(0.00426), 350 * KGF, 0.7 * 0.85)
    assert concrete / KG == approx(23_810.13)
    (shear,) = LOW.beam_shear(member, shears(), hinge=True)
    assert np.ravel([shear.heavy, shear.ceiling]) / KG == approx([125_228.59, 208_714.33])
    assert 3.81e-4 * shear.per_steel / (21_127.84 * KG) == approx(0.4828, rel=1e-3)
    hoops = LOW.beam_hoops(member, hinge=True)
    assert np.ravel([hoops.spacing, 0.3 * hoops.steel]) == approx([0.425, 2.806e-4], rel=1e-3)


def test_published_column():
    fc, steel = 400 * KGF, 131.82e-4
    factor = ntc.axial_shear_factor(
        np.array([281_918.38, 2_927_000, 2_928_000]) * KG, 1.3, steel, fc
    )
    assert ntc.shear_force(factor[0] * ntc.concrete_coefficient(0.005), fc, 1.3) / KG == approx(
        67_380.4
    )
    assert (factor[1:] > 0).tolist() == [True, False]
    member = column(b=1.0, h=1.3, d=1.3, fc=fc, clear_height=3.2)
    assert LOW.column_shear(member, shears(), hinge=True)[0].ceiling / KG == approx(390_000)
    assert LOW.column_hoops(member, hinge=False).spacing == approx(0.333, abs=1e-3)
    assert LOW.column_hinge_length(member) == approx(1.3)


@pytest.mark.parametrize(("height", "concrete"), [(4.0, 280_462.32), (96.5, 65_900)])
def test_published_wall(height, concrete):
    member = wall(
        length=6.35,
        thickness=0.4,
        fc=300 * KGF,
        end_depth=1.2,
        end_steel=57e-4,
        height=height,
        storey_height=4.0,
    )
    (shear,) = LOW.walls.shear(member, wall_demand())
    assert shear.concrete / KG == approx(
        concrete, rel=0.03 if height > 4 else 1e-6
    )  # p on 0.8 L here
    assert shear.ceiling / KG == approx(659_911.36)
    assert LOW.walls.end_steel(member) == approx(66.40e-4, rel=1e-3)
    assert LOW.walls.rules(member, 0, 0)[0].demand == approx(0.24)


def test_only_ductile_members_are_designed_for_their_hinges():
    demand = shears(gravity=50, earthquake=30, probable_sway=125)
    low, high = (code.beam_shear(beam(), demand, hinge=True)[-1] for code in (LOW, HIGH))
    assert (low.demand, high.demand, high.concrete) == (80, 175, 0)
    assert [code.strong_column_factor(0, True, 0.2) for code in (LOW, HIGH)] == [0, 1.5]
    (rule,) = HIGH.joint_rules(joint(fc=400 * KGF))
    assert rule.capacity / KG == approx(0.75 * 3.5 * 20 * 45 * 60)
    assert rule.demand == approx(1.25 * 411.879 * 2 - 200, rel=1e-5)


def test_it_has_a_clause_for_every_check():
    assert set(Aci318.clauses) - set(LOW.clauses) == {"column_bond", "joint_depth", "wall_boundary"}


@pytest.mark.parametrize(
    ("names", "tables"),
    [
        (
            {"concrete_strength", "steel_grade"},
            {"concrete": [{"name": "C", "fc": 21}], "reinforcement": {"fy": 500}},
        ),
        (
            {"beam_span", "beam_width", "strong_column", "column_size", "column_shape"},
            {"beams": beams(0.25, 1.3), "columns": columns(0.28, 0.8)},
        ),
        (
            {"column_axial", "column_flexure", "joint_shear", "beam_deflection"},
            {"columns": columns(0.35), "building": grid(x=(9.0,) * 3), "floors": floors(live=12.0)},
        ),
        ({"wall_thickness", "wall_shear"}, {"walls": walls(0.12), "building": grid((3.0,) * 8)}),
    ],
)
def test_checks_can_fail(names, tables):
    assert names <= failures(design(LAKE | {"ductility": "high"}, **tables))


def test_the_column_tables_lie_inside_the_fibre_surface():
    of = evaluator(study(codes=[TOWER], columns=columns(0.4, 0.5), building=grid()))
    found = of.evaluate(np.zeros((1, 0), dtype=int)).design.columns
    assert 0.7 < verify_columns(of.scenario.concrete_code, found).max() <= 1


@pytest.mark.parametrize("built", [None, walls()])
def test_candidates_are_independent(built):
    assert_candidates_are_independent(TOWER | {"ductility": "medium"}, walls=built)


@pytest.mark.parametrize(
    ("members", "q", "limit"), [("high", 3, 0.015), ("medium", 2, 0.010), ("low", 1, 0.005)]
)
def test_flat_slabs_get_the_class_below_their_members(members, q, limit):
    slab = {"type": "solid", "thickness": 0.22, "flat": True}
    code, edges = TOWER | {"ductility": members}, [beams(0.3, 0.5)[0] | {"where": "edge"}]
    flat = design(code, floors=floors(slab=slab), beams=edges)
    assert fact(flat, "q") == [q, q]
    assert flat.demand.drift_limit.tolist() == [[limit, limit]]
    assert fact(design(code), "q") == [q + 1, q + 1]
    if q == 1:
        assert fact(flat, "ductility_reduction") == [1, 1]
