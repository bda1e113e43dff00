"""Net quantities of the walls: an item for each web of each mark. Boundary columns count as
columns, and a wall's webs share what its ends hold."""

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import bar_area
from optimizer.core.arrays import Array, floats, indices, round_down, round_up
from optimizer.design.hoops import hoop_length
from optimizer.design.quantities import HOOK_DIAMETERS, STEEL_DENSITY, ElementQuantities
from optimizer.design.sizes import Sizes
from optimizer.design.walls.designer import WallDesign
from optimizer.design.walls.marks import WallMarks
from optimizer.model.frame import Frame
from optimizer.model.members import NONE


class WallTakeoff:
    def __init__(self, frame: Frame, code: ConcreteCode, walls: WallMarks) -> None:
        self._code, self._marks, marks = code, walls, walls.marks
        self._wall = indices(n for n, mark in enumerate(marks) for _ in mark.webs)
        webs = [frame.web_marks[web] for mark in marks for web in mark.webs]
        self._count = np.bincount(walls.of_pier, minlength=len(marks))[self._wall]
        self._group, self._storey = indices(w.group for w in webs), indices(w.storey for w in webs)
        self._sides = indices((w.clear, frame.groups[w.group].dimension()) for w in webs).T
        self._panels = floats(web.panels for web in webs)
        self._share = floats(w.span for w in webs) / walls.span[self._wall]
        self._ends_without_column = floats(mark.ends.count(NONE) for mark in marks)

    def quantities(self, sizes: Sizes, walls: WallDesign) -> ElementQuantities:
        clear, thickness = (sizes.dimensions[:, side] for side in self._sides)
        height, slab = walls.wall.storey_height[self._wall], sizes.slabs.thickness[:, self._storey]
        edges = self._share * self._ends_without_column[self._wall] * thickness * height
        formwork = clear * (2 * height - self._panels * slab) + edges

        per_metre, at_ends = (values[:, self._wall] for values in self._steel(sizes, walls))
        rebar = STEEL_DENSITY * (per_metre * clear + at_ends * self._share)
        return ElementQuantities(
            element="walls",
            group=self._group,
            storey=self._storey,
            concrete=self._count * (clear * thickness * height),
            rebar=self._count * rebar,
            formwork=self._count * formwork,
            footprint=self._count * (clear * thickness * self._panels / 2),
        )

    def _steel(self, sizes: Sizes, walls: WallDesign) -> tuple[Array, Array]:
        """Volumes: in a metre of web, and what the two ends add."""
        wall, length, height = walls.wall, walls.tied_length, walls.wall.storey_height

        def lapped(bar: Array) -> Array:
            return height + self._code.lap_length(bar, wall.fc)

        vertical = walls.vertical.steel * lapped(walls.vertical.bar) + self._web_ties(walls)
        cage = walls.ends.area * lapped(walls.ends.bar) + self._hoops(walls) - vertical * length
        # In a wall with one column, the cage at that end is what lies beyond the column.
        column = sizes.dimensions[:, self._marks.end_depths].max(axis=1)
        beyond = np.maximum(1 - column / np.maximum(length, 1e-9), 0) * walls.confined
        cages = np.where(self._ends_without_column == 1, 1 + beyond, 2) * (length > 0)
        anchors = 2 * (wall.end_depth * wall.bounded + HOOK_DIAMETERS * walls.horizontal.bar)
        horizontal = walls.horizontal.steel * height
        return vertical + horizontal, cages * cage + anchors * horizontal

    def _hoops(self, walls: WallDesign) -> Array:
        """Of one cage. Hoops that would be too long overlap by one space between bars."""
        steel, wall, ends = self._code.steel, walls.wall, walls.ends
        spaces = np.maximum(ends.pairs - 1, 1)
        pitch = np.maximum(walls.tied_length / spaces, 1e-9)
        longest = np.minimum(self._code.walls.longest_hoop(wall, walls.confined), wall.length)
        within = np.maximum(round_down(longest / pitch), 2)
        overlaps = np.maximum(round_up((spaces - 1) / (within - 1)) - 1, 0)
        outside = walls.tied_length + 2 * steel.cover
        length = hoop_length(steel, outside, wall.thickness, (ends.pairs, ends.rows), walls.hoop)
        sets = wall.storey_height / walls.hoop_spacing
        return sets * (length + 2 * overlaps * pitch) * bar_area(walls.hoop)

    def _web_ties(self, walls: WallDesign) -> Array:
        """In a metre of web: of the thinnest hoop bar, with a hook at each end."""
        steel, wall = self._code.steel, walls.wall
        bar = float(steel.hoops[0])
        length = wall.thickness - 2 * steel.cover + 2 * (max(6 * bar, 0.075) + 2 * bar)
        rows = wall.storey_height / np.where(walls.tie_spacing > 0, walls.tie_spacing, np.inf)
        return rows / walls.vertical.spacing * length * bar_area(bar)
