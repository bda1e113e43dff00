"""The top bars that a flat slab concentrates over its supports, to transfer unbalanced moment.

Arrays are (candidates, connections).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from optimizer.codes.aci318 import prestress, punching
from optimizer.core.arrays import Array, floats, indices, round_down
from optimizer.design.hoops import SPACING_STEP
from optimizer.design.quantities import HOOK_DIAMETERS
from optimizer.design.slabs.flat.connections import Connection
from optimizer.design.slabs.flat.panels import TOP_BAR_LENGTH
from optimizer.design.slabs.flat.punching_demand import PunchingAnalysis, PunchingDemand
from optimizer.design.slabs.flexure import bar_options, choose_bars
from optimizer.design.slabs.section import SlabBars, SlabSection


class Band(NamedTuple):
    """The bars along one axis."""

    bars: SlabBars
    width: Array  # bslab
    added_volume: Array  # by which they exceed the column strips' own


class ColumnBands:
    def __init__(self, connections: Sequence[Connection], cases: PunchingAnalysis) -> None:
        self._cases, self._largest = cases, cases.by_connection.largest
        # The column strips of up to four panels, by axis, and the share of the band in each.
        padded = indices([(own * 4)[:4] for own in c.column_strips] for c in connections)
        self._strips = padded.transpose(1, 2, 0)
        panels = floats(len(c.column_strips[0]) for c in connections)
        self._shares = (np.arange(4)[:, None] < panels) / panels

    def design(self, section: SlabSection, demand: PunchingDemand, top: SlabBars) -> list[Band]:
        """By axis. They take γf of the unbalanced moment, within the width of ACI 318-19 8.4.2.2.3.
        `top` are the strips' top bars."""
        largest, is_open, column = self._largest, self._cases.open_sides, demand.column
        widths = column[::-1] + punching.BAND_REACH * section.thickness * (2 - is_open[::-1])
        lengths = TOP_BAR_LENGTH * self._cases.spans * (2 - is_open) + column / 2 * is_open
        moments = demand.unbalanced_moment * demand.critical.gamma_f / widths

        bands = []
        for axis, strips in enumerate(self._strips):
            width = largest(widths[axis])
            in_strips = section.equivalent_area(top)[:, strips].max(axis=1)
            minimum = np.maximum(self._minimum_area(section, demand, width), in_strips)
            bars = _bars(
                section, np.stack([largest(kind[axis]) for kind in moments]), minimum, width
            )
            hook = HOOK_DIAMETERS * bars.diameter * largest(1.0 * is_open[axis])
            provided = (top.area[:, strips] * self._shares).sum(axis=1)
            added = np.maximum(bars.area - provided, 0) * width * (largest(lengths[axis]) + hook)
            bands.append(Band(bars, width, added))
        return bands

    def _minimum_area(self, section: SlabSection, demand: PunchingDemand, width: Array) -> Array:
        """In a metre: the bonded bars of ACI 318-19 8.6.2.3 beside tendons, and otherwise those of
        8.6.1.2, against punching after the bars yield."""
        cases, is_open = self._cases, self._cases.open_sides
        if section.slab.tendons:
            strips = (cases.spans * (2 - is_open) + demand.column * is_open) / 2
            bonded = prestress.bonded_over_columns(section.thickness, strips.max(axis=0))
            return self._largest(bonded) / width
        return self._largest(
            punching.least_top_steel(
                stress=demand.direct_stress,
                perimeter=demand.critical.perimeter,
                d=demand.d,
                sides=cases.sides,
                fc=section.fc,
                fy=section.code.steel.fy,
            )
        )


def _bars(section: SlabSection, moments: Array, minimum: Array, width: Array) -> SlabBars:
    """The slab is solid there. Beside tendons there are at least four bars: ACI 318-19 8.7.5.3."""
    solid = section.as_solid()
    minimum = np.maximum(minimum, section.code.slab_steel_ratio() * section.thickness)
    options = bar_options(solid, moments, negative=True, inner_layer=True, minimum_area=minimum)
    bars = choose_bars(solid, options)
    if not section.slab.tendons:
        return bars
    widest = round_down(width / prestress.LEAST_BARS_OVER_COLUMNS, SPACING_STEP)
    return bars._replace(spacing=np.minimum(bars.spacing, widest))
