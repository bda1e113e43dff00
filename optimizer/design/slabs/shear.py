"""One-way shear, and the stirrups of ribs and secondary beams. Punching is in `flat/`.

Arrays are (candidates, strips), and `shears` are factored and by kind. `tension_area` is the
flexural steel on which the concrete's strength may depend.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import bar_area
from optimizer.codes.base.members import Beam, HoopLimits, Rule, ShearDemand
from optimizer.core.arrays import Array
from optimizer.design.hoops import HoopRequirement, HoopZone, choose_hoops, worst_shear
from optimizer.design.slabs.flexure import MARGIN
from optimizer.design.slabs.governing import SEISMIC, STATIC, STRENGTH_KINDS, governing
from optimizer.design.slabs.section import SlabBars, SlabSection

TWO_LEG_WIDTH = 0.15  # a narrower rib has stirrups of one leg
STIRRUP_DIAMETERS = 3  # how many of the thinnest bars are tried in a rib


class ShearDesign(NamedTuple):
    shear: Array
    strength: Array
    stirrup: Array  # diameter; 0 where there are none
    spacing: Array
    steel_volume: Array  # in a metre of beam, or as a mean in a m² of slab


def concrete_shear(section: SlabSection, bars: SlabBars, tension_area: Array) -> Array:
    """φVc by kind: ACI 318-19 22.5.5.1, through `ConcreteCode.one_way_shear`, and in joists
    9.8.1.5."""
    web = section.tee.web
    strip, ratio = section.as_beam(web, bars.d, bars.diameter), tension_area / (web * bars.d)
    strengths = np.stack([section.code.one_way_shear(strip, ratio, k) for k in STRENGTH_KINDS])
    if not section.ribbed:
        return strengths
    # Ribs that count as beams need stirrups from half their strength.
    return strengths * (section.rules.joist_shear if section.has_joists else 0.5)


def tension_steel_for_shear(
    section: SlabSection, shears: Array, bars: SlabBars, tension_area: Array
) -> Array:
    """The area with which the concrete resists the shears: 0 if `tension_area` is enough, or if
    more would not help. Vc grows at least as its cube root, or not at all."""
    strengths = concrete_shear(section, bars, tension_area)
    shear, strength = governing(shears, strengths)
    area = MARGIN * tension_area * (shear / strength) ** 3
    helps = concrete_shear(section, bars, area)[STATIC] > strengths[STATIC]
    return np.where((shear > strength) & helps, area, 0)


def design_shear(
    section: SlabSection, shears: Array, bars: SlabBars, tension_area: Array
) -> ShearDesign:
    """Only ribs get stirrups, and only as far along as the shear needs them."""
    shear, concrete = governing(shears, concrete_shear(section, bars, tension_area))
    if not section.ribbed:
        none = 0 * shear
        return ShearDesign(shear, concrete, stirrup=none, spacing=none, steel_volume=none)
    width = section.slab.rib_spacing
    rib = design_stirrups(
        section.code,
        section.as_beam(section.slab.rib_width, bars.d, bars.diameter),
        shears=shears * width,
        moment=bars.moment * width,
        diameters=section.diameters[:STIRRUP_DIAMETERS],
    )
    required = shear > concrete
    share_of_span = np.minimum(1.1 - concrete / np.maximum(shear, concrete), 1)
    return ShearDesign(
        shear=np.where(required, rib.shear / width, shear),
        strength=np.where(required, rib.strength / width, concrete),
        stirrup=rib.stirrup * required,
        spacing=rib.spacing * required,
        steel_volume=rib.steel_volume / width * required * share_of_span,
    )


def design_stirrups(
    code: ConcreteCode, beam: Beam, *, shears: Array, moment: Array, diameters: Array
) -> ShearDesign:
    """In a rib or a secondary beam, which has no hinges: `ConcreteCode.beam_shear`, `beam_hoops`."""
    zero, legs = np.zeros_like(moment), np.where(beam.b < TWO_LEG_WIDTH, 1.0, 2.0)
    demand = ShearDemand(shears[STATIC], shears[SEISMIC], zero, zero, zero, moment, moment)
    of_code = code.beam_hoops(beam, hinge=False)
    limits = HoopLimits(np.minimum(of_code.spacing, beam.d / 2), of_code.steel)
    requirement = HoopRequirement(legs, limits, code.beam_shear(beam, demand, hinge=False))
    zones = [HoopZone(zero + 1, [requirement])]
    hoops = choose_hoops(replace(code.steel, hoops=diameters), zones)
    (spacing,), (shear, strength) = hoops.spacings, worst_shear(hoops, zones)
    length = legs * beam.h + (legs - 1) * 2 * beam.b + 0.1
    return ShearDesign(
        shear=shear,
        # Stirrups that cannot be as close as the rules ask count for that much less.
        strength=strength / np.maximum(hoops.crowding, 1),
        stirrup=hoops.diameter,
        spacing=spacing,
        steel_volume=bar_area(hoops.diameter) * length / spacing,
    )


def shear_rule(section: SlabSection, design: ShearDesign) -> Rule:
    return Rule("slab_shear", design.shear, design.strength, "kN/m", detailing=section.ribbed)
