"""The shear and the unbalanced moments that a flat slab passes on to its supports.

A connection has a row for each way that it might punch. Arrays are (candidates, rows), after an
axis of two where they go by kind or by plan axis.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from optimizer.backends.protocol import Forces
from optimizer.codes.aci318 import punching
from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.codes.base.materials import KPA
from optimizer.core.arrays import Array, Gather, Values, flags, floats, indices
from optimizer.core.combinations import Combinations
from optimizer.design.sizes import Sizes
from optimizer.design.slabs.connections import Connection
from optimizer.design.slabs.critical import Critical
from optimizer.design.slabs.parts import Loading
from optimizer.design.slabs.section import OUTER_BAR, Section
from optimizer.model.frame import Frame
from optimizer.model.members import NONE

WALL_END_LENGTH = 1.5  # of d: how much of a plain wall's end bears the slab


class Transfer(NamedTuple):
    """Stresses are on the critical section, in MPa."""

    column: Array  # by axis
    d: Array
    critical: Critical
    moment: Array  # about the section's centroid, by kind and axis
    stress: Array  # at its worst corner, by kind
    direct_stress: Array  # the most without the moments
    gravity_stress: Array  # without them, of the load that the earthquake finds


class _Load(NamedTuple):
    """Factored, on a support's tributary area."""

    area: Array
    whole: Array  # by kind
    live: Array  # its part of the first kind
    raised: Array  # the factor by which the vertical earthquake has raised the second


class Transfers:
    """`vertical` is the earthquake's share of the dead and the live load."""

    def __init__(
        self,
        frame: Frame,
        connections: Sequence[Connection],
        loading: Loading,
        combinations: Combinations,
        vertical: tuple[float, float],
    ) -> None:
        self._loading, self._vertical, self._srss = loading, vertical, combinations.srss
        self._across = max(min(r.x, r.y) / max(r.x, r.y) for r in combinations.rows if r.family)
        self._lengths = floats(mark.length for mark in frame.beam_marks)
        self._faces = indices(mark.run_faces for mark in frame.beam_marks).T

        self.owner = indices(n for n, c in enumerate(connections) for _ in c.ways)
        self.by_connection = Gather(self.owner, len(connections))
        rows, ways = [connections[n] for n in self.owner], [w for c in connections for w in c.ways]
        self.open = flags(way.open for way in ways).T[:, None]
        self.sides = 4.0 - self.open.sum(axis=0)  # of the critical section
        self._shorter, self._longer = floats(c.spans for c in rows).T[:, :, None]
        self.spans = (self._shorter + self._longer) / 2
        self._columns = indices(c.columns for c in rows).T
        self._dimensions = indices(c.sides for c in rows).T
        self._beams = indices(c.beams for c in rows).transpose(1, 2, 0)
        self._beamed = flags(c.beamed for c in rows).T[:, None]
        self._walls = floats(c.walls for c in rows).T[:, None]
        self._plain = (self._walls > 0) & (self._columns[0] == NONE)
        self._at_wall = self._walls.any(axis=0)
        self._loads = floats(c.loads for c in rows).transpose(1, 2, 0)[:, :, None]
        self._share = floats(way.share for way in ways)
        self._pulling = floats(way.pulling for way in ways).T[:, None]
        self._bent = (self._beams != NONE).any(axis=1)[:, None] & flags(way.bent for way in ways)

    def of(self, section: Section, sizes: Sizes, forces: Forces, balanced: Values) -> Transfer:
        """`balanced` is the load that tendons lift."""
        d = np.maximum(section.thickness - section.slab.cover - 1.5 * OUTER_BAR, 0.01)
        sides = np.moveaxis(sizes.dimensions[:, self._dimensions], 1, 0)
        column = np.maximum(sides, WALL_END_LENGTH * d * self._plain)
        critical, tributary = Critical(column, d, self.open), self._tributary(section, sides)

        # Each axis carries the whole load, and adds its own continuity to it. A span that is hinged
        # on a plain wall has its largest shear at its other end.
        framed = self._framed_shears(sizes, forces, tributary)
        continuity = np.maximum(framed - tributary.whole[:, None], 0)
        load = tributary.whole + (continuity * ~(self.open & self._plain[::-1])).sum(axis=1)
        shear = np.maximum(load * np.minimum(self._share, 1), tributary.whole * self._share)
        inside = (column + d).prod(axis=0) * (self.sides == 4) * ~self._at_wall
        shear -= tributary.whole * inside / tributary.area

        # The balanced load's moment is a secondary one here, and is not factored.
        net = np.maximum(1 - balanced * self._loads[0, 0] / tributary.whole, 0)[:, None]
        moment = self._gravity_moment(section, forces, column, framed[0], tributary)
        moment = moment * net * (tributary.whole / tributary.whole[0])[:, None]
        moment -= shear[:, None] * critical.offset
        pulling = load[:, None] * net * self._pulling
        least = punching.edge_moment(pulling, self.spans, self.spans - column)
        moment = np.where(self._pulling > 0, np.maximum(moment, least), moment) * self._bent

        # The earthquake lifts the slab on one side as it presses it down on the other.
        first, second = self._beside(forces.beams.earthquake_shear)
        swaying = np.abs(first - second)
        swinging = self._beside(forces.beams.earthquake_shear * self._lengths / 2).sum(axis=0)
        swinging = (swinging - swaying * critical.offset) * self._bent

        still, direct = critical.stress(moment), shear / critical.area
        swung = np.maximum(*(critical.stress(moment[1] + way * swinging) for way in (1, -1)))
        stress = direct + still.sum(axis=1)
        stress[1] += self._joined(swung - still[1] + swaying / critical.area)
        most = np.maximum(direct[0], direct[1] + self._joined(swaying) / critical.area)
        moments = np.abs(moment) + np.stack([0 * swinging, swinging])
        return Transfer(column, d, critical, moments, stress / KPA, most / KPA, direct[1] / KPA)

    def _tributary(self, section: Section, sides: Array) -> _Load:
        """The slab reaches the outer faces of its supports, with a solid rim."""
        (x, y), (within, along_x, along_y, corner) = sides / 2, self._loads
        area, dead, live = within + x * along_x + y * along_y + x * y * corner
        rim = section.unit_weight * section.thickness * (area - within[0])
        dead = dead + section.weight * within[0] + rim
        whole = np.stack([self._loading.factored(dead, live, shaken=s) for s in (False, True)])
        raised = 1 + (self._vertical[0] * dead + self._vertical[1] * live) / whole[1]
        whole[1] *= raised
        return _Load(area, whole, self._loading.factored(0.0, live), raised)

    def _framed_shears(self, sizes: Sizes, forces: Forces, tributary: _Load) -> Array:
        """Of gravity, by kind and axis. The beams' are at the faces, and leave out the slab between."""
        clear = np.maximum(self._lengths - sizes.dimensions[:, self._faces].mean(axis=1), 0.1)
        still, shaken = (
            self._beside(shears * self._lengths / clear).sum(axis=0)
            for shears in (forces.beams.shear[0], forces.beams.gravity_shear)
        )
        return np.stack([still, shaken * tributary.raised])

    def _gravity_moment(
        self, section: Section, forces: Forces, column: Array, shears: Array, tributary: _Load
    ) -> Array:
        """By axis, about the support's centre."""
        columns = forces.columns.moments[:, self._columns, 0] * (self._columns != NONE)[..., None]
        moment = np.moveaxis(columns.sum(axis=1), -1, 0)
        negative = self._beside(forces.beams.face_negative[0]).sum(axis=0) + shears * column / 2
        moment = np.where(self.open, np.minimum(moment, negative), moment)
        # A wall takes all of the frame's moment along itself, and that of its own side across.
        moment *= self._held(section, column) * (self._walls == 0) * (1 - self._walls[::-1] / 2)
        # The frame cannot tell what the wall's end then gets, so it has the direct design method's.
        patterned = punching.inner_moment(
            (tributary.whole[0] - tributary.live) / self.spans,
            tributary.live / self.spans,
            self._longer - column,
            self._shorter - column,
        )
        return np.maximum(moment, patterned * (self._at_wall & ~self.open))

    def _held(self, section: Section, column: Array) -> Array:
        """By axis: the share of a rigid joint's gravity moment that reaches the column. The slab at
        its face bends straight into it. The rest must twist the slab beside it, as in ACI's
        equivalent frame, unless a beam lies there."""
        twists = np.stack(
            [
                floors.edge_twist_stiffness(
                    section.thickness, column[[a, 1 - a]], self.spans[1 - a]
                )
                for a in (0, 1)
            ]
        ) * (2 - self.open[::-1])
        rest = np.maximum(self.spans - column, 0)[::-1] * (2 - self.open[::-1]) / 2
        bends = 4 * section.tee.inertia * rest / self.spans * (2 - self.open)
        held = 1 - rest / (rest + column[::-1]) * bends / (twists + bends)
        return np.where(self._beamed[::-1], 1.0, held)

    def _beside(self, values: Array) -> Array:
        """By side and axis, of the effective beams that meet there."""
        return (values[:, self._beams] * (self._beams != NONE)).transpose(2, 1, 0, 3)

    def _joined(self, effects: Array) -> Array:
        """Of the earthquakes along X and along Y, as the code joins them."""
        along, across = effects.max(axis=0), self._across * effects.min(axis=0)
        return np.hypot(along, across) if self._srss else along + across
