import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from optimizer.codes.base import lateral, systems
from optimizer.codes.base.live_loads import Occupancy
from optimizer.codes.peru.spectrum import Site
from optimizer.codes.registry import parse
from optimizer.core.errors import InputError
from tests.codes.buildings import (
    STEEL,
    TONNE,
    assert_candidates_are_independent,
    beams,
    columns,
    design,
    fact,
    failures,
    floors,
    grid,
    shear_building,
    walls,
    weighing,
)
from tests.support import evaluate, ratios, study

OLD = {"id": "e030-2018", "zone": 4, "soil": "S1", "category": "C"}
NEW = {"id": "e030-2026", "zone": 4, "vs30": 600, "category": "C"}
SOFT = {"building": grid((4.2, 3.0, 3.0, 3.0))}
SOFTER = {"building": grid((6.5, 3.0, 3.0, 3.0))}
TWISTED = {"walls": walls(where=["B1-C1"]), "building": grid((3.0,) * 6), "beams": beams(0.3, 0.5)}


@pytest.mark.parametrize(
    ("zone", "vs30", "expected"),
    [
        (4, 800, (0.8, 0.3, 3.0)),
        (4, 799, (1.0, 0.4, 2.5)),
        (4, 450, (1.05, 0.5, 2.25)),
        (2, 350, (1.3, 0.6, 2.0)),
        (1, 275, (1.45, 0.75, 1.8)),
        (3, 199, (1.3, 1.2, 1.6)),
    ],
)
def test_site_of_2026(zone, vs30, expected):
    assert Site.of_speed(zone, vs30) == approx(expected)


def test_the_softest_soil_of_zone_4_needs_a_site_study():
    with pytest.raises(InputError, match="site study"):
        study(codes=[NEW | {"vs30": 150}])


def test_spectrum():
    site = Site.of_soil(3, "S2")
    assert site == (1.15, 0.6, 2.0)
    assert site.amplification([0.06, 0.6, 1.5, 4.0]) == approx([2.5, 2.5, 1.0, 0.1875])
    assert site.ramped_amplification([0, 0.06, 0.12, 1.5]) == approx([1, 1.75, 2.5, 1.0])


@pytest.mark.parametrize(
    ("keys", "roof", "share"),
    [
        ({}, False, 0.25),
        ({"category": "B"}, False, 0.5),
        ({"category": "A2"}, True, 0.25),
        ({"storage": True}, False, 0.8),
    ],
)
def test_live_load_in_the_weight(keys, roof, share):
    assert parse(OLD | keys).live_loads(Occupancy(4.0, roof)) == (4.0, 4.0 * share)


@pytest.mark.parametrize("code", [OLD, NEW, OLD | {"method": "static"}, NEW | {"method": "static"}])
@pytest.mark.parametrize(("built", "system", "r"), [(None, "frame", 8), (walls(), "walls", 6)])
def test_a_sensible_design_passes_with_its_own_system(code, built, system, r):
    found = design(code, walls=built, floors=weighing([200] * 4))
    assert not failures(found)
    assert fact(found, "system") == [system] * 2
    static = 0.45 * 2.5 / r * 800 * TONNE
    assert found.demand.static_shears[0, :, 0] == approx(static)
    assert found.demand.static_shears[0, 0, -1] == approx(static * 12.2 / 30.8)
    share = found.demand.earthquakes[0].base_shear[0] / static
    assert share == approx(1) if "method" in code else 0.8 - 1e-9 <= share < 1


def test_each_direction_has_its_system():
    found = design(OLD, walls=walls(where=["B1-C1", "B4-C4"]))
    assert fact(found, "reduction") == [6, 8]
    assert fact(found, "static_period") == approx([12.2 / 60, 12.2 / 35])
    assert fact(found, "detailing") == ["E.060 21.4", "E.060 21.5 to 21.7"]


@pytest.mark.parametrize(
    ("share", "r", "period", "light", "frames"),
    [
        (0.1, 8, 45, False, 1),
        (0.5, 7, 60, False, 1),
        (0.65, 7, 60, True, 1),
        (0.78, 6, 60, True, 0.25 / 0.22),
        (0.9, 6, 60, True, 1),
    ],
)
def test_the_two_codes_class_a_wall_share_each_in_its_own_way(
    monkeypatch, share, r, period, light, frames
):
    monkeypatch.setattr(systems, "wall_shares", lambda *_: np.full((1, 2, 4), share))
    found = design(OLD, walls=walls())
    assert fact(found, "reduction")[0] == r
    assert fact(found, "static_period")[0] == approx(12.2 / period)
    assert (fact(found, "detailing")[0] == "E.060 21.4") == light
    lines = found.dynamics.outline.shear_lines
    assert found.demand.line_amplification[0, ~lines.walls & (lines.storey == 0)] == approx(frames)
    assert found.demand.line_amplification[0, lines.walls & (lines.storey == 0)] == approx(1.25)


def test_a_line_with_30_percent_of_the_shear_is_designed_for_a_quarter_more():
    found = design(OLD, building=grid(x=(5.0,) * 4, y=(5.0,)))
    along_x = found.dynamics.outline.shear_lines.axis == 0
    assert found.demand.line_amplification[0] == approx(np.where(along_x, 1.25, 1))


def test_drift_stability_and_period_of_one_storey_by_hand():
    code = parse(OLD | {"period": "computed"})
    weight, stiffness = 200 * TONNE, 8000.0
    built = design(OLD, building=grid([3.0]), floors=weighing([200])).dynamics
    demand = code.demand(shear_building(built, [stiffness]), code.modelling())
    period = 2 * np.pi * (200 / stiffness) ** 0.5
    elastic = 0.45 * 2.5 * 0.4 / period * weight
    index = 1.25 * weight * 0.75 * 8 / (stiffness * 3)
    assert demand.facts["static_period"] == approx(0.85 * period)
    assert demand.drifts == approx(0.75 * elastic / stiffness / 3)
    assert demand.earthquakes[0].base_shear == approx(elastic / 8)
    assert demand.amplification == approx(1 / (1 - index))
    assert demand.checks[1].ratio == approx(3 * index)


@pytest.mark.slow
def test_the_least_shear_scales_forces_and_not_drifts():
    tall = {"building": grid((3.0,) * 16), "beams": beams(0.3, 0.4), "columns": columns(0.7)}
    short, long = (design(OLD | {"period": p}, **tall) for p in ("approximate", "computed"))
    floor = 0.45 * 0.11 * long.dynamics.weights.sum()
    assert long.demand.earthquakes[0].base_shear == approx(0.8 * floor)
    assert short.demand.drifts == approx(long.demand.drifts)
    assert {"drift", "stability"} <= failures(design(OLD, **tall | {"columns": columns(0.3)}))


@pytest.mark.parametrize(
    ("tables", "ia", "ip"),
    [
        (SOFT, 0.75, 1),
        (SOFTER, 0.5, 1),
        ({"floors": weighing([200, 320, 200, 200])}, 0.9, 1),
        ({"floors": weighing([200, 200, 200, 100])}, 1, 1),
        ({"floors": floors(omit=["C3"])}, 1, 0.9),
        (TWISTED, 1, 0.6),
    ],
)
def test_irregularities(tables, ia, ip):
    found = design(OLD, **tables)
    assert (fact(found, "ia")[0], fact(found, "ip")[0]) == (ia, ip)
    assert fact(found, "reduction")[1] == approx(8 * ia * ip)
    assert ("irregularity" in failures(found)) == (min(ia, ip) <= 0.6)


def test_torsion_counts_only_above_half_the_drift_limit():
    found = design(OLD | {"zone": 1}, **TWISTED)
    assert found.demand.earthquakes[0].drifts.torsion_ratio.max() > 1.5
    assert fact(found, "ip") == [1, 1]


@pytest.mark.parametrize(
    ("category", "zone", "tables", "forbidden"),
    [
        ("A2", 2, SOFT, True),
        ("A2", 1, SOFT, False),
        ("A2", 1, SOFTER, True),
        ("B", 2, SOFTER, True),
        ("B", 1, SOFTER, False),
        ("C", 2, SOFTER, True),
        ("C", 2, {"building": grid((7.0, 2.5))}, False),
        ("C", 3, {"building": grid((7.0, 2.5))}, True),
    ],
)
def test_forbidden_irregularities(category, zone, tables, forbidden):
    found = design(OLD | {"category": category, "zone": zone}, **tables)
    assert fact(found, "ia")[0] < 1
    assert ("irregularity" in failures(found)) == forbidden


def test_forbidden_systems():
    school = NEW | {"category": "A2"}
    assert "structural_system" in failures(design(school))
    assert "structural_system" in failures(design(school | {"system": "frame"}, walls=walls()))
    assert "structural_system" in failures(design(NEW | {"system": "dual"}))
    assert not failures(design(school, walls=walls()))
    assert not failures(design(school | {"zone": 1}))


def test_given_factors_replace_those_found():
    regular, given = design(OLD), design(OLD | {"ia": 0.9, "ip": 0.85})
    assert fact(given, "reduction") == approx([8 * 0.9 * 0.85] * 2)
    assert given.demand.drifts == approx(regular.demand.drifts * 0.85 / 0.75)
    assert given.demand.earthquakes[0].base_shear == approx(
        0.9 * given.demand.static_shears[0, 0, 0]
    )
    assert fact(design(OLD | {"ia": 1.0}, **SOFTER), "ia") == [1, 1]
    assert "The study sets ia itself." in parse(OLD | {"ia": 1.0}).notes()


def test_in_2018_only_an_irregular_building_takes_the_skew_earthquake():
    assert design(OLD).demand.earthquakes[0].motion is None
    skewed = study(codes=[OLD | {"ip": 0.9}], building=grid())
    found = evaluate(skewed)
    x, y = found.demand.earthquakes
    across = found.dynamics.shear_by_line(np.stack([x.motion, x.motion], axis=1))[0, :, 0]
    lines = found.dynamics.outline.shear_lines
    base = across[(lines.axis == 1) & (lines.storey == 0)].sum()
    assert abs(base) == approx(0.41421 * y.base_shear[0], rel=1e-4)
    assert ratios(found) == approx(ratios(evaluate(skewed, "reference")), rel=1e-6)


def test_in_2026_drifts_take_the_earthquake_across():
    found = design(NEW | {"method": "static", "ip": 1.0}, **TWISTED)
    earthquakes, directions = (
        found.demand.earthquakes,
        parse(NEW | {"method": "static"}).directions(),
    )
    joined = lateral.combined_drifts(earthquakes, directions)[0, 1]
    turned = np.abs(earthquakes[0].movement(1, drift=True).direct[0, 0])
    assert turned.min() > 0
    assert joined == approx(earthquakes[1].drifts.worst[0] + 0.3 * turned)


def test_the_static_method_has_limits_and_the_modal_needs_modes():
    static = OLD | {"method": "static"}
    assert "analysis_method" in failures(design(static, building=grid((3.1,) * 10)))
    assert "analysis_method" in failures(design(static, **SOFT))
    assert "analysis_method" not in failures(design(static | {"zone": 1}, **SOFT))
    assert "analysis_method" not in failures(design(static | {"ip": 0.9}, walls=walls()))
    assert {"modal_mass", "mode_count"} <= failures(design(OLD, analysis={"modes": 3}))


@pytest.mark.parametrize(("vertical", "share"), [(True, 2 / 3 * 0.45), (False, 0)])
def test_the_vertical_earthquake(vertical, share):
    code = parse(OLD | {"vertical": vertical})
    rows = code.concrete(STEEL).combinations(code.directions()).rows
    assert {round(row.dead, 6) for row in rows if row.family} == {1.25, 0.9}
    assert code.cantilever_earthquake(1.5) == approx((share, share / 4))
    assert (
        code.span_earthquake(6, prestressed=True)
        == code.span_earthquake(10)
        == code.cantilever_earthquake(1.5)
    )
    assert code.span_earthquake(9) == (0, 0)


@pytest.mark.parametrize(
    "code", [OLD, NEW | {"period": "computed"}, {"id": "peru-1977", "method": "modal"}]
)
@pytest.mark.parametrize("built", [None, walls()])
def test_candidates_are_independent(code, built):
    assert_candidates_are_independent(code, walls=built)
