"""Designs the frame and the walls, in the order of capacity design: beams, then columns and walls."""

from dataclasses import dataclass, field, replace

from optimizer.core.arrays import Array
from optimizer.core.checks import Check
from optimizer.design.beams.designer import BeamDesigner, Beams
from optimizer.design.buildability import Buildability
from optimizer.design.columns.designer import ColumnDesigner, Columns
from optimizer.design.columns.flexure import ColumnBars
from optimizer.design.columns.loads import CollapseDemand
from optimizer.design.context import DesignContext
from optimizer.design.foundations.rocking import Rocking
from optimizer.design.joints.designer import JointDesigner
from optimizer.design.quantities import ElementQuantities
from optimizer.design.stages import AnalysedBatch, MemberBars, RequiredStrengths
from optimizer.design.takeoff import Takeoff
from optimizer.design.walls.designer import WallDesigner, WallFlexure, Walls
from optimizer.design.walls.takeoff import WallTakeoff


@dataclass(frozen=True)
class Design:
    """Of the frame and the walls."""

    beams: Beams
    columns: Columns
    walls: Walls | None
    checks: list[Check]
    items: list[ElementQuantities]
    facts: dict[str, Array] = field(default_factory=dict)  # as in `Demand`
    rocking: Rocking | None = None  # with what its capacity at collapse asks of the foundations


class Designer:
    def __init__(self, setting: DesignContext) -> None:
        structure, code, frame = setting.structure, setting.code, setting.structure.frame
        self._setting = setting
        self.beams = BeamDesigner(structure, code)
        self._joints = JointDesigner(frame, code)
        self.columns = ColumnDesigner(structure, code, self._joints)
        self.walls = WallDesigner(structure, code) if frame.piers else None
        self._buildability = Buildability(frame, code)
        self._takeoff = Takeoff(frame, code)
        self._wall_takeoff = WallTakeoff(frame, code, self.walls.marks) if self.walls else None

    def design(self, batch: AnalysedBatch, *old) -> Design:
        if old:
            from optimizer.design.storey_capacity.designer import StoreyCapacityDesigner

            forces, demand, amplification, rocking = old
            batch = AnalysedBatch(batch, forces, amplification)
            if demand.routes:
                if not hasattr(self, "_routes"):
                    self._routes = StoreyCapacityDesigner(self._setting, self)
                design, rocking = self._routes.design(batch, demand, rocking)
                return replace(design, rocking=rocking)
        return self.finish(batch, self.bars(batch))

    def bars(self, batch: AnalysedBatch) -> MemberBars:
        """The beams come first, as the columns must be stronger than they are. The walls' ends
        require steel of their boundary columns, whose bars then set the walls' capacity shear."""
        sizes, forces = batch.sizes, batch.forces
        beams = self.beams.design(sizes, forces.beams)
        at_joints = self._joints.moments(beams.lines)
        flexure = (
            self.walls.flexure(sizes, forces, batch.pier_amplification) if self.walls else None
        )
        boundaries = flexure.boundaries if flexure else None
        columns = self.columns.reinforcer.bars(sizes, forces.columns, at_joints, boundaries)
        walls = self.walls.bars(flexure, columns) if self.walls and flexure else None
        return MemberBars(beams, at_joints, flexure, columns, walls)

    def strengthen(
        self,
        batch: AnalysedBatch,
        columns: ColumnBars,
        flexure: WallFlexure | None,
        required: RequiredStrengths,
    ) -> MemberBars:
        """The steps of `bars` again, for strengths beyond what the factored forces require."""
        beams = self.beams.design(batch.sizes, required.beams)
        at_joints = self._joints.moments(beams.lines)
        if self.walls and flexure:
            flexure = self.walls.strengthen(flexure, required.walls)
        boundaries = flexure.boundaries if flexure else None
        columns = self.columns.reinforcer.strengthen(columns, required.columns, boundaries)
        walls = self.walls.bars(flexure, columns) if self.walls and flexure else None
        return MemberBars(beams, at_joints, flexure, columns, walls)

    def finish(
        self, batch: AnalysedBatch, bars: MemberBars, at_collapse: CollapseDemand | None = None
    ) -> Design:
        """Chooses the columns' hoops, checks every member and joint, and takes off quantities."""
        sizes, column_forces = batch.sizes, batch.forces.columns
        beams, at_joints = bars.beams, bars.at_joints
        boundaries = bars.wall_flexure.boundaries if bars.wall_flexure else None
        walls = self.walls.finish(bars.walls) if self.walls and bars.walls else None
        columns = self.columns.finish(
            sizes, column_forces, at_joints, boundaries, bars.columns, at_collapse
        )
        checks = [
            *beams.checks,
            *columns.checks,
            *(walls.checks if walls else []),
            *self._joints.checks(sizes, column_forces, beams.lines, at_joints),
            *self._buildability.checks(sizes),
        ]
        items = [self._takeoff.columns(sizes, columns, beams), self._takeoff.beams(sizes, beams)]
        items += [self._wall_takeoff.items(sizes, walls)] if self._wall_takeoff and walls else []
        return Design(beams, columns, walls, checks, items)
