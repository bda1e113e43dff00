"""The bars of a footing or a pile cap, and its strength as a slab without hoops."""

from typing import NamedTuple

import numpy as np

from optimizer.codes.base.materials import Steel, bar_area
from optimizer.core.arrays import Array, Values, round_down

USUAL_SPACING = 0.15  # thicker bars are used sooner than closer ones
CLOSEST, WIDEST, STEP = 0.10, 0.30, 0.01


class Mat(NamedTuple):
    bar: Array
    spacing: Array

    @property
    def steel(self) -> Array:
        """m² a metre."""
        return bar_area(self.bar) / self.spacing


def choose_mat(steel: Steel, needed: Array) -> Mat:
    thinnest = np.searchsorted(bar_area(steel.bars), needed * USUAL_SPACING)
    bar = steel.bars[np.minimum(thinnest, len(steel.bars) - 1)]
    return Mat(bar, np.clip(round_down(bar_area(bar) / needed, STEP), CLOSEST, WIDEST))


def punching_demand(shear: Values, moments: Array, sides: Array, d: Array) -> Array:
    """The largest stress, in kPa, on a rectangle of those two sides, by eccentric shear."""
    stress = shear / (2 * (sides[0] + sides[1]) * d)
    for axis in (0, 1):
        along, across = sides[axis], sides[1 - axis]
        share = 1 - 1 / (1 + 2 / 3 * np.sqrt(along / across))
        modulus = d * (along * (along + 3 * across) + d * d) / 3
        stress = stress + moments[axis] * (share / modulus)
    return stress
