"""The top bars of a flat slab that lie close to its supports. Arrays are (candidates, connections)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from optimizer.codes.aci318 import prestress, punching
from optimizer.core.arrays import Array, floats, indices, round_down
from optimizer.design.hoops import STEP
from optimizer.design.quantities import HOOK_DIAMETERS
from optimizer.design.slabs.connections import Connection
from optimizer.design.slabs.flat import TOP_REACH
from optimizer.design.slabs.section import Bars, Section
from optimizer.design.slabs.transfer import Transfer, Transfers


class Band(NamedTuple):
    """All of them along one axis."""

    bars: Bars
    width: Array
    added: Array  # the volume by which they exceed the column strips' own


class Bands:
    def __init__(self, connections: Sequence[Connection], rows: Transfers) -> None:
        self._rows, self._largest = rows, rows.by_connection.largest
        # The column strips of up to four panels, by axis, and the share of the band in each.
        padded = indices([(own * 4)[:4] for own in c.strips] for c in connections)
        self._strips = padded.transpose(1, 2, 0)
        panels = floats(len(c.strips[0]) for c in connections)
        self._shares = (np.arange(4)[:, None] < panels) / panels

    def of(self, section: Section, transfer: Transfer, strips: Bars) -> list[Band]:
        """By axis. They take the moment that shear does not, and are no less than the strips' top."""
        h, rows, largest = section.thickness, self._rows, self._largest
        widths = transfer.column[::-1] + punching.BAND_REACH * h * (2 - rows.open[::-1])
        lengths = TOP_REACH * rows.spans * (2 - rows.open) + transfer.column / 2 * rows.open
        moments = transfer.moment * transfer.critical.by_flexure / widths

        bands = []
        for axis, around in enumerate(self._strips):
            width = largest(widths[axis])
            least = np.maximum(
                self._least(section, transfer, width),
                section.main_steel(strips)[:, around].max(axis=1),
            )
            bars = section.solid(h).bars(
                np.stack([largest(kind[axis]) for kind in moments]),
                negative=True,
                inner=True,
                least=np.maximum(least, section.code.slab_steel_ratio() * h),
            )
            if section.slab.tendons:
                widest = round_down(width / prestress.LEAST_BARS_OVER_COLUMNS, STEP)
                bars = bars._replace(spacing=np.minimum(bars.spacing, widest))
            length = largest(lengths[axis]) + HOOK_DIAMETERS * bars.diameter * largest(
                1.0 * rows.open[axis]
            )
            there = (strips.area[:, around] * self._shares).sum(axis=1)
            bands.append(Band(bars, width, np.maximum(bars.area - there, 0) * width * length))
        return bands

    def _least(self, section: Section, transfer: Transfer, width: Array) -> Array:
        """A metre's steel: bonded beside tendons, and otherwise enough not to yield into punching."""
        rows = self._rows
        if section.slab.tendons:
            strips = (rows.spans * (2 - rows.open) + transfer.column * rows.open) / 2
            bonded = prestress.bonded_over_columns(section.thickness, strips.max(axis=0))
            return self._largest(bonded) / width
        return self._largest(
            punching.least_top_steel(
                transfer.direct_stress,
                transfer.critical.perimeter,
                transfer.d,
                rows.sides,
                section.fc,
                section.code.steel.fy,
            )
        )
