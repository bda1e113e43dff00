"""A member of a plane frame, as the pushover sees it."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from optimizer.core.arrays import Array
from optimizer.pushover.sections import Section

HELD = -1  # a degree of freedom that a support restrains

# Strengths are tabled at these axial loads: shares of the most tension, and of the squash load.
LEVELS = np.array([-1, -0.5, 0, 0.04, 0.1, 0.18, 0.28, 0.4, 0.55, 0.75, 1])
NO_LOAD = 2  # its place among them

# From some axial loads and the clear length: (near the ends and between them, loads).
ShearStrengths = Callable[[Array, float], Array]


class ReinforcedSection(NamedTuple):
    """A section with the bars and hoops that were chosen for it."""

    section: Section
    bar: float
    shear: ShearStrengths
    # The code's own ultimate moments at some axial loads: (positive and negative, loads).
    probable: Callable[[Array], Array]


class PlasticStrength(NamedTuple):
    """Of what has a strength but no one section: a flat slab's strip, or a pad on the ground."""

    loads: Array  # axial, as many as `LEVELS`, from the most tension
    moments: Array  # (positive and negative, loads)
    midspan: float
    rotation: float  # its plastic rotation capacity


class End(NamedTuple):
    """The unknowns at a member's end. It rises by `rise - lever * slope`."""

    rise: int
    slope: int
    lever: float
    floor: int


class Stiffness(NamedTuple):
    axial: float  # EA
    flexural: float  # EI
    shear: float  # GA


class GravityForces(NamedTuple):
    axial: float  # compression is positive
    start_moment: float  # at the hinges
    end_moment: float


class SpanForces(NamedTuple):
    """Of a beam under gravity, as a simple span."""

    face_shear: float = 0.0
    inner_shear: float = 0.0  # beyond the hinge zones
    peak_moment: float = 0.0  # between the faces


class Member(NamedTuple):
    """A prop is half of a wall across the push, which takes only axial load."""

    kind: Literal["beam", "slab", "column", "wall", "prop", "footing"]
    group: int
    storey: int
    properties: ReinforcedSection | PlasticStrength
    ends: tuple[End, End]
    length: float
    stiffness: Stiffness
    forces: GravityForces
    faces: tuple[float, float] = (0.0, 0.0)  # from each end to its hinge
    span_forces: SpanForces = SpanForces()
    midspan: ReinforcedSection | None = None

    @property
    def clear(self) -> float:
        return self.length - sum(self.faces)

    @property
    def horizontal(self) -> bool:
        return self.kind in ("beam", "slab")
