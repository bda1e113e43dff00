"""What a concrete code provides to the design of walls. Units are those of `concrete.py`."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from optimizer.codes.base.materials import KPA, STEEL_MODULUS
from optimizer.codes.base.members import HoopLimits, Rule, Shear, Strength
from optimizer.codes.base.strength import BLOCK_STRESS, CRUSHING_STRAIN, StrengthDesign
from optimizer.core.arrays import Array, Mask, Values

WIDEST_LEGS = 0.35  # between the bars that hoops and ties hold
_NEUTRAL_AXES = np.array(
    [1e-4, 0.02, 0.05, 0.09, 0.14, 0.2, 0.27, 0.35, 0.44, 0.55, 0.7, 0.9, 1.25, 1e3]
)


class Wall(NamedTuple):
    """One storey of a straight wall: a web, and the same zone at each end."""

    length: Array  # overall
    thickness: Array
    fc: Array
    system: Array
    end_depth: Array  # along the wall: a boundary column, or a stretch of the web
    end_width: Array
    end_steel: Array  # in each end
    web_ratio: Array  # vertical steel
    bounded: Mask  # by a column at each end
    storey_height: Array
    level: Array  # of its foot above the ground; negative in a basement
    height: Array  # of the whole wall above the ground
    storeys: Array

    @property
    def area(self) -> Array:
        return self.length * self.thickness + 2 * self.end_depth * (self.end_width - self.thickness)

    @property
    def inertia(self) -> Array:
        web = self.length - 2 * self.end_depth
        return (self.end_width * self.length**3 - (self.end_width - self.thickness) * web**3) / 12

    @property
    def in_hinge(self) -> Mask:
        """Within the larger of its length and Mu / 4Vu from the ground, where the lever Mu / Vu is
        taken as the whole height."""
        return self.level < np.maximum(self.length, self.height / 4)


class WallDemand(NamedTuple):
    nonseismic_shear: Array
    gravity_shear: Array  # the gravity part of the seismic combinations
    earthquake_shear: Array
    moment: Array  # with the earthquake, as are the axial loads
    least_axial: Array
    most_axial: Array
    # Strength over demand in bending where the wall leaves the ground. It is infinite for a wall
    # that meets another, whose flange adds a strength that is not worked out.
    nominal_overstrength: Array
    probable_overstrength: Array
    dead_axial: Values = 0.0  # unfactored


class WallCurve(NamedTuple):
    """(candidates, walls, points), from pure tension to pure compression."""

    axial: Array
    moment: Array
    depth: Array  # of the neutral axis

    def at(self, axial: Array) -> tuple[Array, Array]:
        """The moment and the depth at each of (candidates, walls, loads)."""
        levels = np.maximum.accumulate(self.axial, axis=-1)
        below = (levels[..., None, 1:-1] < axial[..., None]).sum(axis=-1)
        below += np.arange(0, levels.size, levels.shape[-1]).reshape(*levels.shape[:2], 1)
        low, high = levels.take(below), levels.take(below + 1)
        share = np.clip((axial - low) / np.maximum(high - low, 1e-9), 0, 1)
        moment, depth = (v.take(below) * (1 - share) + v.take(below + 1) * share for v in self[1:])
        return np.maximum(moment, 1e-6), depth


class WallCode(ABC):
    @abstractmethod
    def curve(self, wall: Wall, strength: Strength) -> WallCurve:
        """Points on the interaction curve, so that the polygon through them lies inside it."""

    @abstractmethod
    def most_axial(self, wall: Wall, strength: Strength) -> Array: ...

    @abstractmethod
    def end_steel(self, wall: Wall) -> Array:
        """The least area in each end."""

    def least_moment(self, wall: Wall, axial: Array, moment: Array) -> Array:
        """The moment to design for, from those of (candidates, walls, loads)."""
        return moment

    @abstractmethod
    def shear(self, wall: Wall, demand: WallDemand) -> list[Shear]:
        """Av / s is that of the horizontal bars of both faces."""

    def sliding(self, wall: Wall, demand: WallDemand) -> list[Shear]:
        """Along a construction joint. Av / s is that of the vertical bars of both faces."""
        return []

    def sheared_ratio(self, wall: Wall, shears: list[Shear]) -> Values:
        """The least web steel each way, where a code asks for more under a heavy shear."""
        return 0.0

    @abstractmethod
    def web(self, wall: Wall) -> HoopLimits:
        """The most spacing of the web's bars, the least horizontal Av / s, and the least bar."""

    @abstractmethod
    def vertical_ratio(self, wall: Wall, horizontal_ratio: Array) -> Array: ...

    @abstractmethod
    def confined(self, wall: Wall, stress: Array, peak_stress: Array) -> Mask:
        """Whether the ends need confining, from the elastic edge stress here and anywhere."""

    @abstractmethod
    def confined_length(self, wall: Wall, neutral_axis: Array) -> Array: ...

    @abstractmethod
    def end_hoops(self, wall: Wall, bar: Array, confined: Mask) -> HoopLimits:
        """Within the web's thickness, for an end that reaches `wall.end_depth` from the edge. The
        steel is Av / s for each metre of the core's side."""

    def leg_spacing(self, wall: Wall, confined: Mask) -> Array:
        """hx: the most between the bars that an end's hoops and ties hold."""
        return np.full_like(wall.length, WIDEST_LEGS)

    def longest_hoop(self, wall: Wall, confined: Mask) -> Values:
        """A longer end takes hoops that overlap."""
        return np.inf

    def web_tie_spacing(self, wall: Wall, confined: Mask) -> Array:
        """Of the ties on each pair of the web's vertical bars, or 0 for none."""
        return np.zeros_like(wall.length)

    @abstractmethod
    def rules(self, wall: Wall, confined_length: Array, neutral_axis: Values) -> list[Rule]: ...


class StrengthWalls(WallCode):
    """Strain compatibility with a code's stress block, and its factors for columns."""

    def __init__(self, code: StrengthDesign) -> None:
        self.code, self.steel = code, code.steel

    def curve(self, wall: Wall, strength: Strength) -> WallCurve:
        fy = self.steel.fy * (self.code.overstrength if strength == "probable" else 1.0)
        length, thickness, fc, end, width, end_steel, ratio = (
            values[..., None] for values in (*wall[:3], *wall[4:8])
        )
        depth, half = length * _NEUTRAL_AXES, length / 2
        block = np.minimum(depth * self.code.block_depth(fc), length)
        near, far = np.minimum(block, end), np.maximum(block - length + end, 0)
        stress, extra = BLOCK_STRESS * fc, width - thickness
        axial = stress * (thickness * block + extra * (near + far))
        moment = (
            stress
            / 2
            * (
                thickness * block * (length - block)
                + extra * (near * (length - near) - far * (length - 2 * end + far))
            )
        )

        curvature = CRUSHING_STRAIN / depth
        for at in (end / 2, length - end / 2):
            bars = np.clip(STEEL_MODULUS * (CRUSHING_STRAIN - curvature * at), -fy, fy)
            force = end_steel * (bars - stress * (block > at))
            axial, moment = axial + force, moment + force * (half - at)

        # The web's bars yield in compression up to `start`, and in tension beyond `stop`.
        elastic = fy / STEEL_MODULUS / curvature
        start, stop = (np.clip(depth + side * elastic, end, length - end) for side in (-1, 1))
        yielded = ((end, start, fy), (stop, length - end, -fy))
        for first, last, bar_stress in yielded:
            force = ratio * thickness * bar_stress * (last - first)
            axial, moment = axial + force, moment + force * (half - (first + last) / 2)
        stiffness, middle = (
            ratio * thickness * STEEL_MODULUS * curvature * (stop - start),
            (start + stop) / 2,
        )
        force = stiffness * (depth - middle)
        axial = KPA * (axial + force)
        moment = KPA * (moment + force * (half - middle) + stiffness * np.square(stop - start) / 12)
        if strength in ("gravity", "seismic"):
            strain = curvature * (length - end / 2) - CRUSHING_STRAIN
            factor = self.code.axial_factor(KPA * fc * wall.area[..., None], axial, strain)
            axial, moment = factor * axial, factor * moment
        return WallCurve(axial, moment, np.minimum(depth, length))

    def most_axial(self, wall: Wall, strength: Strength) -> Array:
        steel = 2 * wall.end_steel + wall.web_ratio * wall.thickness * (
            wall.length - 2 * wall.end_depth
        )
        concrete = BLOCK_STRESS * wall.fc * (wall.area - steel)
        return KPA * self.code.axial_cap * (concrete + self.steel.fy * steel)
