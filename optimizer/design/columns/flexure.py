"""Chooses the columns' main bars. Arrays are (candidates, marks), then the plane if they have one."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from optimizer.backends.protocol import ColumnForces
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import KPA, bar_area
from optimizer.core.arrays import Array, Indices, Mask, floats, indices
from optimizer.core.checks import Check
from optimizer.design.columns import interaction as strength
from optimizer.design.columns.interaction import Loads
from optimizer.design.columns.layouts import BarLayouts
from optimizer.design.columns.tables import ColumnTables, Curves
from optimizer.design.joints.designer import BeamMoments, JointDesigner
from optimizer.design.sizes import Sizes
from optimizer.model.frame import Frame


class BoundaryDemand(NamedTuple):
    """What walls ask of the columns at their ends."""

    steel: Array
    confined: Mask  # over the whole storey


class CollapseDemand(NamedTuple):
    """(candidates, marks, plane): the columns at collapse."""

    least_axial: Array
    most_axial: Array
    action: Array  # the moment that they must reach, or the shear that they must bear


@dataclass(frozen=True)
class ColumnBars:
    """The columns before they have hoops."""

    sides: Array
    clear: Array
    loads: Loads
    magnifier: Array
    axial: tuple[Array, Array]  # the least and the most, with the earthquake
    rows: Indices  # of the tables
    layouts: BarLayouts
    used: strength.Utilisation  # (candidates, marks, points)
    checks: list[Check]
    confined: Mask  # over their height, for being weaker than their beams


class ColumnReinforcer:
    def __init__(
        self, frame: Frame, code: ConcreteCode, joints: JointDesigner, tables: ColumnTables
    ) -> None:
        marks = frame.column_marks
        self._code, self._joints, self._tables = code, joints, tables
        self._group = indices(mark.group for mark in marks)
        _, self._first_of_group, self._of_group = np.unique(
            self._group, return_index=True, return_inverse=True
        )
        self._sides = indices(
            [frame.groups[mark.group].dimension(side) for side in (0, 1)] for mark in marks
        )
        self._faces = indices(mark.faces for mark in marks)
        self._height = floats(frame.grid.heights[mark.storey] for mark in marks)

    def bars(
        self,
        sizes: Sizes,
        forces: ColumnForces,
        beams: BeamMoments,
        boundaries: BoundaryDemand | None,
    ) -> ColumnBars:
        tables = self._tables
        sides, fc = sizes.dimensions[:, self._sides], sizes.fc[:, self._group]
        # Beams hang below the floor, so the one at its head is what shortens a column.
        clear = np.maximum(self._height[:, None] - sizes.dimensions[:, self._faces[..., 1]], 0.1)
        loads, magnifier = self._loads(sizes, forces, sides, clear)
        flat = Loads(*(values.reshape(-1, values.shape[-1]) for values in loads))
        axial = forces.least_axial[..., 1:].min(axis=-1), forces.most_axial[..., 1:].max(axis=-1)

        one = self._first_of_group
        lightest = tables.first_rows(sides[:, one, 0], sides[:, one, 1], fc[:, one])[
            :, self._of_group
        ].ravel()
        used = strength.utilisation(tables, lightest, flat)
        least_steel = boundaries.steel.ravel() if boundaries else np.zeros(len(lightest))
        steel = tables.layouts.bars * bar_area(tables.layouts.bar)

        def suffices(at: Indices, tried: Indices) -> Mask:
            strong = strength.utilisation(tables, tried, flat.take(at)).passes
            return strong & (steel[tried] >= least_steel[at])

        rows = strength.lightest(
            lightest, suffices, np.flatnonzero(~used.passes | (steel[lightest] < least_steel))
        )
        rows, checks = rows.reshape(fc.shape), []
        confined: Mask = np.zeros(fc.shape, dtype=bool)
        if self._code.capacity_design:
            needed = self._needed_at_joints(
                sizes, axial[1] / (KPA * sides.prod(axis=-1) * fc), beams
            )
            if self._code.confines_weak_columns:
                moments = strength.weakest(tables.curves["nominal"], rows, *axial)
                confined = self._shortfall(needed, moments).max(axis=-1) > 1
            else:
                rows, strong = self._outdo_beams(rows, axial, needed)
                checks.append(strong)
        raised = np.flatnonzero(rows.ravel() != lightest)
        used.axial[raised], used.flexure[raised] = strength.utilisation(
            tables, rows.ravel()[raised], flat.take(raised)
        )

        layouts = BarLayouts(*(values[rows] for values in tables.layouts))
        used = strength.Utilisation(*(values.reshape(loads.axial.shape) for values in used))
        return ColumnBars(
            sides, clear, loads, magnifier, axial, rows, layouts, used, checks, confined
        )

    @property
    def probable(self) -> Curves:
        return self._tables.curves["probable"]

    def strengthen(
        self, bars: ColumnBars, wanted: CollapseDemand, boundaries: BoundaryDemand | None
    ) -> ColumnBars:
        """With more bars, as far as there is room, for the probable strengths that are wanted."""
        tables, before = self._tables, bars.rows.ravel()
        least, most, moments = (values.reshape(-1, 2) for values in wanted)
        least_steel = boundaries.steel.ravel() if boundaries else np.zeros(len(before))
        steel = tables.layouts.bars * bar_area(tables.layouts.bar)

        def suffices(at: Indices, tried: Indices) -> Mask:
            enough = steel[tried] >= least_steel[at]
            for n in (0, 1):
                reached = strength.weakest(self.probable, tried, least[at, n], most[at, n])
                enough &= reached[:, n] >= moments[at, n]
            return enough

        asked = np.flatnonzero((moments > 0).any(axis=1) | (steel[before] < least_steel))
        rows = strength.lightest(before, suffices, asked[~suffices(asked, before[asked])])
        raised = np.unravel_index(np.flatnonzero(rows != before), bars.rows.shape)
        rows = rows.reshape(bars.rows.shape)
        used = strength.Utilisation(bars.used.axial.copy(), bars.used.flexure.copy())
        used.axial[raised], used.flexure[raised] = strength.utilisation(
            tables, rows[raised], Loads(*(values[raised] for values in bars.loads))
        )
        layouts = BarLayouts(*(values[rows] for values in tables.layouts))
        return replace(bars, rows=rows, layouts=layouts, used=used)

    def _loads(
        self, sizes: Sizes, forces: ColumnForces, sides: Array, clear: Array
    ) -> tuple[Loads, Array]:
        axial = np.stack([forces.least_axial, forces.most_axial], axis=-1).reshape(
            *sides.shape[:2], -1
        )
        sustained = np.clip(
            1.2 * forces.dead_axial / np.maximum(forces.most_axial[..., 0], 1e-9), 0, 1
        )
        area, modulus = sides.prod(axis=-1), sizes.modulus[:, self._group]
        moments, most = [], np.ones(1)
        for plane in (0, 1):
            given = (sides[..., plane], area, clear[..., plane], modulus)
            side, gross, length, stiff = (values[..., None] for values in given)
            magnifier, least = self._code.column_slenderness(
                side, gross, length, stiff, axial, sustained[..., None]
            )
            moments.append(
                magnifier * np.maximum(np.repeat(forces.moments[..., plane], 2, axis=-1), least)
            )
            most = np.maximum(most, magnifier.max(axis=-1))
        return Loads(axial, moments[0], moments[1]), most

    def _needed_at_joints(self, sizes: Sizes, axial_share: Array, beams: BeamMoments) -> Array:
        joints = self._joints
        return beams.nominal * self._code.strong_column_factor(
            sizes.system[:, joints.axis], joints.continuous, axial_share[:, joints.below]
        )

    def _shortfall(self, needed: Array, moments: Array) -> Array:
        """Like `moments`: what each column's worse joint needs, over what its columns have."""
        joints = self._joints
        ratios = needed / np.add(*joints.columns(moments))
        worse = np.maximum(joints.at_head.largest(ratios), joints.at_foot.largest(ratios))
        return worse.reshape(moments.shape)

    def _outdo_beams(
        self, rows: Indices, axial: tuple[Array, Array], needed: Array
    ) -> tuple[Indices, Check]:
        """Adds bars until each joint's columns are strong enough for its beams."""
        joints, nominal = self._joints, self._tables.curves["nominal"]
        least, most = (values.ravel() for values in axial)
        moments = strength.weakest(nominal, rows, *axial)
        for _ in range(3):  # one column may run out of room, and leave more to the other
            growth = self._shortfall(needed, moments)
            weak = np.flatnonzero((growth.reshape(-1, 2) > 1).any(axis=1))
            if not len(weak):
                break
            target = moments.reshape(-1, 2) * growth.reshape(-1, 2)

            def suffices(at: Indices, tried: Indices, target: Array = target) -> Mask:
                spare = strength.weakest(nominal, tried, least[at], most[at]) - target[at]
                return spare.min(axis=1) >= 0

            rows = strength.lightest(rows.ravel(), suffices, weak).reshape(rows.shape)
            moments.reshape(-1, 2)[weak] = strength.weakest(
                nominal, rows.ravel()[weak], least[weak], most[weak]
            )
        capacity = np.add(*joints.columns(moments))
        return rows, Check(
            "strong_column",
            self._code.clauses["strong_column"],
            joints.places,
            needed,
            capacity,
            "kN*m",
        )
