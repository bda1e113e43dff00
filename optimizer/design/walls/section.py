"""A wall's concrete section: a web, with a boundary column or an end zone at each end."""

import numpy as np

from optimizer.codes.base.walls import Wall
from optimizer.core.arrays import Array, round_up
from optimizer.design.sizes import Sizes
from optimizer.design.walls.marks import WallMarks

LENGTH_STEP = 0.05  # of an end's length within hoops


def rounded_length(length: Array) -> Array:
    return np.abs(round_up(length / LENGTH_STEP)) * LENGTH_STEP  # never a negative zero


def gross_section(marks: WallMarks, sizes: Sizes) -> Wall:
    """With no steel yet. Ends that differ are both taken as the lesser."""
    dimensions = sizes.dimensions
    depths, widths = dimensions[:, marks.end_depths], dimensions[:, marks.end_widths]
    length = marks.span + depths.sum(axis=1) / 2
    thickness = dimensions[:, marks.thicknesses].min(axis=1)
    bounded = marks.has_column.all(axis=0)
    end_zone = rounded_length(np.minimum(np.maximum(0.12 * length, 2 * thickness), length / 3))
    no_steel = np.zeros_like(length)
    return Wall(
        length=length,
        thickness=thickness,
        fc=sizes.fc[:, marks.groups].min(axis=1),
        system=sizes.system[:, marks.axis],
        end_depth=np.where(bounded, depths.min(axis=1), end_zone),
        end_width=np.where(bounded, widths.min(axis=1), thickness),
        end_steel=no_steel,
        web_ratio=no_steel,
        bounded=bounded,
        storey_height=marks.storey_height,
        level=marks.level,
        height=marks.height,
        storeys=marks.storeys,
    )
