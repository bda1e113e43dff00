"""Keeps the design of each distinct section, for the other candidates that have it."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from optimizer.core.arrays import Array, floats
from optimizer.design.slabs.marks import MarkDesigns, Quantities, SupportSteel


class _Entry(NamedTuple):
    """A design, with its numbers as arrays that stack quickly."""

    designs: MarkDesigns
    rules: Array  # (rules, demand and capacity, marks)
    quantities: Array
    support_steel: Array


class DesignCache:
    """Designs each distinct row of inputs once, and alone, so that no result depends on its batch.
    `design` is given the row as (inputs, 1, 1)."""

    def __init__(self, design: Callable[[Array], MarkDesigns], marks: int) -> None:
        self._design, self._marks = design, marks
        self._entries: dict[bytes, _Entry] = {}

    def one(self, row: Array) -> MarkDesigns:
        return self._entry(row).designs

    def many(self, rows: Array) -> MarkDesigns:
        """Without the schedule's values."""
        rows = np.ascontiguousarray(rows)
        keys: Any = rows.view(np.dtype((np.void, rows.itemsize * rows.shape[1])))[:, 0]
        _, first, which = np.unique(keys, return_index=True, return_inverse=True)
        entries = [self._entry(rows[n]) for n in first]
        table = np.stack([entry.rules for entry in entries])[which]
        steel = np.stack([entry.support_steel for entry in entries], axis=1)[:, which]
        return MarkDesigns(
            rules=[
                rule._replace(demand=table[:, n, 0], capacity=table[:, n, 1])
                for n, rule in enumerate(entries[0].designs.rules)
            ],
            quantities=Quantities(*np.stack([entry.quantities for entry in entries])[which].T),
            schedule={},
            support_steel=SupportSteel(*steel),
        )

    def _entry(self, row: Array) -> _Entry:
        if (key := row.tobytes()) not in self._entries:
            designs = self._design(row[:, None, None])
            self._entries[key] = _Entry(
                designs,
                rules=floats(
                    [np.broadcast_to(v, (1, self._marks))[0] for v in (rule.demand, rule.capacity)]
                    for rule in designs.rules
                ),
                quantities=floats(np.sum(q) for q in designs.quantities),
                support_steel=np.stack(designs.support_steel),
            )
        return self._entries[key]
