"""Moment against curvature under a constant axial load, for many sections at once.

A point of a curve is the plane of strain at which the core's edge, or else the furthest bars, have
reached some share of their limit. So the last point is exactly the ultimate one.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from optimizer.codes.base.materials import KPA, STEEL_MODULUS
from optimizer.core.arrays import Array, floats, indices
from optimizer.pushover.materials import USABLE_STEEL_STRAIN, concrete_stress, steel_stress
from optimizer.pushover.sections import Section

FIRST_YIELD_STRAIN = 0.002  # of the concrete, if the bars have not yielded by then
NOMINAL_STRAINS = 0.004, 0.015  # of the concrete and of the bars, at the nominal moment
RESIDUAL_STRENGTH = 0.8  # of the peak moment, at the ultimate point
BISECTIONS = 8

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(5)


class Curves(NamedTuple):
    """(cases, points), from the origin."""

    curvature: Array
    moment: Array
    edge_strain: Array
    bar_strain: Array  # tension is positive


class Bilinear(NamedTuple):
    yield_curvature: Array
    yield_moment: Array
    ultimate_curvature: Array
    ultimate_moment: Array


class _Stack:
    """Sections as arrays of (parts, 1, cases), padded with parts that have no area."""

    def __init__(self, sections: Sequence[Section], fy: float) -> None:
        number = {section: n for n, section in enumerate(dict.fromkeys(sections))}
        which, self._fy = indices(number[section] for section in sections), fy
        most_patches, most_bars = (max(len(s[part]) for s in number) for part in (0, 1))
        patches = floats(
            [(*p[:3], *p.concrete) for p in s.patches]
            + [(*s.patches[0][:2], 0.0, *s.patches[0].concrete)] * (most_patches - len(s.patches))
            for s in number
        )
        bars = floats([*s.bars, *[(s.bars[0][0], 0.0)] * (most_bars - len(s.bars))] for s in number)
        self._patches, self._bars = (v[which].T[:, :, None].copy() for v in (patches, bars))
        self.edge, self.crushing = floats(map(_crushing_edge, number))[which].T
        self.top, self.lowest_bar = self._patches[1].max(axis=0), self._bars[0].min(axis=0)

    def plane(self, share: Array, turn: Array) -> tuple[Array, Array]:
        """The strain at y = 0 and the curvature. `turn` runs from 0, all in tension, through 1,
        where the core and the bars are both at that `share` of their limits, to 2."""
        tension, compression = -USABLE_STEEL_STRAIN * share, self.crushing * share
        # Most sections balance with little of the core in compression, so look closest there.
        at_edge = compression + (tension - compression) * np.square(np.maximum(1 - turn, 0))
        at_bar = tension + (compression - tension) * np.sqrt(np.maximum(turn - 1, 0))
        curvature = np.maximum((at_edge - at_bar) / (self.edge - self.lowest_bar), 1e-12)
        return at_edge - curvature * self.edge, curvature

    def forces(self, strain: Array, curvature: Array) -> tuple[Array, Array]:
        low, high, width, strength, peak_strain, shape, ends_at, _ = self._patches
        start, stop = (np.clip((at - strain) / curvature, low, high) for at in (0.0, ends_at))
        half = (stop - start) / 2
        y = start + half * (1 + _POINTS[:, None, None, None])
        stress = concrete_stress(strain + curvature * y, strength, peak_strain, shape)
        concrete = stress * (half * width) * _WEIGHTS[:, None, None, None]
        at, area = self._bars
        steel = area * steel_stress(strain + curvature * at, self._fy)
        axial = concrete.sum(axis=(0, 1)) + steel.sum(axis=0)
        return KPA * axial, KPA * ((concrete * y).sum(axis=(0, 1)) + (steel * at).sum(axis=0))


def _crushing_edge(section: Section) -> tuple[float, float]:
    """The edge of the core at the compressed end, or else of the section, and its limit."""
    outer = max(section.patches, key=lambda patch: patch.high)
    depth = outer.high - min(patch.low for patch in section.patches)
    cores = [
        p for p in section.patches if p.concrete.ends_at >= 1 and p.high > outer.high - depth / 3
    ]
    patch = max(cores, key=lambda patch: patch.high, default=outer)
    return patch.high, patch.concrete.crushes_at


def moment_curvature(sections: Sequence[Section], axial: Array, fy: float, points: int) -> Curves:
    """`axial` has a load for each section, with compression positive."""
    stack, share = _Stack(sections, fy), np.geomspace(0.02, 1, points)[:, None]
    low = np.zeros((points, len(sections)))
    for step in 0.5 ** np.arange(BISECTIONS):
        low += step * (stack.forces(*stack.plane(share, low + step))[0] < axial)
    planes = [stack.plane(share, turn) for turn in (low, low + step)]
    below, above = (np.stack([*plane, *stack.forces(*plane)]) for plane in planes)
    part = np.clip((axial - below[2]) / np.maximum(above[2] - below[2], 1e-9), 0, 1)
    strain, curvature, _, moment = below + part * (above - below)
    found = (
        curvature,
        moment,
        strain + curvature * stack.top,
        -strain - curvature * stack.lowest_bar,
    )
    return Curves(*(np.pad(values.T, ((0, 0), (1, 0))) for values in found))


def _where_first(measure: Array, values: Sequence[Array]) -> list[Array]:
    """Each curve's values where `measure` first reaches 1, or else at its end."""
    reached, rows = measure >= 1, np.arange(len(measure))
    after = np.where(reached.any(axis=1), reached.argmax(axis=1), measure.shape[1] - 1)
    start, end = measure[rows, after - 1], measure[rows, after]
    part = np.where(end >= 1, (1 - start) / np.maximum(end - start, 1e-12), 1)
    return [v[rows, after - 1] * (1 - part) + v[rows, after] * part for v in values]


def idealised(curves: Curves, fy: float) -> Bilinear:
    """Through first yield to the nominal moment, and from there to the ultimate point."""
    curvature, moment, edge, bar = curves
    first = np.maximum(edge / FIRST_YIELD_STRAIN, bar * STEEL_MODULUS / fy)
    nominal = np.maximum(edge / NOMINAL_STRAINS[0], bar / NOMINAL_STRAINS[1])
    peak = np.maximum(np.maximum.accumulate(moment, axis=1), 1e-9)
    lost = (1 - moment / peak) / (1 - RESIDUAL_STRENGTH) * (first >= 1)
    first_curvature, first_moment = _where_first(first, curves[:2])
    (strength,) = _where_first(nominal, [moment])
    last_curvature, last_moment = _where_first(lost, [curvature, moment])
    yielding = np.minimum(
        first_curvature * strength / np.maximum(first_moment, 1e-9), last_curvature
    )
    # A section that softens is taken as level, at the mean of the two moments.
    strength = np.maximum(np.minimum(strength, (strength + last_moment) / 2), 1e-6)
    return Bilinear(
        np.maximum(yielding, 1e-9), strength, last_curvature, np.maximum(last_moment, strength)
    )
