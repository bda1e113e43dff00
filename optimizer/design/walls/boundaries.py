"""Boundary elements: whether a wall's ends must be confined, how far, and with which bars."""

from typing import NamedTuple

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import KPA
from optimizer.codes.base.walls import Wall, WallCode
from optimizer.core.arrays import Array, Mask
from optimizer.design.columns.flexure import ColumnBars
from optimizer.design.columns.loads import BoundaryDemand
from optimizer.design.walls import detailing
from optimizer.design.walls.detailing import EndBars, EndHoops
from optimizer.design.walls.flexure import neutral_axis
from optimizer.design.walls.forces import SEISMIC_LOADS, WallForces
from optimizer.design.walls.marks import WallMarks
from optimizer.design.walls.section import LENGTH_STEP, rounded_length

BEYOND_FLANGE = 0.3  # how far a confined end reaches into the web from a wall that crosses it


class BoundaryElements(NamedTuple):
    """The bars within hoops at each end of the web."""

    bars: EndBars
    tied_length: Array  # of web within hoops
    least_steel: Array  # provided in either end, for strength
    most_steel: Array  # for overstrength
    confined_length: Array  # required, from the wall's edge
    neutral_axis: Array


def need_confinement(rules: WallCode, marks: WallMarks, wall: Wall, forces: WallForces) -> Mask:
    """By the elastic stress at the edge: ACI 318-19 18.10.6.3, by `WallCode.confined`."""
    stresses = (
        forces.seismic_axial / wall.area[..., None]
        + forces.moment[..., SEISMIC_LOADS] * (wall.length / 2 / wall.inertia)[..., None]
    )
    stress = stresses.max(axis=-1) / KPA
    return rules.confined(wall, stress, marks.peak(stress))


def confined_length(
    rules: WallCode, marks: WallMarks, wall: Wall, depth: Array, confined: Mask
) -> Array:
    """From the neutral axis's depth: ACI 318-19 18.10.6.4, by `WallCode.confined_length`."""
    flange = np.where(wall.bounded, wall.end_depth, wall.thickness)
    least = (flange + BEYOND_FLANGE) * marks.flanged
    return np.maximum(rules.confined_length(wall, depth), least) * confined


def with_confined_end_zones(
    rules: WallCode, marks: WallMarks, wall: Wall, forces: WallForces, confined: Mask
) -> Wall:
    """An end with no column grows to the confined length, so that all its bars count in bending."""
    length = confined_length(rules, marks, wall, neutral_axis(rules, wall, forces), confined)
    grown = np.maximum(np.minimum(rounded_length(length), wall.length / 3), wall.end_depth)
    return wall._replace(end_depth=np.where(wall.bounded, wall.end_depth, grown))


def required_of_columns(marks: WallMarks, wall: Wall, confined: Mask) -> BoundaryDemand:
    """The steel and the confinement that each boundary column must have."""

    def by_column(values: Array) -> Array:
        return marks.by_end_column.largest(np.tile(values, 2))

    return BoundaryDemand(
        steel=by_column(wall.end_steel), confined=by_column(confined.astype(float)) > 0
    )


def provided_by_columns(marks: WallMarks, columns: ColumnBars) -> Array:
    """(candidates, end, marks): the steel of the boundary columns, where there are any."""
    return columns.layouts.steel[:, marks.end_columns]


def elements(
    code: ConcreteCode,
    marks: WallMarks,
    wall: Wall,
    forces: WallForces,
    confined: Mask,
    column_steel: Array,
) -> BoundaryElements:
    """ACI 318-19 18.10.6.4. Hoops enclose all of an end that has no column, or else the confined
    length beyond the column. That length has no less steel than the web or the end zone."""
    rules = code.walls

    def at_ends(without_column: Array) -> Array:
        return np.where(marks.has_column, column_steel, without_column[:, None])

    depth = np.zeros_like(wall.length)
    if code.capacity_design or confined.any():
        provided = wall._replace(end_steel=at_ends(wall.end_steel).min(axis=1))
        depth = neutral_axis(rules, provided, forces)
    required_length = confined_length(rules, marks, wall, depth, confined)
    length = _tied_length(wall, required_length)
    web = wall.web_ratio * wall.thickness
    per_metre = np.maximum(web, wall.end_steel / wall.end_depth * ~wall.bounded)
    leg_spacing = rules.leg_spacing(wall, confined)
    bars = detailing.end_bars(code.steel, wall, length, per_metre * length, leg_spacing)

    # Strength counts the bars of the end zone alone, and overstrength counts all of them.
    in_zone = bars.area * np.minimum(wall.end_depth / np.maximum(length, LENGTH_STEP), 1)
    beyond_zone = bars.area * (length > 0) - web * length
    beyond_zone -= (in_zone - web * wall.end_depth) * ~wall.bounded
    return BoundaryElements(
        bars=bars,
        tied_length=length,
        least_steel=at_ends(in_zone).min(axis=1),
        most_steel=at_ends(in_zone).max(axis=1) + beyond_zone,
        confined_length=required_length,
        neutral_axis=depth,
    )


def _tied_length(wall: Wall, confined_length: Array) -> Array:
    column = wall.end_depth * wall.bounded
    length = rounded_length(np.maximum(confined_length, wall.end_depth) - column)
    return np.minimum(length, np.maximum(wall.length / 2 - column, 0))


def hoops(code: ConcreteCode, wall: Wall, ends: BoundaryElements, confined: Mask) -> EndHoops:
    """ACI 318-19 18.10.6.4(e) to (g), by `WallCode.end_hoops`. The core includes any column."""
    whole = wall._replace(end_depth=ends.tied_length + wall.end_depth * wall.bounded)
    limits = code.walls.end_hoops(whole, ends.bars.bar, confined)
    return detailing.end_hoops(code.steel, limits, ends.bars, ends.tied_length, wall.thickness)


def congestion(ends: BoundaryElements, end_hoops: EndHoops) -> Array:
    """Above 1, the bars or the hoops do not fit."""
    return np.maximum(ends.bars.congestion, end_hoops.congestion) * (ends.tied_length > 0)
