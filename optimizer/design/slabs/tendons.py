"""Chooses unbonded tendons by load balancing.

Along each axis one force runs through the whole floor. It lies at the top over continuous supports
and at the centroid at the edges, and each span's drape is set to lift the same load. Near its
anchors the slab alone bears that force; further in, the beams that run beside it take their share.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from optimizer.codes.aci318 import prestress
from optimizer.codes.base.materials import KPA
from optimizer.codes.base.members import Rule
from optimizer.core.arrays import Array, floats, round_down, round_up
from optimizer.design.slabs.actions import Actions, Strips
from optimizer.design.slabs.section import Pull, Section
from optimizer.study.floors import Tendons

BALANCES = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0)  # of the slab's weight
TAILS = 1.5  # m of strand beyond the anchors


class Prestress(NamedTuple):
    """(candidates, strips); pairs are in the span and over the supports."""

    spacing: Array  # of the strands
    area: Array
    stress: Array  # after all losses
    balanced: Array  # the load that is lifted
    drape: Array
    secondary: Array  # pair: the moment that the supports' restraint adds to the loads'
    pulls: tuple[Pull, Pull]
    tension: Array  # in the span in service, at the bottom
    compression: Array  # at the top
    rules: list[Rule]


def tension(section: Section, tendons: Tendons, strips: Strips, actions: Actions) -> Prestress:
    """The fewest strands that keep the stresses and the deflection within their limits."""
    tee, strand = section.tee, prestress.strand_area(tendons.strand)
    gross = tee.area + np.where(strips.axis, section.stems[1], section.stems[0])
    inset = section.slab.cover + tendons.strand * (1 + strips.inner)
    above = np.maximum(tee.centroid - section.slab.cover - tendons.strand, 0) * (strips.ends > 0)
    rise = above * strips.ends / 2
    deepest = np.maximum(tee.h - tee.centroid - inset + rise, 1e-3)

    # From here on, a first axis runs over the loads that might be balanced. Beside beams, each is
    # also tried with a shallower drape and the force that makes up for their share.
    balances = [tendons.balance] if tendons.balance else BALANCES
    options = floats(product((0, 1) if np.ndim(section.stems[0]) else (0,), balances))
    made_up, balance = options.T[..., None, None]
    balanced = balance * section.weight
    needed = _along_axes(
        strips, prestress.balancing_force(balanced * strips.share, strips.span, deepest)
    )
    needed = needed * (1 + made_up * (gross / tee.area - 1))
    needed = np.maximum(needed, KPA * prestress.LEAST_PRECOMPRESSION * gross)
    anchored, stress = _stresses(section, tendons, strips, deepest, needed / (KPA * tee.area))
    spacing = _spacing(section, KPA * stress * strand / needed)
    force = KPA * stress * strand / spacing
    drape = balanced * strips.share * strips.span**2 / (8 * force)

    early, lift = anchored / stress, balanced * actions.unit[:, None]
    at_transfer = _extremes(section, gross, early * force, *(actions.own[:, None] - early * lift))
    net = actions.service[:, None] - lift
    in_service = _extremes(section, gross, force, *net)
    dead, live, unit = actions.deflections
    net_dead = dead - balanced * unit
    # The worse of the sag with the live load, and the camber without it.
    sag = np.maximum(*(section.rules.deflection(net_dead, load) for load in (live, 0.0)))
    rules = [
        _stress_rule(
            "slab_transfer_stress",
            at_transfer,
            prestress.transfer_limits(tendons.transfer * section.fc),
        ),
        _stress_rule("slab_service_stress", in_service, prestress.service_limits(section.fc)),
        Rule(
            "slab_precompression",
            force / (KPA * gross),
            prestress.MOST_PRECOMPRESSION,
            "MPa",
            False,
        ),
        Rule("slab_deflection", sag, actions.allowed, "m", False),
    ]
    excess = np.maximum.reduce([np.divide(r.demand, r.capacity).max(axis=-1) for r in rules]) - 1
    # Of equal strands, the deeper drape leaves less to the bars.
    weight = (strips.area / spacing).sum(axis=-1) - 1e-6 * balanced[..., 0]
    best = np.argmin(np.where(excess > 0, 1e9 * (1 + excess), weight), axis=0)[None, :, None]

    def chosen(values: Array | float) -> Array:
        return np.take_along_axis(np.broadcast_to(values, force.shape), best, axis=0)[0]

    area, offsets = strand / chosen(spacing), (chosen(drape) - rise, above)
    depths = tee.centroid + offsets[0], tee.h - tee.centroid + offsets[1]
    positive, negative = (
        Pull(
            KPA
            * area
            * prestress.ultimate_stress(
                chosen(stress),
                tendons.strength,
                section.fc,
                area / (width * depth),
                strips.span / tee.h,
            ),
            depth,
        )
        for width, depth in zip((1.0, tee.web), depths, strict=True)
    )
    bending, mean = chosen(net[0]) / (KPA * tee.inertia), chosen(force) / (KPA * gross)
    return Prestress(
        chosen(spacing),
        area,
        chosen(stress),
        chosen(balanced),
        chosen(drape),
        np.stack([chosen(force * offset - lift[n]) for n, offset in enumerate(offsets)]),
        (positive, negative),
        bending * (tee.h - tee.centroid) - mean,
        bending * tee.centroid + mean,
        [
            rule._replace(demand=chosen(rule.demand), capacity=chosen(rule.capacity))
            for rule in rules
        ],
    )


def strand_volume(strips: Strips, found: Prestress) -> Array:
    return found.area * strips.area * (1 + TAILS / np.take(strips.extent, strips.axis))


def _along_axes(strips: Strips, values: Array) -> Array:
    """The largest of the strips that run the same way."""
    x, y = (np.where(strips.axis == axis, values, 0).max(axis=-1, keepdims=True) for axis in (0, 1))
    return np.where(strips.axis, y, x)


def _stresses(
    section: Section, tendons: Tendons, strips: Strips, drape: Array, precompression: Array
) -> tuple[Array, Array]:
    """In the strands once anchored, and after all losses."""
    if tendons.losses:
        anchored = np.full_like(precompression, prestress.AT_ANCHOR * tendons.strength)
        return anchored, anchored - tendons.losses
    turn = _along_axes(strips, 16 * drape / strips.span**2)  # down in the span, back over supports
    x, y = (prestress.anchored_stress(tendons.strength, length, turn) for length in strips.extent)
    anchored, tee = np.where(strips.axis, y, x), section.tee
    surface = 2 + 2 * (tee.h - tee.flange) / section.slab.rib_spacing
    early = section.modulus * np.sqrt(tendons.transfer)
    lost = prestress.later_losses(precompression, section.modulus, early, tee.area / surface)
    return anchored, np.maximum(anchored - lost, 1.0)


def _spacing(section: Section, widest: Array) -> Array:
    if section.ribbed:
        return section.slab.rib_spacing / round_up(section.slab.rib_spacing / widest)
    return np.maximum(
        round_down(np.minimum(widest, np.minimum(8 * section.thickness, 1.5)), 0.01), 0.01
    )


def _extremes(
    section: Section, gross: Array, force: Array, positive: Array, negative: Array
) -> tuple[Array, Array]:
    """The largest tension and compression, at either face, in the span or over the supports."""
    tee = section.tee
    top, bottom = (lever / (KPA * tee.inertia) for lever in (tee.centroid, tee.h - tee.centroid))
    down, up = np.maximum(positive, -negative), np.maximum(-positive, negative)
    return (
        np.maximum(down * bottom, up * top) - force / (KPA * gross),
        np.maximum(down * top, up * bottom) + force / (KPA * tee.area),
    )


def _stress_rule(name: str, stresses: tuple[Array, Array], limits: tuple[Array, Array]) -> Rule:
    cracks = stresses[0] * limits[1] > stresses[1] * limits[0]
    return Rule(name, np.where(cracks, *stresses), np.where(cracks, *limits), "MPa", False)
