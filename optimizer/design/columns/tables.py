"""Interaction curves for every layout of every column section, each worked out once (22.4).

A biaxial strength is the load contour (Mx / Mx0) ** α + (My / My0) ** α = 1, with α fitted at each
axial load, and then scaled down wherever a point of the section's true surface lies inside it.
"""

from typing import NamedTuple, Self

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.members import Strength
from optimizer.codes.base.sections import ClosedForm, Section, Surface
from optimizer.core.arrays import Array, Indices, indices
from optimizer.design.columns.layouts import LAYOUTS, BarLayouts, section_of, trial_layouts

LEVELS = 41  # of axial load
# On design moments, for what lies between the points of the true surface. Steel above Grade 420
# makes its dents sharper.
MARGIN, HIGH_GRADE_MARGIN = 0.985, 0.97
_SKEWS = np.radians([0, 8, 25, 45, 65, 82, 90])


def at_levels(surface: Surface, levels: Array) -> tuple[Array, Array]:
    """(layouts, angles, levels): the two moments where the surface has each axial load."""
    axial = np.maximum.accumulate(surface.axial, axis=-1)
    below = (axial[:, :, None, 1:-1] < levels[:, None, :, None]).sum(axis=-1)
    below += np.arange(0, axial.size, axial.shape[-1]).reshape(*axial.shape[:2], 1)
    low, high = axial.take(below), axial.take(below + 1)
    share = np.clip((levels[:, None] - low) / np.maximum(high - low, 1e-9), 0, 1)
    x, y = (
        m.take(below) * (1 - share) + m.take(below + 1) * share
        for m in (surface.moment_x, surface.moment_y)
    )
    return np.maximum(x, 1e-6), np.maximum(y, 1e-6)


def _contour_exponent(x: Array, y: Array) -> Array:
    """The α of the contour through points inside the unit square, by Newton's method."""
    logs = np.log(np.clip([x, y], 1e-6, 0.9999))
    exponent = np.full_like(x, 0.8)
    for _ in range(5):  # it rises to the root, so stopping early is on the safe side
        terms = np.exp(exponent * logs)
        exponent = np.clip(
            exponent - (terms.sum(axis=0) - 1) / (terms * logs).sum(axis=0), 0.8, 2.0
        )
    return exponent


class InteractionCurves(NamedTuple):
    """Moment against axial load, at one strength, for each row: a layout of a section."""

    least: Array  # axial load: pure tension
    most: Array  # the largest compression allowed
    values: Array  # (rows, LEVELS, 3): the moment in each plane, and α
    peaks: Array  # (rows, plane): the axial load at the largest moment

    def turned(self) -> Self:
        """With X and Y exchanged."""
        return self._replace(values=self.values[..., [1, 0, 2]], peaks=self.peaks[:, ::-1])

    def at(self, rows: Indices, axial: Array) -> Array:
        """The three `values` at that axial load."""
        least = self.least[rows]
        level = np.clip(
            (axial - least) * ((LEVELS - 1) / (self.most[rows] - least)), 0, LEVELS - 1 - 1e-9
        )
        below = level.astype(np.intp)
        flat, index = self.values.reshape(-1, 3), rows * LEVELS + below
        low = flat.take(index, axis=0, mode="clip")
        return low + (flat.take(index + 1, axis=0, mode="clip") - low) * (level - below)[..., None]

    def flexure(self, rows: Indices, axial: Array, moment_x: Array, moment_y: Array) -> Array:
        """The moment over the strength in its own direction."""
        strength = self.at(rows, axial)
        x, y, exponent = moment_x / strength[..., 0], moment_y / strength[..., 1], strength[..., 2]
        larger = np.maximum(np.maximum(x, y), 1e-300)  # taking it out saves a power, which is slow
        return larger * (1 + (np.minimum(x, y) / larger) ** exponent) ** (1 / exponent)


def _reduction(curves: InteractionCurves, surface: Surface) -> Array:
    """(layouts, LEVELS): what to scale the moments by. A design surface is dented where φ changes,
    and there the straight line between two levels would pass outside it."""
    rows = np.arange(len(curves.least))[:, None, None]
    points = np.abs(surface.moment_x), np.abs(surface.moment_y)
    level = (surface.axial - curves.least[rows]) / (curves.most - curves.least)[rows] * (LEVELS - 1)
    # At the tip of pure tension there is no moment to compare.
    reached = np.where(
        (level > 0.25) & (level < LEVELS - 1), curves.flexure(rows, surface.axial, *points), 1.0
    )
    scale, below = np.ones(curves.values.shape[:2]), np.clip(level, 0, LEVELS - 2).astype(np.intp)
    for side in (0, 1):
        np.minimum.at(scale.reshape(-1), (rows * LEVELS + below + side).ravel(), reached.ravel())
    return scale


def _curves(code: ConcreteCode, section: Section, strength: Strength) -> InteractionCurves:
    """From `ConcreteCode.column_surface`. Only design strengths need the biaxial contour."""
    design = strength in ("gravity", "seismic")
    skews = _SKEWS if design else _SKEWS[[0, -1]]
    angles = np.arctan2(section.bx * np.sin(skews), section.by * np.cos(skews))
    surface = code.column_surface(section, angles, strength, ClosedForm())
    least = surface.axial[:, 0, 0]
    levels = np.linspace(least, surface.most_axial, LEVELS, axis=1)
    x, y = at_levels(surface, levels)
    moments = np.stack([x[:, 0], y[:, -1]], axis=-1)
    exponent = np.ones_like(levels)
    if design:
        exponent = _contour_exponent(x[:, 1:-1] / x[:, :1], y[:, 1:-1] / y[:, -1:]).min(axis=1)
    peaks = np.take_along_axis(levels, moments.argmax(axis=1), axis=1)
    curves = InteractionCurves(least, surface.most_axial, np.dstack([moments, exponent]), peaks)
    if design:
        margin = MARGIN if code.steel.fy <= 425 else HIGH_GRADE_MARGIN
        curves.values[..., :2] *= margin * _reduction(curves, surface)[..., None]
    return curves


class ColumnTables:
    """Row `section * LAYOUTS + n` is a section's nth layout."""

    def __init__(self, code: ConcreteCode) -> None:
        self._code = code
        self._known: dict[tuple[float, float, float], int] = {}
        self.layouts = BarLayouts(*np.zeros((4, 0)))
        strengths: list[Strength] = ["seismic", "nominal", "probable"]
        empty = InteractionCurves(
            np.zeros(0), np.zeros(0), np.zeros((0, LEVELS, 3)), np.zeros((0, 2))
        )
        self.curves = dict.fromkeys(
            [*strengths, "gravity"] if code.two_strengths else strengths, empty
        )

    def first_rows(self, bx: Array, by: Array, fc: Array) -> Indices:
        """The row of each section's lightest layout. A new section is added to the tables."""
        keys = list(zip(bx.ravel().tolist(), by.ravel().tolist(), fc.ravel().tolist(), strict=True))
        if new := [key for key in dict.fromkeys(keys) if key not in self._known]:
            self._add(new)
        return LAYOUTS * indices(map(self._known.__getitem__, keys)).reshape(bx.shape)

    def _add(self, keys: list[tuple[float, float, float]]) -> None:
        """Each section is worked out one way round, and then turned."""
        keys = list(dict.fromkeys((min(bx, by), max(bx, by), fc) for bx, by, fc in keys))
        layouts = [trial_layouts(self._code, *key) for key in keys]
        sections = [
            section_of(self._code, *key, found) for key, found in zip(keys, layouts, strict=True)
        ]
        first = len(self.layouts.bar) // LAYOUTS
        layouts += [found.turned() for found in layouts]
        self.layouts = BarLayouts(*map(np.concatenate, zip(self.layouts, *layouts, strict=True)))
        for strength, old in self.curves.items():
            new = [_curves(self._code, section, strength) for section in sections]
            new += [curves.turned() for curves in new]
            self.curves[strength] = InteractionCurves(
                *map(np.concatenate, zip(old, *new, strict=True))
            )
        for section, key in enumerate([*keys, *((by, bx, fc) for bx, by, fc in keys)], first):
            self._known.setdefault(key, section)
