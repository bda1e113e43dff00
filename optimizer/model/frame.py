"""The whole model, built once for a study."""

from dataclasses import dataclass

import numpy as np

from optimizer.core.arrays import Array, Indices, indices
from optimizer.model.floor_plans import FloorPlan, floor_plans_of
from optimizer.model.framing import Framing, Numbering
from optimizer.model.grid import Grid
from optimizer.model.groups import Dimensions, Group, groups_of
from optimizer.model.layout import Layout, lay_out
from optimizer.model.loads import Loads, distribute, moments_between
from optimizer.model.members import (
    Beam,
    BeamLine,
    BeamMark,
    ColumnMark,
    JointMark,
    Pier,
    Vertical,
    WebMark,
)
from optimizer.model.section_cuts import Cuts, cuts_of
from optimizer.study.schema import Study


@dataclass(frozen=True)
class SelfWeight:
    """Members sorted by group and section, so that the floors' masses are one matrix product."""

    groups: Indices
    sides: Indices  # (2, sections), dimensions
    moments: Array  # (sections, storeys, 4), for a weight of one per metre


@dataclass(frozen=True, eq=False)
class Frame:
    layout: Layout
    pinned: bool
    groups: list[Group]
    dimensions: Dimensions
    verticals: list[Vertical]
    beams: list[Beam]
    piers: list[Pier]
    column_marks: list[ColumnMark]
    web_marks: list[WebMark]
    lines: list[BeamLine]
    beam_marks: list[BeamMark]
    joint_marks: list[JointMark]
    loads: Loads
    self_weight: SelfWeight
    cuts: Cuts
    floor_plans: list[FloorPlan]  # by storey

    @property
    def grid(self) -> Grid:
        return self.layout.grid

    @property
    def floors(self) -> int:
        """How many floors are free to sway."""
        return self.grid.storeys - self.grid.basements

    def floor_group(self, entry: int) -> int:
        return next(n for n, g in enumerate(self.groups) if (g.table, g.entry) == ("floors", entry))


def build_frame(study: Study) -> Frame:
    layout = lay_out(study)
    groups = groups_of(study, layout)
    dimensions = Dimensions(sum(len(group.sizes) for group in groups))
    floor_plans = floor_plans_of(study, layout)
    framing = Framing(
        layout, groups, dimensions, floor_plans, [floor.slab for floor in study.floors]
    )
    pinned = study.building.supports == "pinned"
    return Frame(
        layout,
        pinned,
        groups,
        dimensions,
        framing.verticals,
        framing.beams,
        framing.piers,
        list(framing.column_marks),
        list(framing.web_marks),
        list(framing.lines),
        list(framing.beam_marks),
        framing.joint_marks,
        distribute(study, layout, floor_plans),
        _self_weight(layout.grid, groups, framing),
        cuts_of(layout.grid, framing.verticals, framing.beams, framing.piers, pinned),
        floor_plans,
    )


def _self_weight(grid: Grid, groups: list[Group], framing: Framing) -> SelfWeight:
    sections: Numbering[tuple[int, int, int]] = Numbering()
    moments = np.zeros((len(groups) + len(framing.web_marks), grid.storeys, 4))
    for member in framing.verticals:
        section = sections[member.group, *member.sides]
        half = (
            grid.heights[member.storey]
            / 2
            * moments_between(grid, member.points[0], member.points[-1])
        )
        moments[section, max(member.storey - 1, 0) : member.storey + 1] += half
    for beam in framing.beams:
        if beam.storey >= 0 and not groups[beam.group].strip:
            group, bay = groups[beam.group], beam.bay
            section = sections[beam.group, group.dimension(0), group.dimension(1)]
            moments[section, beam.storey] += grid.length(bay) * moments_between(
                grid, bay.start, bay.end
            )
    keys = indices(sections).T
    return SelfWeight(keys[0], keys[1:], moments[: len(sections)])
