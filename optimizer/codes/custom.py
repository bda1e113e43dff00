"""A design spectrum and drift rule of the user's own, with members to ACI 318."""

from typing import Annotated

import numpy as np
from pydantic import Field

from optimizer.codes.aci318.concrete import EDITIONS, Edition
from optimizer.codes.base import lateral
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import Steel
from optimizer.codes.base.seismic import Demand, Facts, LiveLoads, Modelling, Occupancy, SeismicCode
from optimizer.codes.base.spectrum import Pairs, Tabulated
from optimizer.core.arrays import Array
from optimizer.core.checks import Clause
from optimizer.core.dynamics import Dynamics

MOST_STABILITY_INDEX = 1 - 1 / 1.4  # second-order moments may be 1.4 times the first-order ones
_SECOND_ORDER = {"aci318-19": "ACI 318-19 6.2.5.3", "aci318-14": "ACI 318-14 6.2.6"}


class Custom(SeismicCode):
    title = "Custom spectrum"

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
        drifts = self.drift_factor * lateral.by_axis([x.drifts.worst, y.drifts.worst])
        stability = lateral.by_axis(
            [lateral.stability_index(earthquake, modelling) for earthquake in (x, y)]
        )
        outline = dynamics.outline
        second_order = Clause(_SECOND_ORDER[self.concrete_code])
        checks = [
            lateral.storey_check(
                "drift", Clause("the study's drift_limit"), outline, drifts, self.drift_limit
            ),
            lateral.storey_check(
                "stability", second_order, outline, stability, MOST_STABILITY_INDEX
            ),
            lateral.modal_mass_check(
                dynamics, Clause("usual practice: modes hold 90 % of the mass")
            ),
        ]
        return Demand(
            (x, y),
            drifts,
            np.full((len(drifts), 2), self.drift_limit),
            checks,
            np.ones_like(drifts),
        )

    def notes(self) -> list[str]:
        return [
            "The custom code takes the spectrum as given: it applies no minimum base shear, no rule "
            "for irregularity, no vertical earthquake, and takes X and Y separately."
        ]
