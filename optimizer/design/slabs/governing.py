"""The two kinds of load combination, and the choice of the one that governs.

An array "by kind" has a first axis of two: without the earthquake, then with it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from optimizer.codes.base.members import Strength
from optimizer.core.arrays import Array

STATIC, SEISMIC = 0, 1
STRENGTH_KINDS: tuple[Strength, Strength] = ("gravity", "seismic")


class Governing(NamedTuple):
    demand: Array
    capacity: Array


def governing(demands: Array | Sequence[Array], capacities: Array | Sequence[Array]) -> Governing:
    """Of two demands and their capacities, the pair with the higher ratio; on a tie, the first."""
    second = demands[1] * capacities[0] > demands[0] * capacities[1]
    return Governing(
        np.where(second, demands[1], demands[0]), np.where(second, capacities[1], capacities[0])
    )
