"""A reinforced column as it bends in each of its two planes, which is how the codes see it."""

from typing import NamedTuple

import numpy as np

from optimizer.backends.protocol import ColumnForces
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.members import Column
from optimizer.core.arrays import Array
from optimizer.design.columns.flexure import ColumnBars
from optimizer.design.columns.layouts import between_corners
from optimizer.design.columns.loads import CollapseDemand, gravity_axial_range
from optimizer.design.sizes import Sizes


class BendingPlane(NamedTuple):
    axis: int
    column: Column
    face_bars: Array  # on the face in tension. A leg in this plane holds each of them


def bending_planes(
    code: ConcreteCode,
    sizes: Sizes,
    forces: ColumnForces,
    bars: ColumnBars,
    collapse: CollapseDemand | None,
) -> list[BendingPlane]:
    """Along X, and along Y."""
    sides, layouts, gravity = bars.geometry.sides, bars.layouts, gravity_axial_range(forces)
    bar_spacing = np.maximum(
        between_corners(code, sides[..., 0], layouts.bar) / (layouts.along_x - 1),
        between_corners(code, sides[..., 1], layouts.bar) / (layouts.along_y - 1),
    )

    def column(axis: int) -> Column:
        return Column(
            b=sides[..., 1 - axis],
            h=sides[..., axis],
            d=sides[..., axis] - code.steel.inset - layouts.bar / 2,
            fc=bars.geometry.fc,
            bar=layouts.bar,
            system=sizes.system[:, axis, None],
            clear_height=bars.geometry.clear_height[..., axis],
            bar_spacing=bar_spacing,
            bars=layouts.bars,
            least_axial=collapse.least_axial[..., axis] if collapse else bars.axial.least,
            most_axial=np.maximum(bars.axial.most, gravity.most),
            gravity_axial=gravity.least,
        )

    # Bending along X puts in tension a face that runs along Y.
    return [
        BendingPlane(0, column(0), face_bars=layouts.along_y),
        BendingPlane(1, column(1), face_bars=layouts.along_x),
    ]
