"""Extreme irregularities under AGIES NSE 3, by the limits of ASCE 7.

NSE 3's penalties for irregularity are not calculated, so a candidate may not have the worst kinds.
Each measure is by candidate, and above 1 where the irregularity is present.
"""

from collections.abc import Sequence

import numpy as np

from optimizer.codes.base.regularity import (
    EXTREME_SOFT_STOREY,
    EXTREME_TORSION,
    softness,
    torsion_ratios,
)
from optimizer.codes.guatemala import clauses
from optimizer.core.arrays import Array
from optimizer.core.checks import Check
from optimizer.core.dynamics import Outline, SeismicResponse


def extreme_soft_storey(outline: Outline, earthquakes: Sequence[SeismicResponse]) -> Array:
    """Under 60 % of the stiffness of the next storey, or 70 % of the mean of the next three. A
    penthouse makes no storey soft."""
    x, y = (
        softness(e.stiffness[:, : outline.roof + 1], of_next=0.6, of_next_three=0.7)
        for e in earthquakes
    )
    return np.maximum(x, y)


def extreme_torsion(earthquakes: Sequence[SeismicResponse]) -> Array:
    """An edge of some storey drifts over 1.4 times the mean of its two edges."""
    return torsion_ratios(earthquakes).max(axis=1) / 1.4


def irregularity_check(outline: Outline, earthquakes: Sequence[SeismicResponse]) -> Check:
    places = [EXTREME_SOFT_STOREY, EXTREME_TORSION]
    measures = [extreme_soft_storey(outline, earthquakes), extreme_torsion(earthquakes)]
    severity = np.stack(measures, axis=1)
    return Check("irregularity", clauses.IRREGULARITY, places, severity, 1.0, detailing=True)
