"""What a concrete code provides to the design of slabs, in m, kN and MPa.

`ends` is the number of a span's continuous ends, or -1 for a cantilever. A least thickness is the
one from which deflection need not be calculated. It is infinite where the code gives none.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import ClassVar

from optimizer.core.arrays import Array, Mask, Values
from optimizer.core.checks import Clause
from optimizer.core.messages import Message


class SlabRules(ABC):
    least_bar: ClassVar[float] = 0.0  # diameter
    least_wire: ClassVar[float] = 0.0  # diameter, in a topping
    least_thickness: ClassVar[float] = 0.0
    joist_shear: ClassVar[float] = 1.0  # the factor on Vc in closely spaced ribs
    # Whether deflection takes only the live load that counts as seismic weight.
    deflects_by_weight: ClassVar[bool] = False
    note: ClassVar[Message | None] = None  # which rules are borrowed from another code

    @property
    def clauses(self) -> Mapping[str, Clause]:
        """By check name: those that replace ACI 318-19's `SLAB_CLAUSES`."""
        return {}

    # Deflection

    @abstractmethod
    def effective_inertia(
        self, gross: Array, cracked: Array, cracking: Array, moment: Array
    ) -> Array:
        """Ie, from Ig, Icr, Mcr and the service moment."""

    @abstractmethod
    def support_share(self, ends: Values) -> Array:
        """The weight of the supports in a span's mean stiffness."""

    def span_stiffness(self, positive: Array, negative: Array, ends: Values) -> Array:
        """The mean of the stiffnesses under positive and negative moment."""
        return positive + self.support_share(ends) * (negative - positive)

    @abstractmethod
    def deflection(self, dead: Values, live: Values, *, beam: bool = False) -> Array:
        """The deflection that the code limits, from the immediate ones."""

    @abstractmethod
    def allowed_deflection(
        self, clear: Values, partitions: str, *, cantilever: bool = False
    ) -> Array: ...

    # Least thickness

    @abstractmethod
    def one_way_thickness(
        self, span: Values, clear: Values, ends: Values, partitions: str, solidity: Values = 1.0
    ) -> Array:
        """Overall. `solidity` is the depth of a solid slab that is as stiff, over this one's."""

    @abstractmethod
    def beam_depth(self, span: Values, clear: Values, ends: Values, partitions: str) -> Array:
        """Of a secondary beam."""

    @abstractmethod
    def two_way_thickness(self, longer: Array, shorter: Array, stiffness: Array) -> Array:
        """Of a solid slab, from its clear spans and its beams' least αf."""

    @abstractmethod
    def flat_thickness(self, longer: Array, shorter: Array, outer: Mask) -> Array:
        """Of a flat slab, from its clear spans. `outer` marks the exterior panels."""

    # Bars

    @abstractmethod
    def bar_spacing(self, thickness: Array, cover: float, short: Mask | bool) -> Array:
        """The largest in a solid slab. `short` bars run along the shorter span, or the only one."""

    @abstractmethod
    def mesh_spacing(self, topping: Array, *, on_blocks: bool) -> Array:
        """The largest in a topping. `on_blocks`: one-way ribs, with blocks left between."""
