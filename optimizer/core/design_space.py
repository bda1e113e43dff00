"""A design space. A candidate is a row of integers: the index of one option for each variable."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.core.arrays import Array, Indices, Mask, indices

# One value a candidate under each name: at least `cost`, and `violation`, which is 0 if it passes.
# Optional tables of candidates x columns guide the search, and are no part of a result: MARGINS,
# and for a score that is the largest of several values, those values under `parts_of(name)`.
Scores = dict[str, NDArray[Any]]

MARGINS = "margins"  # the logarithm of each demand over its capacity, so 0 or less passes
_SAME = 1e-9


def parts_of(name: str) -> str:
    return f"{name}.parts"


class Order(NamedTuple):
    """A candidate fails if one variable's value exceeds another's."""

    smaller: int
    larger: int


@dataclass(frozen=True)
class Space:
    names: list[str]
    values: list[Array]  # each variable's options, ascending
    kinds: list[str]  # variables of one kind tend to move together
    orders: list[Order]
    # Variables whose effects are far from adding up, such as a section's two sides. No variable
    # is in two pairs.
    pairs: list[tuple[int, int]] = field(default_factory=list)

    @cached_property
    def counts(self) -> Indices:
        return indices(map(len, self.values))

    @cached_property
    def _table(self) -> Array:
        table = np.zeros((len(self.names), self.counts.max(initial=0)))
        for row, values in zip(table, self.values, strict=True):
            row[: len(values)] = values
        return table

    @property
    def size(self) -> int:
        return math.prod(len(values) for values in self.values)

    def rows_at(self, numbers: Indices) -> Indices:
        """Candidates by their place in the enumeration."""
        if not self.names:
            return np.zeros((len(numbers), 0), dtype=np.intp)
        return np.stack(np.unravel_index(numbers, self.counts), axis=1)

    def sample(self, count: int, rng: np.random.Generator) -> Indices:
        """That many distinct candidates, or all of them if there are no more."""
        if self.size <= 10 * count:
            return self.rows_at(rng.permutation(self.size)[:count])
        rows = np.zeros((0, len(self.names)), dtype=np.intp)
        while len(rows) < count:
            rows = np.concatenate(
                [rows, rng.integers(self.counts, size=(count - len(rows), len(self.names)))]
            )
            rows = rows[np.sort(np.unique(rows, axis=0, return_index=True)[1])]
        return rows

    def values_of(self, rows: Indices) -> Array:
        return self._table[np.arange(len(self.names)), rows]

    def allows(self, rows: Indices) -> Mask:
        """Which rows are within range and in order."""
        inside = np.clip(rows, 0, self.counts - 1)
        smaller, larger = indices(self.orders).reshape(-1, 2).T
        values = self.values_of(inside)
        in_order = values[:, smaller] <= values[:, larger] + _SAME
        return (inside == rows).all(axis=1) & in_order.all(axis=1)

    def repaired(self, rows: Indices, *, upwards: bool) -> Indices:
        """Within range and in order, by raising the larger of a pair or lowering the smaller."""
        rows = np.clip(rows, 0, self.counts - 1)
        for _ in self.orders:
            before = rows.copy()
            for smaller, larger in self.orders:
                if upwards:
                    least = np.searchsorted(
                        self.values[larger], self.values[smaller][rows[:, smaller]] - _SAME
                    )
                    rows[:, larger] = np.clip(least, rows[:, larger], self.counts[larger] - 1)
                else:
                    most = (
                        np.searchsorted(
                            self.values[smaller], self.values[larger][rows[:, larger]] + _SAME
                        )
                        - 1
                    )
                    rows[:, smaller] = np.clip(most, 0, rows[:, smaller])
            if np.array_equal(rows, before):
                break
        return rows
