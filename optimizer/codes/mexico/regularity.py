"""The classes of NTC-Sismo 2017, chapter 5. The numbers in comments are its conditions'."""

from collections.abc import Sequence

import numpy as np

from optimizer.codes.base import lateral
from optimizer.core.arrays import Indices
from optimizer.core.checks import TOLERANCE
from optimizer.core.dynamics import Dynamics, SeismicResponse

CLASSES = ("regular", "irregular", "very irregular")
FACTORS = np.array([1.0, 0.8, 0.7])  # on Q'


def classify(dynamics: Dynamics, earthquakes: Sequence[SeismicResponse]) -> Indices:
    """Conditions 1, 5, 9 and 10 hold for any building on a grid; 13 is not tested. The main
    roof is exempt from 6 and its storey from 11, with any penthouse on it."""
    outline, weights, plan = dynamics.outline, dynamics.weights, dynamics.outline.plan
    spreading = np.maximum(
        plan[1:] / plan[:-1] / 1.1, plan[1:] / np.minimum.accumulate(plan)[:-1] / 1.25
    )
    lesser = (
        outline.height / plan[0].min() / 4,  # 2
        plan[0].max() / plan[0].min() / 4,  # 3
        outline.re_entrant.max() / 0.2,  # 4
        (weights[:, 1:] / weights[:, :-1]).max(axis=1, initial=0.0) / 1.2,  # 7
        spreading.max(initial=0.0),  # 8
    )
    stiffness = lateral.by_axis([earthquake.stiffness[:, :-1] for earthquake in earthquakes])
    steps = stiffness[..., 1:] / stiffness[..., :-1]
    below_roof = steps[..., : max(outline.roof - 1, 0)]
    twist = np.maximum(
        *(q.movement(q.axis, drift=False).torsion_ratio.max(axis=1) for q in earthquakes)
    )
    greater = (
        outline.openings[: outline.roof].max(initial=0.0) / 0.2,  # 6
        np.abs(below_roof - 1).max(axis=(1, 2), initial=0.0) / 0.2,  # 11
        twist / 1.2,  # 12
    )
    minor, major = (sum(1 * (v > 1 + TOLERANCE) for v in found) for found in (lesser, greater))
    very = (major >= 2) | (twist > 1.3) | (steps > 1.4).any(axis=(1, 2))
    return np.where(very, 2, (major >= 1) | (minor >= 2))
