"""The bars and hoops that are chosen, against rules worked out again here in N and mm."""

import numpy as np
import pytest

from optimizer.codes.base.members import Beam, Service
from optimizer.codes.base.strength import deflections
from tests import support
from tests.buildings import NEC

COVER, FY = 40, 420


@pytest.fixture(scope="module", params=[(support.CUSTOM, 28), (NEC, 35)], ids=["custom", "nec"])
def designs(request):
    """A frame, and the evaluation of many of its sizes, with those that pass."""
    code, fc = request.param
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


def beam_moment(bars, bar, b, h, fc, stress=FY):
    """With as many bars in the outer layer as fit within the thickest hoop."""
    gap = max(bar, 25)
    outer = min(bars, (b - 2 * (COVER + 14) + gap + 1e-6) // (bar + gap))
    assert outer >= 2
    assert bars <= 2 * outer
    d = h - COVER - 14 - bar / 2 - (bar + 25) * (bars - outer) / bars
    force = bars * area(bar) * stress
    return force * (d - force / (1.7 * fc * b)), d


def test_beam_bars_fit_and_suffice(designs):
    frame, evaluation, passing, fc = designs
    beams, forces = evaluation.design.beams, evaluation.forces.beams
    for c in passing:
        for m in range(len(frame.beam_marks)):
            b, h, bar = (1000 * v[c, m] for v in (beams.beam.b, beams.beam.h, beams.beam.bar))
            counts = [v[c, m] for v in (beams.top, beams.bottom, beams.span_top, beams.span_bottom)]
            strengths = []
            for bars, moments in zip(counts, forces[:4], strict=True):
                strength, d = beam_moment(bars, bar, b, h, fc)
                assert 0.9 * strength >= 1e6 * moments[:, c, m].max()
                assert max(1.4, fc**0.5 / 4) / FY <= bars * area(bar) / (b * d) <= 0.025
                strengths.append(strength)
            assert strengths[1] >= strengths[0] / 2
            assert min(strengths) >= max(strengths[:2]) / 4


def test_beam_hoops_carry_the_shear_of_two_hinges(designs):
    frame, evaluation, passing, fc = designs
    beams = evaluation.design.beams
    for c in passing:
        for m, mark in enumerate(frame.beam_marks):
            b, h, bar = (1000 * v[c, m] for v in (beams.beam.b, beams.beam.h, beams.beam.bar))
            (hog, d), (sag, _) = (
                beam_moment(v[c, m], bar, b, h, fc, 1.25 * FY) for v in (beams.top, beams.bottom)
            )
            side = evaluation.design.columns.sides[c, 0, frame.lines[mark.line].axis]
            sway = (hog + sag) / (1000 * (mark.length - side))
            standing = 1000 * evaluation.forces.beams.gravity_shear[c, m]
            near, between = (1000 * spacing[c, m] for spacing in beams.hoops.spacings)
            legs = beams.legs[c, m] * area(1000 * beams.hoops.diameter[c, m])
            hoops, concrete = legs * FY * d / near, 0.17 * fc**0.5 * b * d
            assert 0.75 * (concrete + hoops) >= sway + standing
            simple = 1000 * evaluation.forces.beams.most_simple_shear[c, m]
            assert 0.75 * (concrete * (sway < simple) + hoops) >= sway + simple
            assert 60 - 1e-6 <= near <= min(d / 4, 6 * bar, 150) + 1e-6
            assert between <= d / 2 + 1e-6
            assert beams.hinge_length[c, m] * 1000 >= 4 * h - 1e-6  # both ends together


def test_column_bars_fit_and_are_confined(designs):
    frame, evaluation, passing, fc = designs
    columns = evaluation.design.columns
    for c in passing:
        for m, mark in enumerate(frame.column_marks):
            sides, bar = 1000 * columns.sides[c, m], 1000 * columns.layouts.bar[c, m]
            along = np.array([columns.layouts.along_x[c, m], columns.layouts.along_y[c, m]])
            hoop, bars = 1000 * columns.hoops.diameter[c, m], 2 * along.sum() - 4
            pitch = (sides - 2 * (COVER + 14) - bar) / (along - 1)
            assert 0.01 <= bars * area(bar) / sides.prod() <= 0.04
            assert pitch.max() <= 200 + 1e-6
            assert pitch.min() - 2 * bar >= max(1.5 * bar, 40) - 1e-6  # even where they lap

            near, between = (1000 * spacing[c, m] for spacing in columns.hoops.spacings)
            core, axial = sides - 2 * COVER, 1000 * evaluation.forces.columns.most_axial[c, m].max()
            ratio = max(0.3 * (sides.prod() / core.prod() - 1), 0.09) * fc / FY
            if axial > 0.3 * sides.prod() * fc:
                ratio = max(ratio, 0.2 * bars / (bars - 2) * axial / (FY * core.prod()))
            assert (along * area(hoop) >= ratio * near * core - 1e-6).all()
            assert near <= min(sides.min() / 4, 6 * bar, 150) + 1e-6
            assert between <= min(6 * bar, 150) + 1e-6
            clear = frame.grid.heights[mark.storey] - evaluation.design.beams.beam.h[c, 0]
            assert columns.hinge_length[c, m] >= max(sides.max() / 1000, clear / 6, 0.45) - 1e-9


@pytest.mark.parametrize("basements", [[], [3.0]])
def test_a_column_is_designed_for_a_hinge_at_the_ground(basements):
    """The ground, or a basement that cannot sway, holds its foot whatever the beams' strength."""
    building = {"spans_x": [6], "spans_y": [6], "storey_heights": [3.5, 3]}
    study = support.study(
        building=building | {"basement_heights": basements},
        columns=[{"name": "C", "bx": 0.9, "by": 0.9}],
    )
    checks = [check for check in support.evaluate(study).checks if check.name == "column_shear"]
    at_ground = ["storey 1" in place.label for place in checks[0].places]
    # With no axial load and the least steel, half the bars pull over 0.7 of the depth.
    hinge = 0.005 * 0.81 * 1.25 * 420e3 * 0.7 * 0.9
    assert checks[0].demand[0, at_ground].min() >= hinge / 2.9


def test_a_cantilever_deflects_with_the_inertia_at_its_support():
    """Its midspan never cracks, and must not stiffen it."""
    one = np.ones(1)
    beam = Beam(0.3 * one, 0.6 * one, 0.54 * one, 28 * one, 0.02 * one, one)
    service = Service(
        25e3 * one, 200 * one, 0 * one, 15e-4 * one, 6e-4 * one, 3 * one, np.ones((2, 1))
    )

    def inertia(gross, cracked, moment):
        return np.where(moment > 0, cracked, gross)

    dead, _ = deflections(beam, service._replace(cantilever=True), inertia)
    # n As = 120 cm², so 0.15 c² = 0.012 (0.54 - c) and c = 0.1717 m.
    assert 1 / dead == pytest.approx(0.1 * 0.1717**3 + 0.012 * (0.54 - 0.1717) ** 2, rel=1e-3)


def test_a_column_under_a_flat_slab_is_designed_for_more_than_the_analysis_gives():
    slab = {"type": "solid", "thickness": 0.24, "flat": True, "resists_earthquake": True}
    weak = support.CUSTOM | {"spectrum": [[0.0, 0.02], [4.0, 0.02]]}
    study = support.study(
        building={"spans_x": [5], "spans_y": [5], "storey_heights": [3, 3]},
        floors=[{"slab": slab, "dead": 1.0, "live": 2.0}],
        beams=[{"remove": True}],
        codes=[weak],
    )
    evaluation = support.evaluate(study)
    check = next(check for check in evaluation.checks if check.name == "column_shear")
    upper = ["storey 2" in place.label for place in check.places]
    # A flat spectrum gives the top storey at least its own weight times the ordinate.
    share = 0.02 * evaluation.dynamics.weights[0, -1] / 4
    assert check.demand[0, upper].min() >= 3 * share
