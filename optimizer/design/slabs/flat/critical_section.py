"""The critical section for punching. Arrays that go by plan axis have a first axis of two."""

import numpy as np

from optimizer.codes.aci318 import slab_formulas
from optimizer.core.arrays import Array, Mask


class CriticalSection:
    """At d / 2 from a column's faces. `open_sides` is by axis: the slab stops at the column."""

    def __init__(self, column: Array, d: Array, open_sides: Mask) -> None:
        b1 = column + d * (1 - open_sides / 2)  # along the axis
        b2 = b1[::-1]
        b1_faces, b2_faces = 2.0 - open_sides[::-1], 2.0 - open_sides
        self.perimeter = (b1_faces * b1).sum(axis=0)  # bo
        self.area = self.perimeter * d
        # From the centroid: to the face on the slab's side, and to the opposite end.
        self._inner = (b1_faces * b1**2 / 2 + (b2_faces - 1) * b2 * b1) / self.perimeter
        self._outer = b1 - self._inner
        self.eccentricity = (column + d) / 2 - self._inner  # of the centroid, from the column's
        self._polar_inertia = d * (  # Jc
            b1_faces * b1 * (b1**2 / 12 + d**2 / 12 + (b1 / 2 - self._inner) ** 2)
            + b2 * (self._inner**2 + (b2_faces - 1) * self._outer**2)
        )
        self.gamma_f = slab_formulas.flexure_share(b1, b2)

    def moment_stress(self, moment: Array) -> Array:
        """γv M c / Jc, ACI 318-19 8.4.4.2. The unbalanced moment is about the centroid, and is
        positive when it puts the top of the slab in tension on the inner side."""
        at_worse_face = np.maximum(moment * self._inner, -moment * self._outer)
        return (1 - self.gamma_f) * at_worse_face / self._polar_inertia
