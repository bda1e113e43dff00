"""ACI 318-19 special moment frames, and where 318-14 differs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from optimizer.codes.aci318 import formulas as aci
from optimizer.codes.aci318.walls import SpecialWalls, SpecialWallsOf2014
from optimizer.codes.base import strength
from optimizer.codes.base.materials import KPA, STEEL_MODULUS, Steel
from optimizer.codes.base.members import (
    Beam,
    Column,
    HoopLimits,
    Joint,
    Rule,
    Service,
    Shear,
    ShearDemand,
    Strength,
)
from optimizer.codes.base.walls import WallCode
from optimizer.core.arrays import Array, Mask, Values, round_up
from optimizer.core.checks import Clause
from optimizer.core.combinations import Combinations, Directions

Edition = Literal["aci318-19", "aci318-14"]

SUSTAINED_LIVE = 0.25  # the share of the live load that is taken to cause creep

# The clause in 318-19, and in 318-14 where it moved.
_CLAUSES = {
    "concrete_strength": ("19.2.1.1",),
    "steel_grade": ("20.2.2.4",),
    "beam_flexure": ("9.5.1.1 and 18.6.3.2",),
    "beam_steel": ("18.6.3.1 and 21.2.2",),
    "beam_bar_fit": ("25.2.1",),
    "beam_shear": ("18.6.5 and 22.5.1.2",),
    "beam_hoops": ("18.6.4",),
    "beam_span": ("18.6.2.1(a)",),
    "beam_width": ("18.6.2.1(b)",),
    "beam_deflection": ("24.2.2",),
    "column_axial": ("22.4.2.1",),
    "column_flexure": ("10.5.1.1 and 22.4",),
    "column_slenderness": ("6.2.5.3 and 6.6.4.5", "6.2.6 and 6.6.4.5"),
    "column_steel": ("18.7.4.1 and 25.2.3",),
    "column_shear": ("18.7.6 and 22.5.1.2",),
    "column_confinement": ("18.7.5",),
    "column_size": ("18.7.2.1(a)",),
    "column_shape": ("18.7.2.1(b)",),
    "column_bond": ("18.7.4.3",),
    "strong_column": ("18.7.3.2",),
    "joint_shear": ("18.8.4",),
    "joint_depth": ("18.8.2.3(c)", "18.8.2.4"),
    "bar_anchorage": ("18.8.2.3 and 18.8.5.1",),
    "floor_concrete": ("15.5.1", "15.3.1"),
    "wall_axial": ("11.5.1.1 and 22.4.2.1",),
    "wall_flexure": ("18.10.5.1",),
    "wall_shear": ("18.10.3 and 18.10.4",),
    "wall_steel": ("18.10.2 and 18.10.6",),
    "wall_thickness": ("11.3.1.1",),
    "wall_boundary": ("18.10.6.4",),
    "slab_flexure": ("7.5.1.1 and 8.5.1.1",),
    "slab_shear": ("22.5.5.1",),
    "slab_deflection": ("24.2.2",),
    "punching": ("22.6.5.2",),
}


@dataclass(frozen=True)
class Amendments:
    """Limits that a national code tightens."""

    most_column_steel: float = 0.04  # 18.7.4.1 allows 6 %, which leaves no room for laps
    least_beam_width: float = 0.0
    share_of_balanced: float = 1.0


class Aci318(strength.StrengthDesign):
    title = "ACI 318-19"
    clauses: ClassVar[Mapping[str, Clause]] = {
        name: Clause(f"ACI 318-19 {found[0]}") for name, found in _CLAUSES.items()
    }
    axial_cap = 0.8 * 0.65
    most_yield: ClassVar[float] = 550.0

    def __init__(self, steel: Steel, amendments: Amendments | None = None) -> None:
        super().__init__(steel)
        self.amendments = amendments or Amendments()
        self.shear_yield = min(steel.fy_hoops, aci.MOST_SHEAR_YIELD)

    @property
    def tension_controlled(self) -> float:
        return self.steel.fy / STEEL_MODULUS + 0.003

    @property
    def walls(self) -> WallCode:
        return SpecialWalls(self)

    def modulus(self, fc: float) -> float:
        return 4700 * fc**0.5

    def combinations(self, directions: Directions) -> Combinations:
        return Combinations.of(
            [(1.4, 0.0), (1.2, 1.6)], [(1.2, 1.0, 1.0), (0.9, 0.0, 1.0)], directions
        )

    def material_rules(self, fc: Array) -> list[Rule]:
        # 20.6 MPa is the 210 kgf/cm² by which the 21 MPa grade is ordered.
        return [
            Rule("concrete_strength", 20.59, fc, "MPa"),
            Rule("steel_grade", self.steel.fy, self.most_yield, "MPa"),
        ]

    def block_depth(self, fc: Values) -> Array:
        return aci.block_depth(fc)

    def lap_length(self, bar: Array, fc: Array) -> Array:
        return 1.3 * aci.development_length(bar, fc, self.steel.fy)

    def anchorage_depth(self, bar: Array, fc: Array, *, hooked: bool) -> Array:
        if hooked:
            return aci.hook_length(bar, fc, self.steel.fy) + self.steel.inset
        return bar * (20 if self.steel.fy <= 425 else 26)

    def beam_steel_limits(self, beam: Beam) -> tuple[Array, Array]:
        fy, block = self.steel.fy, self.block_depth(beam.fc)
        ductile = strength.steel_ratio_at(self.tension_controlled, fy, beam.fc, block)
        balanced = strength.steel_ratio_at(fy / STEEL_MODULUS, fy, beam.fc, block)
        most = np.minimum(
            np.minimum(ductile, self.amendments.share_of_balanced * balanced),
            0.025 if fy <= 425 else 0.02,
        )
        return aci.least_beam_ratio(beam.fc, fy) * beam.b * beam.d, most * beam.b * beam.d

    def beam_steel_shares(self, system: Array) -> tuple[Values, Values]:
        return 0.5, 0.25

    def beam_bar_spacing(self) -> float:
        stressed = 280 / (2 / 3 * self.steel.fy)  # 24.3.2
        return max(min(0.38 * stressed - 2.5 * self.steel.inset, 0.3 * stressed), 0.08)

    def beam_hinge_length(self, beam: Beam) -> Array:
        return 2 * beam.h

    def beam_hoops(self, beam: Beam, *, hinge: bool) -> HoopLimits:
        spacing = (
            aci.beam_hoop_spacing(beam.d, beam.bar, self.steel.fy)
            if hinge
            else np.minimum(beam.d / 2, 0.6)
        )
        least = aci.least_shear_steel(beam.fc, beam.b, self.shear_yield)
        return HoopLimits(spacing, least, self._least_hoop(beam.bar))

    @staticmethod
    def _least_hoop(bar: Array) -> Array:
        return np.where(bar > 0.033, 0.012, 0.0095)  # 25.7.2.2

    def tie_beam_hoops(self, beam: Beam) -> Values:
        return np.minimum(np.minimum(beam.b, beam.h) / 2, 0.3)  # 18.13.4.4

    def beam_legs(self, beam: Beam, bars: Array) -> Array:
        """18.6.4.2: every other bar is held, and every bar if they are over 150 mm apart."""
        core = beam.b - 2 * self.steel.inset - beam.bar
        apart = core / np.maximum(bars - 1, 1) - beam.bar > 0.15
        return np.maximum(
            np.where(apart, bars, round_up((bars + 1) / 2)), 1 + round_up(core / 0.35)
        )

    def _shear(self, member: Beam | Column, demand: Array, concrete: Array) -> Shear:
        most = aci.SHEAR_FACTOR * aci.most_steel_shear(member.fc, member.b, member.d)
        concrete = aci.SHEAR_FACTOR * concrete
        per_steel = KPA * aci.SHEAR_FACTOR * self.shear_yield * member.d
        close = np.minimum(member.d / 4, 0.3)  # 9.7.6.2.2 and 10.7.6.5.2
        return Shear(demand, concrete, per_steel, concrete + most, concrete + most / 2, close)

    def beam_shear(self, beam: Beam, demand: ShearDemand, *, hinge: bool) -> list[Shear]:
        concrete, sway = (
            aci.concrete_shear(beam.fc, beam.b, beam.d),
            np.maximum(demand.probable_sway, demand.earthquake),
        )
        whole = self._shear(beam, np.maximum(demand.nonseismic, demand.gravity + sway), concrete)
        if not hinge:
            return [whole]
        return [
            whole,
            self._shear(beam, demand.sway_dominated_shear(sway), 0 * concrete),
        ]  # 18.6.5.2

    def beam_rules(self, beam: Beam, clear_span: Array) -> list[Rule]:
        least_width = np.maximum(np.minimum(0.3 * beam.h, 0.25), self.amendments.least_beam_width)
        return [Rule("beam_span", 4 * beam.d, clear_span), Rule("beam_width", least_width, beam.b)]

    def effective_inertia(
        self, gross: Array, cracked: Array, cracking: Array, moment: Array
    ) -> Array:
        return aci.effective_inertia(gross, cracked, cracking, moment)

    def beam_deflection(self, beam: Beam, service: Service) -> list[Rule]:
        """What follows the partitions, against L/480. That also meets L/360 for live load alone."""
        cracking = aci.cracking_moment(beam.fc, beam.b, beam.h)
        dead, live = strength.deflections(
            beam,
            service,
            lambda gross, cracked, moment: self.effective_inertia(gross, cracked, cracking, moment),
        )
        return [
            Rule(
                "beam_deflection",
                live + 2 * (dead + SUSTAINED_LIVE * live),
                service.span / 480,
                detailing=False,
            )
        ]

    def column_steel_limits(self) -> tuple[float, float]:
        return 0.01, self.amendments.most_column_steel

    def axial_factor(self, gross: Values, axial: Array, strain: Array) -> Array:
        return aci.tied_factor(strain, self.steel.fy, self.tension_controlled)

    def column_slenderness(
        self,
        side: Array,
        area: Array,
        clear_height: Array,
        modulus: Array,
        axial: Array,
        sustained: Array,
    ) -> tuple[Array, Array]:
        return aci.magnifier(side, area, clear_height, modulus, axial, sustained)

    def column_hinge_length(self, column: Column) -> Array:
        return aci.confined_length(np.maximum(column.b, column.h), column.clear_height)

    def column_hoops(self, column: Column, *, hinge: bool) -> HoopLimits:
        steel, least_hoop = self.steel, self._least_hoop(column.bar)
        least = aci.least_shear_steel(column.fc, column.b, self.shear_yield)
        if not hinge:  # 18.7.5.5
            spacing = np.minimum(
                np.minimum(aci.bar_multiple(steel.fy) * column.bar, 0.15), column.d / 2
            )
            return HoopLimits(spacing, least, least_hoop)
        core_b, core_h = column.b - 2 * steel.cover, column.h - 2 * steel.cover
        ratio = aci.confinement_ratio(
            column.b * column.h,
            core_b * core_h,
            column.fc,
            steel.fy_hoops,
            column.most_axial,
            column.bars,
        )
        spacing = aci.column_hoop_spacing(
            np.minimum(column.b, column.h), column.bar, column.bar_spacing, steel.fy
        )
        return HoopLimits(spacing, np.maximum(least, ratio * core_b), least_hoop)

    def column_concrete_shear(self, column: Column, axial: Array) -> Array:
        """Table 22.5.5.1(a)."""
        stress = np.minimum(axial / (6 * KPA * column.b * column.h), 0.05 * column.fc)
        plain = aci.concrete_shear(column.fc, column.b, column.d)
        return np.clip(plain + KPA * stress * column.b * column.d, 0, 2.5 * plain)

    def column_shear(self, column: Column, demand: ShearDemand, *, hinge: bool) -> list[Shear]:
        seismic = np.maximum(demand.probable_sway, demand.gravity + demand.earthquake)
        concrete = self.column_concrete_shear(column, column.least_axial)
        if hinge:  # 18.7.6.2.1
            light = column.least_axial < KPA * column.b * column.h * column.fc / 20
            concrete = concrete * ~(
                light & (np.maximum(demand.probable_sway, demand.earthquake) >= seismic / 2)
            )
        standing = self.column_concrete_shear(column, column.gravity_axial)
        return [
            self._shear(column, demand.nonseismic, standing),
            self._shear(column, seismic, concrete),
        ]

    def column_rules(self, column: Column) -> list[Rule]:
        bond = 1.25 * aci.confined_development_length(column.bar, column.fc, self.steel.fy)
        return [
            *self._column_proportions(column),
            Rule("column_bond", bond, column.clear_height / 2),
        ]

    @staticmethod
    def _column_proportions(column: Column) -> list[Rule]:
        return [Rule("column_size", 0.3, column.h), Rule("column_shape", 0.4 * column.b, column.h)]

    def strength_through_floor(self, column_fc: Array, floor_fc: Array, confined: Mask) -> Array:
        return strength.strength_through_floor(column_fc, floor_fc, confined)

    def strong_column_factor(self, system: Array, continuous: Mask, axial_share: Array) -> Array:
        return 1.2 * (continuous | (axial_share >= 0.1))  # 18.7.3.1 spares a lightly loaded top

    def joint_coefficient(self, joint: Joint) -> Array:
        return aci.joint_coefficient(
            joint.continuous, joint.through, joint.cross_width >= 0.75 * joint.depth - 1e-9
        )

    def joint_rules(self, joint: Joint) -> list[Rule]:
        column_shear = joint.probable_moment / joint.storey_height * joint.continuous
        demand = KPA * self.overstrength * self.steel.fy * joint.bar_area - column_shear
        area = aci.joint_area(joint.depth, joint.width, joint.beam_width)
        capacity = KPA * aci.JOINT_FACTOR * self.joint_coefficient(joint) * np.sqrt(joint.fc) * area
        return [
            Rule("joint_shear", demand, capacity, "kN", detailing=False),
            Rule("joint_depth", joint.beam_depth / 2, joint.depth),
        ]

    def slab_steel_ratio(self) -> float:
        return 0.0018 if self.steel.fy >= 410 else 0.002  # 24.4.3.2

    def size_effect(self, d: Array) -> Array:
        return np.minimum(np.sqrt(2 / (1 + d / 0.254)), 1)  # 22.5.5.1.3

    def one_way_shear(self, strip: Beam, steel_ratio: Array, strength: Strength) -> Array:
        """Table 22.5.5.1(c)."""
        factor = np.minimum(4 * self.size_effect(strip.d) * np.cbrt(steel_ratio), 2.5)
        return aci.SHEAR_FACTOR * factor * aci.concrete_shear(strip.fc, strip.b, strip.d)

    def punching_stress(
        self,
        fc: Array,
        d: Array,
        perimeter: Array,
        aspect: Array,
        sides: Values,
        strength: Strength,
    ) -> Array:
        factor = np.minimum(np.minimum(2 + 4 / aspect, 2 + 10 * sides * d / perimeter), 4)
        return aci.SHEAR_FACTOR * factor * self.size_effect(d) * aci.PSI * aci.sqrt_fc(fc)


class Aci318Of2014(Aci318):
    title = "ACI 318-14"
    clauses: ClassVar[Mapping[str, Clause]] = {
        name: Clause(f"ACI 318-14 {found[-1]}") for name, found in _CLAUSES.items()
    }
    most_yield = 425.0

    @property
    def tension_controlled(self) -> float:
        return 0.005

    @property
    def walls(self) -> WallCode:
        return SpecialWallsOf2014(self)

    def size_effect(self, d: Array) -> Array:
        return np.ones_like(d)

    def one_way_shear(self, strip: Beam, steel_ratio: Array, strength: Strength) -> Array:
        return aci.SHEAR_FACTOR * aci.concrete_shear(strip.fc, strip.b, strip.d)

    def effective_inertia(
        self, gross: Array, cracked: Array, cracking: Array, moment: Array
    ) -> Array:
        return aci.effective_inertia_2014(gross, cracked, cracking, moment)

    def column_concrete_shear(self, column: Column, axial: Array) -> Array:
        """22.5.6.1 and 22.5.7.1."""
        stress = axial / (KPA * column.b * column.h)
        factor = np.maximum(1 + stress / np.where(stress > 0, 13.8, 3.45), 0)
        return factor * aci.concrete_shear(column.fc, column.b, column.d)

    def column_rules(self, column: Column) -> list[Rule]:
        return self._column_proportions(column)

    def strong_column_factor(self, system: Array, continuous: Mask, axial_share: Array) -> Array:
        return np.full_like(axial_share, 1.2)

    def joint_coefficient(self, joint: Joint) -> Array:
        along = joint.through & (joint.beam_width >= 0.75 * joint.width - 1e-9)
        return aci.joint_coefficient_2014(along, joint.cross_width >= 0.75 * joint.depth - 1e-9)


EDITIONS: dict[Edition, type[Aci318]] = {"aci318-19": Aci318, "aci318-14": Aci318Of2014}
