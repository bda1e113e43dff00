"""Each concrete code's rules on a slab's deflection, thickness and bars, in m, kN and MPa.

`SlabRules` is ACI 318-19, which also stands in wherever a code has no rule of its own here.
"""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from optimizer.codes.aci318 import formulas as aci
from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.codes.aci318.concrete import Aci318
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.ecuador.concrete import Members
from optimizer.codes.japan.concrete import Aij
from optimizer.codes.mexico.concrete import NtcConcrete
from optimizer.codes.peru.concrete import E060
from optimizer.core.arrays import Array, Mask, Values
from optimizer.core.checks import Clause


class SlabRules:
    """A thickness is that from which deflection need not be worked out: infinite if none is."""

    least_bar: ClassVar[float] = 0.0
    least_wire: ClassVar[float] = 0.0  # in a topping
    least_thickness: ClassVar[float] = 0.0
    joist_shear: ClassVar[float] = 1.0
    # Whether deflection takes only the live load that counts as seismic weight.
    deflects_by_weight: ClassVar[bool] = False
    note: ClassVar[str] = "Slabs' deflection, bar spacing, ribs and tendons follow ACI 318-19."

    def __init__(self, code: ConcreteCode) -> None:
        self._code = code

    @property
    def clauses(self) -> Mapping[str, Clause]:
        """Those that differ from `floors.CLAUSES`."""
        return {}

    def effective_inertia(
        self, gross: Array, cracked: Array, cracking: Array, moment: Array
    ) -> Array:
        return aci.effective_inertia(gross, cracked, cracking, moment)

    def support_share(self, ends: Values) -> Array:
        """Of the supports in a span's mean stiffness, by how many are continuous (ACI 435R)."""
        return np.multiply(0.15, ends)

    def span_stiffness(self, positive: Array, negative: Array, ends: Values) -> Array:
        return positive + self.support_share(ends) * (negative - positive)

    def deflection(self, dead: Values, live: Values, *, beam: bool = False) -> Array:
        """The one that is limited, from the immediate ones."""
        return floors.later_deflection(dead, live)

    def allowed_deflection(
        self, clear: Values, partitions: str, *, cantilever: bool = False
    ) -> Array:
        return np.multiply(clear, 1 + cantilever) / floors.SPAN_OVER_DEFLECTION[partitions]

    def one_way_thickness(
        self, span: Values, clear: Values, ends: Values, partitions: str, solidity: Values = 1.0
    ) -> Array:
        """Overall. `ends` is how many are continuous, or -1 for a cantilever; `solidity` is the
        depth of a solid slab that is as stiff, over this one's."""
        solid, ribbed = (
            floors.one_way_thickness(span, ends, self._code.steel.fy, ribbed=ribbed)
            for ribbed in (False, True)
        )
        least = np.where(np.less(solidity, 1 - 1e-9), ribbed, solid)
        return np.where(partitions == "flexible", least, np.inf)

    def beam_depth(self, span: Values, clear: Values, ends: Values, partitions: str) -> Array:
        return self.one_way_thickness(span, clear, ends, partitions, solidity=0.0)

    def two_way_thickness(self, longer: Array, shorter: Array, stiffness: Array) -> Array:
        """Of a solid slab, from its clear spans and its beams' least αf."""
        least = floors.thickness_on_beams(longer, longer / shorter, stiffness, self._code.steel.fy)
        return np.where(stiffness >= 0.8, least, np.inf)

    def flat_thickness(self, longer: Array, shorter: Array, outer: Mask) -> Array:
        return floors.flat_thickness(longer, longer / shorter, outer, self._code.steel.fy)

    def bar_spacing(self, thickness: Array, cover: float, short: Mask | bool) -> Array:
        """The most in a solid slab: 8.7.2.2, and 24.3.2 against cracks. `short` bars run along the
        shorter span, or the only one."""
        relief = min(420 / self._code.steel.fy, 1)
        against_cracks = min(0.3 * relief, 0.38 * relief - 2.5 * cover)
        return np.minimum(2 * thickness, max(against_cracks, 0.1))

    def mesh_spacing(self, topping: Array, *, on_blocks: bool) -> Array:
        """The most in a topping, 24.4.3.3. `on_blocks`: one-way ribs, with blocks left between."""
        return np.minimum(5 * topping, 0.45)


class _Aci(SlabRules):
    _code: Aci318
    joist_shear = 1.1  # 9.8.1.5
    note = ""

    def effective_inertia(
        self, gross: Array, cracked: Array, cracking: Array, moment: Array
    ) -> Array:
        """Of the study's own edition."""
        return self._code.effective_inertia(gross, cracked, cracking, moment)


class _Nec(_Aci):
    # The thinnest of NEC-SE-HM's bars and wires, as a published design quotes them.
    least_bar, least_wire = 0.008, 0.004


class _Peru(SlabRules):
    _code: E060
    joist_shear = 1.1  # 8.11.8
    note = (
        "Slabs' deflection, ribs and mesh follow E.060. Their bar spacing and tendons follow "
        "ACI 318-19."
    )

    @property
    def clauses(self) -> Mapping[str, Clause]:
        own = self._code.clauses["slab_deflection"]
        if not own.confirmed:
            return dict.fromkeys(("slab_deflection", "slab_beam_deflection"), own)
        return {
            "slab_deflection": Clause(f"{own}, or the least thickness of 9.6.2.1 or 9.6.3"),
            "slab_beam_deflection": Clause(f"{own}, or the least depth of 9.6.2.1"),
            "slab_ribs": Clause("E.060 8.11 and 9.7"),
        }

    def effective_inertia(
        self, gross: Array, cracked: Array, cracking: Array, moment: Array
    ) -> Array:
        """9.6.2.3 grants the gross inertia to a member that cracks nowhere, so a section that is
        near to cracking is still softened as ACI 318-19 does."""
        own = self._code.effective_inertia(cracking, gross, cracked, moment)
        return np.minimum(own, super().effective_inertia(gross, cracked, cracking, moment))

    def support_share(self, ends: Values) -> Array:
        return np.asarray(np.interp(ends, (0, 1, 2), (0, 1 / 3, 1 / 2)))  # 9.6.2.4

    def mesh_spacing(self, topping: Array, *, on_blocks: bool) -> Array:
        return np.minimum((5 if on_blocks else 3) * topping, 0.4)  # 9.7.3


class _Mexico(SlabRules):
    note = (
        "Slabs' deflection, bar spacing, ribs and tendons follow ACI 318-19. A topping's mesh is "
        "at most 3.5 thicknesses apart, by the NTC (unconfirmed)."
    )

    def mesh_spacing(self, topping: Array, *, on_blocks: bool) -> Array:
        return np.minimum(3.5 * topping, 0.45)


class _Japan(SlabRules):
    """Deflection by Notice 1459; bars and thickness by AIJ art. 18 and Order art. 77-2. The Order's
    fortieth of the span gives way to the Notice's calculation, and its thirtieth is stricter."""

    least_bar, least_wire, least_thickness = 0.009, 0.006, 0.08
    deflects_by_weight = True
    note = "Slabs' deflection follows Notice 1459. Their ribs and tendons follow ACI 318-19."
    _EXCEEDED = 1 + 1e-6  # a thickness that only equals its limit is not let off

    @property
    def clauses(self) -> Mapping[str, Clause]:
        bars = Clause("AIJ art. 18; Order art. 77-2", confirmed=False)
        own = self._code.clauses["slab_deflection"]
        return {
            "slab_deflection": own,
            "slab_beam_deflection": own,
            "slab_steel": bars,
            "slab_thickness": bars,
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


_BY_CODE: dict[type, type[SlabRules]] = {
    Members: _Nec,
    Aci318: _Aci,
    E060: _Peru,
    NtcConcrete: _Mexico,
    Aij: _Japan,
}


def slab_rules(code: ConcreteCode) -> SlabRules:
    kinds = (rules for kind, rules in _BY_CODE.items() if isinstance(code, kind))
    return next(kinds, SlabRules)(code)
