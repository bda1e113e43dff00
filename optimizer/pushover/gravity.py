"""The state of the whole building under gravity, from which a pushover starts."""

import numpy as np

from optimizer.backends.reference.envelopes import MemberForces
from optimizer.backends.reference.solution import Solution
from optimizer.codes.base.materials import KPA
from optimizer.core.arrays import Array, Gather
from optimizer.design.walls.marks import WallMarks
from optimizer.model.members import NONE

LIVE_SHARE = 0.25  # of the live load that is there in the earthquake
_CASES = np.array([1.0, LIVE_SHARE, 0.0])


class GravityState:
    """The members of the solved building, with their stiffnesses and their gravity forces."""

    def __init__(self, solution: Solution, dimensions: Array, modulus: Array) -> None:
        self.solution, members = solution, solution.members
        self.structure, frame = members.structure, members.structure.frame
        forces = MemberForces(solution, np.zeros((0, 3 * frame.floors)))
        self.sides, self.modulus = dimensions[members.sides], KPA * modulus[members.group]
        self.axial = forces.axial @ _CASES
        # The moments inside the members, at their starts and their ends.
        inside = np.array([[-1.0], [1.0]])
        self.planes = [inside * (moments @ _CASES) for moments in forces.planes]
        self.beams = inside * (forces.beams @ _CASES)
        self.walls = WallMarks(self.structure).of_pier if frame.piers else np.zeros(0, dtype=int)

    def stiffness(self, side: int) -> Array:
        """(members, 3): EA, EI and GA."""
        whole, axial = self.modulus * self.sides.prod(axis=1), self.solution.members.axial
        flexural = self.modulus * self.solution.inertias[:, side]
        return np.stack([whole * axial, flexural, whole / 2.4 * 5 / 6], axis=1)

    def on_vertical_members(self) -> Array:
        """The most axial load on each column mark, once for each plane, and then on each pier."""
        frame = self.structure.frame
        columns = Gather(
            (NONE if m.is_web else m.mark for m in frame.verticals), len(frame.column_marks)
        )
        piers = [
            self.axial[[*pier.webs, *(n for n in pier.columns if n != NONE)]].sum()
            for pier in frame.piers
        ]
        return np.r_[np.repeat(columns.largest(self.axial[None])[0], 2), piers]

    def simple_span(self, distance: Array) -> tuple[Array, Array]:
        shear, moment = self.solution.members.loads.statics(self.solution.peaks, distance)
        return shear @ _CASES, moment @ _CASES
