"""Chooses unbonded tendons by load balancing. Arrays are (candidates, strips).

Along each axis one force runs through the whole floor. It lies at the top over continuous supports
and at the centroid at the edges, and each span's drape is set to balance the same load. Near its
anchors the slab alone bears that force; further in, the beams that run beside it take their share.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from optimizer.codes.aci318 import prestress
from optimizer.codes.base.materials import KPA
from optimizer.codes.base.members import Rule
from optimizer.core.arrays import Array, Values, floats, round_down, round_up
from optimizer.design.slabs.deflection import deflection_rule
from optimizer.design.slabs.flexure import TendonForce
from optimizer.design.slabs.governing import governing
from optimizer.design.slabs.section import SlabSection
from optimizer.design.slabs.strips import Faces, Moments, StripForces, Strips
from optimizer.study.floors import Tendons

BALANCES = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0)  # of the slab's weight


class TendonDesign(NamedTuple):
    spacing: Array  # of the strands
    area: Array
    effective_stress: Array  # fse, after all losses
    balanced_load: Array
    drape: Array
    secondary: Moments  # which the supports' restraint adds to those of the loads
    at_ultimate: Faces[TendonForce]
    bottom_tension: Array  # this and the next are in the span, in service
    top_compression: Array
    deflection: Array
    rules: list[Rule]


class _Profile(NamedTuple):
    gross_area: Array  # of the slab and the beams that share its precompression
    support_eccentricity: Array  # above the centroid, at a continuous support
    chord_height: Array  # above the centroid at midspan, of the line between the tendon's ends
    deepest_drape: Array


class _Trials(NamedTuple):
    """Arrays have a first axis over the loads that might be balanced, until one is chosen."""

    balanced_load: Array
    anchored_stress: Array
    effective_stress: Array
    spacing: Array
    force: Array  # effective
    drape: Array


def design_tendons(
    section: SlabSection, tendons: Tendons, strips: Strips, forces: StripForces
) -> TendonDesign:
    """The fewest strands that keep the stresses and the deflection within their limits."""
    profile = _profile(section, tendons, strips)
    trials = _balance_loads(section, tendons, strips, profile)
    rules = [
        _transfer_stresses(section, tendons, forces, profile, trials),
        _service_stresses(section, forces, profile, trials),
        _precompression(profile, trials),
        _deflection(section, forces, trials),
    ]
    chosen, rules = _lightest(strips, trials, rules)
    area = prestress.strand_area(tendons.strand) / chosen.spacing
    eccentricities = Faces(chosen.drape - profile.chord_height, profile.support_eccentricity)
    tension, compression = _midspan_stresses(section, forces, profile, chosen)
    return TendonDesign(
        spacing=chosen.spacing,
        area=area,
        effective_stress=chosen.effective_stress,
        balanced_load=chosen.balanced_load,
        drape=chosen.drape,
        secondary=_secondary_moments(forces, chosen, eccentricities),
        at_ultimate=_ultimate_forces(section, tendons, strips, chosen, area, eccentricities),
        bottom_tension=tension,
        top_compression=compression,
        deflection=np.asarray(rules[-1].demand),
        rules=rules,
    )


def _profile(section: SlabSection, tendons: Tendons, strips: Strips) -> _Profile:
    tee, cover, ends = section.tee, section.slab.cover, strips.continuous_ends
    webs_x, webs_y = section.beam_webs
    inset = cover + tendons.strand * (1 + strips.inner_layer)
    eccentricity = np.maximum(tee.centroid - cover - tendons.strand, 0) * (ends > 0)
    chord_height = eccentricity * ends / 2
    return _Profile(
        gross_area=tee.area + np.where(strips.axis, webs_y, webs_x),
        support_eccentricity=eccentricity,
        chord_height=chord_height,
        deepest_drape=np.maximum(tee.h - tee.centroid - inset + chord_height, 1e-3),
    )


def _balance_loads(
    section: SlabSection, tendons: Tendons, strips: Strips, profile: _Profile
) -> _Trials:
    """The strands for each load, with no less than the precompression of ACI 318-19 8.6.2.1. Beside
    beams, each load is also tried with a force that makes up for their share, and a smaller drape."""
    area, strand = section.tee.area, prestress.strand_area(tendons.strand)
    balances = [tendons.balance] if tendons.balance else BALANCES
    has_beams = any(map(np.ndim, section.beam_webs))
    for_beams, balance = floats(product((0, 1) if has_beams else (0,), balances)).T[..., None, None]
    load = balance * section.weight
    required = prestress.balancing_force(
        load * strips.load_share, strips.span, profile.deepest_drape
    )
    required = _largest_by_axis(strips, required)
    required = required * (1 + for_beams * (profile.gross_area / area - 1))
    required = np.maximum(required, KPA * prestress.LEAST_PRECOMPRESSION * profile.gross_area)
    anchored, effective = _strand_stresses(
        section, tendons, strips, profile.deepest_drape, precompression=required / (KPA * area)
    )
    spacing = _strand_spacing(section, KPA * effective * strand / required)
    force = KPA * effective * strand / spacing
    return _Trials(
        balanced_load=load,
        anchored_stress=anchored,
        effective_stress=effective,
        spacing=spacing,
        force=force,
        drape=load * strips.load_share * strips.span**2 / (8 * force),
    )


def _largest_by_axis(strips: Strips, values: Array) -> Array:
    """The largest of the strips that run the same way."""
    x, y = (np.where(strips.axis == axis, values, 0).max(axis=-1, keepdims=True) for axis in (0, 1))
    return np.where(strips.axis, y, x)


def _strand_stresses(
    section: SlabSection, tendons: Tendons, strips: Strips, drape: Array, precompression: Array
) -> tuple[Array, Array]:
    """Once anchored (ACI 318-19 20.3.2.5.1), and after all losses."""
    if tendons.losses:
        anchored = np.full_like(precompression, prestress.AT_ANCHOR * tendons.strength)
        return anchored, anchored - tendons.losses
    # The change of angle in a metre: down in the span, and back over the supports.
    angle = _largest_by_axis(strips, 16 * drape / strips.span**2)
    x, y = (prestress.anchored_stress(tendons.strength, n, angle) for n in strips.floor_lengths)
    anchored, tee = np.where(strips.axis, y, x), section.tee
    surface = 2 + 2 * (tee.h - tee.flange) / section.slab.rib_spacing
    at_transfer = section.modulus * np.sqrt(tendons.transfer)
    losses = prestress.later_losses(
        precompression, section.modulus, at_transfer, tee.area / surface
    )
    return anchored, np.maximum(anchored - losses, 1.0)


def _strand_spacing(section: SlabSection, widest: Array) -> Array:
    """Whole strands in each rib. In a solid slab, at most eight thicknesses and 1.5 m apart."""
    if section.ribbed:
        return section.slab.rib_spacing / round_up(section.slab.rib_spacing / widest)
    allowed = np.minimum(8 * section.thickness, 1.5)
    return np.maximum(round_down(np.minimum(widest, allowed), 0.01), 0.01)


def _net_moments(moments: Moments, unit: Moments, load: Array, factor: Values = 1.0) -> Moments:
    """Less `factor` times those of the balanced load."""
    return Moments(*(m - factor * (load * one) for m, one in zip(moments, unit, strict=True)))


def _transfer_stresses(
    section: SlabSection, tendons: Tendons, forces: StripForces, profile: _Profile, trials: _Trials
) -> Rule:
    """ACI 318-19 24.5.3, under the slab's weight and before the long-term losses."""
    before_losses = trials.anchored_stress / trials.effective_stress
    net = _net_moments(forces.self_weight, forces.unit, trials.balanced_load, before_losses)
    limits = prestress.transfer_limits(tendons.transfer * section.fc)
    force = before_losses * trials.force
    return _stress_rule("slab_transfer_stress", section, profile, force, net, limits)


def _service_stresses(
    section: SlabSection, forces: StripForces, profile: _Profile, trials: _Trials
) -> Rule:
    """ACI 318-19 8.3.4.1 and 24.5.4, under the whole load."""
    net = _net_moments(forces.service, forces.unit, trials.balanced_load)
    limits = prestress.service_limits(section.fc)
    return _stress_rule("slab_service_stress", section, profile, trials.force, net, limits)


def _stress_rule(
    name: str,
    section: SlabSection,
    profile: _Profile,
    force: Array,
    net: Moments,
    limits: tuple[Array, Array],
) -> Rule:
    """The worse of tension and compression, at either face, in the span or over the supports."""
    tee, (tension_limit, compression_limit) = section.tee, limits
    top, bottom = (lever / (KPA * tee.inertia) for lever in (tee.centroid, tee.h - tee.centroid))
    positive = np.maximum(net.positive, -net.negative)
    negative = np.maximum(-net.positive, net.negative)
    tension = np.maximum(positive * bottom, negative * top) - force / (KPA * profile.gross_area)
    compression = np.maximum(positive * top, negative * bottom) + force / (KPA * tee.area)
    stress, limit = governing((compression, tension), (compression_limit, tension_limit))
    return Rule(name, stress, limit, "MPa", detailing=False)


def _precompression(profile: _Profile, trials: _Trials) -> Rule:
    mean = trials.force / (KPA * profile.gross_area)
    return Rule("slab_precompression", mean, prestress.MOST_PRECOMPRESSION, "MPa", detailing=False)


def _deflection(section: SlabSection, forces: StripForces, trials: _Trials) -> Rule:
    """ACI 318-19 24.2.2: the worse of the deflection with the live load, and the camber without."""
    elastic = forces.deflections
    net_dead = elastic.dead - trials.balanced_load * elastic.unit
    loaded, unloaded = (section.rules.deflection(net_dead, live) for live in (elastic.live, 0.0))
    return deflection_rule(np.maximum(loaded, unloaded), forces.allowed_deflection)


def _lightest(strips: Strips, trials: _Trials, rules: list[Rule]) -> tuple[_Trials, list[Rule]]:
    """The trial with the fewest strands that passes, or else the nearest to passing."""
    excess = np.maximum.reduce([np.divide(r.demand, r.capacity).max(axis=-1) for r in rules]) - 1
    # Of equal strands, the deeper drape leaves less to the bars.
    weight = (strips.area / trials.spacing).sum(axis=-1) - 1e-6 * trials.balanced_load[..., 0]
    best = np.argmin(np.where(excess > 0, 1e9 * (1 + excess), weight), axis=0)[None, :, None]

    def chosen(values: Values) -> Array:
        return np.take_along_axis(np.broadcast_to(values, trials.force.shape), best, axis=0)[0]

    rules = [r._replace(demand=chosen(r.demand), capacity=chosen(r.capacity)) for r in rules]
    return _Trials(*map(chosen, trials)), rules


def _midspan_stresses(
    section: SlabSection, forces: StripForces, profile: _Profile, chosen: _Trials
) -> tuple[Array, Array]:
    """In service: the tension at the bottom, and the compression at the top."""
    tee, net = section.tee, _net_moments(forces.service, forces.unit, chosen.balanced_load)
    gradient, mean = net.positive / (KPA * tee.inertia), chosen.force / (KPA * profile.gross_area)
    return gradient * (tee.h - tee.centroid) - mean, gradient * tee.centroid + mean


def _secondary_moments(
    forces: StripForces, chosen: _Trials, eccentricities: Faces[Array]
) -> Moments:
    """The difference between the primary moments and those of the balanced load."""
    primary = Moments(chosen.force * eccentricities.bottom, chosen.force * eccentricities.top)
    return _net_moments(primary, forces.unit, chosen.balanced_load)


def _ultimate_forces(
    section: SlabSection,
    tendons: Tendons,
    strips: Strips,
    chosen: _Trials,
    area: Array,
    eccentricities: Faces[Array],
) -> Faces[TendonForce]:
    """With fps of ACI 318-19 20.3.2.4.1."""
    tee = section.tee

    def force(width: Values, depth: Array) -> TendonForce:
        ratio, slenderness = area / (width * depth), strips.span / tee.h
        fps = prestress.ultimate_stress(
            chosen.effective_stress, tendons.strength, section.fc, ratio, slenderness
        )
        return TendonForce(KPA * area * fps, depth)

    return Faces(
        bottom=force(1.0, tee.centroid + eccentricities.bottom),
        top=force(tee.web, tee.h - tee.centroid + eccentricities.top),
    )
