"""The gross section of a metre's width of slab."""

from typing import NamedTuple, Self

import numpy as np

from optimizer.core.arrays import Array, Values
from optimizer.study.floors import Slab


class TeeSection(NamedTuple):
    """A flange a metre wide, on ribs that take up `web` of that width."""

    h: Array
    flange: Array
    web: Values

    @classmethod
    def of(cls, slab: Slab, thickness: Array) -> Self:
        if slab.type == "solid":
            return cls(thickness, thickness, 1.0)
        return cls(
            thickness, np.full_like(thickness, slab.topping), slab.rib_width / slab.rib_spacing
        )

    @property
    def area(self) -> Array:
        return self.web * self.h + (1 - self.web) * self.flange

    @property
    def centroid(self) -> Array:
        """Below the top."""
        return (self.web * self.h**2 + (1 - self.web) * self.flange**2) / (2 * self.area)

    @property
    def inertia(self) -> Array:
        about_top = (self.web * self.h**3 + (1 - self.web) * self.flange**3) / 3
        return about_top - self.area * self.centroid**2

    def cracking_moment(self, rupture: Array, *, negative: bool) -> Array:
        return rupture * self.inertia / (self.centroid if negative else self.h - self.centroid)

    @property
    def solid_depth(self) -> Array:
        """Of a solid slab that is as stiff."""
        return np.cbrt(12 * self.inertia)
