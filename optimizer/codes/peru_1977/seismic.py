"""Peru's seismic code of 1977, as far as a comparison published in 1983 gives it."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from optimizer.codes.base import lateral
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import Steel
from optimizer.codes.base.seismic import Demand, Facts, LiveLoads, Modelling, Occupancy, SeismicCode
from optimizer.codes.peru_1977.concrete import ConcreteOf1977
from optimizer.core.arrays import Array, Mask, Values, sum_from_top
from optimizer.core.checks import Clause
from optimizer.core.dynamics import Dynamics, Outline

ZONE_FACTORS = {1: 1.0, 2: 0.7, 3: 0.3}
SOILS = {"I": (1.0, 0.3), "II": (1.2, 0.6), "III": (1.4, 0.9)}  # S and Ts; only I is confirmed
CATEGORIES = {"B": (1.3, 0.5), "C": (1.0, 0.25)}  # U and the live share; only C is confirmed
DRIFT_LIMIT = 0.01  # unconfirmed


def seismic_coefficient(period: Values, soil_period: float) -> Array:
    """C"""
    return np.clip(0.8 / (np.divide(period, soil_period) + 1), 0.16, 0.40)


def combine_modes(forces: Array) -> Array:
    """The mean of the absolute sum and the root sum of (candidates, modes, floors)."""
    return (np.abs(forces).sum(axis=1) + np.sqrt(np.square(forces).sum(axis=1))) / 2


class Peru1977(SeismicCode):
    title = "Peru, 1977"
    catalogue = "peru"

    zone: Annotated[int, Field(ge=1, le=3)] = 1  # the most seismic, unlike today's
    soil: Literal["I", "II", "III"] = "I"
    category: Literal["B", "C"] = "C"
    method: Literal["static", "modal"] = "static"
    # Each of these is found from the candidate unless it is given.
    system: Literal["frame", "dual"] | None = None
    reduction: Annotated[float, Field(ge=1, le=6)] | None = None

    def modelling(self) -> Modelling:
        return Modelling(1.0, 1.0, 1.0, p_delta="off")

    def concrete(self, steel: Steel) -> ConcreteCode:
        return ConcreteOf1977(steel)

    def live_loads(self, occupancy: Occupancy) -> LiveLoads:
        share = 0.25 if occupancy.roof else CATEGORIES[self.category][1]
        return LiveLoads(occupancy.live, share * occupancy.live)

    def design_spectrum(self, periods: Array, facts: Facts) -> Array:
        soil_factor, soil_period = SOILS[self.soil]
        scale = ZONE_FACTORS[self.zone] * CATEGORIES[self.category][0] * soil_factor
        return scale * seismic_coefficient(periods, soil_period) / facts["reduction"]

    def demand(self, dynamics: Dynamics, modelling: Modelling) -> Demand:
        outline, wall_share = dynamics.outline, lateral.wall_shares(dynamics)[..., 0]
        dual = np.full(wall_share.shape, self.system == "dual") if self.system else wall_share > 0
        reduction = np.full(dual.shape, self.reduction or np.where(dual, 5.0, 6.0))
        soil_factor, soil_period = SOILS[self.soil]
        scale = ZONE_FACTORS[self.zone] * CATEGORIES[self.category][0] * soil_factor / reduction
        periods = _periods(outline, dual)
        shears = scale * seismic_coefficient(periods, soil_period)
        shears *= dynamics.weights.sum(axis=1, keepdims=True)
        forces = static = [_floor_forces(dynamics, axis, shears[:, axis]) for axis in (0, 1)]

        checks = []
        if self.method == "modal":
            spectrum = seismic_coefficient(dynamics.periods, soil_period)
            forces = [
                combine_modes(dynamics.modal_floor_forces(axis, spectrum * scale[:, axis, None]))
                for axis in (0, 1)
            ]
            clause = Clause("usual practice: modes hold 90 % of the mass")
            checks.append(lateral.modal_mass_check(dynamics, clause))
        x, y = (
            dynamics.static(n, forces[n]).with_accidental_torsion(modelling.eccentricity)
            for n in (0, 1)
        )
        drifts = 0.75 * reduction[..., None] * lateral.by_axis([x.drifts.worst, y.drifts.worst])
        clause = Clause("Peru 1977, drift at 0.75 Rd", confirmed=False)
        checks.append(lateral.storey_check("drift", clause, outline, drifts, DRIFT_LIMIT))
        return Demand(
            (x, y),
            drifts,
            np.full_like(reduction, DRIFT_LIMIT),
            checks,
            np.ones_like(drifts),
            sum_from_top(lateral.by_axis(static)),
            facts={
                "system": np.where(dual, "dual", "frame"),
                "wall_share": wall_share,
                "reduction": reduction,
                "static_period": periods,
            },
        )

    def notes(self) -> list[str]:
        return [
            "Peru's code of 1977 is superseded: use it for comparison, never for design. It is taken "
            "from a study of 1983, which gives no rule for irregularity, P-delta, the vertical "
            "earthquake, a least modal shear, or buildings of walls alone.",
            "Unconfirmed: the drift limit, 5 % accidental eccentricity, the force at the top of a "
            "slender building, category B, and soils II and III.",
            *lateral.pinned_note(self, "system", "reduction"),
        ]


def _periods(outline: Outline, dual: Mask) -> Array:
    with_walls = 0.07 * outline.height / np.sqrt(outline.plan[0])
    return np.where(dual, with_walls, 0.08 * len(outline.heights))


def _floor_forces(dynamics: Dynamics, axis: int, shear: Array) -> Array:
    """A slender building takes up to 15 % of its shear at the top."""
    outline = dynamics.outline
    spread = np.interp(outline.height / outline.plan[0, axis], (3, 6), (1.0, 0.85))
    forces = lateral.floor_forces(spread * shear, dynamics.weights, outline.levels, np.ones(1))
    forces[:, -1] += (1 - spread) * shear
    return forces
