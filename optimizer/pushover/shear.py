"""The shear at which a member fails: by its code's own formulas for collapse, where it has such,
and else by ACI 318's nominal ones, which the other codes follow closely."""

import math

import numpy as np

from optimizer.codes.base.materials import KPA, Steel
from optimizer.codes.base.members import Beam
from optimizer.codes.base.routes import Routes
from optimizer.codes.base.walls import Wall
from optimizer.core.arrays import Array
from optimizer.pushover.members import ShearStrengths


def of_frame(
    routes: Routes | None, steel: Steel, member: Beam, bars: float, hoops: Array
) -> ShearStrengths:
    """With that area of `bars` in tension, and the Av / s of `hoops` in each zone."""
    b, h, d, fc = member.b, member.h, member.d, member.fc

    def strengths(axial: Array, clear: float) -> Array:
        if routes:
            return routes.frame_shear(steel, member, bars, clear / 2, axial).at(hoops[:, None])
        sqrt_fc_area, stress = KPA * math.sqrt(fc) * b * d, axial / (KPA * b * h)
        concrete = 0.17 * sqrt_fc_area * np.maximum(1 + stress / np.where(axial > 0, 14.0, 3.5), 0)
        return concrete + np.minimum(KPA * hoops * steel.fy_hoops * d, 0.66 * sqrt_fc_area)[:, None]

    return strengths


def of_wall(
    routes: Routes | None, steel: Steel, wall: Wall, horizontal: float, shear_span: float
) -> ShearStrengths:
    """With the Av / s of its `horizontal` bars. ACI 318's is that of 18.10.4."""

    def strengths(axial: Array, _: float) -> Array:
        if routes:
            found = routes.wall_shear(steel, wall, np.asarray(shear_span), axial).at(horizontal)
        else:
            sqrt_fc_area = KPA * math.sqrt(wall.fc) * wall.length * wall.thickness
            concrete = sqrt_fc_area * np.interp(wall.height / wall.length, (1.5, 2), (0.25, 0.17))
            bars = KPA * horizontal * steel.fy_hoops * wall.length
            found = np.minimum(concrete + bars, 0.83 * sqrt_fc_area)
        return np.broadcast_to(found, (2, len(axial)))

    return strengths
