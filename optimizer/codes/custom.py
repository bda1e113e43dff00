"""A design spectrum and drift rule of the user's own, with members to ACI 318."""

from typing import Annotated

import numpy as np
from pydantic import Field

from optimizer.codes.aci318.clauses import STABILITY
from optimizer.codes.aci318.concrete import EDITIONS, Edition
from optimizer.codes.base import lateral
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.live_loads import AreaReduction, LiveLoads, Occupancy
from optimizer.codes.base.materials import Steel
from optimizer.codes.base.seismic import Demand, Facts, Modelling, SeismicCode
from optimizer.codes.base.spectrum import Pairs, Tabulated
from optimizer.core.arrays import Array
from optimizer.core.checks import Clause
from optimizer.core.dynamics import Dynamics
from optimizer.core.messages import Message

MOST_STABILITY_INDEX = 1 - 1 / 1.4  # second-order moments may be 1.4 times the first-order ones

_DRIFT = Clause(Message("custom.drift_limit", "the study's drift_limit"))
_ASCE_7_REDUCTION = AreaReduction(
    note=Message(
        "custom.live_load_reduction",
        "Live load on beams, columns and reactions is reduced for area by ASCE 7 4.7.",
    ),
    coefficient=4.57,
    smallest_area=37.16,
    column_factor=4,
    least_under_one_floor=0.5,
    least_under_more_floors=0.4,
    heavy_load=4.79,
)


class Custom(SeismicCode):
    title = Message("custom.title", "Custom spectrum")
    live_load_reduction = _ASCE_7_REDUCTION

    spectrum: Pairs
    live_fraction: Annotated[float, Field(ge=0, le=1)]
    drift_factor: Annotated[float, Field(gt=0, le=20)]
    drift_limit: Annotated[float, Field(gt=0, le=0.1)]
    concrete_code: Edition = "aci318-19"

    def modelling(self) -> Modelling:
        return Modelling(beams=0.35, columns=0.70, walls=0.35)  # ACI 318 Table 6.6.3.1.1(a)

    def concrete(self, steel: Steel) -> ConcreteCode:
        return EDITIONS[self.concrete_code](steel)

    def live_loads(self, occupancy: Occupancy) -> LiveLoads:
        return LiveLoads(occupancy.live, self.live_fraction * occupancy.live)

    def design_spectrum(self, periods: Array, facts: Facts) -> Array:
        return Tabulated(self.spectrum).ordinate(periods)

    def demand(self, dynamics: Dynamics, modelling: Modelling) -> Demand:
        spectrum = self.design_spectrum(dynamics.periods, {})
        x, y = (
            dynamics.spectral(axis, spectrum).with_accidental_torsion(modelling.eccentricity)
            for axis in (0, 1)
        )
        drifts = self.drift_factor * lateral.worst_drifts((x, y))
        stability = lateral.stability_indices((x, y), modelling)
        outline, second_order = dynamics.outline, STABILITY[self.concrete_code]
        checks = [
            lateral.storey_check("drift", _DRIFT, outline, drifts, self.drift_limit),
            lateral.storey_check(
                "stability", second_order, outline, stability, MOST_STABILITY_INDEX
            ),
            lateral.modal_mass_check(dynamics, lateral.USUAL_MODAL_MASS),
        ]
        return Demand(
            earthquakes=(x, y),
            drifts=drifts,
            drift_limit=np.full((len(drifts), 2), self.drift_limit),
            checks=checks,
            amplification=np.ones_like(drifts),
        )

    def notes(self) -> list[Message]:
        return [
            Message(
                "custom.scope",
                "The custom code takes the spectrum as given: it applies no minimum base shear, no "
                "rule for irregularity, no vertical earthquake, and takes X and Y separately.",
            )
        ]
