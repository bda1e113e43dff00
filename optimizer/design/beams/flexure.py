"""Chooses a beam's longitudinal bars: one diameter, in at most two layers on each face."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import Steel, bar_area
from optimizer.codes.base.members import BarLayer, Beam
from optimizer.core.arrays import Array, round_down, round_up

BOND_HOOPS = 0.006  # the hoops' ratio on which the choice of a diameter may count, for bond


def outer_depth(steel: Steel, h: Array, bar: Array) -> Array:
    return h - steel.inset - bar / 2


class BarArrangement:
    """How bars lie in a beam whose `d` is that of the outer layer."""

    def __init__(self, code: ConcreteCode, beam: Beam) -> None:
        self._code, self.beam = code, beam
        gap, self._between = code.bar_gaps(beam.bar)
        self._inside = inside = beam.b - 2 * code.steel.inset
        self.area = bar_area(beam.bar)
        self.room = np.maximum(round_down((inside + gap) / (beam.bar + gap)), 0.5)  # in one layer
        least, self.most_area = code.beam_steel_limits(beam)
        spread = 1 + round_up((inside - beam.bar) / code.beam_bar_spacing())
        self.fewest = np.maximum(np.maximum(round_up(least / self.area), spread), 2)

    def holding(self, bars: Array) -> Beam:
        """The beam, with `d` to the centroid of that many bars."""
        inner = np.clip(1 - self.room / bars, 0, 0.5)
        return self.beam._replace(d=self.beam.d - inner * (self.beam.bar + self._between))

    def rows(self, top: Array, bottom: Array) -> list[BarLayer]:
        """The top's two layers, then the bottom's. Where a face has one, that stands for both."""
        beam, rows = self.beam, []
        for bars, at_top in ((top, True), (bottom, False)):
            outer = np.minimum(bars, self.room)
            for count, inner in ((outer, False), (bars - outer, bars > outer)):
                count = np.maximum(np.where(count > 0, count, outer), 1)
                gap = (self._inside - count * beam.bar) / np.maximum(count - 1, 1)
                rows.append(BarLayer(beam.bar, count, gap, beam.d, beam.fc, at_top, inner))
        return rows

    def needed(self, moments: Array, at_least: Array) -> Array:
        bars = np.maximum(round_up(self._code.beam_steel(self.beam, moments) / self.area), at_least)
        for _ in range(2):  # a second layer shortens the lever, which may ask for one more bar
            bars = np.maximum(
                round_up(self._code.beam_steel(self.holding(bars), moments) / self.area), bars
            )
        return bars

    def most_on_face(self) -> Array:
        """The most bars on a face. A layer needs its two corner bars."""
        return np.where(self.room >= 2, 2 * self.room, self.room)

    def most_steel(self, bars: Array) -> Array:
        return self.most_area * self.holding(bars).d / self.beam.d


class LineBars(NamedTuple):
    bar: Array
    top: Array  # over the supports
    bottom: Array  # continuous


def support_bars(
    code: ConcreteCode, layers: BarArrangement, hog: Array, sag: Array
) -> tuple[Array, Array]:
    share = code.beam_steel_shares(layers.beam.system)[0]
    top = layers.needed(hog, layers.fewest)
    return top, layers.needed(sag, np.maximum(layers.fewest, round_up(share * top)))


def choose_line_bars(
    code: ConcreteCode,
    beam: Beam,
    moments: tuple[Array, Array, Array],
    joints: tuple[Array, Array, Array],
    span: Array | None = None,
) -> LineBars:
    """The lightest diameter that fits and can be anchored, or else the nearest to that.

    `moments` are the worst hogging and sagging at the faces and sagging in the span. `joints` are
    the least depth that the bars run through, the least that they hook into, and its concrete.
    `span` is the shortest clear one with a hinge at each end.
    """
    hog, sag, span_positive = moments
    through, hooked, joint_fc = joints
    best, lightest = LineBars(*np.zeros((3, 1))), np.full(1, np.inf)
    for diameter in code.steel.bars:
        bar = np.asarray(diameter)
        layers = BarArrangement(
            code, beam._replace(bar=bar, d=outer_depth(code.steel, beam.h, bar))
        )
        top, bottom = support_bars(code, layers, hog, sag)
        middle = np.maximum(
            bottom, round_up(code.beam_steel(layers.beam, span_positive) / layers.area)
        )
        most = np.maximum(top, middle)
        misfit = np.maximum.reduce(
            [
                most / layers.most_on_face(),
                most * layers.area / layers.most_steel(most),
                code.anchorage_depth(bar, joint_fc, hooked=False) / through,
                code.anchorage_depth(bar, joint_fc, hooked=True) / hooked,
            ]
        )
        if code.splitting_bond and span is not None:
            needed = (
                code.bond_length(row, BOND_HOOPS * beam.b) for row in layers.rows(top, middle)
            )
            misfit = np.maximum(misfit, reduce(np.maximum, needed) / ((span + layers.beam.d) / 2))
        # Steel for each metre, roughly: thin bars save area but close up the hoops.
        main = layers.area * (0.7 * top + 0.3 * layers.fewest + 0.4 * bottom + 0.6 * middle)
        legs = code.beam_legs(layers.beam, np.minimum(most, layers.room))
        hoop = bar_area(code.steel.hoops[0]) * (legs * beam.h + 2 * beam.b)
        weight = main + 0.6 * hoop / code.beam_hoops(layers.beam, hinge=True).spacing
        weight += np.maximum(misfit - 1 - 1e-9, 0) * 1e3
        lighter = ~(weight >= lightest)
        best = LineBars(
            *(
                np.where(lighter, new, old)
                for new, old in zip((bar, top, bottom), best, strict=True)
            )
        )
        lightest = np.minimum(weight, lightest)
    return best
