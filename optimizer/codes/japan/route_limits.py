"""The Law's routes of calculation, and the limits within which a building may take each."""

from typing import Literal

import numpy as np

from optimizer.core.arrays import Array, Mask

Route = Literal["1", "2-1", "2-2", "3"]

ROUTES: tuple[Route, ...] = ("1", "2-1", "2-2", "3")
ROUTE_1, ROUTE_2_1, ROUTE_2_2, ROUTE_3 = range(1, 5)  # slabs and footings have a system of 0
MOST_HEIGHTS = np.array([20.0, 31.0, 31.0, 60.0])  # by route
LEAST_STIFFNESS_RATIO = 0.6
MOST_ECCENTRICITY_RATIO = 0.15
MOST_ASPECT = 4.0  # height over width, on route 2


def on_route_2(system: Array) -> Mask:
    return (system == ROUTE_2_1) | (system == ROUTE_2_2)


def concrete_factor(fc: Array) -> Array:
    """α of Notice 593."""
    return np.sqrt(np.clip(fc / 18, 1, 2))


def wall_quantities(walls: Array, columns: Array) -> Array:
    """By route 1, 2-1 and 2-2: the Z W Ai in kN that Σ α Aw and Σ α Ac in m² are enough for."""
    strong = 2500 * walls + 700 * columns
    return np.stack([strong, strong / 0.75, 1800 * (walls + columns)])
