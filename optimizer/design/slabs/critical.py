"""The critical section for punching. Arrays that go by plan axis have a first axis of two."""

import numpy as np

from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.core.arrays import Array, Mask


class Critical:
    """The section d / 2 from a column's faces. `edge` is by axis: the slab stops at the column."""

    def __init__(self, column: Array, d: Array, edge: Mask) -> None:
        along = column + d * (1 - edge / 2)
        across, sides, faces = along[::-1], 2.0 - edge[::-1], 2.0 - edge
        self.perimeter = (sides * along).sum(axis=0)
        self.area = self.perimeter * d
        self.inner = (sides * along**2 / 2 + (faces - 1) * across * along) / self.perimeter
        self.outer = along - self.inner  # both from the centroid
        self.offset = (column + d) / 2 - self.inner  # of the centroid, from the column's centre
        self.polar = d * (
            sides * along * (along**2 / 12 + d**2 / 12 + (along / 2 - self.inner) ** 2)
            + across * (self.inner**2 + (faces - 1) * self.outer**2)
        )
        self.by_flexure = floors.flexure_share(along, across)

    def stress(self, moment: Array) -> Array:
        """From a moment about the centroid, which is positive when it hogs on the inner side."""
        return (
            (1 - self.by_flexure)
            * np.maximum(moment * self.inner, -moment * self.outer)
            / self.polar
        )
