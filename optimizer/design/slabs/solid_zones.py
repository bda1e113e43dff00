"""Ribs that are short of shear go solid beside their supports. Arrays are (candidates, strips)."""

from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, Mask, Values, round_down, round_up
from optimizer.design.slabs.reinforcing import Reinforced
from optimizer.design.slabs.section import Bars, Section, Stirrups, nearer

LENGTH_STEP = 0.05


class Support(NamedTuple):
    shears: Array  # by kind, at its face
    loads: Array  # by kind: the rate at which they fall
    critical: Values  # from the face to the section that is checked
    negative: Values  # how far the top bars are sure to be the ones in tension
    longest: Values  # solid zone


class Edges(NamedTuple):
    """Of a panel's strips."""

    held: Support  # the ends that hog
    free: Support
    width: Array
    tapering: Array  # the part of the width over which the shear falls towards the corners

    @property
    def shears(self) -> Array:
        """By kind, at the section that is checked."""
        largest = np.maximum(self.held.shears, self.free.shears)
        return np.maximum(largest - self.held.loads * self.held.critical, 0)


class SolidEnds(NamedTuple):
    stirrups: Stirrups  # where no zone serves
    lengths: Array  # at the held ends, and at the free ones
    widths: Array
    bottom_steel: Values  # that would keep the zones within the hogging


class SolidZone(NamedTuple):
    length: Array  # from the face; 0 where the ribs need none
    shear: Array  # in the ribs or in the zone, whichever is nearer to its strength
    strength: Array
    serves: Mask  # otherwise the ribs take stirrups

    def instead_of(self, stirrups: Stirrups) -> Stirrups:
        return Stirrups(
            stirrups.diameter * ~self.serves,
            stirrups.spacing * ~self.serves,
            stirrups.volume * ~self.serves,
            np.where(self.serves, self.shear, stirrups.shear),
            np.where(self.serves, self.strength, stirrups.strength),
        )


def solid_zone(
    section: Section, support: Support, near: Bars, areas: tuple[Array, Array], factor: Values
) -> SolidZone:
    """`areas` are in tension beside the support, and further out. `factor` is the dead load's."""
    shears, loads = support.shears, support.loads
    strengths = [section.concrete_shear(near, area) for area in areas]
    reaches = [((shears - strength) / loads).max(axis=0) for strength in strengths]
    far = reaches[1] > support.negative
    reach = np.where(far, reaches[1], reaches[0])
    length = LENGTH_STEP * np.where(reach > support.critical, round_up(reach / LENGTH_STEP), 0)

    # The ribs start within the span, so they get no help from the support.
    in_ribs = shears - loads * np.maximum(length, support.critical)
    in_zone = shears - loads * support.critical + factor * section.hollow_weight * length
    demands = np.maximum(np.concatenate([in_ribs, in_zone * (length > 0)]), 0)
    solid = section.solid(section.thickness).concrete_shear(near, areas[0])
    capacities = np.concatenate([np.where(far, *strengths[::-1]), solid])
    worst = np.argmax(demands / capacities, axis=0)[None]
    shear, strength = (np.take_along_axis(v, worst, axis=0)[0] for v in (demands, capacities))
    serves = (length <= support.longest) & (shear <= strength * (1 + 1e-9))
    return SolidZone(length, shear, strength, serves)


def solid_ends(section: Section, edges: Edges, found: Reinforced, factor: Values) -> SolidEnds:
    if not section.goes_solid:
        none = np.zeros_like(edges.held.loads)
        return SolidEnds(found.stirrups, none, none, 0.0)
    strands = found.prestress.area if found.prestress else 0.0
    top, bottom = found.top.area + strands, found.bottom.area + strands
    either = np.minimum(top, bottom)
    held = solid_zone(section, edges.held, found.top, (top, either), factor)
    free = solid_zone(section, edges.free, found.bottom, (bottom, bottom), factor)
    worse = nearer(np.stack([held.shear, free.shear]), np.stack([held.strength, free.strength]))
    both = SolidZone(np.stack([held.length, free.length]), *worse, held.serves & free.serves)
    heaviest = found.top._replace(moment=np.maximum(found.top.moment, found.bottom.moment))
    stirrups = both.instead_of(section.shear(edges.shears, heaviest, either))

    # Towards a two-way panel's corners the shear falls away, and stays within an ellipse.
    lengths, peaks = both.length * both.serves, np.stack([edges.held.shears, edges.free.shears])
    left = (1 - edges.held.loads * lengths[:, None] / np.maximum(peaks, 1e-9)).min(axis=1)
    spared = edges.tapering * (1 - np.sqrt(1 - np.maximum(left, 0) ** 2))
    widths = np.maximum(edges.width - round_down(spared, LENGTH_STEP), edges.width / 2)

    beyond = edges.held.shears - edges.held.loads * edges.held.negative
    wanted = np.minimum(section.steel_for_shear(beyond, found.top, either), top) - strands
    return SolidEnds(stirrups, lengths, widths * (lengths > 0), wanted)
