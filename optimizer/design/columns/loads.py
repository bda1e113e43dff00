"""The axial loads and moments that a column's longitudinal bars are designed for."""

from typing import NamedTuple

import numpy as np

from optimizer.backends.protocol import ColumnForces
from optimizer.core.arrays import Array, Indices

# A column is tested at two points for each family of combinations: with the family's envelope
# moments at its least axial load, and then at its most. The first family has no earthquake.
POINTS_PER_FAMILY = 2
GRAVITY_POINTS, SEISMIC_POINTS = slice(POINTS_PER_FAMILY), slice(POINTS_PER_FAMILY, None)


class ColumnLoads(NamedTuple):
    """The last axis runs over the points. Compression is positive."""

    axial: Array
    moment_x: Array
    moment_y: Array

    def flattened(self) -> "ColumnLoads":
        """As (columns, points)."""
        return ColumnLoads(*(values.reshape(-1, values.shape[-1]) for values in self))

    def take(self, columns: Indices | tuple[Indices, ...]) -> "ColumnLoads":
        return ColumnLoads(*(values[columns] for values in self))


class AxialRange(NamedTuple):
    least: Array
    most: Array


def axial_at_points(forces: ColumnForces) -> Array:
    pairs = np.stack([forces.least_axial, forces.most_axial], axis=-1)
    return pairs.reshape(*pairs.shape[:2], -1)


def moments_at_points(forces: ColumnForces, plane: int) -> Array:
    return np.repeat(forces.moments[..., plane], POINTS_PER_FAMILY, axis=-1)


def gravity_axial_range(forces: ColumnForces) -> AxialRange:
    """Over the combinations without the earthquake."""
    return AxialRange(least=forces.least_axial[..., 0], most=forces.most_axial[..., 0])


def seismic_axial_range(forces: ColumnForces) -> AxialRange:
    """Over the combinations with the earthquake."""
    return AxialRange(
        least=forces.least_axial[..., 1:].min(axis=-1), most=forces.most_axial[..., 1:].max(axis=-1)
    )
