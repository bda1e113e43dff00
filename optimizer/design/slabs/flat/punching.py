"""Checks a flat slab at its supports: punching shear, drift and moment transfer.

Arrays are (candidates, connections), with the worst of each one's cases, unless they are "by case".
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from optimizer.backends.protocol import Forces
from optimizer.codes.aci318 import punching, slab_formulas
from optimizer.codes.base.members import Rule
from optimizer.core.arrays import Array, Mask, flags, floats, indices
from optimizer.design.sizes import Sizes
from optimizer.design.slabs import labels
from optimizer.design.slabs.flat.column_bands import Band, ColumnBands
from optimizer.design.slabs.flat.connections import Connection
from optimizer.design.slabs.flat.punching_demand import PunchingAnalysis, PunchingDemand
from optimizer.design.slabs.governing import STATIC, STRENGTH_KINDS, Governing, governing
from optimizer.design.slabs.marks import Mark, MarkDesigns, Quantities, ScheduleValues
from optimizer.design.slabs.reinforcement import Reinforcement
from optimizer.design.slabs.section import SlabSection
from optimizer.study.floors import SOLID_HEAD


class _Stirrups(NamedTuple):
    provided: Mask
    area_per_length: Array  # Av / s, around the column
    length: Array  # from the column's faces


class PunchingDesigner:
    """For all the storeys of one of the study's floors."""

    def __init__(self, connections: Counter[Connection], cases: PunchingAnalysis) -> None:
        self._cases, self._bands = cases, ColumnBands(list(connections), cases)
        self._largest, self._smallest = cases.by_connection.largest, cases.by_connection.smallest
        self._members = floats(connections.values())
        self.storeys = indices(c.storey for c in connections)
        self.has_beam = flags(c.has_beam for c in connections).T  # by axis
        self.marks = [
            Mark(labels.connection(c.position, c.tributary.within.area), count)
            for c, count in connections.items()
        ]

    def design(
        self,
        section: SlabSection,
        sizes: Sizes,
        forces: Forces,
        strips: Reinforcement,
        drift: Array,
    ) -> MarkDesigns:
        """`drift` is the severe earthquake's, at each connection."""
        demand = self._demand(section, sizes, forces, strips)
        strengths = self._concrete_strengths(section, demand)
        shear = governing(demand.stress, strengths)
        allowed_drift = self._drift_without_stirrups(section, demand, strengths[STATIC])
        stirrups = self._stirrups(section, demand, shear, for_drift=drift > allowed_drift)
        x, y = bands = self._bands.design(section, demand, strips.top)

        rebar = x.added_volume + y.added_volume
        rebar = rebar + stirrups.area_per_length * stirrups.length * 2 * section.thickness
        return MarkDesigns(
            rules=[
                self._punching_rule(shear, stirrups),
                Rule("slab_drift", drift * ~stirrups.provided, allowed_drift, "", detailing=False),
                Rule("slab_moment_transfer", np.maximum(x.bars.crowding, y.bars.crowding), 1.0, ""),
                *self._solid_head_rules(section, demand, stirrups),
            ],
            quantities=Quantities(rebar=rebar * self._members),
            schedule=_schedule(section, demand.d, stirrups, bands),
        )

    def bands(
        self, section: SlabSection, sizes: Sizes, forces: Forces, strips: Reinforcement
    ) -> list[Band]:
        """Only the top bars over the supports, by axis."""
        return self._bands.design(section, self._demand(section, sizes, forces, strips), strips.top)

    def _demand(
        self, section: SlabSection, sizes: Sizes, forces: Forces, strips: Reinforcement
    ) -> PunchingDemand:
        # Every strip balances the same load.
        balanced_load = strips.tendons.balanced_load[:, :1] if strips.tendons else 0.0
        return self._cases.demand(section, sizes, forces, balanced_load)

    def _concrete_strengths(self, section: SlabSection, demand: PunchingDemand) -> list[Array]:
        """φvc by kind and case: ACI 318-19 22.6.5.2, through `ConcreteCode.punching_stress`."""
        beta = demand.column.max(axis=0) / demand.column.min(axis=0)
        perimeter, sides = demand.critical.perimeter, self._cases.sides
        return [
            section.code.punching_stress(section.fc, demand.d, perimeter, beta, sides, kind)
            + 0 * beta
            for kind in STRENGTH_KINDS
        ]

    def _drift_without_stirrups(
        self, section: SlabSection, demand: PunchingDemand, strength: Array
    ) -> Array:
        """ACI 318-19 18.14.5.1."""
        by_case = slab_formulas.drift_without_stirrups(
            demand.gravity_stress / strength, tensioned=section.slab.tendons is not None
        )
        return self._smallest(by_case)

    def _stirrups(
        self, section: SlabSection, demand: PunchingDemand, shear: Governing, *, for_drift: Mask
    ) -> _Stirrups:
        """Where the study allows them and the slab is deep enough: ACI 318-19 22.6.7.1."""
        allowed = section.slab.stirrups & (demand.d >= punching.LEAST_DEPTH_FOR_STIRRUPS - 1e-9)
        provided = allowed & ((self._largest(shear.demand / shear.capacity) > 1) | for_drift)
        by_case, perimeter = for_drift[:, self._cases.connection], demand.critical.perimeter
        area = _stirrup_area(section, perimeter, shear, by_case)
        length = _stirrup_length(section, perimeter, self._cases.sides, shear, by_case)
        return _Stirrups(provided, self._largest(area) * provided, self._largest(length) * provided)

    def _punching_rule(self, shear: Governing, stirrups: _Stirrups) -> Rule:
        """vu against φvc or, with stirrups, against the limit of ACI 318-19 22.6.6."""
        by_case = shear.demand / shear.capacity
        ratio = self._largest(by_case)
        concrete = self._largest(shear.capacity * (by_case >= ratio[:, self._cases.connection]))
        limit = concrete * np.where(stirrups.provided, punching.WITH_STIRRUPS, 1)
        return Rule("slab_punching", ratio * concrete, limit, "MPa", detailing=False)

    def _solid_head_rules(
        self, section: SlabSection, demand: PunchingDemand, stirrups: _Stirrups
    ) -> list[Rule]:
        """A waffle slab's solid head must contain the critical section and the stirrups."""
        if not section.ribbed:
            return []
        required = self._largest(demand.column.max(axis=0) + demand.d) / 2 + stirrups.length
        provided = SOLID_HEAD / 2 * self._smallest(self._cases.spans.min(axis=0))
        return [Rule("slab_ribs", required, provided)]


def _stirrup_area(
    section: SlabSection, perimeter: Array, shear: Governing, for_drift: Mask
) -> Array:
    """Av / s by case: for what the concrete leaves (ACI 318-19 22.6.6), and for drift (18.14.5.3)."""
    fy = min(section.code.steel.fy_hoops, 420)
    # Their design stress is to their yield stress as the concrete's is to its nominal strength.
    design_stress = fy * np.minimum(shear.capacity / (0.33 * np.sqrt(section.fc)), 0.75)
    for_shear = (shear.demand - punching.BESIDE_STIRRUPS * shear.capacity) / design_stress
    minimum = slab_formulas.drift_stirrup_stress(section.fc) / fy * for_drift
    return np.maximum(for_shear, minimum) * perimeter


def _stirrup_length(
    section: SlabSection, perimeter: Array, sides: Array, shear: Governing, for_drift: Mask
) -> Array:
    """By case: until the concrete alone suffices, and four thicknesses for drift (18.14.5.3)."""
    concrete = punching.BESIDE_STIRRUPS * shear.capacity
    growth = np.sqrt(2) * np.where(np.equal(sides, 4), 4, sides - 1)  # of the perimeter, a metre
    length = perimeter * (shear.demand / concrete - 1) / growth
    return np.maximum(length, np.where(for_drift, 4, 1) * section.thickness)


def _schedule(
    section: SlabSection, d: Array, stirrups: _Stirrups, bands: list[Band]
) -> ScheduleValues:
    values = {
        "thickness": section.thickness,
        "stirrup_area": stirrups.area_per_length * d / 2,
        "stirrup_spacing": d / 2 * stirrups.provided,
        "stirrup_length": stirrups.length,
    }
    for axis, band in zip("xy", bands, strict=True):
        values |= {
            f"top_{axis}_bar": band.bars.diameter,
            f"top_{axis}_spacing": band.bars.spacing,
            f"top_{axis}_width": band.width,
        }
    return values
