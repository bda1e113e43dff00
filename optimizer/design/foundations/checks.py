"""A pad's check in every load case. The worst case becomes the `Check` that is reported."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from optimizer.core.arrays import Mask, Values
from optimizer.core.checks import TOLERANCE, Check, Clause, Place
from optimizer.design.foundations.reactions import LoadCases


@dataclass
class PadCheck:
    name: str
    clause: Clause
    _: KW_ONLY
    demand: Values
    capacity: Values
    unit: str = ""
    loads: LoadCases | None = None  # whose cases are the third axis from the end

    def passes(self) -> Mask:
        met = np.less_equal(self.demand, np.multiply(self.capacity, 1 + TOLERANCE))
        return np.asarray(met.all(axis=tuple(range(met.ndim - 2))))

    def worst_case(self, places: Sequence[Place], candidates: int) -> Check:
        both = np.broadcast_arrays(np.maximum(self.demand, 0), np.maximum(self.capacity, 1e-9))
        demands, capacities = (values.reshape(-1, candidates, len(places)) for values in both)
        worst = (demands / capacities).argmax(axis=0)
        demand, capacity = (np.take_along_axis(v, worst[None], 0)[0] for v in (demands, capacities))
        names = self.loads.names if self.loads else [""]
        return Check(
            self.name,
            self.clause,
            places,
            demand=demand,
            capacity=capacity,
            unit=self.unit,
            detailing=True,  # the pad is sized to just meet it
            combination=worst % len(names),
            combinations=names,
        )


def all_pass(checks: list[PadCheck]) -> Mask:
    return np.logical_and.reduce([check.passes() for check in checks])
