"""The whole member design of a batch, in the order that capacity design asks for."""

from dataclasses import dataclass, field
from functools import cached_property

from optimizer.backends.protocol import Forces
from optimizer.codes.base.seismic import Demand
from optimizer.core.arrays import Array
from optimizer.core.checks import Check
from optimizer.design.beams.designer import BeamDesigner, Beams
from optimizer.design.buildability import Buildability
from optimizer.design.columns.designer import ColumnDesigner, Columns
from optimizer.design.columns.flexure import CollapseDemand, ColumnBars
from optimizer.design.context import DesignContext
from optimizer.design.foundations.rocking import Rocking
from optimizer.design.joints.designer import JointDesigner
from optimizer.design.quantities import ElementQuantities
from optimizer.design.sizes import Sizes
from optimizer.design.stages import Bars, Given, Wanted
from optimizer.design.storey_capacity.designer import RouteDesigner
from optimizer.design.takeoff import Takeoff
from optimizer.design.walls.designer import Draft, WallDesigner, Walls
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

    def design(
        self,
        sizes: Sizes,
        forces: Forces,
        demand: Demand,
        pier_amplification: Array,
        rocking: Rocking | None = None,
    ) -> Design:
        given = Given(sizes, forces, pier_amplification)
        if demand.routes:
            return self._routes.design(given, demand.routes, demand.least_column_shear, rocking)
        return self.finish(given, self.bars(given))

    @cached_property
    def _routes(self) -> RouteDesigner:
        return RouteDesigner(self._setting, self)

    def bars(self, given: Given) -> Bars:
        """All but the columns' hoops."""
        sizes, forces, amplification = given
        beams = self.beams.design(sizes, forces.beams)
        at_joints = self._joints.moments(beams.lines)
        draft = (
            self.walls.draft(sizes, forces.cuts, amplification, forces.vertical)
            if self.walls
            else None
        )
        columns = self.columns.reinforcer.bars(
            sizes, forces.columns, at_joints, draft.boundaries if draft else None
        )
        walls = self.walls.bars(draft, columns) if self.walls and draft else None
        return Bars(beams, at_joints, draft, columns, walls)

    def strengthen(
        self, given: Given, columns: ColumnBars, draft: Draft | None, wanted: Wanted
    ) -> Bars:
        beams = self.beams.design(given.sizes, wanted.beams)
        if self.walls and draft:
            draft = self.walls.strengthen(draft, wanted.walls)
        columns = self.columns.reinforcer.strengthen(
            columns, wanted.columns, draft.boundaries if draft else None
        )
        walls = self.walls.bars(draft, columns) if self.walls and draft else None
        return Bars(beams, self._joints.moments(beams.lines), draft, columns, walls)

    def finish(self, given: Given, bars: Bars, hinging: CollapseDemand | None = None) -> Design:
        sizes, (beams, at_joints, draft, _, walls) = given.sizes, bars
        boundaries = draft.boundaries if draft else None
        walls = self.walls.finish(walls) if self.walls and walls else None
        columns = self.columns.finish(
            sizes, given.forces.columns, at_joints, boundaries, bars.columns, hinging
        )
        checks = [
            *beams.checks,
            *columns.checks,
            *(walls.checks if walls else []),
            *self._joints.checks(sizes, given.forces.columns, beams.lines, at_joints),
            *self._buildability.checks(sizes),
        ]
        items = [self._takeoff.columns(sizes, columns, beams), self._takeoff.beams(sizes, beams)]
        items += [self._wall_takeoff.items(sizes, walls)] if self._wall_takeoff and walls else []
        return Design(beams, columns, walls, checks, items)
