"""The exact biaxial strength of a column, from a fine mesh of fibres. It verifies the tables."""

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.members import Strength
from optimizer.codes.base.sections import Section
from optimizer.core.arrays import Array
from optimizer.design.columns.designer import ColumnDesign
from optimizer.design.columns.layouts import BarLayouts, section_of
from optimizer.design.columns.loads import GRAVITY_POINTS, SEISMIC_POINTS

FIBRES = 120  # along each side
ANGLES = 25


class Fibres:
    """Integrates the concrete's stress over a mesh, where `ClosedForm` uses formulas."""

    depths = 150

    def __call__(self, section: Section, angles: Array, depths: Array, power: int) -> Array:
        centres = (np.arange(FIBRES) + 0.5) / FIBRES - 0.5
        x, y = (grid.ravel() for grid in np.meshgrid(centres * section.bx, centres * section.by))
        weights = np.stack([np.ones_like(x), x, y]) * section.bx * section.by / FIBRES**2
        total = np.zeros((3, *depths.shape))
        for index, angle in enumerate(angles):
            cos, sin = np.cos(angle), np.sin(angle)
            distance = (section.bx / 2 - x) * cos + (section.by / 2 - y) * sin
            # Fibres are summed in strips parallel to the neutral axis; a strip that it cuts counts in part.
            edges = np.linspace(0, section.bx * cos + section.by * sin, FIBRES + 1)
            strip = (distance / edges[1]).astype(np.intp)
            for part, weight in enumerate(weights):
                sums = [
                    np.r_[0, np.cumsum(np.bincount(strip, weight * distance**n, FIBRES))]
                    for n in (0, 1)
                ]
                area, moment = (np.interp(depths[index], edges, values) for values in sums)
                total[part, index] = depths[index] * area - moment if power else area
        return total


def utilisation(code: ConcreteCode, section: Section, strength: Strength, loads: Array) -> Array:
    """The larger of the ratios in bending and in axial load, for `loads` of (3, points).

    The moment is compared with the strength in its own direction, at its own axial load.
    """
    skews = np.linspace(0, np.pi / 2, ANGLES)
    angles = np.arctan2(section.bx * np.sin(skews), section.by * np.cos(skews))
    surface = code.column_surface(section, angles, strength, Fibres())
    levels = np.maximum.accumulate(surface.axial[0], axis=-1)
    axial, moment_x, moment_y = loads
    x, y = (
        np.maximum(
            [
                np.interp(axial, level, values)
                for level, values in zip(levels, moments[0], strict=True)
            ],
            1e-9,
        )
        for moments in (surface.moment_x, surface.moment_y)
    )
    # The contour is a polygon: find the side that each load points at, and how far along it lies.
    side = np.clip((np.arctan2(y, x) <= np.arctan2(moment_y, moment_x)).sum(axis=0), 1, ANGLES - 1)
    x0, y0, x1, y1 = (v[at, np.arange(len(axial))] for at in (side - 1, side) for v in (x, y))
    flexure = (moment_x * (y1 - y0) - moment_y * (x1 - x0)) / np.maximum(x0 * y1 - y0 * x1, 1e-18)
    return np.maximum.reduce([flexure, axial / surface.most_axial[0], axial / levels[0, 0]])


def verify_columns(code: ConcreteCode, columns: ColumnDesign) -> Array:
    """(marks,): the worst utilisation in the batch's first candidate."""
    sections = np.column_stack(
        [columns.sides[0], columns.fc[0], *(values[0] for values in columns.layouts)]
    )
    distinct, which = np.unique(sections, axis=0, return_inverse=True)
    worst = np.zeros(len(sections))
    parts: list[tuple[Strength, slice]] = [("gravity", GRAVITY_POINTS), ("seismic", SEISMIC_POINTS)]
    if not code.two_strengths:
        parts = [("seismic", slice(None))]
    for index, (bx, by, fc, *layout) in enumerate(distinct):
        section = section_of(code, bx, by, fc, BarLayouts(*np.array(layout)[:, None]))
        marks = which == index
        for strength, points in parts:
            loads = np.stack([values[0, marks, points] for values in columns.loads])
            found = utilisation(code, section, strength, loads.reshape(3, -1))
            worst[marks] = np.maximum(worst[marks], found.reshape(loads.shape[1:]).max(axis=1))
    return worst
