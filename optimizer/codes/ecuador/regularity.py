"""φP and φE of NEC-SE-DS Tables 13 and 14, from each candidate's own response."""

from collections.abc import Sequence

import numpy as np

from optimizer.codes.base import lateral
from optimizer.core.arrays import Array, Mask
from optimizer.core.dynamics import Dynamics, Outline, SeismicResponse


def plan_factor(outline: Outline, twisting: Mask) -> Array:
    """A rectangular grid has no skew axes."""
    cut = (outline.re_entrant > 0.15).any() | (outline.openings > 0.5).any()
    return np.where(twisting | cut, 0.9, 1.0)


def elevation_factor(dynamics: Dynamics, earthquakes: Sequence[SeismicResponse]) -> Array:
    """A light roof is no irregularity, nor is a penthouse, nor anything where no storey drifts 1.3
    times as much as the next. A setback still counts if the drift grows that much over it."""
    outline, weights = dynamics.outline, dynamics.weights
    soft = np.any(
        [lateral.is_soft(earthquake.stiffness, 0.7, 0.8) for earthquake in earthquakes], axis=0
    )
    heavier = (weights[:, 1:] / weights[:, :-1]).max(axis=1, initial=1.0)
    heavy = np.maximum(heavier, lateral.largest_step(weights[:, : outline.roof])) > 1.5
    drifts = lateral.by_axis([earthquake.drifts.worst for earthquake in earthquakes])
    even = (drifts[..., :-1] < 1.3 * drifts[..., 1:]).all(axis=(1, 2))

    widths = lateral.system_widths(outline)
    narrowing = (widths[:, :-1] / widths[:, 1:]).max(axis=0)
    steps = (narrowing > 1.3) & (np.arange(len(narrowing)) < outline.roof)
    whips = (drifts[..., 1:] >= 1.3 * drifts[..., :-1]).any(axis=1)
    set_back = (steps & (whips | ~np.reshape(even, (-1, 1)))).any(axis=1)
    return np.where(soft & ~even, 0.9, 1.0) * np.where((heavy & ~even) | set_back, 0.9, 1.0)
