"""What passes between the stages of the member design."""

from typing import NamedTuple

from optimizer.backends.protocol import BeamForces, Forces
from optimizer.core.arrays import Array
from optimizer.design.beams.designer import BeamDesign
from optimizer.design.columns.flexure import ColumnBars
from optimizer.design.columns.loads import RequiredMoments
from optimizer.design.joints.moments import BeamMoments
from optimizer.design.sizes import Sizes
from optimizer.design.walls.designer import WallDesign, WallFlexure


class AnalysedBatch(NamedTuple):
    sizes: Sizes
    forces: Forces
    pier_amplification: Array  # (candidates, piers, axis), on the walls' seismic forces


class MemberBars(NamedTuple):
    """All the bars of the frame and the walls, except the columns' hoops."""

    beams: BeamDesign
    at_joints: BeamMoments
    wall_flexure: WallFlexure | None
    columns: ColumnBars
    walls: WallDesign | None


class RequiredStrengths(NamedTuple):
    """What a storey's capacity at collapse asks for, beyond the factored forces."""

    beams: BeamForces
    columns: RequiredMoments
    walls: Array  # the probable moments
