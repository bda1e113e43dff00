"""Axial load with bending: the steel at a wall's ends, and the checks of its strength."""

from collections.abc import Callable, Sequence

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import KPA
from optimizer.codes.base.walls import Wall, WallCode
from optimizer.core.arrays import Array, Indices
from optimizer.core.checks import Check, Place
from optimizer.design.walls.forces import GRAVITY_LOADS, WallForces

Selection = tuple[Indices, ...]  # candidates and marks, as one row


def design_strength(code: ConcreteCode, wall: Wall, axial: Array) -> Array:
    """φMn at each axial load: ACI 318-19 18.10.5.1, by `WallCode.curve`."""
    moments = code.walls.curve(wall, "seismic").at(axial)[0]
    if code.two_strengths:
        gravity = code.walls.curve(wall, "gravity")
        moments[..., GRAVITY_LOADS] = gravity.at(axial[..., GRAVITY_LOADS])[0]
    return moments


def probable_strength(rules: WallCode, wall: Wall, axial: Array) -> Array:
    """Mpr at each of (candidates, marks, loads)."""
    moments, _ = rules.curve(wall, "probable").at(axial)
    return moments


def neutral_axis(rules: WallCode, wall: Wall, forces: WallForces) -> Array:
    """c of ACI 318-19 18.10.6.4(a): at the nominal strength, under the most seismic axial load."""
    most_axial = forces.seismic_axial.max(axis=-1, keepdims=True)
    _, depth = rules.curve(wall, "nominal").at(most_axial)
    return depth[..., 0]


def with_end_steel(code: ConcreteCode, wall: Wall, forces: WallForces) -> Wall:
    """Starts from the least steel (ACI 318-19 18.10.2.4, by `WallCode.end_steel`, or a column's),
    and adds what the factored moments require."""
    least_ratio, _ = code.column_steel_limits()
    least_in_column = least_ratio * wall.end_depth * wall.end_width * wall.bounded
    wall = wall._replace(end_steel=np.maximum(code.walls.end_steel(wall), least_in_column))
    moments = code.walls.least_moment(wall, forces.axial, forces.moment)

    def shortfall(selected: Wall, at: Selection) -> Array:
        return (moments[at] - design_strength(code, selected, forces.axial[at])).max(axis=-1)

    return _with_added_steel(code, wall, shortfall)


def with_probable_strength(
    code: ConcreteCode, wall: Wall, forces: WallForces, required: Array
) -> Wall:
    """With the end steel for a required Mpr, under the least gravity load."""
    axial = forces.axial[..., :1]

    def shortfall(selected: Wall, at: Selection) -> Array:
        return required[at] - probable_strength(code.walls, selected, axial[at])[..., 0]

    return _with_added_steel(code, wall, shortfall)


def _with_added_steel(
    code: ConcreteCode, wall: Wall, shortfall: Callable[[Wall, Selection], Array]
) -> Wall:
    """Adds end steel for the shortfall in moment. Each pass takes only the walls still short."""
    steel = wall.end_steel.copy()
    at = tuple(index.reshape(1, -1) for index in np.indices(steel.shape))
    for _ in range(3):
        fields = wall._replace(end_steel=steel)
        selected = Wall._make(np.broadcast_to(values, steel.shape)[at] for values in fields)
        moment = shortfall(selected, at)
        per_area = 0.6 * KPA * code.steel.fy * (selected.length - selected.end_depth)
        steel[at] += np.where(moment > 0, moment / per_area + 1e-4, 0)
        at = tuple(index[moment > 0][None] for index in at)
        if not at[0].size:
            break
    return wall._replace(end_steel=steel)


def checks(
    code: ConcreteCode,
    places: Sequence[Place],
    families: Sequence[str],
    wall: Wall,
    forces: WallForces,
) -> list[Check]:
    """`wall_axial`, ACI 318-19 11.5.1.1 and 22.4.2.1; and `wall_flexure`, 18.10.5.1."""
    rules = code.walls

    def at_worst_load(name: str, demands: Array, strengths: Array, unit: str) -> Check:
        load = (demands / strengths).argmax(axis=-1)[..., None]
        demand, strength = (np.take_along_axis(v, load, -1)[..., 0] for v in (demands, strengths))
        return Check(
            name,
            code.clauses[name],
            places,
            demand,
            strength,
            unit,
            combination=load[..., 0] // 2,
            combinations=families,
        )

    most_axial = np.stack(
        [rules.most_axial(wall, "gravity"), rules.most_axial(wall, "seismic")], -1
    )
    most_axial = np.repeat(most_axial, [2, forces.seismic_axial.shape[-1]], axis=-1)
    moments = rules.least_moment(wall, forces.axial, forces.moment)
    return [
        at_worst_load("wall_axial", forces.axial, most_axial, "kN"),
        at_worst_load("wall_flexure", moments, design_strength(code, wall, forces.axial), "kN*m"),
    ]
