"""The vertical earthquake reaches the members that each code names, and no others."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from optimizer.codes.registry import parse
from tests.codes.buildings import beams, columns, design, grid, walls
from tests.support import evaluator, study

QUITO = {"id": "nec-15", "zone_factor": 0.4, "soil": "C", "region": "highlands"}
LIMA = {"id": "e030-2018", "zone": 4, "soil": "S1"}
FREV = 2 / 3 * 2.48 * 0.4 * 1.2

# Two cantilevers of 2 m, each under half of a slab that spans 5 m between them.
BALCONY = {
    "building": grid((3.0,), x=(5.0,), y=(6.0, 2.0)),
    "columns": [*columns(0.5), {"where": ["A3", "B3"], "remove": True}],
    "beams": [*beams(0.3, 0.5), {"where": ["A3-B3"], "remove": True}],
}
DEAD, LIVE = (0.15 * 24 + 2) * 2.5 + 0.3 * 0.5 * 24, 2 * 2.5  # kN/m
REACH = 2 - 0.25


def balcony(code):
    """The beams' forces before the vertical earthquake and after it, and the marks."""
    of = evaluator(study(codes=[code], **BALCONY))
    found = of.evaluate(np.zeros((1, 0), dtype=int))
    return (
        of.backend.member_forces(found.seismic_cases).beams,
        found.forces.beams,
        of.scenario.frame.beam_marks,
    )


@pytest.mark.parametrize(
    ("given", "shares"),
    [
        ({}, (FREV, 0)),
        ({"importance": 1.5}, (1.5 * FREV, 0)),
        ({"storage": True}, (FREV, FREV / 4)),
    ],
)
def test_the_reversible_force_of_nec(given, shares):
    assert parse(QUITO | given).cantilever_earthquake(2.0) == approx(shares)


@pytest.mark.parametrize(
    ("code", "down", "up"),
    [
        (QUITO, (1.2 + FREV) * DEAD + LIVE, 0),
        (QUITO | {"importance": 1.5}, (1.2 + 1.5 * FREV) * DEAD + LIVE, (1.5 * FREV - 0.9) * DEAD),
        (LIMA, 1.25 * (DEAD + LIVE) + 0.3 * (DEAD + LIVE / 4), 0),
        (LIMA | {"vertical": False}, 1.25 * (DEAD + LIVE), 0),
    ],
)
def test_a_cantilever_beam_takes_it_down_and_up(code, down, up):
    _, forces, marks = balcony(code)
    (at,) = (n for n, mark in enumerate(marks) if mark.cantilever)
    assert forces.face_negative[1, 0, at] == approx(down * REACH**2 / 2, rel=1e-3)
    assert forces.shear[1, 0, at] == approx(down * REACH, rel=1e-3)
    assert forces.face_positive[1, 0, at] == approx(up * REACH**2 / 2, abs=0.05)


def test_the_beam_behind_a_cantilever_takes_its_moment_and_the_others_nothing():
    before, after, marks = balcony(QUITO)
    gained = (after.face_negative - before.face_negative)[1, 0]
    assert gained == approx([FREV * DEAD * REACH**2 / 2 * (m.length != 5) for m in marks], rel=1e-3)


def shaken_and_not(code, **tables):
    return (design(code | {"vertical": vertical}, **tables) for vertical in (True, False))


@pytest.mark.parametrize(("method", "share"), [("static", 0.3), ("modal", 0.3 * 2.5 / 8)])
def test_in_peru_columns_take_it_and_ordinary_beams_do_not(method, share):
    on, off = shaken_and_not(LIMA | {"method": method})
    for shaken, still in zip(on.forces.beams, off.forces.beams, strict=True):
        assert shaken == approx(still)
    shaken, still = on.forces.columns, off.forces.columns
    added = share * (still.dead_axial + still.live_axial / 4)[..., None] * [0, 1, 1, 1, 1]
    assert shaken.most_axial - still.most_axial == approx(added)
    assert still.least_axial - shaken.least_axial == approx(added)


def test_in_peru_walls_take_it():
    on, off = (f.design.walls.forces for f in shaken_and_not(LIMA, walls=walls()))
    added = (on.axial - off.axial)[0]
    assert added[:, :2] == approx(0)
    assert added[:, 2] == approx(-added[:, 3])
    # A wall system has R = 6. A quarter of the live load adds under a tenth to the dead.
    of_dead = added[:, 3] / off.dead_axial[0] / (0.3 * 2.5 / 6)
    assert ((of_dead > 1) & (of_dead < 1.1)).all()


def test_in_peru_a_long_span_takes_it():
    long = {"building": grid((3.0,), x=(12.0,), y=(4.0,)), "beams": beams(0.4, 0.9)}
    on, off = (found.forces.beams for found in shaken_and_not(LIMA, **long))
    shear = (0.15 * 24 + 2 + 2 / 4) * (2 * (12 - 2) / 2 - 0.275**2 / 2) + 0.4 * 0.9 * 24 * 5.725
    assert sorted((on.shear - off.shear)[1, 0]) == approx([0, 0.3 * shear], rel=0.03)
