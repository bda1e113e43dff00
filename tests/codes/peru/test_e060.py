"""Expected values are worked by hand from the text of E.060."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from optimizer.codes.aci318.concrete import Aci318
from optimizer.codes.peru import formulas as e060
from optimizer.codes.peru import system
from optimizer.codes.peru.concrete import E060
from optimizer.codes.peru.walls import capacity_factor
from optimizer.design.columns.fibres import verify_columns
from tests.codes.buildings import (
    STEEL,
    beam,
    beams,
    column,
    columns,
    design,
    failures,
    floors,
    grid,
    joint,
    shears,
    wall,
    wall_demand,
    walls,
)
from tests.support import evaluator, study

CODE = E060(STEEL)
E030 = {"id": "e030-2018", "zone": 4, "soil": "S2"}
FRAMED, MIXED, WALLED = 0.8, 1.6, 2.6


def test_it_has_a_clause_for_every_check():
    assert set(Aci318.clauses) - set(E060.clauses) == {"column_bond", "joint_depth"}


def test_the_system_number():
    packed = system.pack(np.array([[True, False], [True, True]]), np.array([[6, 8], [4.5, 7]]))
    assert system.reduction(packed) == approx(np.array([[6, 8], [4.5, 7]]))
    assert system.is_framed(packed).tolist() == [[False, True], [False, False]]
    assert system.is_framed_either_way(packed).tolist() == [[True, True], [False, False]]


def test_phi_is_linear_in_the_design_axial_load():
    # With f'c Ag = 7000, φ is 0.8 at φPn = 350; or at 140 if φPb is 280.
    assert e060.tied_factor([-50, 0, 350 / 0.8, 1000, 5000], 7000, 2800) == approx(
        [0.9, 0.9, 0.8, 0.7, 0.7]
    )
    assert e060.tied_factor(140 / 0.8, 7000, 400) == approx(0.8)


def test_beam_strength_and_limits():
    nominal = 0.001 * 411.879e3 * (0.54 - 0.411879 / (1.7 * 28 * 0.3))
    assert CODE.beam_moment(beam(), 0.001, "probable") == approx(1.25 * nominal, rel=1e-5)
    least, most = CODE.beam_steel_limits(beam())
    assert (least.item(), most.item()) == approx((4.579e-4, 0.75 * 0.029124 * 0.162), rel=1e-3)
    assert CODE.beam_steel_limits(beam(fc=42.0))[1] == approx(0.025 * 0.162)
    assert CODE.beam_steel_limits(beam(fc=42.0, system=WALLED))[1] > 0.028 * 0.162
    assert CODE.beam_steel_shares(np.array([FRAMED, MIXED]))[0] == approx([1 / 2, 1 / 3])


@pytest.mark.parametrize(
    ("kind", "earthquake", "expected"), [(FRAMED, 20, 175), (WALLED, 20, 100), (WALLED, 60, 150)]
)
def test_beam_shear(kind, earthquake, expected):
    demand = shears(gravity=50, earthquake=earthquake, nominal_sway=100, probable_sway=125)
    (shear,) = CODE.beam_shear(beam(system=kind), demand, hinge=True)
    assert shear.demand == approx(expected)
    assert shear.concrete == approx(123.87, rel=1e-4)  # it counts in the hinge


def test_column_shear():
    demand = shears(gravity=10, earthquake=40, probable_sway=300)
    for kind, expected in ((FRAMED, 300), (WALLED, 110)):
        _, shear = CODE.column_shear(column(system=kind, least_axial=1750.0), demand, hinge=True)
        assert (shear.demand.item(), shear.concrete.item()) == approx((expected, 252.33), rel=1e-4)


def test_hoops():
    assert CODE.beam_hoops(beam(), hinge=True).spacing == approx(0.135)
    assert CODE.beam_hoops(beam(system=WALLED), hinge=True).spacing == approx(0.15)
    assert e060.least_hoop([0.015875, 0.0254, 0.035]) == approx([0.008, 0.0095, 0.012])
    ash = 0.3 * (0.25 / 0.42**2 - 1) * 28 / 411.879 * 0.4105
    for kind, steel, between in ((FRAMED, ash, 0.19), (MIXED, ash, 0.19), (WALLED, 4.249e-4, 0.22)):
        member = column(system=kind, bar=0.019)
        assert CODE.column_hoops(member, hinge=True).steel == approx(steel, rel=1e-3)
        assert CODE.column_hoops(member, hinge=False).spacing == approx(between)


@pytest.mark.parametrize(
    ("faces", "gamma"),
    [
        ({}, 1.0),
        ({"through": True}, 1.2),
        ({"cross_width": 0.45}, 1.2),
        ({"through": True, "cross_width": 0.45}, 1.7),
    ],
)
def test_joint(faces, gamma):
    (rule,) = CODE.joint_rules(joint(beam_width=0.45, **faces))
    assert rule.demand == approx(1.25 * 411.879 * 2 - 200, rel=1e-5)
    assert rule.capacity == approx(850 * gamma * 28**0.5 * 0.36)
    assert CODE.joint_rules(joint(system=WALLED))[0].demand == 0


def test_anchorage_and_slabs():
    assert e060.hook_length(0.0254, 21, 420) == approx(0.391, abs=1e-3)
    assert e060.development_length([0.019, 0.0254], 21, 420) == approx([0.670, 1.109], abs=1e-3)
    assert CODE.one_way_shear(beam(b=1.0, d=0.17, fc=25.0), 0.002, "gravity") == approx(122.825)
    stress = CODE.punching_stress(
        25.0, 0.2, np.array([2.4, 2.4, 8]), np.array([1, 4, 1]), 4, "gravity"
    )
    assert stress == approx(0.85 * 5 * np.array([0.33, 0.255, 0.249]))


def test_wall_shear():
    demand = wall_demand(
        earthquake_shear=500, nominal_overstrength=2.5, least_axial=400, dead_axial=1000
    )
    (web,) = CODE.walls.shear(wall(system=WALLED), demand)
    (sliding,) = CODE.walls.sliding(wall(system=WALLED), demand)
    assert web.demand == approx(1250)
    assert web.concrete == approx(850 * 0.17 * 28**0.5 * 1.25)
    assert web.ceiling == approx(850 * 0.83 * 28**0.5 * 1.25)
    assert sliding.concrete + sliding.per_steel * 0.001 == approx(
        0.85 * (0.9 * 1000 + 5 * 411.879), rel=1e-5
    )
    (framed,) = CODE.walls.sliding(wall(system=WALLED, bounded=True), demand)
    assert framed.per_steel == approx(850 * (5 - 2 * 0.6) * 411.879, rel=1e-5)  # no web bars there
    storeys = wall(system=WALLED, length=2.0, height=10.0)._replace(level=np.array([0.0, 3, 6]))
    assert capacity_factor(storeys, np.inf)[0] == approx([6, 6, 1])


def test_a_deep_neutral_axis_needs_a_confined_end():
    rule = CODE.walls.rules(wall(), np.array([0.0, 0.8]), 1.3)[-1]
    assert (rule.demand / rule.capacity)[0] == approx([1.3 * 4.2 / 5, 0])


@pytest.mark.parametrize(
    ("names", "tables"),
    [
        ({"concrete_strength"}, {"concrete": [{"name": "C", "fc": 60}]}),
        (
            {"concrete_strength", "steel_grade"},
            {"concrete": [{"name": "C", "fc": 18}], "reinforcement": {"fy": 500}},
        ),
        (
            {"beam_span", "beam_width"},
            {"beams": beams(0.24, 1.3), "columns": columns(0.3)},
        ),
        (
            {"beam_steel", "beam_deflection", "beam_shear"},
            {"beams": beams(0.25, 0.3), "building": grid(x=(9.0,) * 3), "floors": floors(live=8.0)},
        ),
        ({"column_size", "column_shape", "bar_anchorage"}, {"columns": columns(0.2, 0.9)}),
        (
            {"column_axial", "column_flexure", "joint_shear"},
            {"columns": columns(0.3), "building": grid((3.0,) * 10)},
        ),
        ({"wall_thickness", "wall_shear"}, {"walls": walls(0.12), "building": grid((3.0,) * 8)}),
    ],
)
def test_checks_can_fail(names, tables):
    assert names <= failures(design(E030, **tables))


def test_among_walls_the_rules_for_frames_do_not_apply():
    slight = {"beams": beams(0.24, 0.6), "columns": columns(0.4)}
    assert "beam_width" in failures(design(E030, **slight))
    assert not failures(design(E030, walls=walls(), **slight))


def test_the_column_tables_lie_inside_the_fibre_surface():
    of = evaluator(study(codes=[E030], columns=columns(0.4, 0.55), building=grid()))
    found = of.evaluate(np.zeros((1, 0), dtype=int)).design.columns
    assert 0.7 < verify_columns(of.scenario.concrete_code, found).max() <= 1
