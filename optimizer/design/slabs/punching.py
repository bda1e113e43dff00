"""Checks a flat slab at its supports: punching, drift and moment transfer, the worst way of each."""

from collections import Counter

import numpy as np

from optimizer.codes.aci318 import punching
from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.codes.base.members import Rule
from optimizer.core.arrays import Array, Mask, Values, flags, floats, indices
from optimizer.design.slabs.bands import Bands
from optimizer.design.slabs.connections import Connection
from optimizer.design.slabs.critical import Critical
from optimizer.design.slabs.parts import Mark, Part, Quantities
from optimizer.design.slabs.section import Bars, Section
from optimizer.design.slabs.transfer import Transfer, Transfers
from optimizer.study.floors import SOLID_HEAD


class Connections:
    """Of all the storeys of one of the study's floors."""

    def __init__(self, found: Counter[Connection], transfers: Transfers) -> None:
        self.transfers, self.bands = transfers, Bands(list(found), transfers)
        self.storeys, self._count = indices(c.storey for c in found), floats(found.values())
        self.beamed = flags(c.beamed for c in found).T
        self.marks = [
            Mark(f"{c.position} under {c.loads[0][0]:.3g} m²", count) for c, count in found.items()
        ]

    def design(self, section: Section, transfer: Transfer, strips: Bars, drift: Array) -> Part:
        """`strips` are the panels' top bars, and `drift` the severe earthquake's at each."""
        slab, rows = section.slab, self.transfers
        largest, smallest = rows.by_connection.largest, rows.by_connection.smallest
        column, d, critical = transfer.column, transfer.d, transfer.critical
        aspect, sides, stresses = (
            column.max(axis=0) / column.min(axis=0),
            rows.sides,
            transfer.stress,
        )
        strengths = [
            section.code.punching_stress(section.fc, d, critical.perimeter, aspect, sides, kind)
            + 0 * aspect
            for kind in ("gravity", "seismic")
        ]
        shaken = stresses[1] * strengths[0] > stresses[0] * strengths[1]
        stress, plain = (np.where(shaken, v[1], v[0]) for v in (stresses, strengths))
        safe_drift = smallest(
            floors.drift_without_stirrups(
                transfer.gravity_stress / strengths[0], tensioned=slab.tendons is not None
            )
        )

        ratio, drifts = largest(stress / plain), drift > safe_drift
        may_tie = slab.stirrups & (d >= punching.LEAST_DEPTH_FOR_STIRRUPS - 1e-9)
        tied = may_tie & ((ratio > 1) | drifts)
        legs, reach = (
            largest(values) * tied
            for values in _stirrups(section, critical, stress, plain, drifts[:, rows.owner], sides)
        )
        governs = stress / plain >= ratio[:, rows.owner]
        strength = largest(plain * governs)
        x, y = bands = self.bands.of(section, transfer, strips)
        rules = [
            Rule(
                "slab_punching",
                ratio * strength,
                strength * np.where(tied, punching.WITH_STIRRUPS, 1),
                "MPa",
                False,
            ),
            Rule("slab_drift", drift * ~tied, safe_drift, "", False),
            Rule("slab_moment_transfer", np.maximum(x.bars.crowding, y.bars.crowding), 1.0, ""),
        ]
        if section.ribbed:
            head = SOLID_HEAD / 2 * smallest(rows.spans.min(axis=0))
            rules.append(Rule("slab_ribs", largest(column.max(axis=0) + d) / 2 + reach, head))

        values = {
            "thickness": section.thickness,
            "stirrup_area": legs * d / 2,
            "stirrup_spacing": d / 2 * tied,
            "stirrup_length": reach,
        }
        for name, band in zip("xy", bands, strict=True):
            values |= {
                f"top_{name}_bar": band.bars.diameter,
                f"top_{name}_spacing": band.bars.spacing,
                f"top_{name}_width": band.width,
            }
        steel = x.added + y.added + legs * reach * 2 * section.thickness
        return Part(rules, Quantities(steel * self._count), values)


def _stirrups(
    section: Section, critical: Critical, stress: Array, plain: Array, drifts: Mask, sides: Values
) -> tuple[Array, Array]:
    """Av / s around the column, and how far from its faces until the concrete suffices."""
    concrete, fy = punching.BESIDE_STIRRUPS * plain, min(section.code.steel.fy_hoops, 420)
    # Their design stress is to their yield as the concrete's is to its nominal strength.
    working = fy * np.minimum(plain / (0.33 * np.sqrt(section.fc)), 0.75)
    for_drift = floors.drift_stirrup_stress(section.fc) / fy * drifts
    legs = np.maximum((stress - concrete) / working, for_drift) * critical.perimeter
    reach = (
        critical.perimeter
        * (stress / concrete - 1)
        / (np.sqrt(2) * np.where(np.equal(sides, 4), 4, sides - 1))
    )
    return legs, np.maximum(reach, np.where(drifts, 4, 1) * section.thickness)
