"""One metre's width of slab: its shape, its materials and its bars."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from optimizer.codes.aci318 import slab_formulas
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import KPA, STEEL_MODULUS, bar_area
from optimizer.codes.base.members import Beam
from optimizer.codes.base.slabs import SlabRules
from optimizer.core.arrays import Array, Values
from optimizer.design.slabs.catalogue import SlabCatalogue, for_thin_bars
from optimizer.model.slab_section import TeeSection
from optimizer.study.floors import Slab

THICKEST_BAR = 0.026


class SlabBars(NamedTuple):
    """The bars of one face, in one direction. Arrays are (candidates, strips)."""

    diameter: Array
    spacing: Array  # in ribs: the ribs' spacing, over the number of bars in each
    d: Array
    moment: Array  # this and the next are of the kind of combination that governs
    strength: Array
    crowding: Array  # above one, they do not fit or would not yield
    strengths: Array  # by kind

    @property
    def area(self) -> Array:
        return bar_area(self.diameter) / self.spacing


@dataclass(frozen=True)
class SlabSection:
    """Its arrays are (candidates, 1)."""

    code: ConcreteCode
    slab: Slab
    thickness: Array
    fc: Array
    modulus: Array
    unit_weight: Array
    # By axis, under a post-tensioned slab: the area of beams below it, in m² a metre of width.
    beam_webs: tuple[Values, Values] = (0.0, 0.0)
    catalogue: SlabCatalogue = field(default_factory=SlabCatalogue)

    @cached_property
    def rules(self) -> SlabRules:
        return self.code.slabs

    # Shape

    @cached_property
    def tee(self) -> TeeSection:
        return TeeSection.of(self.slab, self.thickness)

    @property
    def ribbed(self) -> bool:
        """One way or both: a waffle slab is ribbed too."""
        return self.slab.type != "solid"

    @property
    def rib_gap(self) -> float:
        return self.slab.rib_spacing - self.slab.rib_width

    @property
    def has_joists(self) -> bool:
        """ACI 318-19 9.8.1.4: ribs that are further apart are beams."""
        return self.ribbed and self.rib_gap <= slab_formulas.JOIST_GAP + 1e-9

    @property
    def has_solid_zones(self) -> bool:
        """Whether ribs that lack shear strength are made solid before they take stirrups."""
        return self.has_joists and self.slab.solid_zones

    @property
    def void_volume(self) -> Array:
        """In m³ a m²."""
        return self.slab.void_share * (self.thickness - self.tee.flange)

    def as_solid(self) -> "SlabSection":
        return replace(self, slab=self.slab.model_copy(update={"type": "solid"}))

    def as_beam(self, b: Values, d: Array, bar: Array) -> Beam:
        """The rectangle to which the code's rules for beams apply."""
        return Beam(*np.broadcast_arrays(b, self.thickness, d, self.fc, bar, 0.0))

    # Concrete

    @property
    def weight(self) -> Array:
        return self.unit_weight * (self.thickness - self.void_volume)

    @property
    def fill_weight(self) -> Array:
        """What filling the voids adds to `weight`."""
        return self.unit_weight * self.void_volume

    @property
    def rigidity(self) -> Array:
        """Ec Ig"""
        return KPA * self.modulus * self.tee.inertia

    @property
    def modular_ratio(self) -> Array:
        return STEEL_MODULUS / self.modulus

    # Steel

    @cached_property
    def offered_diameters(self) -> Array:
        steel = self.code.steel
        usual = np.r_[self.catalogue.bars, steel.hoops, steel.bars[steel.bars < THICKEST_BAR]]
        return np.unique(self.slab.bars or usual)

    @cached_property
    def diameters(self) -> Array:
        """The offered ones that the code allows, unless that leaves none."""
        offered = self.offered_diameters
        allowed = offered[offered >= self.rules.least_bar - 1e-9]
        return allowed if len(allowed) else offered

    @cached_property
    def _thin_bar_code(self) -> ConcreteCode:
        return for_thin_bars(self.code)

    def by_grade(self, bar: Array, rule: Callable[[ConcreteCode], Values]) -> Array:
        """Applies a rule with the grade of steel of which each bar is made."""
        if self._thin_bar_code is self.code:
            return np.asarray(rule(self.code))
        thin = bar < 0.98 * self.code.steel.bars[0]  # a size may be written to the millimetre
        return np.where(thin, rule(self._thin_bar_code), rule(self.code))

    def yield_ratio(self, bar: Array) -> Array:
        """Each bar's fy, over that of the main bars."""
        return self.by_grade(bar, lambda code: code.steel.fy / self.code.steel.fy)

    def equivalent_area(self, bars: SlabBars) -> Array:
        """The area of main bars that is as strong."""
        return bars.area * self.yield_ratio(bars.diameter)
