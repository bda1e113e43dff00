"""The check that pads do not overlap, since two would then bear on the same soil."""

import numpy as np

from optimizer.core.arrays import Array, Gather, floats, indices
from optimizer.core.checks import Check, Clause, Place
from optimizer.core.messages import Message
from optimizer.design.foundations.layout import Pad

_APART = Clause(
    Message(
        "clause.footing_overlap",
        "footings and caps must not overlap; where they do, a raft or piles are needed",
    )
)


class Overlap:
    def __init__(self, pads: list[Pad], places: list[Place]) -> None:
        centres, marks = floats(pad.centre for pad in pads), indices(pad.mark for pad in pads)
        pairs = []
        for first, second in np.ndindex(len(places), len(places)):
            gaps = np.abs(centres[marks == first, None] - centres[marks == second]).round(9)
            others = ~np.eye(len(gaps), dtype=bool) if first == second else slice(None)
            gaps = np.unique(gaps[others].reshape(-1, 2), axis=0)
            # A pad that is further off along both axes than another cannot be the first to touch.
            nearest = gaps[:, 1] < np.minimum.accumulate(np.r_[np.inf, gaps[:, 1]])[:-1]
            pairs += [(first, second, *gap) for gap in gaps[nearest]]
        table = floats(pairs).reshape(-1, 4).T
        self._first, self._second = table[:2].astype(np.intp)
        self._gaps, self._places = np.maximum(table[2:, None], 1e-9), places
        self._by_mark = Gather(self._first, len(places))

    def check(self, sides: Array) -> Check:
        """`sides` is (2, candidates, marks)."""
        reach = (sides[..., self._first] + sides[..., self._second]) / 2
        closeness = self._by_mark.largest((reach / self._gaps).min(axis=0))
        return Check(
            "footing_overlap", _APART, self._places, demand=closeness, capacity=1.0, detailing=True
        )
