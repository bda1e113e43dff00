"""ACI 318-19's slabs, with the mesh spacing of NTC-Concreto 2017."""

import numpy as np

from optimizer.codes.aci318.slabs import DefaultSlabs
from optimizer.codes.mexico import notes
from optimizer.core.arrays import Array


class NtcSlabs(DefaultSlabs):
    note = notes.SLABS

    def mesh_spacing(self, topping: Array, *, on_blocks: bool) -> Array:
        return np.minimum(3.5 * topping, 0.45)
