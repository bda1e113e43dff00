"""A moment, a shear or a deflection, kept apart by load, so that it serves a slab of any weight."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from optimizer.core.arrays import Array, indices
from optimizer.design.slabs.loads import SlabLoads

# The order of the load cases. Every case from the last of these on is a pattern of live load.
UNIT, UNIT_ON_SPANS, SUPERIMPOSED, LIVE = range(4)


class VerticalEarthquakeEffect(NamedTuple):
    """Arrays have a first axis over the parts of a floor that act up or down independently: the
    spans, and the overhangs on each side."""

    unit: Array  # from a slab that weighs one
    other_loads: Array

    def magnitude(self, weight: float) -> Array:
        return np.abs(weight * self.unit + self.other_loads).sum(axis=0)


class LoadEffect(NamedTuple):
    """`weight` is the slab's, in kPa."""

    unit: Array  # from a load of one on all the slab
    unit_on_spans: Array  # from a load of one on the spans, and none on the overhangs
    superimposed: Array  # from the dead load besides the slab's
    live_max: Array  # the envelope of the live load's patterns
    live_min: Array

    @classmethod
    def of(cls, cases: Array) -> Self:
        return cls(
            unit=cases[UNIT],
            unit_on_spans=cases[UNIT_ON_SPANS],
            superimposed=cases[SUPERIMPOSED],
            live_max=np.maximum(cases[LIVE:], 0).sum(0),
            live_min=np.minimum(cases[LIVE:], 0).sum(0),
        )

    def __neg__(self) -> "LoadEffect":
        return LoadEffect(
            unit=-self.unit,
            unit_on_spans=-self.unit_on_spans,
            superimposed=-self.superimposed,
            live_max=-self.live_min,
            live_min=-self.live_max,
        )

    def dead(self, weight: float) -> Array:
        return weight * self.unit + self.superimposed

    def service(self, weight: float) -> Array:
        return self.dead(weight) + self.live_max

    def by_kind(
        self, weight: float, loads: SlabLoads, earthquake: VerticalEarthquakeEffect
    ) -> Array:
        """Factored."""
        return loads.by_kind(self.dead(weight), self.live_max, earthquake.magnitude(weight))


def load_cases(superimposed: Array, live: Array, patterns: Sequence[int]) -> Array:
    """(cases, spans), from each span's loads and the live load pattern to which it belongs."""
    unit, pattern = np.ones(len(live)), indices(patterns)
    return np.stack(
        [unit, unit, superimposed, *(live * (pattern == n) for n in np.unique(pattern))]
    )
