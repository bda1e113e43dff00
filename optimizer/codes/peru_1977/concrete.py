"""Ductile frames and walls as Peru designed them in 1977, after ACI 318-77 and ACI-ASCE 352.

The coefficients are those for kgf/cm². φ, slenderness, deflection limits and slabs are as in E.060.
"""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from optimizer.codes.aci318.formulas import effective_inertia_2014
from optimizer.codes.base.materials import KPA
from optimizer.codes.base.members import Beam, Column, HoopLimits, Joint, Rule, Shear, ShearDemand
from optimizer.codes.base.strength import KGF, kgf_sqrt_fc
from optimizer.codes.base.walls import Wall, WallCode, WallDemand
from optimizer.codes.peru.concrete import E060, PROBABLE
from optimizer.codes.peru.formulas import MOST_YIELD, SHEAR_FACTOR
from optimizer.codes.peru.walls import LEAST_WEB_RATIO, E060Walls
from optimizer.core.arrays import Array, Mask, Values
from optimizer.core.checks import Clause
from optimizer.core.combinations import Combinations, Directions

LEAST_HOOP = 0.0095

_BORROWED = ("beam_deflection", "beam_bar_fit", "column_slenderness", "floor_concrete", "punching")


def confinement_ratio(gross: Values, core: Values, fc: Values, fy: float) -> Array:
    """ρs"""
    return np.maximum(0.45 * (np.divide(gross, core) - 1), 0.12) * fc / fy


def hook_stress(bar: Values, fc: Values, confinement: float = 1.4) -> Array:
    """fh: what a standard hook anchors."""
    return 185 * (1 - 12 * np.asarray(bar)) * confinement * kgf_sqrt_fc(fc)


def straight_length(bar: Values, fc: Values, stress: Values) -> Array:
    """0.06 Ab fs / √f'c, in cm from cm² and kgf/cm²."""
    return 6 * np.pi / 4 * np.square(bar) * stress / kgf_sqrt_fc(fc)


def wall_concrete_stress(fc: Values, length: Values, lever: Values, stress: Values) -> Array:
    """vc, from Mu / Vu and Nu / (lw t)."""
    root, arm = kgf_sqrt_fc(fc), np.maximum(np.subtract(lever, np.divide(length, 2)), 1e-9)
    flexural = 0.16 * root + length * (0.33 * root + 0.2 * np.asarray(stress)) / arm
    return np.clip(flexural, 0, 0.9 * root)


class ConcreteOf1977(E060):
    title = "Peru 1977, after ACI 318-77"
    confines_weak_columns = slab_bars_in_beams = False
    cracking_margin = 0.0
    clauses: ClassVar[Mapping[str, Clause]] = {
        name: Clause(f"{clause.text}, for want of the rule of 1977", confirmed=False)
        if name in _BORROWED or name.startswith("slab")
        else Clause(f"Peru 1977 after ACI 318-77: {name.replace('_', ' ')}")
        for name, clause in E060.clauses.items()
    }

    def notes(self) -> list[str]:
        return [
            "Members follow the rules of 1977 as a study of 1983 gives them, and E.060 where it is "
            "silent. Joints are checked for their shear stress, and have the hoops of the column's ends."
        ]

    @property
    def walls(self) -> WallCode:
        return WallsOf1977(self)

    def combinations(self, directions: Directions) -> Combinations:
        return Combinations.of([(1.5, 1.8)], [(1.25, 1.25, 1.25), (0.9, 0.0, 1.25)], directions)

    def material_rules(self, fc: Array) -> list[Rule]:
        return [
            Rule("concrete_strength", 17.16, fc, "MPa"),
            Rule("steel_grade", np.full_like(fc, self.steel.fy), MOST_YIELD, "MPa"),
        ]

    def lap_length(self, bar: Array, fc: Array) -> Array:
        fy = self.steel.fy
        return 1.3 * np.maximum(straight_length(bar, fc, fy), 0.0057 * fy / KGF * bar)

    def anchorage_depth(self, bar: Array, fc: Array, *, hooked: bool) -> Array:
        """The straight lead, the bend and the cover. Bars that run through had no rule."""
        if not hooked:
            return np.zeros_like(bar * fc)
        rest = self.overstrength * self.steel.fy - hook_stress(bar, fc)
        return (
            np.maximum(straight_length(bar, fc, rest) / 1.4, 4 * bar) + 4 * bar + self.steel.inset
        )

    def beam_steel_limits(self, beam: Beam) -> tuple[Array, Array]:
        """ρ − ρ'/2 ≤ ρb/2, with ρ' = ρ/2."""
        area = beam.b * beam.d
        return 14 * KGF / self.steel.fy * area, 2 / 3 * self.balanced_ratio(beam.fc) * area

    def beam_hinge_length(self, beam: Beam) -> Array:
        return 4 * beam.d

    def beam_hoops(self, beam: Beam, *, hinge: bool) -> HoopLimits:
        least = 3.5 * KGF * beam.b / self.shear_yield
        if not hinge:
            return HoopLimits(beam.d / 2, least, LEAST_HOOP)
        # Av d / s is at least 0.15 As, here for the most steel allowed.
        tying = 0.15 * self.beam_steel_limits(beam)[1] / beam.d
        spacing = np.minimum(beam.d / 4, np.minimum(16 * beam.bar, 0.3))
        return HoopLimits(spacing, np.maximum(least, tying), LEAST_HOOP)

    def concrete_stress(self, fc: Array) -> Array:
        return 0.5 * kgf_sqrt_fc(fc)

    def beam_shear(self, beam: Beam, demand: ShearDemand, *, hinge: bool) -> list[Shear]:
        seismic = demand.gravity + np.maximum(demand.nominal_sway, demand.earthquake)
        return [self._shear(beam, np.maximum(demand.nonseismic, seismic))]

    def beam_rules(self, beam: Beam, clear_span: Array) -> list[Rule]:
        return []

    def effective_inertia(
        self, cracking: Array, gross: Array, cracked: Array, moment: Array
    ) -> Array:
        return effective_inertia_2014(gross, cracked, cracking, moment)  # Branson's, as in 318-77

    def column_hinge_length(self, column: Column) -> Array:
        return np.maximum(np.maximum(column.b, column.h), np.maximum(column.clear_height / 6, 0.45))

    def column_hoops(self, column: Column, *, hinge: bool) -> HoopLimits:
        """Confined above 0.4 Pb, with Pb = 0.255 f'c b t. Each leg then needs lh ρs s / 2."""
        steel, gross = self.steel, column.b * column.h
        ties = np.minimum(column.d / 2, np.minimum(16 * column.bar, column.b))
        least = 3.5 * KGF * column.b / self.shear_yield
        confined = (column.most_axial > 0.4 * 0.255 * KPA * column.fc * gross) & hinge
        core_b, core_h = column.b - 2 * steel.cover, column.h - 2 * steel.cover
        ratio = confinement_ratio(gross, core_b * core_h, column.fc, steel.fy_hoops)
        confining = ratio * (core_b + column.bar_spacing) / 2 * confined
        spacing = np.where(confined, np.minimum(ties, 0.1), ties)
        return HoopLimits(spacing, np.maximum(least, confining), LEAST_HOOP, 48)

    def _column_shear_factor(self, stress: Array) -> Array:
        return np.minimum(super()._column_shear_factor(stress), 1)

    def column_shear(self, column: Column, demand: ShearDemand, *, hinge: bool) -> list[Shear]:
        seismic = np.maximum(demand.nominal_sway, demand.gravity + demand.earthquake)
        return self._column_shears(column, demand.nonseismic, seismic)

    def column_rules(self, column: Column) -> list[Rule]:
        return []

    def strong_column_factor(self, system: Array, continuous: Mask, axial_share: Array) -> Array:
        return np.ones_like(axial_share)

    def joint_rules(self, joint: Joint) -> list[Rule]:
        area = joint.width * (joint.depth - self.steel.inset)
        capacity = KPA * SHEAR_FACTOR * 5 * kgf_sqrt_fc(joint.fc) * area
        demand = self.joint_demand(joint, joint.probable_moment / PROBABLE)
        return [Rule("joint_shear", demand, capacity, "kN", detailing=False)]


class WallsOf1977(E060Walls):
    """For the analysed shear, with no capacity design."""

    def shear(self, wall: Wall, demand: WallDemand) -> list[Shear]:
        design = np.maximum(demand.nonseismic_shear, demand.gravity_shear + demand.earthquake_shear)
        area = KPA * wall.length * wall.thickness
        lever = demand.moment / np.maximum(design, 1e-9)
        stress = wall_concrete_stress(wall.fc, wall.length, lever, demand.least_axial / area)
        web = SHEAR_FACTOR * 0.8 * area
        per_steel = web / wall.thickness * min(self.steel.fy_hoops, MOST_YIELD)
        return [Shear(design, web * stress, per_steel, web * 2.65 * kgf_sqrt_fc(wall.fc))]

    def sliding(self, wall: Wall, demand: WallDemand) -> list[Shear]:
        return []

    def web(self, wall: Wall) -> HoopLimits:
        spacing = np.minimum(np.minimum(3 * wall.thickness, wall.length / 5), 0.45)
        return HoopLimits(spacing, LEAST_WEB_RATIO * wall.thickness)

    def vertical_ratio(self, wall: Wall, horizontal_ratio: Array) -> Array:
        share = np.clip(0.5 * (2.5 - wall.height / wall.length), 0, 1)
        return LEAST_WEB_RATIO + share * np.maximum(horizontal_ratio - LEAST_WEB_RATIO, 0)

    def rules(self, wall: Wall, confined_length: Array, neutral_axis: Values) -> list[Rule]:
        return [Rule("wall_thickness", 0.15, wall.thickness)]
