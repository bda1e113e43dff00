"""The forces in secondary beams, which are continuous over their girders and may cross."""

from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, Indices, floats
from optimizer.design.slabs.analysis.load_effects import (
    SUPERIMPOSED,
    UNIT,
    UNIT_ON_SPANS,
    LoadEffect,
)
from optimizer.design.slabs.analysis.plate import STATIONS
from optimizer.design.slabs.loads import SlabLoads
from optimizer.model.continuity import Continuity

# Shares of the span. Moments peak where beams cross, so the thirds and sixths are added.
PLACES = np.r_[STATIONS, np.array([1, 2, 4, 5]) / 6]


class BeamResults(NamedTuple):
    """(cases, beams, ...)"""

    moments: Array  # at the `PLACES`
    shears: Array  # beside each support and each crossing
    deflections: Array  # at midspan, times EI


class BeamEffects(NamedTuple):
    moments: LoadEffect
    shears: LoadEffect
    deflections: LoadEffect


class Grillage:
    """A floor's secondary beams, analysed once for all the candidates."""

    def __init__(self, continuity: Continuity, loads: SlabLoads) -> None:
        results = analyse_beams(continuity, *_load_cases(continuity, loads))
        self._of_slab = [LoadEffect.of(cases[:-1]) for cases in results]
        self._of_unit_weight = [cases[-1] for cases in results]

    def effects(self, beam_weight: float) -> BeamEffects:
        """With the beams' own weight, in kN a metre, among the superimposed loads."""
        return BeamEffects(
            *(
                effect._replace(superimposed=effect.superimposed + beam_weight * unit)
                for effect, unit in zip(self._of_slab, self._of_unit_weight, strict=True)
            )
        )


def _load_cases(continuity: Continuity, loads: SlabLoads) -> tuple[Array, Array]:
    """The beams' uniform and trapezoidal loads: a `LoadEffect`'s cases, then their own weight."""
    patches, beams = [case.patch for case in continuity.cases], continuity.beams
    slab, spans = floats(p.is_slab for p in patches), floats(p.table == "floors" for p in patches)
    superimposed, live = floats(loads.on(p) if p.is_slab else (0, 0) for p in patches).T
    cases = np.vstack([slab, spans, superimposed, np.diag(live), 1 - slab])
    uniform = cases @ continuity.uniform
    # Beams deflect, which evens out their loads: none gets less dead load than its tributary width.
    width = floats(beam.width for beam in beams)
    on_width = width * floats(loads.on(beam.panel.patch).superimposed for beam in beams)
    for case, least in ((UNIT, width), (UNIT_ON_SPANS, width), (SUPERIMPOSED, on_width)):
        uniform[case] = np.maximum(uniform[case], least)
    return uniform, cases @ continuity.shaped


def analyse_beams(continuity: Continuity, uniform: Array, trapezoidal: Array) -> BeamResults:
    """Under loads that are (cases, beams). Crossings divide each beam into equal segments."""
    beams, ends = continuity.beams, continuity.bend(uniform, trapezoidal)
    segments = continuity.crossings[:, None] + 1
    first = np.cumsum(segments)[:, None] - segments
    length = floats([beam.length] for beam in beams) / segments
    uniform, trapezoidal = uniform[..., None], trapezoidal[..., None]

    def locate(places: Array) -> tuple[Indices, Array]:
        """The segment that each is in, and how far along it."""
        within = np.minimum((places * segments).astype(int), segments - 1)
        return first + within, places * segments - within

    def interpolate(at_ends: Array, segment: Indices, t: Array) -> Array:
        return at_ends[:, segment, 0] * (1 - t) + at_ends[:, segment, 1] * t

    segment, t = locate(PLACES)
    simple = floats(
        b.trapezoid.moment(s, s * at) for b, (s,), at in zip(beams, length, t, strict=True)
    )
    moments = interpolate(ends.moments, segment, t) + uniform * length**2 * t * (1 - t) / 2
    moments += trapezoidal * simple

    # Midspan is at a crossing, or in the middle of a segment.
    segment, t = locate(np.array([0.5]))
    simple = floats(
        [b.trapezoid.deflection(s, s / 2)] for b, (s,) in zip(beams, length, strict=True)
    )
    in_segment = uniform * 5 / 384 * length**4 + trapezoidal * simple
    in_segment += interpolate(ends.moments, segment, t) * length**2 / 8
    deflections = interpolate(ends.deflections, segment, t) + in_segment * (segments % 2)

    every_segment = first + np.minimum(np.arange(segments.max()), segments - 1)
    shears = ends.reactions[:, every_segment].reshape(*moments.shape[:2], -1)
    return BeamResults(moments, shears, deflections)
