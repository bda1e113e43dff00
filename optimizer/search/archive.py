"""Every candidate evaluated so far. None is evaluated twice."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.core.arrays import Array, Indices, Mask, flags, indices
from optimizer.core.design_space import Scores, Space


class Archive:
    """A candidate's place is its number in the order of evaluation."""

    def __init__(self, space: Space, score: Callable[[Indices], Scores], budget: int) -> None:
        self.space, self.budget = space, min(budget, space.size)
        self.resolution = 0.0  # how far the winner may be from the optimum, as a share of its cost
        self._score = score
        self._places: dict[bytes, int] = {}
        self._rows = np.zeros((0, len(space.names)), dtype=np.int16)
        self._columns: Scores = {}

    def __len__(self) -> int:
        return len(self._places)

    def __contains__(self, name: str) -> bool:
        return name in self._columns

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._columns[name][: len(self)]

    @property
    def rows(self) -> Indices:
        return self._rows[: len(self)]

    @property
    def left(self) -> int:
        return self.budget - len(self)

    def unseen(self, rows: Indices) -> Mask:
        return flags(key not in self._places for key in _keys(rows))

    def visit(self, rows: Indices, reserve: int = 0) -> Indices:
        """Each row's place, evaluating the new ones; -1 where that would leave under `reserve`."""
        keys, start = _keys(rows), len(self)
        new: dict[bytes, int] = {}
        for index, key in enumerate(keys):
            if key not in self._places and len(new) < self.left - reserve:
                new.setdefault(key, index)
        if new:
            fresh = rows[list(new.values())].astype(np.int16)
            for name, values in self._score(fresh).items():
                self._columns[name] = _put(self._columns.get(name, values[:0]), start, values)
            self._rows = _put(self._rows, start, fresh)
            self._places.update(zip(new, range(start, start + len(new)), strict=True))
        return indices(self._places.get(key, -1) for key in keys)

    def ranked(self, places: Indices | None = None) -> Indices:
        """Those that pass, cheapest first, and then the rest, nearest to passing first."""
        places = np.arange(len(self)) if places is None else np.unique(places[places >= 0])
        return places[np.lexsort((self["cost"][places], self["violation"][places]))]

    def best(self) -> int:
        violation = self["violation"]
        nearest = np.flatnonzero(~(violation > np.fmin.reduce(violation)))
        return int(self.ranked(nearest)[0])

    def front(self, name: str) -> Indices:
        """The passing candidates that none beats in both cost and that score, cheapest first."""
        passing = np.flatnonzero((self["violation"] == 0) & np.isfinite(self[name]))
        return passing[unbeaten(self["cost"][passing], self[name][passing])]

    def scores(self) -> Scores:
        return {name: self[name].copy() for name in self._columns if self[name].ndim == 1}


def unbeaten(cost: Array, other: Array) -> Indices:
    """The Pareto front of two values to minimise, cheapest first."""
    order = np.lexsort((other, cost))
    least = np.minimum.accumulate(np.r_[np.inf, other[order]])
    return order[least[1:] < least[:-1]]


def _keys(rows: Indices) -> list[bytes]:
    return [row.tobytes() for row in rows.astype(np.int16)]


def _put(table: NDArray[Any], start: int, values: NDArray[Any]) -> NDArray[Any]:
    """Grows by half at a time, so that a long search copies little."""
    end, kind = start + len(values), np.result_type(table, values)
    if end > len(table) or kind != table.dtype:
        table, old = np.zeros((end + end // 2, *table.shape[1:]), kind), table
        table[:start] = old[:start]
    table[start:end] = values
    return table
