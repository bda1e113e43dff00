"""Strain compatibility in a rectangular section under axial force and biaxial bending."""

from typing import NamedTuple, Protocol

import numpy as np

from optimizer.core.arrays import Array


class Section(NamedTuple):
    """One rectangle, with several arrangements of bars: (layouts, bars), padded with no area."""

    bx: float
    by: float
    fc: float
    x: Array  # from the centre
    y: Array
    area: Array


class Surface(NamedTuple):
    """(layouts, angles, depths), from pure tension to pure compression."""

    axial: Array
    moment_x: Array  # bending in the XZ plane, from stresses that vary along X
    moment_y: Array
    most_axial: Array  # (layouts,)


class Integrator(Protocol):
    depths: int  # how many neutral axes a surface is worth with it

    def __call__(self, section: Section, angles: Array, depths: Array, power: int) -> Array:
        """(3, angles, depths): the force and two moments of a stress (depth − t) ** power, acting
        on the concrete at each distance t within `depths` of the most compressed corner."""


def overall_depth(section: Section, angles: Array) -> Array:
    """The section's whole depth in each direction of strain."""
    return section.bx * np.cos(angles) + section.by * np.sin(angles)


def bar_depths(section: Section, angles: Array) -> Array:
    """(layouts, angles, bars), from the most compressed corner."""
    x, y = section.bx / 2 - section.x[:, None], section.by / 2 - section.y[:, None]
    return x * np.cos(angles)[:, None] + y * np.sin(angles)[:, None]


def neutral_axes(section: Section, angles: Array, count: int) -> Array:
    """(angles, count) depths: close together where the strength changes most."""
    inside = np.linspace(0.0, 1.0, count - count // 6)
    shares = np.r_[
        1e-4 + inside * (0.45 + 0.55 * inside), np.geomspace(1.0, 3.0, count // 6)[1:] * 1.02, 1e3
    ]
    return overall_depth(section, angles)[:, None] * shares


def bar_resultants(section: Section, stresses: Array) -> Array:
    """(3, layouts, angles, depths), from stresses that have the bars as a last axis."""
    levers = section.area[..., None] * np.stack([np.ones_like(section.x), section.x, section.y], -1)
    return np.moveaxis(stresses @ levers[:, None], -1, 0)


class ClosedForm:
    """A rectangle is four quarter-planes, added and taken away, and a half-plane cuts a triangle
    from each."""

    depths = 48

    def __call__(self, section: Section, angles: Array, depths: Array, power: int) -> Array:
        cos, sin = (
            np.maximum(values, 1e-4)[:, None] for values in (np.cos(angles), np.sin(angles))
        )
        # Far beyond the section the triangles would cancel to noise.
        inside = np.minimum(depths, section.bx * cos + section.by * sin)
        total = np.zeros((3, *depths.shape))
        for x, y, sign in (
            (0, 0, 1),
            (section.bx, 0, -1),
            (0, section.by, -1),
            (section.bx, section.by, 1),
        ):
            rest = np.maximum(inside - x * cos - y * sin, 0)
            force = sign * rest ** (power + 2) / ((power + 1) * (power + 2) * cos * sin)
            centre = rest / (power + 3)
            total += [
                force,
                force * (section.bx / 2 - x - centre / cos),
                force * (section.by / 2 - y - centre / sin),
            ]
        total[0] += power * (depths - inside) * section.bx * section.by
        return total
