"""The equivalent lateral forces of the static method, as (candidates, floors)."""

from collections.abc import Sequence

import numpy as np

from optimizer.core.arrays import Array, Values, sum_from_top
from optimizer.core.dynamics import Dynamics


def height_exponent(period: Values) -> Array:
    """k, which shifts the static forces upwards as the period grows."""
    return np.clip(0.75 + 0.5 * np.asarray(period), 1.0, 2.0)


def floor_forces(base_shear: Array, weights: Array, levels: Array, exponent: Array) -> Array:
    """A base shear shared in proportion to weight times level to the `exponent`."""
    shares = weights * levels ** exponent[:, None]
    return shares * (base_shear / shares.sum(axis=1))[:, None]


def equivalent_forces(dynamics: Dynamics, base_shear: Array, period: Array) -> Array:
    """A base shear distributed over the height, with the exponent k of its period."""
    levels = dynamics.outline.levels
    return floor_forces(base_shear, dynamics.weights, levels, height_exponent(period))


def storey_shears(forces: Sequence[Array]) -> Array:
    """(candidates, axis, storeys), from the forces along X and along Y."""
    return sum_from_top(np.stack(forces, axis=1))
