"""Cracked stiffness, and more bars where deflection governs: ACI 318-19 24.2.2.

Arrays are (candidates, strips), moments are at service, and a stiffness is Ie / Ig.
"""

from typing import NamedTuple

import numpy as np

from optimizer.codes.aci318.formulas import rupture_modulus
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.members import Rule
from optimizer.core.arrays import Array, Indices, Mask, Values
from optimizer.design.slabs.flexure import BarOptions, choose_bars
from optimizer.design.slabs.section import SlabBars, SlabSection
from optimizer.design.slabs.strips import Faces, Moments
from optimizer.model.slab_section import TeeSection

_BISECTIONS = 16
_NEWTON_STEPS = 5
_TINY = 1e-9


class PanelDeflection(NamedTuple):
    """How a panel's deflection, over its limit, follows the stiffness of its two strips."""

    uncracked: Array  # that ratio; where deflections add up, each strip's part of it
    crossing: Indices  # the strip that crosses each
    waived: Mask | bool = False  # it passes by its thickness
    # Given where the two strips share the load. Otherwise their deflections add up.
    load_share: Array | None = None

    def ratio(self, stiffness: Array) -> Array:
        if self.load_share is None:
            part = self.uncracked / stiffness
            return part + part[..., self.crossing]
        share, other = self.load_share, stiffness[..., self.crossing]
        return self.uncracked / (share * stiffness + (1 - share) * other)

    def required_stiffness(self, stiffness: Array) -> Array:
        """Of each strip, if the one that crosses it stays as it is."""
        other = stiffness[..., self.crossing]
        if self.load_share is None:
            left = 1 - self.uncracked[..., self.crossing] / other
            return self.uncracked / np.maximum(left, _TINY)
        return (self.uncracked - (1 - self.load_share) * other) / self.load_share


class MinimumThickness(NamedTuple):
    """From which deflection need not be calculated: ACI 318-19 7.3.1, 8.3.1 and 9.3.1."""

    required: Array  # infinite where no rule applies
    provided: Array

    @property
    def met(self) -> Mask:
        return self.required <= self.provided


def deflection_rule(deflection: Values, allowed: Values, name: str = "slab_deflection") -> Rule:
    return Rule(name, deflection, allowed, "m", detailing=False)


def or_by_thickness(rule: Rule, thickness: MinimumThickness) -> Rule:
    """A member passes by its deflection or by its thickness, whichever has the lower ratio."""
    thick = thickness.required * rule.capacity < rule.demand * thickness.provided
    return rule._replace(
        demand=np.where(thick, thickness.required, rule.demand),
        capacity=np.where(thick, thickness.provided, rule.capacity),
    )


def effective_stiffness(
    code: ConcreteCode,
    tee: TeeSection,
    *,
    fc: Array,
    transformed_steel: Array,
    d: Array,
    moment: Array,
    negative: bool,
) -> Array:
    """Ie / Ig: ACI 318-19 24.2.3.5, through `SlabRules.effective_inertia`."""
    cracked = _cracked_inertia(tee, transformed_steel, d, negative=negative)
    cracking = tee.cracking_moment(rupture_modulus(fc), negative=negative)
    return code.slabs.effective_inertia(tee.inertia, cracked, cracking, moment) / tee.inertia


def _cracked_inertia(tee: TeeSection, steel: Array, d: Array, *, negative: bool) -> Array:
    """Icr, where `steel` is n As. The neutral axis lies in the flange, or below it in the web."""
    flange = tee.flange * (not negative)
    in_flange = np.sqrt(steel * (steel + 2 * d)) - steel
    overhangs = (1 - tee.web) * flange
    linear = overhangs + steel
    in_web = np.sqrt(linear**2 + tee.web * (overhangs * flange + 2 * steel * d)) - linear
    axis = np.where(in_flange <= flange, in_flange, in_web / tee.web)
    concrete = (axis**3 - (1 - tee.web) * np.maximum(axis - flange, 0) ** 3) / 3
    return concrete + steel * (d - axis) ** 2


def face_stiffness(section: SlabSection, bars: SlabBars, moment: Array, *, negative: bool) -> Array:
    return effective_stiffness(
        section.code,
        section.tee,
        fc=section.fc,
        transformed_steel=bars.area * section.modular_ratio,
        d=bars.d,
        moment=moment,
        negative=negative,
    )


def span_stiffness(
    section: SlabSection, bars: Faces[SlabBars], moments: Moments, continuous_ends: Array
) -> Array:
    """The weighted mean of the span's and the supports', through `SlabRules.span_stiffness`."""
    return section.rules.span_stiffness(
        face_stiffness(section, bars.bottom, moments.positive, negative=False),
        face_stiffness(section, bars.top, moments.negative, negative=True),
        continuous_ends,
    )


class _Face:
    """The bars of one face, while steel is added to them."""

    def __init__(
        self,
        section: SlabSection,
        options: BarOptions,
        bars: SlabBars,
        moment: Array,
        weight: Array,
    ) -> None:
        self._section, self._options, self._moment = section, options, moment
        self.bars, self.weight = bars, weight  # its weight in the span's mean stiffness
        self.stiffness = face_stiffness(section, bars, moment, negative=options.negative)

    def stiffen(self, stiffness: Array, where: Mask, compression_bars: SlabBars | None) -> None:
        section, moment = self._section, self._moment
        area = steel_for_stiffness(section, self._options, stiffness, moment)
        self._options = options = self._options.with_target(np.where(where, area, 0))
        self.bars = choose_bars(section, options, compression_bars)
        self.stiffness = face_stiffness(section, self.bars, moment, negative=options.negative)


def add_steel_for_deflection(
    section: SlabSection,
    options: Faces[BarOptions],
    bars: Faces[SlabBars],
    moments: Moments,
    continuous_ends: Array,
    deflection: PanelDeflection,
) -> Faces[SlabBars]:
    """In two rounds. The first shares what is lacking between the strips and the faces, and stops
    short of a stiffness that takes much steel. The second makes up for faces that were full."""
    at_supports = section.rules.support_share(continuous_ends)
    bottom = _Face(section, options.bottom, bars.bottom, moments.positive, 1 - at_supports)
    top = _Face(section, options.top, bars.top, moments.negative, at_supports)

    def mean() -> Array:
        return bottom.weight * bottom.stiffness + top.weight * top.stiffness

    for first_round in (True, False):
        stiffness = mean()
        fails = (deflection.ratio(stiffness) > 1) & np.logical_not(deflection.waived)
        target = deflection.required_stiffness(stiffness)
        if first_round:
            target = np.minimum(target, deflection.ratio(np.ones_like(stiffness)))
        for face in (bottom, top):
            required = face.stiffness + (target - mean()) / np.maximum(face.weight, _TINY)
            face.stiffen(
                np.minimum(required, (1 + target) / 2) if first_round else required,
                where=fails & (mean() < target) & (face.weight > 0),
                compression_bars=bottom.bars if face is top else None,
            )
    return Faces(bottom.bars, top.bars)


def steel_for_stiffness(
    section: SlabSection, options: BarOptions, stiffness: Values, moment: Array
) -> Array:
    """The area of each diameter that gives a stiffness: the inverse of `face_stiffness`."""
    cracked = _required_cracked_inertia(section, stiffness, moment, negative=options.negative)
    steel = _transformed_steel(section.tee, cracked, options.beam.d, negative=options.negative)
    return steel / section.modular_ratio


def _required_cracked_inertia(
    section: SlabSection, stiffness: Values, moment: Array, *, negative: bool
) -> Array:
    """By bisection, since each code has its own Ie."""
    tee = section.tee
    cracking = tee.cracking_moment(rupture_modulus(section.fc), negative=negative)
    required = np.minimum(stiffness, 1) * tee.inertia  # an uncracked section needs no steel
    cracked = step = tee.inertia + 0 * moment
    for _ in range(_BISECTIONS):
        step = step / 2
        reached = section.rules.effective_inertia(tee.inertia, cracked - step, cracking, moment)
        cracked = np.where(reached >= required, cracked - step, cracked)
    return cracked


def _transformed_steel(tee: TeeSection, cracked: Array, d: Array, *, negative: bool) -> Array:
    """The n As that gives an Icr, by Newton's method on the neutral axis's depth. Icr is convex in
    that depth, so each step stays on the safe side."""
    flange, overhangs = tee.flange * (not negative), 1 - tee.web
    axis = np.sqrt(3 * cracked / (tee.web * d))
    for _ in range(_NEWTON_STEPS):
        axis = np.minimum(axis, 0.9 * d)
        t = np.minimum(axis, flange)  # the flange's compressed depth
        inertia = tee.web * axis * axis * (3 * d - axis) / 6
        inertia += overhangs * t * (axis * d - (axis + d) * t / 2 + t * t / 3)
        slope = tee.web * axis * (d - axis / 2) + overhangs * t * (d - t / 2)
        axis = axis - (inertia - cracked) / slope
    axis = np.minimum(axis, 0.9 * d)
    t = np.minimum(axis, flange)
    return (tee.web * axis * axis / 2 + overhangs * t * (axis - t / 2)) / (d - axis)
