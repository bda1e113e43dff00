"""Measures of irregularity that several codes use. Each country's `regularity.py` has its limits.

A storey's stiffness is (candidates, storeys), and a measure has one value for each candidate.
"""

from collections.abc import Sequence

import numpy as np

from optimizer.core.arrays import Array, Mask
from optimizer.core.checks import Place
from optimizer.core.dynamics import Outline, SeismicResponse
from optimizer.core.messages import Message

EXTREME_SOFT_STOREY = Place(
    "extreme soft storey", Message("place.extreme_soft_storey", "extreme soft storey")
)
EXTREME_TORSION = Place("extreme torsion", Message("place.extreme_torsion", "extreme torsion"))


def is_soft(stiffness: Array, of_next: float, of_next_three: float) -> Mask:
    """Whether any storey is below a share of the next one, or of the mean of the next three."""
    return softness(stiffness, of_next, of_next_three) > 1


def softness(stiffness: Array, of_next: float, of_next_three: float) -> Array:
    """Above 1 for a candidate that `is_soft`, and the larger the softer it is."""
    above = (stiffness[:, 1:-2] + stiffness[:, 2:-1] + stiffness[:, 3:]) / 3
    return np.maximum(
        (of_next * stiffness[:, 1:] / stiffness[:, :-1]).max(axis=1, initial=0.0),
        (of_next_three * above / stiffness[:, :-3]).max(axis=1, initial=0.0),
    )


def largest_step(values: Array) -> Array:
    """The largest ratio between neighbours along the last axis, either way up."""
    ratio = values[..., 1:] / values[..., :-1]
    return np.maximum(ratio, 1 / ratio).max(axis=-1, initial=1.0)


def system_widths(outline: Outline) -> Array:
    """(axis, storeys): the extent of the columns and walls."""
    return np.maximum(np.diff(outline.edges, axis=-1)[..., 0].T, 1e-9)


def largest_increase(values: Array) -> Array:
    """The largest ratio of a storey's value to that of the storey below; 0 for a single storey."""
    return (values[:, 1:] / values[:, :-1]).max(axis=1, initial=0.0)


def torsion_ratios(earthquakes: Sequence[SeismicResponse]) -> Array:
    """(candidates, axis): the worst storey's larger edge drift, over the mean of its two edges."""
    return np.stack([e.drifts.torsion_ratio.max(axis=1) for e in earthquakes], axis=1)
