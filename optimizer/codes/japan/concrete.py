"""The AIJ standard's allowable-stress design, with what each of the Law's routes adds to it."""

from collections.abc import Iterator, Mapping
from typing import ClassVar

import numpy as np

from optimizer.codes.base import sections
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import KPA
from optimizer.codes.base.members import (
    BarLayer,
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
from optimizer.codes.japan import bond, law
from optimizer.codes.japan import strengths as aij
from optimizer.codes.japan.clauses import CLAUSES, CLAUSES_OF_1979
from optimizer.codes.japan.walls import AijWalls
from optimizer.core.arrays import Array, Mask, Values, round_up
from optimizer.core.checks import Clause
from optimizer.core.combinations import Combinations, Directions

_ALL_IN_TENSION = np.array([-1e3, -3.0, -1.0, -0.5, -0.25, -0.1])  # neutral axes, over the depth
_SHORTER_LEVER = 0.96  # on the balanced steel, with which j falls below 7 d / 8
_AXIAL_LEVELS = np.linspace(0, 1, 81)


def _in_frame(beam: Beam) -> bool:
    """Only the frame's beams have a route, and only they are sure to have compression bars."""
    return bool(np.any(beam.system))


class Aij(ConcreteCode):
    title = "AIJ standard for reinforced concrete (2010 and 2018)"
    clauses: ClassVar[Mapping[str, Clause]] = CLAUSES
    two_strengths = True
    capacity_design = False  # route 3 has its own
    beams_limit_foot = False  # Notices 593 and 1791
    splitting_bond = True
    mean_shear: ClassVar[bool] = True  # Arakawa's mean strength, and not his lower bound
    most_hoop_stress: ClassVar[float] = 390.0
    # On route 3: of the shear strength, over the shear at collapse.
    beam_margin: ClassVar[float] = 1.1
    column_margin: ClassVar[float] = 1.25

    @property
    def walls(self) -> WallCode:
        return AijWalls(self)

    @property
    def hoop_stress(self) -> float:
        return min(self.steel.fy_hoops, self.most_hoop_stress)

    def on_route_2(self, system: Array) -> Mask:
        return (system == law.ROUTE_2_1) | (system == law.ROUTE_2_2)

    def yield_stress(self, strength: Strength) -> float:
        """SD490 has no overstrength."""
        raised = strength == "probable" and self.steel.fy < 450
        return self.steel.fy * (aij.OVERSTRENGTH if raised else 1.0)

    def modulus(self, fc: float) -> float:
        return aij.modulus(fc)

    def modular_ratio(self, fc: Values) -> Array:
        return aij.modular_ratio(fc)

    def combinations(self, directions: Directions) -> Combinations:
        return Combinations.of([(1.0, 1.0)], [(1.0, 1.0, 1.0)], directions)

    def material_rules(self, fc: Array) -> list[Rule]:
        return [
            Rule("concrete_strength", 17.65, fc, "MPa"),  # 180 kgf/cm², the 18 MPa grade
            Rule("concrete_strength", fc, 60.0, "MPa"),
            Rule("steel_grade", self.steel.fy, 491.0, "MPa"),
        ]

    def lap_length(self, bar: Array, fc: Array) -> Array:
        return 40 * bar * np.ones_like(fc)  # Order art. 73

    def anchorage_depth(self, bar: Array, fc: Array, *, hooked: bool) -> Array:
        if hooked:
            length = 0.7 * self.steel.fy * bar / (10 * (fc / 40 + 0.9))
            return np.maximum(length, np.maximum(8 * bar, 0.15)) + self.steel.inset
        return bar * self.steel.fy / (3.6 * (1.5 + 0.1 * fc))

    @property
    def _bar_cover(self) -> float:
        return self.steel.cover + float(self.steel.hoops[0])

    def bond_length(self, layer: BarLayer, hoops: Array) -> Array:
        return bond.length(layer, hoops, self.steel.fy, self._bar_cover)

    def bond_hoops(self, layer: BarLayer, length: Array) -> Array:
        return bond.hoops(layer, length, self.steel.fy, self._bar_cover)

    # Beams

    def bar_gaps(self, bar: Array) -> tuple[Array, Values]:
        """Art. 13 goes by the bar's name, which is its diameter to the nearest millimetre."""
        gap = np.maximum(1.5 * np.maximum(np.round(bar, 3), bar), 0.025)
        return gap, gap

    def flange_overhang(self, flange: Flange) -> Array:
        """Art. 8, for a beam of a frame."""
        share = np.minimum(flange.gap / flange.span, 0.5)
        return (0.5 - 0.6 * share) * share * flange.span

    def _flexure(self, beam: Beam, *terms: bool) -> Iterator[tuple[Array, Array]]:
        """For each term, long or not: ft j, and the area beyond which the concrete's stress governs.
        The moment then grows as the square root of the area, or as its fourth root where there are
        no compression bars. Both are a little less than a cracked section gives."""
        n, inset = self.modular_ratio(beam.fc), beam.h / beam.d - 1 if _in_frame(beam) else 1.0
        area, lever = _SHORTER_LEVER * beam.b * beam.d, KPA * aij.LEVER * beam.d
        for long in terms:
            bars = aij.bar_stress(self.steel.fy, beam.bar, long=long)
            concrete = aij.compression_stress(beam.fc, long=long)
            yield bars * lever, aij.balanced_ratio(concrete, bars, n, inset) * area

    def beam_steel(self, beam: Beam, moments: Array) -> Array:
        needed = []
        for kind, (per_area, balanced) in enumerate(self._flexure(beam, True, False)):
            area = moments[kind] / per_area
            beyond = np.maximum(area / balanced, 1)
            needed.append(area * (beyond if _in_frame(beam) else beyond * beyond * beyond))
        return np.maximum(np.maximum(*needed), 0)

    def beam_moment(self, beam: Beam, area: Array, strength: Strength) -> Array:
        if strength in ("nominal", "probable"):
            return aij.beam_moment(area, self.yield_stress(strength), beam.d)
        ((per_area, balanced),) = self._flexure(beam, strength == "gravity")
        within = np.minimum(area, balanced)
        mean = np.sqrt(area * within)
        return per_area * (mean if _in_frame(beam) else np.sqrt(mean * within))

    def beam_steel_limits(self, beam: Beam) -> tuple[Array, Array]:
        # With more, the lever at collapse would fall short of 0.9 d.
        most = np.minimum(0.34 * beam.fc / self.yield_stress("probable"), 0.025)
        return 0.004 * beam.b * beam.d, most * beam.b * beam.d

    def beam_steel_shares(self, system: Array) -> tuple[Values, Values]:
        return aij.COMPRESSION_STEEL, 0.5  # so that no hinge forms where the top bars stop

    def beam_bar_spacing(self) -> float:
        return 0.3

    def beam_hinge_length(self, beam: Beam) -> Array:
        return 1.5 * beam.h

    def beam_hoops(self, beam: Beam, *, hinge: bool) -> HoopLimits:
        return HoopLimits(np.minimum(beam.h / 2, 0.25), aij.LEAST_HOOP_RATIO * beam.b, 0.009)

    def beam_legs(self, beam: Beam, bars: Array) -> Array:
        return np.maximum(1 + round_up((beam.b - 2 * self.steel.inset) / 0.45), 2)

    def _allowable_shears(
        self, member: Beam | Column, demand: ShearDemand, at_yield: Array
    ) -> list[Shear]:
        """Art. 15: in the long term, against damage, and for safety."""
        is_beam, b, d = isinstance(member, Beam), member.b, member.d
        most, stress = 2.0 if is_beam else 1.5, aij.shear_stress(member.fc, long=True)
        elastic = demand.gravity + demand.earthquake
        long = stress * aij.span_factor(demand.gravity_moment, demand.nonseismic, d, most)
        short = stress * aij.span_factor(demand.seismic_moment, elastic, d, most)
        raised = demand.gravity + demand.earthquake * np.where(
            self.on_route_2(member.system), 2, 1.5
        )
        counted = 0.006 if is_beam else aij.LEAST_HOOP_RATIO
        hoops = self.hoop_stress, aij.MOST_HOOP_RATIO
        return [
            aij.allowable_shear(demand.nonseismic, b, d, long, aij.LONG_HOOP_STRESS, counted),
            aij.allowable_shear(elastic, b, d, short, *hoops),
            aij.allowable_shear(
                np.maximum(np.minimum(raised, at_yield), elastic),
                b,
                d,
                1.5 * (short if is_beam else stress),
                *hoops,
            ),
        ]

    def _ultimate_shear(
        self, member: Beam | Column, shear: Array, bars: Array, span: Values, axial: Values
    ) -> Shear:
        b, d = member.b, member.d
        return aij.ultimate_shear(
            shear * (member.system == law.ROUTE_3),
            b,
            d,
            member.fc,
            bars / (b * d),
            span / (2 * d),
            axial / (KPA * b * member.h),
            self.steel.fy_hoops,
            mean=self.mean_shear,
        )

    def beam_shear(self, beam: Beam, demand: ShearDemand, *, hinge: bool) -> list[Shear]:
        at_collapse = demand.gravity + self.beam_margin * demand.probable_sway
        needed = demand.seismic_moment / (KPA * aij.LEVER * self.steel.fy * beam.d)
        bars = np.maximum(needed, self.beam_steel_limits(beam)[0])  # it has at least these
        return [
            *self._allowable_shears(beam, demand, demand.gravity + demand.nominal_sway),
            self._ultimate_shear(beam, at_collapse, bars, demand.span, 0.0),
        ]

    def beam_rules(self, beam: Beam, clear_span: Array) -> list[Rule]:
        return []

    def beam_deflection(self, beam: Beam, service: Service) -> list[Rule]:
        """Eight times the elastic deflection, unless the beam is deeper than a tenth of its span."""
        gross = service.flanged * beam.b * beam.h * beam.h * beam.h / 12
        lasting = 8 * service.flexibility.sum(axis=0) / gross * (10 * beam.h <= service.span)
        return [Rule("beam_deflection", lasting, service.span / 250, detailing=False)]

    # Columns

    def column_steel_limits(self) -> tuple[float, float]:
        return 0.008, 0.04

    def column_surface(
        self, section: Section, angles: Array, strength: Strength, concrete: Integrator
    ) -> Surface:
        if strength in ("nominal", "probable"):
            return self._ultimate_surface(section, angles, self.yield_stress(strength))
        long, n = strength == "gravity", self.modular_ratio(section.fc)
        depths = np.hstack(
            [
                sections.reach(section, angles)[:, None] * _ALL_IN_TENSION,
                sections.neutral_axes(section, angles, concrete.depths),
            ]
        )
        # For a stress that grows by one each metre from the neutral axis.
        bars = n * (depths[..., None] - sections.bar_depths(section, angles)[:, :, None, :])
        forces = sections.bar_resultants(section, bars)
        forces += concrete(section, angles, depths, 1)[:, None]
        diameter = np.sqrt(4 / np.pi * section.area.max(axis=1))[:, None, None]
        forces *= KPA * np.minimum(
            aij.compression_stress(section.fc, long=long) / np.maximum(depths, 1e-9),
            aij.bar_stress(self.steel.fy, diameter, long=long) / np.abs(bars).max(axis=-1),
        )
        return Surface(forces[0], forces[1], forces[2], forces[0, :, :, -1].min(axis=1))

    def _ultimate_surface(self, section: Section, angles: Array, fy: float) -> Surface:
        """The formula in each plane, and a straight line between the two. A bar that is not on a
        face counts towards at in proportion to its lever."""
        bx, by, fc = section[:3]
        total = section.area.sum(axis=1, keepdims=True)
        axial = KPA * (-fy * total + (bx * by * fc + 2 * fy * total) * _AXIAL_LEVELS)

        def moment(b: float, h: float, levers: Array) -> Array:
            shares = np.abs(levers) / np.abs(levers).max(axis=1, keepdims=True)
            face = (section.area * shares).sum(axis=1, keepdims=True) / 2
            return aij.column_moment(b, h, fc, face, total, fy, axial)[:, None]

        across = np.square(np.sin(angles))[:, None]
        return Surface(
            np.repeat(axial[:, None], len(angles), axis=1),
            moment(by, bx, section.x) * (1 - across),
            moment(bx, by, section.y) * across,
            axial[:, -1],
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
        magnifier = np.interp(clear_height / side, [15, 20, 25], [1, 1.25, 1.75])
        return magnifier, np.zeros_like(magnifier)

    def column_hinge_length(self, column: Column) -> Array:
        return np.maximum(1.5 * np.maximum(column.b, column.h), 2 * np.minimum(column.b, column.h))

    def column_hoops(self, column: Column, *, hinge: bool) -> HoopLimits:
        ratio = np.where(self.on_route_2(column.system), 0.003, aij.LEAST_HOOP_RATIO)
        spacing = np.minimum(15 * column.bar, 0.10 if hinge else 0.15)
        return HoopLimits(spacing, ratio * column.b, 0.009)

    def column_shear(self, column: Column, demand: ShearDemand, *, hinge: bool) -> list[Shear]:
        at_collapse = self.column_margin * demand.probable_sway
        return [
            *self._allowable_shears(column, demand, demand.nominal_sway),
            self._ultimate_shear(
                column, at_collapse, np.asarray(demand.face_steel), demand.span, column.least_axial
            ),
        ]

    def column_rules(self, column: Column) -> list[Rule]:
        return [Rule("column_size", column.clear_height / 15, column.h)]

    def strength_through_floor(self, column_fc: Array, floor_fc: Array, confined: Mask) -> Array:
        return np.minimum(column_fc, floor_fc)

    # Joints

    def strong_column_factor(self, system: Array, continuous: Mask, axial_share: Array) -> Array:
        return np.zeros_like(axial_share)

    def joint_rules(self, joint: Joint) -> list[Rule]:
        """By allowable stress, or on route 3 by the ultimate strength with a margin of 1.1."""
        lever, shape = aij.LEVER * joint.beam_lever, 2 * joint.through + joint.continuous
        at_collapse = joint.probable_moment * (1 / lever - joint.continuous / joint.storey_height)
        at_yield = at_collapse * self.steel.fy / self.yield_stress("probable")
        if joint.column_shears:  # art. 15 takes the lesser of that and what the columns bring
            standing, earthquake = joint.column_shears
            shear = standing + earthquake * np.where(self.on_route_2(joint.system), 2, 1.5)
            levers = joint.storey_height / lever
            at_yield = np.minimum(
                at_yield, shear * np.where(joint.continuous, levers - 1, 2 / 3 * levers)
            )
        area = KPA * aij.joint_width(joint.depth, joint.width, joint.beam_width) * joint.depth
        # By shape: a knee, an outer joint, a tee under the roof, and a cross.
        allowable = np.array([3, 5, 7, 10])[shape] * (aij.shear_stress(joint.fc, long=False) - 0.5)
        ultimate = np.array([0.4, 0.7, 0.7, 1.0])[shape] * 0.8 * joint.fc**0.7
        ultimate *= np.where(joint.cross_width > 0, 1.0, 0.85) * np.where(joint.through, 1.0, 0.75)
        proved = joint.system == law.ROUTE_3
        return [
            Rule(
                "joint_shear",
                np.where(proved, 1.1 * at_collapse, at_yield),
                area * np.maximum(np.where(proved, ultimate, allowable), 1e-3),
                "kN",
                detailing=False,
            )
        ]

    # Slabs and footings

    def slab_steel_ratio(self) -> float:
        return 0.002

    def one_way_shear(self, strip: Beam, steel_ratio: Array, strength: Strength) -> Array:
        stress = aij.shear_stress(strip.fc, long=strength == "gravity")
        return KPA * stress * strip.b * aij.LEVER * strip.d

    def punching_stress(
        self,
        fc: Array,
        d: Array,
        perimeter: Array,
        aspect: Array,
        sides: Values,
        strength: Strength,
    ) -> Array:
        """1.5 fs j / d. The standard's perimeter has round corners, which the given one has not."""
        rounded = 1 - (4 - np.pi) * d / perimeter
        return 1.5 * aij.LEVER * aij.shear_stress(fc, long=strength == "gravity") * rounded

    def notes(self) -> list[str]:
        return [
            "Not checked under the AIJ standard: the frame around a wall's web. Joints take their "
            "beams as centred on the column."
        ]


class AijOf1979(Aij):
    """As a comparison of 1983 gives it. What that leaves out is today's."""

    title = "AIJ standard for reinforced concrete (1979)"
    clauses: ClassVar[Mapping[str, Clause]] = CLAUSES_OF_1979
    most_hoop_stress = 294.2  # 3000 kgf/cm²
    beam_margin = column_margin = 1.0
    slab_bars_in_beams = splitting_bond = mean_shear = False

    def modulus(self, fc: float) -> float:
        return 20_594 * (fc / 20.594) ** 0.5  # 210,000 kgf/cm² at 210

    def modular_ratio(self, fc: Values) -> Array:
        return np.full_like(fc, 15.0, dtype=float)

    def _allowable_shears(
        self, member: Beam | Column, demand: ShearDemand, at_yield: Array
    ) -> list[Shear]:
        """QL + 2 QE, with no credit for a short shear span."""
        b, d, stress = member.b, member.d, aij.shear_stress(member.fc, long=True)
        seismic, most = demand.gravity + 2 * demand.earthquake, aij.MOST_HOOP_RATIO
        return [
            aij.allowable_shear(demand.nonseismic, b, d, stress, aij.LONG_HOOP_STRESS, most),
            aij.allowable_shear(seismic, b, d, 1.5 * stress, self.hoop_stress, most),
        ]

    def anchorage_depth(self, bar: Array, fc: Array, *, hooked: bool) -> Array:
        """Only room for a hook: the rules on bond within a joint came later."""
        return (np.maximum(8 * bar, 0.15) + self.steel.inset) * hooked * np.ones_like(fc)

    def bond_length(self, layer: BarLayer, hoops: Array) -> Array:
        return self.lap_length(layer.bar, layer.fc)

    def joint_rules(self, joint: Joint) -> list[Rule]:
        return []

    def notes(self) -> list[str]:
        return ["Not checked under the AIJ standard of 1979: joints, bond and bond splitting."]
