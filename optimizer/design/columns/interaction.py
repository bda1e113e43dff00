"""Tests the columns' axial forces and moments against the tables, and finds the bars that do."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, Indices, Mask
from optimizer.design.columns.layouts import LAYOUTS
from optimizer.design.columns.tables import ColumnTables, Curves


class Loads(NamedTuple):
    """(columns, points): each family's envelope moments, at its least and then its most axial load."""

    axial: Array
    moment_x: Array
    moment_y: Array

    def take(self, columns: Indices) -> "Loads":
        return Loads(*(values[columns] for values in self))


class Utilisation(NamedTuple):
    """(columns, points)"""

    axial: Array
    flexure: Array

    @property
    def passes(self) -> Mask:
        return np.maximum(self.axial, self.flexure).max(axis=1) <= 1


def _against(curves: Curves, rows: Indices, loads: Loads) -> Utilisation:
    rows = rows[:, None]
    axial = np.maximum(loads.axial / curves.most[rows], loads.axial / curves.least[rows])
    return Utilisation(axial, curves.flexure(rows, *loads))


def utilisation(tables: ColumnTables, rows: Indices, loads: Loads) -> Utilisation:
    result = _against(tables.curves["seismic"], rows, loads)
    if "gravity" in tables.curves:  # the first two points are those without the earthquake
        gravity = _against(
            tables.curves["gravity"], rows, Loads(*(values[:, :2] for values in loads))
        )
        result.axial[:, :2], result.flexure[:, :2] = gravity
    return result


def lightest(
    rows: Indices, suffices: Callable[[Indices, Indices], Mask], trying: Indices
) -> Indices:
    """`rows`, with those at `trying` raised to a layout that suffices, or else to the heaviest."""
    rows = rows.copy()
    low, high = rows[trying], rows[trying] // LAYOUTS * LAYOUTS + LAYOUTS - 1  # `low` is too light
    while len(trying):
        rows[trying] = high
        trying, low, high = (values[high - low > 1] for values in (trying, low, high))
        middle = (low + high) // 2
        enough = suffices(trying, middle) if len(trying) else np.zeros(0, dtype=bool)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return rows


def weakest(curves: Curves, rows: Indices, least: Array, most: Array) -> Array:
    """(columns, plane): the least moment over a range of axial load."""
    return np.minimum(curves.at(rows, least), curves.at(rows, most))[..., :2]


def strongest(curves: Curves, rows: Indices, least: Array, most: Array) -> Array:
    """(columns, plane): the largest moment over a range of axial load."""
    at_peaks = (
        curves.at(rows, np.clip(curves.peaks[rows, plane], least, most))[..., plane]
        for plane in (0, 1)
    )
    return np.stack(list(at_peaks), axis=-1)
