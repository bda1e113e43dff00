"""The arrangements of bars worth trying in a column, from the least steel to the most.

Bars of one diameter are spread evenly along each face, and a hoop's leg holds every one.
"""

from typing import NamedTuple, Self

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import bar_area
from optimizer.codes.base.members import Column
from optimizer.codes.base.sections import Section
from optimizer.core.arrays import Array, round_up

LAYOUTS = 12  # for each section
WIDEST_SPACING = 0.20  # what ACI 318 18.7.5.2(f) asks of the most heavily loaded columns
LAP_GAP = 0.04  # clear between pairs of lapped bars, and at least 1.5 diameters


class BarLayouts(NamedTuple):
    bar: Array
    along_x: Array  # bars on a face that runs along X, corners included
    along_y: Array
    misfit: Array  # above 1 when the steel is outside its limits or the bars do not fit

    @property
    def bars(self) -> Array:
        return 2 * (self.along_x + self.along_y) - 4

    def turned(self) -> Self:
        return self._replace(along_x=self.along_y, along_y=self.along_x)


def between_corners(code: ConcreteCode, side: Array | float, bar: Array) -> Array:
    return np.maximum(side - 2 * code.steel.inset - bar, 1e-3)


def ladder(code: ConcreteCode, bx: float, by: float, fc: float) -> BarLayouts:
    bar, spacing = (
        grid.ravel() for grid in np.meshgrid(code.steel.bars, np.linspace(WIDEST_SPACING, 0.07, 27))
    )
    cores = [between_corners(code, side, bar) for side in (bx, by)]
    counts = [1 + round_up(core / spacing) for core in cores]
    gaps = [core / (count - 1) for core, count in zip(cores, counts, strict=True)]
    bars = 2 * (counts[0] + counts[1]) - 4
    share, (least, most) = bars * bar_area(bar) / (bx * by), code.column_steel_limits()
    crowding = (2 * bar + np.maximum(1.5 * bar, LAP_GAP)) / np.minimum(*gaps)
    misfit = np.maximum.reduce([least / share, share / most, crowding])

    weight = 1.3 * share * bx * by  # with laps
    zero = np.zeros_like(bar)
    for b, h, legs in ((bx, by, counts[0]), (by, bx, counts[1])):
        column = Column(
            zero + b,
            zero + h,
            zero + h,
            zero + fc,
            bar,
            zero,
            zero + 3,
            np.maximum(*gaps),
            bars,
            zero,
            zero,
            zero,
        )
        limits = code.column_hoops(column, hinge=True)
        weight += h * np.maximum(
            legs * bar_area(code.steel.hoops[0]) / limits.spacing, limits.steel
        )

    valid = misfit <= max(1 + 1e-9, misfit.min())
    targets = np.geomspace(share[valid].min(), share[valid].max(), LAYOUTS) - 1e-12
    chosen = np.where(valid & (share >= targets[:, None]), weight, np.inf).argmin(axis=1)
    return BarLayouts(bar[chosen], counts[0][chosen], counts[1][chosen], misfit[chosen])


def section_of(code: ConcreteCode, bx: float, by: float, fc: float, layouts: BarLayouts) -> Section:
    """Walks around each layout's perimeter, bar by bar."""
    index = np.arange(int(layouts.bars.max()))
    bar, steps_x, steps_y = (
        layouts.bar[:, None],
        layouts.along_x[:, None] - 1,
        layouts.along_y[:, None] - 1,
    )
    half = steps_x + steps_y
    step, side = index % half, np.where(index < half, 1, -1)
    x = side * (np.minimum(step / steps_x, 1) - 0.5) * between_corners(code, bx, bar)
    y = side * (np.maximum(step - steps_x, 0) / steps_y - 0.5) * between_corners(code, by, bar)
    return Section(bx, by, fc, x, y, bar_area(bar) * (index < 2 * half))
