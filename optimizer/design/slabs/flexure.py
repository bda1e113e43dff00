"""Chooses the bars of one face of a slab for its moments. Arrays are (candidates, strips)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import KPA, STEEL_MODULUS, bar_area
from optimizer.codes.base.members import Beam, Rule
from optimizer.codes.base.strength_design import CRUSHING_STRAIN
from optimizer.core.arrays import Array, Mask, Values, round_down
from optimizer.design.hoops import SPACING_STEP
from optimizer.design.slabs.detailing import CLOSEST_BARS, closest_spacing, spacing_for
from optimizer.design.slabs.governing import STATIC, STRENGTH_KINDS, governing
from optimizer.design.slabs.section import SlabBars, SlabSection
from optimizer.design.slabs.strips import Faces

DEEPEST_AXIS = 0.35  # the neutral axis's depth over d, in a tension-controlled section
OUTER_BAR = 0.012  # the least diameter on which the inner layer is taken to lie
MARGIN = 1.1  # on added steel, since thicker bars lose depth
EDGE_MOMENT = 0.6  # at a discontinuous end, of the positive moment: as 1/24 is of 1/14


class TendonForce(NamedTuple):
    """Aps fps: what tendons add to a section's strength."""

    force: Values = 0.0
    depth: Values = 0.0  # dp


NO_TENDONS = TendonForce()


class BarOptions(NamedTuple):
    """The bars that one face might have. Its arrays have a first axis over the diameters."""

    negative: bool
    beam: Beam
    moments: Array  # by kind, and the same for every diameter
    widest_spacing: Array  # that strength and detailing allow
    maximum_area: Array  # that would yield, without compression steel
    tendon_area: Array  # as bars of the same force
    lever_loss: Array  # the moment that tendons lose by lying less deep than the bars
    target_area: Values = 0.0  # asked for by shear or deflection, and provided as far as it fits

    def with_target(self, area: Values) -> "BarOptions":
        return self._replace(target_area=np.maximum(self.target_area, area))


def bar_options(
    section: SlabSection,
    moments: Array,
    *,
    negative: bool,
    inner_layer: Mask | bool = False,
    short_span: Mask | bool = True,
    minimum_area: Values | None = None,
    tendons: TendonForce = NO_TENDONS,
    web: Values | None = None,
) -> BarOptions:
    """The spacing of each diameter, for factored moments by kind: ACI 318-19 7.5.1.1 and 8.5.1.1,
    through `ConcreteCode.beam_steel`, and the limits of `SlabRules.bar_spacing`.

    `minimum_area`, of the main bars' steel, replaces the code's. `web` is the share of the width
    that is solid under negative moment, if it is not the ribs'.
    """
    tee, bar = section.tee, section.diameters[:, None, None]
    d = _effective_depth(section, bar, inner_layer) + np.zeros_like(moments[STATIC])
    beam = section.as_beam((tee.web if web is None else web) if negative else 1.0, d, bar)
    fy = section.code.steel.fy * section.yield_ratio(bar)
    lever_loss = tendons.force * np.maximum(d - tendons.depth, 0)

    def required_area(code: ConcreteCode) -> Array:
        area = code.beam_steel(beam, np.maximum(moments[:, None], 0) + lever_loss)
        minimum = _minimum_area(section, code, d, bar, minimum_area)
        return np.maximum(area - tendons.force / (KPA * code.steel.fy), minimum)

    widest = spacing_for(section, bar, section.by_grade(bar, required_area))
    if not section.ribbed:
        allowed = section.rules.bar_spacing(section.thickness, section.slab.cover, short_span)
        widest = np.minimum(widest, round_down(allowed, SPACING_STEP))
    return BarOptions(
        negative=negative,
        beam=beam,
        moments=moments,
        widest_spacing=widest,
        maximum_area=_maximum_area(section, beam, bar, fy, negative=negative),
        tendon_area=tendons.force / (KPA * fy),
        lever_loss=lever_loss,
    )


def _effective_depth(section: SlabSection, bar: Array, inner_layer: Mask | bool) -> Array:
    outer = section.thickness - section.slab.cover - bar / 2
    return np.maximum(outer - inner_layer * np.maximum(bar, OUTER_BAR), 0.01)


def _minimum_area(
    section: SlabSection, code: ConcreteCode, d: Array, bar: Array, given: Values | None
) -> Values:
    """Of `code`'s steel: `ConcreteCode.slab_steel_ratio`, or in ribs the minimum for beams."""
    if given is not None:
        return given * section.code.steel.fy / code.steel.fy
    if section.ribbed:
        minimum, _ = code.beam_steel_limits(section.as_beam(section.tee.web, d, bar))
        return minimum
    return code.slab_steel_ratio() * section.thickness


def _maximum_area(
    section: SlabSection, beam: Beam, bar: Array, fy: Array, *, negative: bool
) -> Array:
    """ACI 318-19 7.3.3.1 and 8.3.3.1, through `ConcreteCode.most_slab_steel`."""
    maximum = section.by_grade(bar, lambda code: code.most_slab_steel(beam))
    if section.ribbed and not negative:  # the compression block must stay in the topping
        return np.minimum(maximum, 0.85 * section.fc * section.tee.flange / fy)
    return maximum


def choose_bars(
    section: SlabSection, options: BarOptions, compression_bars: SlabBars | None = None
) -> SlabBars:
    """The lightest bars that fit and provide the target area, or else those that come nearest."""
    spacing, crowding = _spacing_and_crowding(section, options, compression_bars)
    area, target = bar_area(options.beam.bar) / spacing, options.target_area
    rank = np.where(target > area, 2 - area / np.maximum(target, area), area)
    best = np.argmin(np.where(crowding > 1 + 1e-9, 2 + crowding, rank), axis=0)[None]

    def chosen(values: Array) -> Array:
        return np.take_along_axis(np.broadcast_to(values, area.shape), best, axis=0)[0]

    beam = Beam(*map(chosen, options.beam))
    strengths = design_strengths(section, beam, chosen(area + options.tendon_area))
    strengths = strengths - chosen(options.lever_loss)
    moment, strength = governing(options.moments, strengths)
    return SlabBars(
        diameter=beam.bar,
        spacing=chosen(spacing),
        d=beam.d,
        moment=moment,
        strength=strength,
        crowding=chosen(crowding),
        strengths=strengths,
    )


def choose_both_faces(section: SlabSection, options: Faces[BarOptions]) -> Faces[SlabBars]:
    """The bottom bars run through the supports, where they are compression steel."""
    bottom = choose_bars(section, options.bottom)
    return Faces(bottom, choose_bars(section, options.top, compression_bars=bottom))


def _spacing_and_crowding(
    section: SlabSection, options: BarOptions, compression_bars: SlabBars | None
) -> tuple[Array, Array]:
    """Of each diameter. See `SlabBars.crowding`."""
    bar, maximum, thinnest = options.beam.bar, options.maximum_area, section.rules.least_bar
    if compression_bars:
        offset = compression_offset(section, section.thickness - compression_bars.d, options.beam.d)
        maximum = maximum + section.equivalent_area(compression_bars) * offset
    closest = closest_spacing(section, bar, top=options.negative)
    at_maximum = spacing_for(section, bar, maximum - options.tendon_area, at_most=True)
    for_target = spacing_for(section, bar, options.target_area)
    spacing = np.minimum(
        options.widest_spacing, np.maximum(for_target, np.maximum(closest, at_maximum))
    )
    crowding = np.maximum(
        (closest if section.ribbed else CLOSEST_BARS) / spacing,
        (bar_area(bar) / spacing + options.tendon_area) / maximum,
    )
    return spacing, np.where(bar < thinnest - 1e-9, thinnest / bar, crowding)


def design_strengths(section: SlabSection, beam: Beam, area: Array) -> Array:
    """φMn by kind, through `ConcreteCode.beam_moment`."""
    return section.by_grade(
        beam.bar, lambda code: np.stack([code.beam_moment(beam, area, k) for k in STRENGTH_KINDS])
    )


def compression_offset(section: SlabSection, d_prime: Array, d: Array) -> Array:
    """What a unit area of compression steel, at the depth d', adds to the maximum tension steel."""
    fy, strain = section.code.steel.fy, CRUSHING_STRAIN * (1 - d_prime / (DEEPEST_AXIS * d))
    return np.maximum(np.minimum(STEEL_MODULUS * strain, fy) - 0.85 * section.fc, 0) / fy


def add_compression_steel(section: SlabSection, options: Faces[BarOptions]) -> Faces[BarOptions]:
    """Asks for more bottom bars in ribs whose top bars would not yield."""
    bottom, top = choose_both_faces(section, options)
    excess = (top.area + options.top.tendon_area.max(axis=0)) * (1 - 1 / top.crowding)
    offset = compression_offset(section, section.thickness - options.bottom.beam.d, top.d)
    offset = offset * section.yield_ratio(options.bottom.beam.bar)
    area = np.where(offset > 0, bottom.area + MARGIN * excess / np.maximum(offset, 1e-9), 0)
    return Faces(options.bottom.with_target(area * (top.crowding > 1 + 1e-9)), options.top)


def flexure_rules(layers: Sequence[SlabBars]) -> list[Rule]:
    """`slab_flexure` and `slab_steel`, for the worst of a strip's layers of bars."""
    moments = np.stack([bars.moment for bars in layers])
    strengths = np.stack([bars.strength for bars in layers])
    worst = np.argmax(moments / np.maximum(strengths, 1e-9), axis=0)[None]
    moment, strength = (np.take_along_axis(v, worst, axis=0)[0] for v in (moments, strengths))
    return [
        Rule("slab_flexure", moment, strength, "kN*m/m"),
        Rule("slab_steel", np.maximum.reduce([bars.crowding for bars in layers]), 1.0, ""),
    ]
