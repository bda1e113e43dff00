"""A pad as a short, stiff member under its column or wall, whose hinge models the pad's rocking,
and whose yielding in tension models its uplift."""

import numpy as np

from optimizer.core.arrays import Array
from optimizer.design.foundations.rocking import Rocking
from optimizer.pushover.members import HELD, End, GravityForces, Member, PlasticStrength, Stiffness

STIFFER = 100.0  # than what stands on it, since the analysis takes the supports as rigid
MOST_ROTATION = 0.04  # assumed: rocking loses no strength, and would give ductility without end
_LOADS = np.array([0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4.5, 7])  # on the ground, over gravity's


class RockingFootings:
    """Of the first candidate. `gravity` is the load on each of `Rocking`'s vertical members."""

    def __init__(self, rocking: Rocking, gravity: Array) -> None:
        self.has_pad = np.isfinite(rocking.uplift[0])
        uplift = np.where(self.has_pad, rocking.uplift[0], 0)
        self._loads = np.multiply.outer(_LOADS, np.maximum(gravity + uplift, 1.0)) - uplift
        self._moments = np.concatenate([rocking.moment(loads[None]) for loads in self._loads])

    def under(self, member: Member, vertical: int, top: End, flanges: float = 0.0) -> Member:
        """`top` is at the pad's middle. `flanges` is the load that walls across the push add."""
        axial = member.forces.axial
        moment = member.forces.start_moment + axial * (member.ends[0].lever - top.lever)
        flexural = STIFFER * member.stiffness.flexural / member.length
        return Member(
            kind="footing",
            group=member.group,
            storey=-1,
            properties=PlasticStrength(
                loads=self._loads[:, vertical] + flanges,
                moments=np.tile(self._moments[:, vertical], (2, 1)),
                midspan=0.0,
                rotation=MOST_ROTATION,
            ),
            ends=(End(rise=HELD, slope=HELD, lever=0.0, floor=HELD), top),
            length=1.0,
            stiffness=Stiffness(
                axial=STIFFER * member.stiffness.axial / member.length,
                flexural=flexural,
                shear=1e3 * flexural,
            ),
            forces=GravityForces(axial, start_moment=0.0, end_moment=moment * (top.slope != HELD)),
        )
