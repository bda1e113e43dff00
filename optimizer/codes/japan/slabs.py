"""Slabs' deflection by Notice 1459; their bars and thickness by AIJ art. 18 and Order art. 77-2.

The Order's thickness of a fortieth of the span gives way to the Notice's calculation, whose own
thirtieth is stricter. The other rules are ACI 318-19's.
"""

from collections.abc import Mapping

import numpy as np

from optimizer.codes.aci318.slabs import DefaultSlabs
from optimizer.codes.japan.clauses import aij, order
from optimizer.core.arrays import Array, Mask, Values
from optimizer.core.checks import Clause
from optimizer.core.citations import sources
from optimizer.core.messages import Message

_BARS = Clause(sources(aij("18"), order("77-2")), confirmed=False)


class AijSlabs(DefaultSlabs):
    least_bar, least_wire, least_thickness = 0.009, 0.006, 0.08
    deflects_by_weight = True
    note = Message(
        "japan.slabs",
        "Slabs' deflection follows Notice 1459. Their ribs and tendons follow ACI 318-19.",
    )
    _EXCEEDED = 1 + 1e-6  # a thickness that only equals its limit does not waive the check

    @property
    def clauses(self) -> Mapping[str, Clause]:
        own = self.code.clauses["slab_deflection"]
        return {
            "slab_deflection": own,
            "slab_beam_deflection": own,
            "slab_steel": _BARS,
            "slab_thickness": _BARS,
        }

    def effective_inertia(
        self, gross: Array, cracked: Array, cracking: Array, moment: Array
    ) -> Array:
        """The factors on the elastic deflection stand for cracking too."""
        return gross + 0 * (cracked + moment)

    def deflection(self, dead: Values, live: Values, *, beam: bool = False) -> Array:
        return (8 if beam else 16) * np.abs(np.add(dead, live))

    def allowed_deflection(
        self, clear: Values, partitions: str, *, cantilever: bool = False
    ) -> Array:
        return np.divide(clear, 250)

    def one_way_thickness(
        self, span: Values, clear: Values, ends: Values, partitions: str, solidity: Values = 1.0
    ) -> Array:
        return self._EXCEEDED * np.divide(clear, np.where(np.less(ends, 0), 10, 30) * solidity)

    def beam_depth(self, span: Values, clear: Values, ends: Values, partitions: str) -> Array:
        return np.divide(clear, 10 / self._EXCEEDED)

    def two_way_thickness(self, longer: Array, shorter: Array, stiffness: Array) -> Array:
        return self._EXCEEDED * shorter / 30

    def flat_thickness(self, longer: Array, shorter: Array, outer: Mask) -> Array:
        """With no beams, it is the longer span that bends."""
        return self._EXCEEDED * longer / 30

    def bar_spacing(self, thickness: Array, cover: float, short: Mask | bool) -> Array:
        return np.minimum(3 * thickness, np.where(short, 0.2, 0.3))

    def mesh_spacing(self, topping: Array, *, on_blocks: bool) -> Array:
        return np.minimum(3 * topping, 0.15)  # as for welded wire
