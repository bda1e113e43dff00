"""Between marks and the storeys above the ground, which are (candidates, axis, storeys)."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, Mask, flags, indices
from optimizer.design.storey_capacity.nodes import Sums
from optimizer.model.frame import Frame


class Standing(NamedTuple):
    """One member."""

    mark: int
    axis: int
    storey: int


class StoreySums:
    def __init__(self, frame: Frame, members: Iterable[Standing], marks: int) -> None:
        self._storeys = storeys = frame.floors
        rows: list[dict[int, float]] = [{} for _ in range(2 * storeys)]
        places, counted = [0] * marks, [False] * marks
        for mark, axis, storey in members:
            above = storey - frame.grid.basements
            places[mark], counted[mark] = axis * storeys + max(above, 0), above >= 0
            if above >= 0:
                row = rows[places[mark]]
                row[mark] = row.get(mark, 0) + 1
        self._sums = Sums((row.items() for row in rows), marks)
        self._places, self.counted = indices(places), flags(counted)

    def total(self, values: Array | Mask) -> Array:
        """Over every member of each storey."""
        return self._sums(np.asarray(values, dtype=float)).reshape(len(values), 2, self._storeys)

    def spread(self, values: Array | Mask) -> Array:
        """(candidates, marks): the value of each mark's storey, or of the first for a basement."""
        flat = np.broadcast_to(values, (len(values), 2, self._storeys)).reshape(len(values), -1)
        return flat[:, self._places].astype(float, copy=False)
