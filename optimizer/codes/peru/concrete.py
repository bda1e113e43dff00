"""E.060 of 2009. Chapter 21 has one set of rules where frames resist the earthquake (21.5 to 21.7),
and a lighter one where walls do (21.4)."""

from collections.abc import Mapping
from functools import partial
from typing import ClassVar

import numpy as np

from optimizer.codes.aci318 import formulas as aci
from optimizer.codes.base import strength
from optimizer.codes.base.materials import KPA, STEEL_MODULUS, Steel
from optimizer.codes.base.members import (
    Beam,
    Column,
    Flange,
    HoopLimits,
    Joint,
    Rule,
    Service,
    Shear,
    ShearDemand,
    Strength,
)
from optimizer.codes.base.sections import Integrator, Section, Surface
from optimizer.codes.base.walls import WallCode
from optimizer.codes.peru import formulas as e060
from optimizer.codes.peru.system import is_framed, is_framed_either_way
from optimizer.codes.peru.walls import E060Walls
from optimizer.core.arrays import Array, Mask, Values, round_up
from optimizer.core.checks import Clause
from optimizer.core.combinations import Combinations, Directions

PROBABLE = 1.25  # on Mn itself, not on fy
SHEAR_EARTHQUAKE = 2.5  # 21.4.3(b)

_CLAUSES = {
    "concrete_strength": "21.3.2",
    "steel_grade": "21.3.3",
    "beam_flexure": "9.1.1, 21.4.4.3 and 21.5.2.2",
    "beam_steel": "10.3.4 and 21.5.2.1",
    "beam_bar_fit": "7.6",
    "beam_shear": "11.1, 21.4.3 and 21.5.4",
    "beam_hoops": "21.4.4.4 and 21.5.3",
    "beam_span": "21.5.1.2",
    "beam_width": "21.5.1.3",
    "beam_deflection": "9.6.2",
    "column_axial": "10.3.6",
    "column_flexure": "9.3.2.2 and 10.2",
    "column_slenderness": "10.12.3",
    "column_steel": "21.4.5.1 and 21.6.3.1",
    "column_shear": "11.1, 21.4.3 and 21.6.5",
    "column_confinement": "21.4.5.3 and 21.6.4",
    "column_size": "21.6.1.2",
    "column_shape": "21.6.1.3",
    "strong_column": "21.6.2",
    "joint_shear": "21.7.4",
    "bar_anchorage": "12.5 and 21.7.2.4",
    "floor_concrete": "10.15",
    "wall_axial": "10.3.6",
    "wall_flexure": "21.9.6",
    "wall_shear": "11.10, 21.9.5 and 21.9.8",
    "wall_steel": "21.9.4 and 21.9.7.6",
    "wall_thickness": "21.9.3.2",
    "wall_boundary": "21.9.7.4",
    "slab_flexure": "9.1.1 and 10.2",
    "slab_shear": "11.3.1.1",
    "slab_deflection": "9.6.2.6",
    "punching": "11.12.2.1",
}


class E060(strength.StrengthDesign):
    title = "E.060-2009"
    clauses: ClassVar[Mapping[str, Clause]] = {
        name: Clause(f"E.060 {clause}") for name, clause in _CLAUSES.items()
    }
    axial_cap = 0.8 * 0.7
    confines_weak_columns = True  # 21.6.2.3
    cracking_margin = 1.2  # 10.5.1

    def __init__(self, steel: Steel) -> None:
        super().__init__(steel)
        self.shear_yield = min(steel.fy_hoops, e060.MOST_YIELD)

    def notes(self) -> list[str]:
        return [
            "E.060's storey stability index uses the analysed stiffness, gross unless the study "
            "cracks it. Walls' construction joints are taken as roughened (friction 1.0).",
            "In frames, columns under 1.2 times as strong as their beams are confined over their "
            "whole height, as E.060 21.6.2.3 allows: in the schedule their end zones meet.",
            "Not checked under E.060: coupling beams (21.9.9), diaphragms (21.11), and a flat "
            "slab's solid zones and effective width (21.8.2).",
        ]

    @property
    def walls(self) -> WallCode:
        return E060Walls(self)

    def modulus(self, fc: float) -> float:
        return 4700 * fc**0.5

    def combinations(self, directions: Directions) -> Combinations:
        seismic = [(1.25, 1.25, 1.0), (0.9, 0.0, 1.0)]
        return Combinations.of([(1.4, 1.7)], seismic, directions)

    def material_rules(self, fc: Array) -> list[Rule]:
        # The 21 MPa grade is ordered as 210 kgf/cm², and the 420 MPa one is 4280.
        return [
            Rule("concrete_strength", 20.59, fc, "MPa"),
            Rule("concrete_strength", fc, 55.0, "MPa"),
            Rule("steel_grade", np.full_like(fc, self.steel.fy), e060.MOST_YIELD, "MPa"),
        ]

    def block_depth(self, fc: Values) -> Array:
        return aci.block_depth(fc)

    def balanced_ratio(self, fc: Values) -> Array:
        fy = self.steel.fy
        return strength.steel_ratio_at(fy / STEEL_MODULUS, fy, fc, self.block_depth(fc))

    def lap_length(self, bar: Array, fc: Array) -> Array:
        return 1.3 * e060.development_length(bar, fc, self.steel.fy)

    def anchorage_depth(self, bar: Array, fc: Array, *, hooked: bool) -> Array:
        if hooked:
            return e060.hook_length(bar, fc, self.steel.fy) + max(self.steel.inset, 0.05)
        return 20 * bar

    # Beams

    def flange_overhang(self, flange: Flange) -> Array:
        """8.10.2 takes the web out of the quarter span; 8.10.3 is as ACI's."""
        quarter = np.where(flange.both_sides, (flange.clear_span / 4 - flange.web) / 2, np.inf)
        return np.minimum(super().flange_overhang(flange), quarter)

    def beam_moment(self, beam: Beam, area: Array, strength: Strength) -> Array:
        if strength == "probable":
            return PROBABLE * super().beam_moment(beam, area, "nominal")
        return super().beam_moment(beam, area, strength)

    def beam_steel_limits(self, beam: Beam) -> tuple[Array, Array]:
        fy, area = self.steel.fy, beam.b * beam.d
        cracking = 1.2 / self.flexure_factor * aci.cracking_moment(beam.fc, beam.b, beam.h)
        least = np.maximum(
            0.22 * np.sqrt(beam.fc) / fy * area,
            strength.flexural_steel(cracking, fy, beam.fc, beam.b, beam.d),
        )
        most = np.minimum(
            0.75 * self.balanced_ratio(beam.fc), np.where(is_framed(beam.system), 0.025, 1.0)
        )
        return least, most * area

    def beam_steel_shares(self, system: Array) -> tuple[Values, Values]:
        return np.where(is_framed(system), 1 / 2, 1 / 3), 0.25

    def beam_bar_spacing(self) -> float:
        return e060.crack_spacing(0.6 * self.steel.fy, self.steel.inset + 0.01)

    def beam_hinge_length(self, beam: Beam) -> Array:
        return 2 * beam.h

    def confines_span_hinges(self, system: Array) -> Mask | bool:
        return is_framed(system)  # 21.5.3.1(b)

    def beam_hoops(self, beam: Beam, *, hinge: bool) -> HoopLimits:
        framed = is_framed(beam.system)
        least = aci.least_shear_steel(beam.fc, beam.b, self.shear_yield)
        diameter = np.maximum(e060.least_hoop(beam.bar), 0.0095 * framed)
        if hinge:
            return HoopLimits(e060.beam_hoop_spacing(beam.d, beam.bar, framed), least, diameter, 24)
        return HoopLimits(np.minimum(beam.d / 2, 0.6), least, diameter)

    def tie_beam_hoops(self, beam: Beam) -> Values:
        return np.minimum(np.minimum(beam.b, beam.h), np.minimum(16 * beam.bar, 0.3))  # 21.12.3.2

    def beam_legs(self, beam: Beam, bars: Array) -> Array:
        return np.maximum(1 + round_up((beam.b - 2 * self.steel.cover - 0.0095) / 0.3), 2)

    def concrete_stress(self, fc: Array) -> Array:
        """vc with no axial load."""
        return 0.17 * aci.sqrt_fc(fc)

    def _shear(self, member: Beam | Column, demand: Array, axial_factor: Values = 1.0) -> Shear:
        section = KPA * e060.SHEAR_FACTOR * member.b * member.d
        concrete = section * self.concrete_stress(member.fc) * axial_factor
        most, per_steel = (
            section * 0.66 * aci.sqrt_fc(member.fc),
            section / member.b * self.shear_yield,
        )
        close = np.minimum(member.d / 4, 0.3)
        return Shear(demand, concrete, per_steel, concrete + most, concrete + most / 2, close)

    def beam_shear(self, beam: Beam, demand: ShearDemand, *, hinge: bool) -> list[Shear]:
        """The concrete counts within the hinges too."""
        sway = np.where(
            is_framed(beam.system),
            demand.probable_sway,
            np.minimum(demand.nominal_sway, SHEAR_EARTHQUAKE * demand.earthquake),
        )
        seismic = demand.gravity + np.maximum(sway, demand.earthquake)
        return [self._shear(beam, np.maximum(demand.nonseismic, seismic))]

    def beam_rules(self, beam: Beam, clear_span: Array) -> list[Rule]:
        framed = is_framed(beam.system)
        return [
            Rule("beam_span", 4 * beam.h * framed, clear_span),
            Rule("beam_width", np.maximum(beam.h / 4, 0.25) * framed, beam.b),
        ]

    def effective_inertia(
        self, cracking: Array, gross: Array, cracked: Array, moment: Array
    ) -> Array:
        return np.where(moment > cracking, cracked, gross)  # 9.6.2.3

    def beam_deflection(self, beam: Beam, service: Service) -> list[Rule]:
        """What follows the partitions, against the L/480 of Table 9.2."""
        cracking = aci.cracking_moment(beam.fc, beam.b, beam.h)
        dead, live = strength.deflections(beam, service, partial(self.effective_inertia, cracking))
        later = live + 2 * (dead + strength.SUSTAINED_LIVE * live)
        return [Rule("beam_deflection", later, service.span / 480, detailing=False)]

    # Columns

    def column_steel_limits(self) -> tuple[float, float]:
        return 0.01, 0.04  # 6 % is allowed only with the joints drawn bar by bar

    def axial_factor(self, gross: Values, axial: Array, strain: Array) -> Array:
        yields = strain >= self.steel.fy / STEEL_MODULUS
        balanced = np.where(yields, axial, 0).max(axis=-1, keepdims=True)
        return e060.tied_factor(axial, gross, balanced)

    def column_surface(
        self, section: Section, angles: Array, strength: Strength, concrete: Integrator
    ) -> Surface:
        if strength != "probable":
            return super().column_surface(section, angles, strength, concrete)
        nominal = super().column_surface(section, angles, "nominal", concrete)
        return nominal._replace(
            moment_x=PROBABLE * nominal.moment_x, moment_y=PROBABLE * nominal.moment_y
        )

    def column_slenderness(
        self,
        side: Array,
        area: Array,
        clear_height: Array,
        modulus: Array,
        axial: Array,
        sustained: Array,
    ) -> tuple[Array, Array]:
        # `sustained` comes for a dead-load factor of 1.2.
        sustained = np.minimum(sustained * (1.4 / 1.2), 1)
        return aci.magnifier(side, area, clear_height, modulus, axial, sustained)

    def column_hinge_length(self, column: Column) -> Array:
        return np.maximum(np.maximum(column.b, column.h), np.maximum(column.clear_height / 6, 0.5))

    def column_hoops(self, column: Column, *, hinge: bool) -> HoopLimits:
        """A core is confined both ways or not at all."""
        framed, bar = is_framed_either_way(column.system), column.bar
        side, steel = np.minimum(column.b, column.h), self.steel
        least = aci.least_shear_steel(column.fc, column.b, self.shear_yield)
        if not hinge:
            spacing = np.where(framed, np.minimum(10 * bar, 0.25), np.minimum(16 * bar, 0.3))
            spacing = np.minimum(spacing, np.minimum(side, column.d / 2))
            return HoopLimits(spacing, least, e060.least_hoop(bar), 48)
        spacing = np.where(framed, np.minimum(side / 3, 6 * bar), np.minimum(side / 2, 8 * bar))
        core_b, core_h = column.b - 2 * steel.cover, column.h - 2 * steel.cover
        ratio = e060.confinement_ratio(
            column.b * column.h, core_b * core_h, column.fc, steel.fy_hoops
        )
        confining = ratio * (core_b - steel.hoops[0]) * framed
        return HoopLimits(
            np.minimum(spacing, 0.1), np.maximum(least, confining), e060.least_hoop(bar)
        )

    def _column_shear_factor(self, stress: Array) -> Array:
        return e060.axial_shear_factor(stress)

    def _column_shears(self, column: Column, gravity: Array, seismic: Array) -> list[Shear]:
        area = KPA * column.b * column.h
        return [
            self._shear(column, demand, self._column_shear_factor(axial / area))
            for demand, axial in ((gravity, column.gravity_axial), (seismic, column.least_axial))
        ]

    def column_shear(self, column: Column, demand: ShearDemand, *, hinge: bool) -> list[Shear]:
        """Among walls it takes 21.4.3(b) alone: the sway at hand is capped by the beams' strength,
        which (a) does not allow."""
        seismic = np.where(
            is_framed(column.system),
            np.maximum(demand.probable_sway, demand.gravity + demand.earthquake),
            demand.gravity + SHEAR_EARTHQUAKE * demand.earthquake,
        )
        return self._column_shears(column, demand.nonseismic, seismic)

    def column_rules(self, column: Column) -> list[Rule]:
        framed = is_framed_either_way(column.system)
        return [
            Rule("column_size", 0.25 * framed, column.h),
            Rule("column_shape", 0.25 * column.b * framed, column.h),
        ]

    def strength_through_floor(self, column_fc: Array, floor_fc: Array, confined: Mask) -> Array:
        return strength.strength_through_floor(column_fc, floor_fc, confined)

    # Joints

    def strong_column_factor(self, system: Array, continuous: Mask, axial_share: Array) -> Array:
        return 1.2 * (is_framed(system) & (axial_share > 0.1))  # 21.6.2.1

    def joint_demand(self, joint: Joint, column_moments: Array) -> Array:
        column_shear = column_moments / joint.storey_height * joint.continuous
        return KPA * self.overstrength * self.steel.fy * joint.bar_area - column_shear

    def joint_rules(self, joint: Joint) -> list[Rule]:
        along = joint.through & (joint.beam_width >= 0.75 * joint.width - 1e-9)
        coefficient = e060.joint_coefficient(along, joint.cross_width >= 0.75 * joint.depth - 1e-9)
        area = aci.joint_area(joint.depth, joint.width, joint.beam_width)
        capacity = KPA * e060.SHEAR_FACTOR * coefficient * np.sqrt(joint.fc) * area
        demand = self.joint_demand(joint, joint.probable_moment) * is_framed(joint.system)
        return [Rule("joint_shear", demand, capacity, "kN", detailing=False)]

    # Slabs and footings

    def least_pad_depth(self, *, on_piles: bool) -> float:
        return 0.4 if on_piles else 0.3  # 15.7

    def slab_steel_ratio(self) -> float:
        return 0.0018 if self.steel.fy >= 410 else 0.002  # 9.7.2

    def one_way_shear(self, strip: Beam, steel_ratio: Array, strength: Strength) -> Array:
        return KPA * e060.SHEAR_FACTOR * self.concrete_stress(strip.fc) * strip.b * strip.d

    def punching_stress(
        self,
        fc: Array,
        d: Array,
        perimeter: Array,
        aspect: Array,
        sides: Values,
        strength: Strength,
    ) -> Array:
        shaped = np.minimum(0.17 * (1 + 2 / aspect), 0.083 * (2 + 10 * sides * d / perimeter))
        return e060.SHEAR_FACTOR * np.minimum(shaped, 0.33) * aci.sqrt_fc(fc)
