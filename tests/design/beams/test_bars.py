"""The beams' bars, hoops and deflection, against rules worked out again here."""

import numpy as np
import pytest

from optimizer.codes.base.members import Beam, Service
from optimizer.codes.base.strength_design import deflections
from tests.design.frames import CODES, COVER, FY, area, passing_designs


def beam_moment(bars, bar, b, h, fc, stress=FY):
    """With as many bars in the outer layer as fit within the thickest hoop."""
    gap = max(bar, 25)
    outer = min(bars, (b - 2 * (COVER + 14) + gap + 1e-6) // (bar + gap))
    assert outer >= 2
    assert bars <= 2 * outer
    d = h - COVER - 14 - bar / 2 - (bar + 25) * (bars - outer) / bars
    force = bars * area(bar) * stress
    return force * (d - force / (1.7 * fc * b)), d


@pytest.mark.parametrize("code", CODES)
def test_beam_bars_fit_and_suffice(code):
    frame, evaluation, passing, fc = passing_designs(code)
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


@pytest.mark.parametrize("code", CODES)
def test_beam_hoops_carry_the_shear_of_two_hinges(code):
    frame, evaluation, passing, fc = passing_designs(code)
    beams = evaluation.design.beams
    for c in passing:
        for m, mark in enumerate(frame.beam_marks):
            b, h, bar = (1000 * v[c, m] for v in (beams.beam.b, beams.beam.h, beams.beam.bar))
            (negative, d), (positive, _) = (
                beam_moment(v[c, m], bar, b, h, fc, 1.25 * FY) for v in (beams.top, beams.bottom)
            )
            side = evaluation.design.columns.sides[c, 0, frame.lines[mark.line].axis]
            sway = (negative + positive) / (1000 * (mark.length - side))
            gravity = 1000 * evaluation.forces.beams.gravity_shear[c, m]
            near, between = (1000 * spacing[c, m] for spacing in beams.hoops.spacings)
            legs = beams.legs[c, m] * area(1000 * beams.hoops.diameter[c, m])
            hoops, concrete = legs * FY * d / near, 0.17 * fc**0.5 * b * d
            assert 0.75 * (concrete + hoops) >= sway + gravity
            simple = 1000 * evaluation.forces.beams.most_simple_shear[c, m]
            assert 0.75 * (concrete * (sway < simple) + hoops) >= sway + simple
            assert 60 - 1e-6 <= near <= min(d / 4, 6 * bar, 150) + 1e-6
            assert between <= d / 2 + 1e-6
            assert beams.hinge_length[c, m] * 1000 >= 4 * h - 1e-6  # both ends together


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
