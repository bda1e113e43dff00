"""A member of a plane frame, as the pushover sees it."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from optimizer.core.arrays import Array
from optimizer.pushover.sections import Section

HELD = -1  # a motion that a support prevents

# Strengths are tabled at these axial loads: shares of the most tension, and of the squash load.
LEVELS = np.array([-1, -0.5, 0, 0.04, 0.1, 0.18, 0.28, 0.4, 0.55, 0.75, 1])
NO_LOAD = 2  # its place among them

# From some axial loads and the clear length: (near the ends and between them, loads).
ShearStrengths = Callable[[Array, float], Array]


class Designed(NamedTuple):
    """A section with the bars and hoops that were chosen for it."""

    section: Section
    bar: float
    shear: ShearStrengths
    # The code's own ultimate moments at some axial loads: (positive and negative, loads).
    probable: Callable[[Array], Array]


class PlasticStrength(NamedTuple):
    """What has a strength but no one section: a flat slab's strip, or a pad on the ground."""

    loads: Array  # axial, as many as `LEVELS`, from the most tension
    moments: Array  # (positive and negative, loads)
    midspan: float
    rotation: float  # the plastic one, at which it is spent


class End(NamedTuple):
    """The unknowns at a member's end. It rises by `rise - lever * slope`."""

    rise: int
    slope: int
    lever: float
    floor: int


class Member(NamedTuple):
    kind: Literal["beam", "slab", "column", "wall", "prop", "footing"]
    group: int
    storey: int
    designed: Designed | PlasticStrength
    ends: tuple[End, End]
    length: float
    faces: tuple[float, float]  # from each end to its hinge
    stiffness: tuple[float, float, float]  # EA, EI and GA
    forces: tuple[float, float, float]  # under gravity: compression, and the hinges' moments
    # Of a beam under gravity: the shears at its faces and beyond its hinges, and the peak of
    # the moment between its faces.
    standing: tuple[float, float, float] = (0.0, 0.0, 0.0)
    midspan: Designed | None = None

    @property
    def clear(self) -> float:
        return self.length - sum(self.faces)

    @property
    def horizontal(self) -> bool:
        return self.kind in ("beam", "slab")
