"""What a concrete code provides to the member design.

Lengths are in m, areas in m², forces in kN and stresses in MPa. Arrays broadcast together, and
those "by kind" have a first axis of two: without the earthquake, then with it.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from optimizer.codes.base.materials import Steel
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
from optimizer.core.arrays import Array, Mask, Values
from optimizer.core.checks import Clause
from optimizer.core.combinations import Combinations, Directions

if TYPE_CHECKING:
    from optimizer.codes.base.walls import WallCode

CLEAR_GAP = 0.025  # between bars and between layers, for 19 mm aggregate


class ConcreteCode(ABC):
    title: ClassVar[str]
    # The clause of each check by name: those that design/ makes, and this code's own rules.
    clauses: ClassVar[Mapping[str, Clause]]
    # Whether a column's design strength without the earthquake differs from that with it.
    two_strengths: ClassVar[bool] = False
    # Whether columns must outdo their beams, and a wall's shear follows its strength in bending.
    capacity_design: ClassVar[bool] = True
    # Whether columns that do not outdo their beams may be confined over their height instead.
    confines_weak_columns: ClassVar[bool] = False
    # Whether beams limit a column's nominal sway shear at its foot, as they do at its head.
    beams_limit_foot: ClassVar[bool] = True
    # Whether slab bars add to a beam's own strength at collapse, and so to its shear.
    slab_bars_in_beams: ClassVar[bool] = True
    cracking_margin: ClassVar[float] = (
        0.0  # a beam's least design strength, over its T section's Mcr
    )
    splitting_bond: ClassVar[bool] = False  # whether `bond_length` is checked along a member

    def __init__(self, steel: Steel) -> None:
        self.steel = steel

    def notes(self) -> list[str]:
        return []

    @property
    @abstractmethod
    def walls(self) -> "WallCode": ...

    @abstractmethod
    def modulus(self, fc: float) -> float: ...

    @abstractmethod
    def combinations(self, directions: Directions) -> Combinations: ...

    @abstractmethod
    def material_rules(self, fc: Array) -> list[Rule]: ...

    @abstractmethod
    def lap_length(self, bar: Array, fc: Array) -> Array: ...

    @abstractmethod
    def anchorage_depth(self, bar: Array, fc: Array, *, hooked: bool) -> Array:
        """The least depth of a joint in which a beam's bar is hooked, or through which it runs."""

    def bond_length(self, layer: BarLayer, hoops: Array) -> Array:
        """From the section where a bar yields to where it may stop, for the hoops' Av / s."""
        return self.lap_length(layer.bar, layer.fc)

    def bond_hoops(self, layer: BarLayer, length: Array) -> Array:
        """The Av / s that brings `bond_length` within a length, or nearest to it."""
        return np.zeros_like(length)

    # Beams

    def bar_gaps(self, bar: Array) -> tuple[Array, Values]:
        """The least clear gap between the bars of a layer, and between layers."""
        return np.maximum(bar, CLEAR_GAP), CLEAR_GAP

    def flange_overhang(self, flange: Flange) -> Array:
        """How much of that slab bends with the beam. This is ACI 318 Table 6.3.2.1."""
        inner = np.minimum(8 * flange.thickness, flange.clear_span / 8)
        edge = np.minimum(6 * flange.thickness, flange.clear_span / 12)
        return np.minimum(np.where(flange.both_sides, inner, edge), flange.gap / 2)

    @abstractmethod
    def beam_steel(self, beam: Beam, moments: Array) -> Array:
        """The tension steel that moments, by kind, need."""

    @abstractmethod
    def beam_moment(self, beam: Beam, area: Array, strength: Strength) -> Array: ...

    def hinge_moment(
        self, beam: Beam, tension: Array, compression: Array, strength: Strength
    ) -> Array:
        """The most that a beam may bring to a joint, with the bars of its compressed face."""
        return self.beam_moment(beam, tension, strength)

    @abstractmethod
    def beam_steel_limits(self, beam: Beam) -> tuple[Array, Array]:
        """The least and the most area on a face."""

    @abstractmethod
    def beam_steel_shares(self, system: Array) -> tuple[Values, Values]:
        """The least share of the top steel at a face to put at its bottom, and anywhere."""

    @abstractmethod
    def beam_bar_spacing(self) -> float:
        """The most, to control cracks."""

    @abstractmethod
    def beam_hinge_length(self, beam: Beam) -> Array: ...

    def confines_span_hinges(self, system: Array) -> Mask | bool:
        """Whether a hinge within the span needs the hoops of one at a face."""
        return self.capacity_design

    @abstractmethod
    def beam_hoops(self, beam: Beam, *, hinge: bool) -> HoopLimits: ...

    def tie_beam_hoops(self, beam: Beam) -> Values:
        """The most spacing in a beam that joins foundations."""
        return np.inf

    @abstractmethod
    def beam_legs(self, beam: Beam, bars: Array) -> Array:
        """The least legs of a hoop around a layer of that many bars."""

    @abstractmethod
    def beam_shear(self, beam: Beam, demand: ShearDemand, *, hinge: bool) -> list[Shear]: ...

    @abstractmethod
    def beam_rules(self, beam: Beam, clear_span: Array) -> list[Rule]:
        """The proportions of a beam that resists the earthquake."""

    @abstractmethod
    def beam_deflection(self, beam: Beam, service: Service) -> list[Rule]: ...

    # Columns

    @abstractmethod
    def column_steel_limits(self) -> tuple[float, float]:
        """The least and the most share of the gross area."""

    @abstractmethod
    def column_surface(
        self, section: Section, angles: Array, strength: Strength, concrete: Integrator
    ) -> Surface: ...

    @abstractmethod
    def column_slenderness(
        self,
        side: Array,
        area: Array,
        clear_height: Array,
        modulus: Array,
        axial: Array,
        sustained: Array,
    ) -> tuple[Array, Array]:
        """The magnifier on a moment between the ends, and the least moment to magnify."""

    @abstractmethod
    def column_hinge_length(self, column: Column) -> Array: ...

    @abstractmethod
    def column_hoops(self, column: Column, *, hinge: bool) -> HoopLimits: ...

    @abstractmethod
    def column_shear(self, column: Column, demand: ShearDemand, *, hinge: bool) -> list[Shear]: ...

    @abstractmethod
    def column_rules(self, column: Column) -> list[Rule]: ...

    @abstractmethod
    def strength_through_floor(self, column_fc: Array, floor_fc: Array, confined: Mask) -> Array:
        """The f'c at which a column's load passes through a floor; `confined` by four beams."""

    # Joints

    @abstractmethod
    def strong_column_factor(self, system: Array, continuous: Mask, axial_share: Array) -> Array:
        """How much stronger than its beams a joint's columns must be; 0 where no rule applies.
        `axial_share` is the largest Pu / (Ag f'c) below it."""

    @abstractmethod
    def joint_rules(self, joint: Joint) -> list[Rule]: ...

    # Slabs and footings, which have no hoops. They bend as beams do.

    def least_pad_depth(self, *, on_piles: bool) -> float:
        """Above the bottom bars. This is ACI 318-19 13.3.1.2 and 13.4.6.1."""
        return 0.3 if on_piles else 0.15

    @abstractmethod
    def slab_steel_ratio(self) -> float:
        """The least, of the gross area."""

    @abstractmethod
    def one_way_shear(self, strip: Beam, steel_ratio: Array, strength: Strength) -> Array:
        """The design strength."""

    @abstractmethod
    def punching_stress(
        self,
        fc: Array,
        d: Array,
        perimeter: Array,
        aspect: Array,
        sides: Values,
        strength: Strength,
    ) -> Array:
        """The design strength on a perimeter with that many sides, d / 2 from a column's faces."""
