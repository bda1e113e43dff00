"""What every take-off returns, and the figures that they share.

Quantities are net. Columns run the storey's full height, beams and walls run between their faces
at full depth, and slabs fill what is left of the plan.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from optimizer.core.arrays import Array, Indices, Values, indices

STEEL_DENSITY = 7850.0  # kg/m³
HOOK_DIAMETERS = 16  # the length that a 90° bend and its tail add to a bar, in diameters


@dataclass(frozen=True)
class ElementQuantities:
    """One element's quantities, (candidates, items), with the group and the storey of each item."""

    element: str
    group: Indices
    storey: Indices
    concrete: Array  # m³
    rebar: Array  # kg
    formwork: Array  # m²
    footprint: Array  # m² of the slab's plan that it takes up
    tendons: Values = 0.0  # kg
    groundwork: Values = 0.0  # the cost of excavation and boring, which counts with the concrete


def members_by_mark(marks: Iterable[int], count: int) -> Array:
    """How many members each of `count` marks has, from the mark of each member."""
    return np.bincount(indices(marks), minlength=count).astype(float)
