"""Each storey's strength at collapse with the bars chosen, against what the code requires.

Loads are multiples of the design earthquake's storey shears, and strengths are the probable ones.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from optimizer.codes.base.materials import KPA, bar_area
from optimizer.codes.base.routes import ColumnsAtCollapse, Requirement, Routes, WallsAtCollapse
from optimizer.codes.base.walls import Wall
from optimizer.core.arrays import Array, Gather, Mask, flags, floats, indices
from optimizer.design.columns import interaction as strength
from optimizer.design.columns.flexure import CollapseDemand
from optimizer.design.context import DesignContext
from optimizer.design.stages import Bars, Given
from optimizer.design.storey_capacity.mechanism import Collapse, Mechanism, Strengths, beam_ends
from optimizer.design.storey_capacity.rocking import Bases
from optimizer.design.storey_capacity.storey_sums import Standing, StoreySums
from optimizer.design.walls.designer import Walls

if TYPE_CHECKING:
    from optimizer.design.designer import Designer


class Capacity(NamedTuple):
    collapse: Collapse  # in bending alone, on a held base
    strengths: Strengths
    required: Requirement
    hinging: CollapseDemand  # with the columns' shears
    tension: Array  # (candidates, column marks, plane): over what the bars can hold
    walls: (
        tuple[Array, Mask] | None
    )  # by mark: the shear at that collapse, and whether it is ductile


class CapacityFinder:
    def __init__(self, setting: DesignContext, designer: "Designer") -> None:
        frame = setting.structure.frame
        self._steel, self._columns, self._walls = (
            setting.code.steel,
            designer.columns,
            designer.walls,
        )
        columns, beams = frame.column_marks, frame.beam_marks
        walls = designer.walls.marks.marks if designer.walls else []
        of_pier = designer.walls.marks.of_pier if designer.walls else indices([])
        self._mechanism = Mechanism(frame, of_pier)
        self.bases = Bases(frame, self._mechanism, of_pier)
        members, first_wall = self._mechanism.members, 2 * len(columns)
        self._is_column = members < first_wall
        self._column_posts = np.divmod(members[self._is_column], 2)  # marks and planes
        self._by_member = Gather(members, first_wall + len(walls))
        self._wall_posts = members[~self._is_column] - first_wall

        self.columns = StoreySums(
            frame,
            (
                Standing(2 * column.mark + axis, axis, column.storey)
                for column in frame.verticals
                if not column.is_web
                for axis in (0, 1)
            ),
            first_wall,
        )
        self.walls = StoreySums(
            frame,
            (Standing(n, walls[n].axis, walls[n].storey) for n in of_pier.tolist()),
            len(walls),
        )
        self.unwalled = 1 - floats(mark.walled for mark in columns)
        self._flanged = flags(mark.flanged for mark in walls)
        self._group = indices(mark.group for mark in columns)
        self._column_faces = indices(mark.faces for mark in columns)
        self._height = floats(frame.grid.heights[mark.storey] for mark in columns)[:, None]

        self._line = indices(mark.line for mark in beams)
        self._run = floats(mark.run_length for mark in beams)
        self._run_faces = indices(mark.run_faces for mark in beams)
        # The peak of a parabola that covers the simple span's moments, over shear times span: that
        # for a triangle of load, or for a point load where other beams bear on this one.
        self._peak = floats(
            1 / 2 if mark.girder or mark.run_length > mark.length else 1 / 3 for mark in beams
        )

    def clear_spans(self, given: Given) -> Array:
        faces = given.sizes.dimensions[:, self._run_faces]
        return np.maximum(self._run - faces.sum(axis=-1) / 2, 0.01)

    def collapse(self, given: Given, bars: Bars, shears: Array) -> tuple[Collapse, Strengths]:
        dimensions, forces, mechanism = given.sizes.dimensions, given.forces, self._mechanism
        hog, sag = (moments[:, self._line] for moments in bars.beams.lines.probable)
        clear, face = self.clear_spans(given), dimensions[:, self._run_faces].min(axis=-1) / 2
        beams = beam_ends(hog, sag, forces.beams.gravity_shear * clear * self._peak, clear, face)
        pressed = mechanism.pressed(beams[..., 2])
        lifted, added = np.minimum(pressed, 0), np.maximum(pressed, 0)

        # A post has its least strength between its gravity load and its load at collapse.
        posts, reach = np.empty_like(pressed), np.zeros((len(pressed), 2, pressed.shape[1]))
        gravity = np.stack([forces.columns.least_axial, forces.columns.most_axial], -1)[:, :, 0]
        gravity = np.repeat(gravity, 2, axis=1)
        column, (mark, plane) = self._is_column, self._column_posts
        posts[:, column] = strength.weakest(
            self._columns.reinforcer.probable,
            bars.columns.rows[:, mark],
            forces.columns.least_axial[:, mark, 0] + lifted[:, column],
            forces.columns.most_axial[:, mark, 0] + added[:, column],
        )[:, np.arange(len(plane)), plane]
        faces = dimensions[:, self._column_faces] / 2
        reaches = faces / np.maximum(self._height - faces.sum(axis=-1), 0.1)[..., None]
        reach[..., column] = np.moveaxis(reaches[:, mark, plane], -1, 1)
        if self._walls and bars.walls:
            wall, axial = self._wall_posts, bars.walls.forces.axial
            loads = axial[:, wall, :2] + np.stack([lifted[:, ~column], added[:, ~column]], -1)
            each = Wall._make(values[..., wall] for values in bars.walls.wall)
            posts[:, ~column] = self._walls.probable(each, loads).min(axis=-1)
            gravity = np.concatenate([gravity, axial[..., :2]], axis=1)
        strengths = Strengths(beams, posts, reach, pressed, gravity)
        return mechanism.collapse(beams, posts, reach, shears), strengths

    def find(self, given: Given, bars: Bars, routes: Routes, shears: Array) -> Capacity:
        collapse, strengths = self.collapse(given, bars, shears)
        sway, pressed, by_member = strengths.beams[..., 2], strengths.pressed, self._by_member
        changes = np.stack(
            [
                by_member.smallest(np.minimum(pressed, 0), 0.0),
                by_member.largest(np.maximum(pressed, 0)),
            ]
        )
        forces, columns, count = given.forces.columns, bars.columns, len(shears)
        sides, fc = columns.sides, given.sizes.fc[:, self._group, None]
        lifted, added = changes[..., : sides[0].size].reshape(2, *sides.shape)
        least, most = forces.least_axial[..., :1] + lifted, forces.most_axial[..., :1] + added

        # A column's shear is its share of the beams', or its elastic share of the collapse load
        # if that is more and its own strength allows.
        axial = least.min(axis=-1), most.max(axis=-1)
        own = strength.strongest(self._columns.reinforcer.probable, columns.rows, *axial)
        elastic = forces.earthquake_shear * collapse.factor.reshape(count, 1, 2)
        shear = np.maximum(
            self._columns.sway_shear(columns, "probable", np.maximum(*bars.at_joints), axial),
            np.minimum(elastic, 2 * own / columns.clear) * self.unwalled,
        )

        beam, layouts = bars.beams.beam, columns.layouts
        beam_shear = (given.forces.beams.gravity_shear + sway) / (KPA * beam.b * beam.d * beam.fc)
        area, bar = sides.prod(axis=-1, keepdims=True), layouts.bar[..., None]
        at_collapse = ColumnsAtCollapse(
            shear,
            columns.clear / sides,
            most / (KPA * area * fc) * self.unwalled,
            np.stack([layouts.along_y, layouts.along_x], axis=-1) * bar_area(bar) / area,
            shear / (KPA * sides[..., ::-1] * (sides - self._steel.inset - bar / 2) * fc),
            self._mechanism.beside_columns(beam_shear),
            self.columns.total,
        )
        walls = loaded = None
        if bars.walls:
            walls, wall_shears = self._walls_at_collapse(bars.walls, collapse, routes, shears)
            loaded = wall_shears, walls.ductile
        return Capacity(
            collapse,
            strengths,
            routes.required(at_collapse, walls),
            CollapseDemand(least, most, shear),
            least
            / self._columns.reinforcer.probable.least[columns.rows][..., None]
            * self.unwalled,
            loaded,
        )

    def _walls_at_collapse(
        self, walls: Walls, collapse: Collapse, routes: Routes, shears: Array
    ) -> tuple[WallsAtCollapse, Array]:
        """The walls take their elastic share, or what the frames leave if that is more."""
        sums, wall, elastic = self.walls, walls.wall, walls.forces.earthquake_shear + 1e-6
        whole = collapse.factor * shears
        left = (whole - collapse.frame_shears) / np.maximum(sums.total(elastic), 1e-6)
        shear = elastic * np.where(
            sums.counted,
            sums.spread(np.maximum(collapse.factor, left)),
            sums.spread(collapse.factor),
        )
        most = routes.wall_shear(self._steel, wall, *span_and_axial(walls)).against(shear).ceiling
        # A flange adds a strength in bending that is not worked out, so shear may come first.
        ductile = (routes.wall_margin * shear <= most) & ~self._flanged
        web = KPA * wall.thickness * (wall.length - wall.end_depth) * wall.fc
        return WallsAtCollapse(shear / sums.spread(whole), shear / web, ductile, sums.total), shear

    def shear_walls(
        self, walls: Walls, capacity: Capacity, routes: Routes, needed: Array, proved: Mask
    ) -> tuple[Walls, Array]:
        """The walls with the bars to stay ductile, or else to reach the load that is `needed`; and
        the load at which the first of them fails in shear, or the frame in bending."""
        assert self._walls
        assert capacity.walls
        factor, (shears, ductile) = capacity.collapse.factor, capacity.walls
        enough = self.walls.spread(np.minimum(1.001 * needed / factor, 1))
        wanted = shears * np.where(ductile, routes.wall_margin, enough)
        wanted *= self.walls.spread(proved)
        strength = routes.wall_shear(self._steel, walls.wall, *span_and_axial(walls))
        walls, resisted = self._walls.for_shear(walls, strength.against(wanted))
        axis = self._walls.marks.axis == np.arange(2)[:, None]
        reached = np.where(axis, (resisted / shears)[:, None], 1.0).min(axis=-1, keepdims=True)
        return walls, factor * np.minimum(reached, 1)


def span_and_axial(walls: Walls) -> tuple[Array, Array]:
    """M / V and the least axial load, with the design earthquake."""
    forces = walls.forces
    span = forces.moment[..., 2:].max(axis=-1) / (forces.earthquake_shear + 1e-6)
    return span, forces.axial[..., 2:].min(axis=-1)
