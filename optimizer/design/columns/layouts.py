"""The arrangements of bars worth trying in a column, from the least steel to the most.

Bars of one diameter are spread evenly along each face, and a hoop's leg holds every one.
"""

from typing import NamedTuple, Self

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import bar_area
from optimizer.codes.base.members import Column
from optimizer.codes.base.sections import Section
from optimizer.core.arrays import Array, Indices, round_up

LAYOUTS = 12  # for each section
WIDEST_SPACING = 0.20  # m: what 18.7.5.2(f) asks of the most heavily loaded columns
LAP_GAP = 0.04  # clear between pairs of lapped bars, and at least 1.5 diameters


class BarLayouts(NamedTuple):
    bar: Array
    along_x: Array  # bars on a face that runs along X, corners included
    along_y: Array
    detailing_ratio: Array  # above 1 when the steel is outside its limits or the bars do not fit

    @property
    def bars(self) -> Array:
        return 2 * (self.along_x + self.along_y) - 4

    @property
    def steel(self) -> Array:
        return self.bars * bar_area(self.bar)

    def take(self, rows: Indices) -> Self:
        return type(self)(*(values[rows] for values in self))

    def turned(self) -> Self:
        """With X and Y exchanged."""
        return self._replace(along_x=self.along_y, along_y=self.along_x)


def between_corners(code: ConcreteCode, side: Array | float, bar: Array) -> Array:
    """Between the centres of a face's corner bars."""
    return np.maximum(side - 2 * code.steel.inset - bar, 1e-3)


def trial_layouts(code: ConcreteCode, bx: float, by: float, fc: float) -> BarLayouts:
    """For each of `LAYOUTS` steel ratios, the layout with the least bars and hoops that has it."""
    every, widest_spacing = _every_layout(code, bx, by)
    steel_ratio = every.steel / (bx * by)
    weight = 1.3 * steel_ratio * bx * by  # with laps
    for b, h, legs in ((bx, by, every.along_x), (by, bx, every.along_y)):
        column = _unloaded_column(every, b=b, h=h, fc=fc, bar_spacing=widest_spacing)
        limits = code.column_hoops(column, hinge=True)
        thinnest = legs * bar_area(code.steel.hoops[0]) / limits.spacing
        weight += h * np.maximum(thinnest, limits.steel)

    valid = every.detailing_ratio <= max(1 + 1e-9, every.detailing_ratio.min())
    targets = np.geomspace(steel_ratio[valid].min(), steel_ratio[valid].max(), LAYOUTS) - 1e-12
    enough = valid & (steel_ratio >= targets[:, None])
    return every.take(np.where(enough, weight, np.inf).argmin(axis=1))


def _every_layout(code: ConcreteCode, bx: float, by: float) -> tuple[BarLayouts, Array]:
    """Each diameter at each spacing, within the limits of 18.7.4.1 and 25.2.3 or not.

    It also returns the wider of the two faces' spacings.
    """
    bar, spacing = (
        grid.ravel() for grid in np.meshgrid(code.steel.bars, np.linspace(WIDEST_SPACING, 0.07, 27))
    )
    core_x, core_y = between_corners(code, bx, bar), between_corners(code, by, bar)
    along_x, along_y = 1 + round_up(core_x / spacing), 1 + round_up(core_y / spacing)
    spacings = core_x / (along_x - 1), core_y / (along_y - 1)
    steel_ratio = (2 * (along_x + along_y) - 4) * bar_area(bar) / (bx * by)
    least, most = code.column_steel_limits()
    room_for_laps = (2 * bar + np.maximum(1.5 * bar, LAP_GAP)) / np.minimum(*spacings)
    ratio = np.maximum.reduce([least / steel_ratio, steel_ratio / most, room_for_laps])
    return BarLayouts(bar, along_x, along_y, ratio), np.maximum(*spacings)


def _unloaded_column(
    layouts: BarLayouts, *, b: float, h: float, fc: float, bar_spacing: Array
) -> Column:
    """A column of a usual height, for an estimate of each layout's hoops."""
    zero = np.zeros_like(layouts.bar)
    return Column(
        b=zero + b,
        h=zero + h,
        d=zero + h,
        fc=zero + fc,
        bar=layouts.bar,
        system=zero,
        clear_height=zero + 3,
        bar_spacing=bar_spacing,
        bars=layouts.bars,
        least_axial=zero,
        most_axial=zero,
        gravity_axial=zero,
    )


def section_of(code: ConcreteCode, bx: float, by: float, fc: float, layouts: BarLayouts) -> Section:
    """The section with the position of every bar, in order around each layout's perimeter."""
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
