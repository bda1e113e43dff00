"""The AIJ standard of 1979, which went with the Law of 1981."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from optimizer.codes.base.members import BarLayer, Beam, Column, Joint, Rule, Shear, ShearDemand
from optimizer.codes.japan import formulas, notes
from optimizer.codes.japan.clauses import CLAUSES_OF_1979
from optimizer.codes.japan.concrete import Aij
from optimizer.core.arrays import Array, Values
from optimizer.core.checks import Clause
from optimizer.core.messages import Message


class AijOf1979(Aij):
    """As a comparison of 1983 gives it. What that leaves out is today's."""

    title = Message("japan.aij_1979_title", "AIJ standard for reinforced concrete (1979)")
    clauses: ClassVar[Mapping[str, Clause]] = CLAUSES_OF_1979
    most_hoop_stress = 294.2  # 3000 kgf/cm²
    beam_margin = column_margin = 1.0
    slab_bars_in_beams = splitting_bond = mean_shear = False

    def modulus(self, fc: float) -> float:
        return 20_594 * (fc / 20.594) ** 0.5  # 210,000 kgf/cm² at 210

    def modular_ratio(self, fc: Values) -> Array:
        return np.full_like(fc, 15.0, dtype=float)

    def _allowable_shears(
        self, member: Beam | Column, demand: ShearDemand, at_yield: Array
    ) -> list[Shear]:
        """QL + 2 QE, with no credit for a short shear span."""
        b, d, stress = member.b, member.d, formulas.shear_stress(member.fc, long=True)
        seismic, most = demand.gravity + 2 * demand.earthquake, formulas.MOST_HOOP_RATIO
        return [
            formulas.allowable_shear(
                demand.nonseismic, b, d, stress, formulas.LONG_HOOP_STRESS, most
            ),
            formulas.allowable_shear(seismic, b, d, 1.5 * stress, self.hoop_stress, most),
        ]

    def anchorage_depth(self, bar: Array, fc: Array, *, hooked: bool) -> Array:
        """Only room for a hook: the rules on bond within a joint came later."""
        return (np.maximum(8 * bar, 0.15) + self.steel.inset) * hooked * np.ones_like(fc)

    def bond_length(self, layer: BarLayer, hoops: Array) -> Array:
        return self.lap_length(layer.bar, layer.fc)

    def joint_rules(self, joint: Joint) -> list[Rule]:
        return []

    def notes(self) -> list[Message]:
        return [notes.NOT_CHECKED_IN_1979]
