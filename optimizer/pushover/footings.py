"""A pad as a short, stiff member under its column or wall, whose hinge is the pad's rocking and
whose yielding in tension is its lifting."""

import numpy as np

from optimizer.core.arrays import Array
from optimizer.design.foundations.rocking import Rocking
from optimizer.pushover.members import HELD, End, Member, PlasticStrength

STIFFER = 100.0  # than what stands on it, since the analysis takes the supports as rigid
MOST_ROTATION = 0.04  # assumed: rocking loses no strength, and would give ductility without end
_LOADS = np.array([0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4.5, 7])  # on the ground, over gravity's


class Footings:
    """Of the first candidate. Posts are those of `Rocking`, and `gravity` is the load on each."""

    def __init__(self, rocking: Rocking, gravity: Array) -> None:
        self.seated = np.isfinite(rocking.uplift[0])
        uplift = np.where(self.seated, rocking.uplift[0], 0)
        self._loads = np.multiply.outer(_LOADS, np.maximum(gravity + uplift, 1.0)) - uplift
        self._moments = np.concatenate([rocking.moment(loads[None]) for loads in self._loads])

    def under(self, member: Member, post: int, top: End, flanges: float = 0.0) -> Member:
        """`top` is at the pad's middle. `flanges` is the member's load that is not the post's."""
        axial, moment = member.forces[:2]
        moment += axial * (member.ends[0].lever - top.lever)
        moments = np.tile(self._moments[:, post], (2, 1))
        stretching, bending = (STIFFER * k / member.length for k in member.stiffness[:2])
        return Member(
            "footing",
            member.group,
            -1,
            PlasticStrength(self._loads[:, post] + flanges, moments, 0.0, MOST_ROTATION),
            (End(HELD, HELD, 0.0, HELD), top),
            1.0,
            (0.0, 0.0),
            (stretching, bending, 1e3 * bending),
            (axial, 0.0, moment * (top.slope != HELD)),
        )
