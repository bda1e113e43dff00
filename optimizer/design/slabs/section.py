"""A metre's width of slab: its bars, its strength and its cracked stiffness.

Arrays are (candidates, strips). Those "by kind" have a first axis of two, as in `codes.concrete`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import KPA, STEEL_MODULUS, bar_area
from optimizer.codes.base.members import Beam, HoopLimits, ShearDemand, Strength
from optimizer.codes.base.slabs import SlabRules
from optimizer.codes.base.strength import CRUSHING_STRAIN
from optimizer.codes.slab_rules import slab_rules
from optimizer.core.arrays import Array, Mask, Values, round_down, round_up
from optimizer.design.hoops import STEP, HoopRequirement, Zone, choose_hoops, worst_shear
from optimizer.design.slabs.stock import Stock, for_thin_bars
from optimizer.model.slab_section import TeeSection
from optimizer.study.floors import Slab

THICKEST_BAR = 0.026
CLOSEST_BARS = 0.075
DEEPEST_AXIS = 0.35  # of d, in a section whose steel yields well
OUTER_BAR = 0.012  # the least that the inner layer is taken to lie on
MARGIN = 1.1  # on added steel, since thicker bars lose depth
TOPPING_BARS = 4  # how many of the thinnest are tried
KINDS: tuple[Strength, Strength] = ("gravity", "seismic")


class Bars(NamedTuple):
    diameter: Array
    spacing: Array  # in ribs: their spacing, over the bars in each
    d: Array
    moment: Array  # of the kind that is nearer to the strength
    strength: Array
    crowding: Array  # above one, they do not fit or would not yield
    strengths: Array  # by kind

    @property
    def area(self) -> Array:
        return bar_area(self.diameter) / self.spacing


class Layer(NamedTuple):
    """The bars that one face might have. Its arrays have a first axis over the diameters."""

    negative: bool
    beam: Beam
    moments: Array  # by kind, and for every diameter
    widest: Array  # the spacing that strength and detailing ask for
    most: Array  # of steel that would yield, with none in compression
    tendons: Array  # as bars of the same force
    lost: Array  # the moment that their shorter lever loses
    wanted: Values = 0.0  # an area to come as near to as fits

    def wanting(self, area: Values) -> "Layer":
        return self._replace(wanted=np.maximum(self.wanted, area))


class Pull(NamedTuple):
    """What tendons add to a section's strength."""

    force: Values = 0.0
    depth: Values = 0.0  # from the face in compression


class Stirrups(NamedTuple):
    diameter: Array  # 0 where there are none
    spacing: Array
    volume: Array  # of steel, in a metre of beam that has them
    shear: Array
    strength: Array


def stirrups_for(
    code: ConcreteCode, beam: Beam, shears: Array, moment: Array, diameters: Array
) -> Stirrups:
    """In a rib or a secondary beam, for shears by kind."""
    zero, legs = np.zeros_like(moment), np.where(beam.b < 0.15, 1.0, 2.0)
    demand = ShearDemand(shears[0], shears[1], zero, zero, zero, moment, moment)
    own = code.beam_hoops(beam, hinge=False)
    limits = HoopLimits(np.minimum(own.spacing, beam.d / 2), own.steel)
    zones = [
        Zone(zero + 1, [HoopRequirement(legs, limits, code.beam_shear(beam, demand, hinge=False))])
    ]
    hoops = choose_hoops(replace(code.steel, hoops=diameters), zones)
    shear, strength = worst_shear(hoops, zones)
    length = legs * beam.h + (legs - 1) * 2 * beam.b + 0.1
    volume = bar_area(hoops.diameter) * length / hoops.spacings[0]
    # Stirrups that cannot be as close as the rules ask count for that much less.
    return Stirrups(
        hoops.diameter, hoops.spacings[0], volume, shear, strength / np.maximum(hoops.crowding, 1)
    )


def cracked_share(
    code: ConcreteCode,
    tee: TeeSection,
    fc: Array,
    steel: Array,
    d: Array,
    moment: Array,
    *,
    negative: bool,
) -> Array:
    """Ie / Ig. `steel` is the bars' area, transformed into concrete."""
    flange = tee.flange * (not negative)
    in_flange = np.sqrt(steel * (steel + 2 * d)) - steel
    wings = (1 - tee.web) * flange
    linear = wings + steel
    in_web = (np.sqrt(linear**2 + tee.web * (wings * flange + 2 * steel * d)) - linear) / tee.web
    axis = np.where(in_flange <= flange, in_flange, in_web)
    cracked = (axis**3 - (1 - tee.web) * np.maximum(axis - flange, 0) ** 3) / 3 + steel * (
        d - axis
    ) ** 2
    cracking = tee.cracking_moment(floors.rupture_modulus(fc), negative=negative)
    return slab_rules(code).effective_inertia(tee.inertia, cracked, cracking, moment) / tee.inertia


@dataclass(frozen=True)
class Section:
    """Its arrays are (candidates, 1)."""

    code: ConcreteCode
    slab: Slab
    thickness: Array
    fc: Array
    modulus: Array
    unit_weight: Array
    stems: tuple[Values, Values] = (0.0, 0.0)  # by axis: m² of beams below a metre of slab
    stock: Stock = field(default_factory=Stock)

    @cached_property
    def rules(self) -> SlabRules:
        return slab_rules(self.code)

    @cached_property
    def tee(self) -> TeeSection:
        return TeeSection.of(self.slab, self.thickness)

    @property
    def ribbed(self) -> bool:
        return self.slab.type != "solid"

    @property
    def gap(self) -> float:
        return self.slab.rib_spacing - self.slab.rib_width

    @property
    def has_joists(self) -> bool:
        """Ribs that are further apart are beams."""
        return self.ribbed and self.gap <= floors.JOIST_GAP + 1e-9

    @property
    def goes_solid(self) -> bool:
        """Where its ribs are short of shear, before they take stirrups."""
        return self.has_joists and self.slab.solid_zones

    @property
    def hollow(self) -> Array:
        """m³ a m²"""
        return self.slab.void_share * (self.thickness - self.tee.flange)

    @property
    def hollow_weight(self) -> Array:
        return self.unit_weight * self.hollow

    @property
    def weight(self) -> Array:
        return self.unit_weight * (self.thickness - self.hollow)

    @property
    def rigidity(self) -> Array:
        return KPA * self.modulus * self.tee.inertia

    @property
    def modular_ratio(self) -> Array:
        return STEEL_MODULUS / self.modulus

    @cached_property
    def diameters(self) -> Array:
        """Those that the code allows, unless that leaves none."""
        offered = self._offered
        allowed = offered[offered >= self.rules.least_bar - 1e-9]
        return allowed if len(allowed) else offered

    @cached_property
    def _offered(self) -> Array:
        steel = self.code.steel
        usual = np.r_[self.stock.bars, steel.hoops, steel.bars[steel.bars < THICKEST_BAR]]
        return np.unique(self.slab.bars or usual)

    @cached_property
    def _thin(self) -> ConcreteCode:
        return for_thin_bars(self.code)

    def by_grade(self, bar: Array, rule: Callable[[ConcreteCode], Values]) -> Array:
        """A rule, for the steel of which each bar is made."""
        if self._thin is self.code:
            return np.asarray(rule(self.code))
        # A size may be written to the millimetre.
        return np.where(bar < 0.98 * self.code.steel.bars[0], rule(self._thin), rule(self.code))

    def yield_share(self, bar: Array) -> Array:
        """Of the main bars' strength."""
        return self.by_grade(bar, lambda code: code.steel.fy / self.code.steel.fy)

    def main_steel(self, bars: Bars) -> Array:
        """The area of main bars that is as strong."""
        return bars.area * self.yield_share(bars.diameter)

    def solid(self, thickness: Array) -> "Section":
        return replace(
            self, slab=self.slab.model_copy(update={"type": "solid"}), thickness=thickness
        )

    def beam(self, b: Values, d: Array, bar: Array) -> Beam:
        return Beam(*np.broadcast_arrays(b, self.thickness, d, self.fc, bar, 0.0))

    def bars(
        self,
        moments: Array,
        *,
        negative: bool,
        inner: Mask | bool = False,
        short: Mask | bool = True,
        least: Values | None = None,
        pull: Pull | None = None,
        web: Values | None = None,
        opposite: Bars | None = None,
    ) -> Bars:
        """The lightest that fit: see `layer` and `choose`."""
        layer = self.layer(
            moments, negative=negative, inner=inner, short=short, least=least, pull=pull, web=web
        )
        return self.choose(layer, opposite)

    def layer(
        self,
        moments: Array,
        *,
        negative: bool,
        inner: Mask | bool = False,
        short: Mask | bool = True,
        least: Values | None = None,
        pull: Pull | None = None,
        web: Values | None = None,
    ) -> Layer:
        """For moments by kind. `inner` bars lie on another layer, and `short` ones run along the
        shorter span. `least` is an area of the main bars' steel, in place of the code's."""
        tee, bar = self.tee, self.diameters[:, None, None]
        d = self.thickness - self.slab.cover - bar / 2 - inner * np.maximum(bar, OUTER_BAR)
        d = np.maximum(d, 0.01) + np.zeros_like(moments[0])
        beam = self.beam((tee.web if web is None else web) if negative else 1.0, d, bar)
        force, depth = pull or Pull()
        fy, lost = self.code.steel.fy * self.yield_share(bar), force * np.maximum(d - depth, 0)

        def needed(code: ConcreteCode) -> Array:
            if least is not None:
                fewest = least * self.code.steel.fy / code.steel.fy
            elif self.ribbed:
                fewest = code.beam_steel_limits(self.beam(tee.web, d, bar))[0]
            else:
                fewest = code.slab_steel_ratio() * self.thickness
            area = code.beam_steel(beam, np.maximum(moments[:, None], 0) + lost)
            return np.maximum(area - force / (KPA * code.steel.fy), fewest)

        widest = self._spacing(bar, self.by_grade(bar, needed))
        if not self.ribbed:
            allowed = self.rules.bar_spacing(self.thickness, self.slab.cover, short)
            widest = np.minimum(widest, round_down(allowed, STEP))
        most = self.by_grade(bar, lambda code: floors.most_steel(code, beam))
        if self.ribbed and not negative:  # the compression must stay in the topping
            most = np.minimum(most, 0.85 * self.fc * tee.flange / fy)
        return Layer(negative, beam, moments, widest, most, force / (KPA * fy), lost)

    def choose(self, layer: Layer, opposite: Bars | None = None) -> Bars:
        """The lightest bars that fit and give the area wanted, or else those that come nearest to
        it. `opposite` ones run through the compressed face."""
        bar, d, most = layer.beam.bar, layer.beam.d, layer.most
        if opposite:
            pressed = self.main_steel(opposite) * self.balancing(self.thickness - opposite.d, d)
            most = most + pressed
        closest = self._closest(bar, layer.negative)
        fullest = self._spacing(bar, most - layer.tendons, within=True)
        wanted = np.maximum(self._spacing(bar, layer.wanted), np.maximum(closest, fullest))
        spacing = np.minimum(layer.widest, wanted)
        area = bar_area(bar) / spacing
        crowding = np.maximum(
            (closest if self.ribbed else CLOSEST_BARS) / spacing, (area + layer.tendons) / most
        )
        crowding = np.where(bar < self.rules.least_bar - 1e-9, self.rules.least_bar / bar, crowding)
        rank = np.where(layer.wanted > area, 2 - area / np.maximum(layer.wanted, area), area)
        best = np.argmin(np.where(crowding > 1 + 1e-9, 2 + crowding, rank), axis=0)[None]

        def chosen(values: Array) -> Array:
            return np.take_along_axis(np.broadcast_to(values, area.shape), best, axis=0)[0]

        beam, steel = Beam(*map(chosen, layer.beam)), chosen(area + layer.tendons)
        strengths = self._strengths(beam, steel) - chosen(layer.lost)
        moment, strength = nearer(layer.moments, strengths)
        return Bars(
            beam.bar, chosen(spacing), beam.d, moment, strength, chosen(crowding), strengths
        )

    def _strengths(self, beam: Beam, area: Array) -> Array:
        return self.by_grade(
            beam.bar, lambda code: np.stack([code.beam_moment(beam, area, kind) for kind in KINDS])
        )

    def balancing(self, inset: Array, d: Array) -> Array:
        """The tension steel that a unit of compression steel, so far below the face, allows."""
        fy, strain = self.code.steel.fy, CRUSHING_STRAIN * (1 - inset / (DEEPEST_AXIS * d))
        return np.maximum(np.minimum(STEEL_MODULUS * strain, fy) - 0.85 * self.fc, 0) / fy

    def _spacing(self, bar: Array, area: Values, *, within: bool = False) -> Array:
        """That gives at least an area, or else no more than it."""
        exact = bar_area(bar) / np.maximum(area, 1e-9)
        if not self.ribbed:
            rounded = STEP * round_up(exact / STEP) if within else round_down(exact, STEP)
            return np.maximum(rounded, STEP)
        count = (round_down if within else round_up)(self.slab.rib_spacing / exact)
        return self.slab.rib_spacing / np.maximum(count, 1)

    def _closest(self, bar: Array, negative: bool) -> Array:
        """The spacing that can be built."""
        if not self.ribbed:
            return np.full_like(bar, STEP * round_up(CLOSEST_BARS / STEP))
        slab, gap = self.slab, self.code.bar_gaps(bar)[0]
        # Top bars may spread into the topping.
        room = round_down((slab.rib_width - 2 * slab.cover + gap) / (bar + gap)) + 2 * negative
        return slab.rib_spacing / np.maximum(room, 0.5)

    def mesh(self, loads: Array) -> Bars:
        """Each way in the middle of a topping that carries factored `loads` from rib to rib, or
        across the span of a solid slab."""
        if not self.ribbed:
            none = np.zeros((2, *self.thickness.shape))
            return self.bars(none, negative=False, inner=True, short=False)
        depth, moment = self.tee.flange, loads * self.gap**2 / 12
        # Tied bars may be at any spacing; a welded mesh has its own.
        tied = [(bar, 0.0) for bar in self._offered[:TOPPING_BARS]]
        welded = () if self.slab.bars else self.stock.meshes
        bar, fixed = np.array([*tied, *welded]).T[..., None, None]
        beam = Beam(*np.broadcast_arrays(1.0, depth, depth / 2, self.fc, bar + 0 * moment, 0.0))
        moments = np.stack([moment, 0 * moment])[:, None]
        needed = self.by_grade(
            bar,
            lambda code: np.maximum(
                code.beam_steel(beam, moments), code.slab_steel_ratio() * depth
            ),
        )
        on_blocks = self.slab.type == "ribbed" and self.slab.infill > 0
        allowed = self.rules.mesh_spacing(depth, on_blocks=on_blocks)
        widest = np.minimum(bar_area(bar) / needed, allowed)
        spacing = np.where(fixed > 0, fixed, np.maximum(round_down(widest, STEP), CLOSEST_BARS))
        area, excess = (
            bar_area(bar) / spacing,
            np.maximum(spacing / widest, self.rules.least_wire / bar),
        )
        best = np.argmin(np.where(excess > 1 + 1e-9, excess, area), axis=0)[None]
        bar, spacing, area, excess = (
            np.take_along_axis(values, best, axis=0)[0]
            for values in (beam.bar, spacing, area, excess)
        )
        beam = Beam(*(values[0] for values in beam))._replace(bar=bar)
        strengths = self._strengths(beam, area)
        crowding = np.maximum(moment / strengths[0], excess * (excess > 1))
        return Bars(bar, spacing, beam.d, moment, strengths[0], crowding, strengths)

    def stiffness(self, bars: Bars, moment: Array, *, negative: bool) -> Array:
        """Ie / Ig under a service moment."""
        steel = bars.area * self.modular_ratio
        return cracked_share(self.code, self.tee, self.fc, steel, bars.d, moment, negative=negative)

    def concrete_shear(self, bars: Bars, area: Array) -> Array:
        """By kind: the strength without stirrups, where `area` is in tension."""
        web = self.tee.web
        strip = self.beam(web, bars.d, bars.diameter)
        plain = np.stack([self.code.one_way_shear(strip, area / (web * bars.d), k) for k in KINDS])
        if not self.ribbed:
            return plain
        # Beams need stirrups from half their strength.
        return plain * (self.rules.joist_shear if self.has_joists else 0.5)

    def steel_for_shear(self, shears: Array, bars: Bars, area: Array) -> Array:
        """The tension steel with which the concrete takes shears by kind: 0 if `area` will do, or
        if more would not help. The strength grows at least as its cube root, or not at all."""
        shear, strength = nearer(shears, self.concrete_shear(bars, area))
        more = MARGIN * area * (shear / strength) ** 3
        helps = self.concrete_shear(bars, more)[0] > self.concrete_shear(bars, area)[0]
        return np.where((shear > strength) & helps, more, 0)

    def shear(self, shears: Array, bars: Bars, area: Array) -> Stirrups:
        """For shears by kind, where `area` is in tension. Only ribs get stirrups, and only as far
        along as the shear needs them: `volume` is a mean over the slab's plan."""
        shear, plain = nearer(shears, self.concrete_shear(bars, area))
        if not self.ribbed:
            return Stirrups(0 * shear, 0 * shear, 0 * shear, shear, plain)
        each = self.slab.rib_spacing
        rib = self.beam(self.slab.rib_width, bars.d, bars.diameter)
        found = stirrups_for(self.code, rib, shears * each, bars.moment * each, self.diameters[:3])
        needed = shear > plain
        return Stirrups(
            found.diameter * needed,
            found.spacing * needed,
            found.volume / each * needed * np.minimum(1.1 - plain / np.maximum(shear, plain), 1),
            np.where(needed, found.shear / each, shear),
            np.where(needed, found.strength / each, plain),
        )


def nearer(demands: Array, strengths: Array) -> tuple[Array, Array]:
    """From both by kind, the pair that is nearer to failing."""
    shaken = demands[1] * strengths[0] > demands[0] * strengths[1]
    return np.where(shaken, demands[1], demands[0]), np.where(shaken, strengths[1], strengths[0])
