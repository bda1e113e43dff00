"""Chooses a wall's bars: a mesh on each face of the web, and a cage of bars within hoops at an end."""

from typing import NamedTuple

import numpy as np

from optimizer.codes.base.materials import Steel, bar_area
from optimizer.codes.base.members import HoopLimits
from optimizer.codes.base.walls import Wall
from optimizer.core.arrays import Array, round_down, round_up
from optimizer.design.hoops import CLOSEST, STEP

USUAL_WEB_SPACING = 0.15  # thicker bars are used sooner than closer ones
CLOSEST_BARS = 0.10
WEB_STEP = 0.025
LEG_SPACING = 0.20  # the most between the bars along an end that has no column


class WebBars(NamedTuple):
    bar: Array
    spacing: Array

    @property
    def steel(self) -> Array:
        """m² a metre, on both faces."""
        return 2 * bar_area(self.bar) / self.spacing


class EndBars(NamedTuple):
    bar: Array
    pairs: Array  # along the wall, one bar on each face
    rows: Array  # across it, at the first pair and the last
    misfit: Array

    @property
    def bars(self) -> Array:
        return 2 * (self.pairs + self.rows) - 4

    @property
    def area(self) -> Array:
        return self.bars * bar_area(self.bar)


def _thinnest(diameters: Array, area: Array) -> Array:
    """The first diameter with that area, or else the last."""
    return diameters[
        np.minimum(np.searchsorted(bar_area(diameters), area - 1e-12), len(diameters) - 1)
    ]


def web_bars(steel: Steel, needed: Array, limits: HoopLimits) -> WebBars:
    area = np.maximum(needed * USUAL_WEB_SPACING / 2, bar_area(limits.diameter))
    bar = _thinnest(np.union1d(steel.hoops, steel.bars), area)
    spacing = round_down(np.minimum(2 * bar_area(bar) / needed, limits.spacing), WEB_STEP)
    return WebBars(bar, np.maximum(spacing, CLOSEST_BARS))


def end_bars(steel: Steel, wall: Wall, length: Array, area: Array, legs: Array) -> EndBars:
    """Spread evenly over that length, no further apart than `legs`. Beside a boundary column the
    first pair stands at its face."""
    inside = np.where(wall.bounded, length, length - steel.inset)
    fewest = 1 + round_up(inside / np.where(wall.bounded, legs, np.minimum(legs, LEG_SPACING)))
    most = np.maximum(1 + round_down(inside / CLOSEST_BARS), fewest)
    # A thick wall has more bars across the first pair and the last.
    rows = 1 + np.maximum(round_up((wall.thickness - 2 * steel.inset - steel.bars[0]) / legs), 1)
    between = 2 * (rows - 2)
    bar = _thinnest(steel.bars, area / (2 * fewest + between))
    pairs = np.maximum(round_up((area / bar_area(bar) - between) / 2), fewest)
    across = 2 * (steel.inset + bar) + np.maximum(1.5 * bar, 0.04)
    return EndBars(bar, pairs, rows, np.maximum(pairs / most, across / wall.thickness))


def end_hoops(
    steel: Steel, limits: HoopLimits, ends: EndBars, length: Array, thickness: Array
) -> tuple[Array, Array, Array]:
    """The diameter and spacing of hoops with a leg on every bar, and how crowded they are."""
    per_leg = np.maximum(length / ends.pairs, (thickness - 2 * steel.cover) / ends.rows)
    per_spacing = np.maximum(limits.steel, 1e-9) * per_leg
    hoop = _thinnest(
        steel.hoops, np.maximum(per_spacing * limits.spacing, bar_area(limits.diameter))
    )
    allowed = np.minimum(
        np.minimum(limits.spacing, limits.per_diameter * hoop), bar_area(hoop) / per_spacing
    )
    return hoop, np.maximum(round_down(allowed, STEP), CLOSEST), CLOSEST / allowed
