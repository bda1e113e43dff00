"""Reinforces strips of slab, with or without tendons. Arrays are (candidates, strips)."""

from typing import NamedTuple

import numpy as np

from optimizer.codes.aci318 import prestress
from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.codes.base.members import Rule
from optimizer.core.arrays import Array, Mask, Values
from optimizer.design.slabs.actions import Actions, Strips
from optimizer.design.slabs.section import MARGIN, Bars, Layer, Pull, Section, Stirrups
from optimizer.design.slabs.stiffening import Sag, stiffen
from optimizer.design.slabs.tendons import Prestress, strand_volume, tension


class Columned(NamedTuple):
    """What differs in a flat slab."""

    web: Values  # the share of the width that is solid at the supports
    bonded_top: Array  # the least, with tendons
    bonded_bottom: Array


class Reinforced(NamedTuple):
    bottom: Bars
    top: Bars
    stirrups: Stirrups
    mesh: Bars
    prestress: Prestress | None
    stiffness: Array  # Ie / Ig
    rules: list[Rule]  # besides `strength_rules`; with tendons, deflection is among them

    def schedule(self, section: Section) -> dict[str, Array]:
        values = {"thickness": section.thickness}
        for name, bars in (("bottom", self.bottom), ("top", self.top)):
            values |= bar_values(section, name, bars)
        if section.ribbed:
            values |= {"hoop": self.stirrups.diameter, "hoop_spacing": self.stirrups.spacing}
            values |= {"mesh_bar": self.mesh.diameter, "mesh_spacing": self.mesh.spacing}
        if self.prestress:
            values |= {
                "strand_spacing": self.prestress.spacing,
                "drape": self.prestress.drape,
                "strand_stress": self.prestress.stress,
                "balanced_load": self.prestress.balanced,
            }
        return values

    def strands(self, strips: Strips) -> Values:
        """Their volume in each."""
        return strand_volume(strips, self.prestress) if self.prestress else 0.0


def bar_values(section: Section, name: str, bars: Bars) -> dict[str, Array]:
    if section.ribbed:
        return {
            f"{name}_bar": bars.diameter,
            f"{name}_per_rib": section.slab.rib_spacing / bars.spacing,
        }
    return {f"{name}_bar": bars.diameter, f"{name}_spacing": bars.spacing}


def reinforce(
    section: Section,
    strips: Strips,
    actions: Actions,
    flat: Columned | None = None,
    sag: Sag | None = None,
    bottom_steel: Values = 0.0,
) -> Reinforced:
    """With a `sag`, a slab without tendons takes the bars that its deflection needs, if they fit.
    So it does the `bottom_steel`."""
    slab = section.slab
    found = tension(section, slab.tendons, strips, actions) if slab.tendons else None
    moments = actions.ultimate + (found.secondary[:, None] if found else 0.0)
    least = _bonded(section, found, flat) if found else (None, None)
    pulls = found.pulls if found else (Pull(), Pull())
    below, above = (
        section.layer(
            moments[n],
            negative=bool(n),
            inner=strips.inner,
            short=strips.short,
            least=least[n],
            pull=pulls[n],
            web=flat.web if flat else None,
        )
        for n in (0, 1)
    )
    # A span's free end has only its bottom bars in tension.
    held, strands = (strips.ends == 2) | (flat is not None), found.area if found else 0.0
    below, above = _topped_up(
        section, (below.wanting(bottom_steel), above), actions.shears, held, strands
    )
    bottom = section.choose(below)
    top = section.choose(above, bottom)
    if sag and not found:
        bottom, top = stiffen(
            section, (below, above), (bottom, top), actions.service, strips.ends, sag
        )
    area = np.where(held, top.area, np.minimum(top.area, bottom.area)) + strands
    stirrups = section.shear(
        actions.shears, top._replace(moment=np.maximum(top.moment, bottom.moment)), area
    )
    mesh = section.mesh(actions.load)
    rules = rib_rules(section, mesh)
    if found:  # the stress limits keep it uncracked
        return Reinforced(
            bottom, top, stirrups, mesh, found, np.ones_like(area), rules + found.rules
        )
    stiffness = section.rules.span_stiffness(
        section.stiffness(bottom, actions.service[0], negative=False),
        section.stiffness(top, actions.service[1], negative=True),
        strips.ends,
    )
    return Reinforced(bottom, top, stirrups, mesh, None, stiffness, rules)


def _topped_up(
    section: Section, layers: tuple[Layer, Layer], shears: Array, held: Mask, strands: Values
) -> tuple[Layer, Layer]:
    """Bars beyond the moments' need, where they let a slab pass: compression steel under crowded
    ribs, and the tension steel on which a solid slab's shear strength may rest."""
    below, above = layers
    bottom = section.choose(below)
    top = section.choose(above, bottom)
    if section.ribbed:
        excess = (top.area + above.tendons.max(axis=0)) * (1 - 1 / top.crowding)
        allows = section.balancing(section.thickness - below.beam.d, top.d)
        allows = allows * section.yield_share(below.beam.bar)
        pressed = np.where(allows > 0, bottom.area + MARGIN * excess / np.maximum(allows, 1e-9), 0)
        return below.wanting(pressed * (top.crowding > 1 + 1e-9)), above
    area = np.where(held, top.area, np.minimum(top.area, bottom.area)) + strands
    wanted = section.steel_for_shear(shears, top, area) - strands
    return below.wanting(wanted * ~held), above.wanting(wanted)


def strength_rules(section: Section, layers: tuple[Bars, ...], stirrups: Stirrups) -> list[Rule]:
    moments, strengths = (
        np.stack([getattr(b, key) for b in layers]) for key in ("moment", "strength")
    )
    worst = np.argmax(moments / np.maximum(strengths, 1e-9), axis=0)[None]
    moment, strength = (np.take_along_axis(v, worst, axis=0)[0] for v in (moments, strengths))
    least = section.rules.least_thickness
    return [
        *([Rule("slab_thickness", least, section.thickness)] if least else []),
        Rule("slab_flexure", moment, strength, "kN*m/m"),
        Rule("slab_steel", np.maximum.reduce([bars.crowding for bars in layers]), 1.0, ""),
        Rule("slab_shear", stirrups.shear, stirrups.strength, "kN/m", detailing=section.ribbed),
    ]


def rib_rules(section: Section, mesh: Bars) -> list[Rule]:
    if not section.ribbed:
        return []
    slab, tee = section.slab, section.tee
    shape = floors.rib_proportions(slab.rib_width, section.gap, slab.topping, tee.h - tee.flange)
    return [Rule("slab_ribs", np.maximum(shape, mesh.crowding), 1.0, "")]


def _bonded(section: Section, found: Prestress, flat: Columned | None) -> tuple[Array, Array]:
    """The least bars beside tendons: at the bottom, and at the top."""
    tee = section.tee
    in_span = tee.web * prestress.bonded_in_span(
        found.tension, found.compression, tee.h, section.fc, section.code.steel.fy
    )
    if flat:
        return np.maximum(in_span, flat.bonded_bottom), flat.bonded_top
    below = tee.web * (tee.h - tee.centroid) + (1 - tee.web) * np.maximum(
        tee.flange - tee.centroid, 0
    )
    return np.maximum(in_span, prestress.bonded_on_beams(below)), prestress.bonded_on_beams(
        tee.area - below
    )


def thick_or_stiff(deflection: Rule, least: Array, thickness: Array) -> Rule:
    """A member passes by its thickness or by its deflection, whichever it does better by."""
    thick = least * deflection.capacity < deflection.demand * thickness
    demand, capacity = (
        np.where(thick, least, deflection.demand),
        np.where(thick, thickness, deflection.capacity),
    )
    return Rule(deflection.name, demand, capacity, "m", detailing=False)
