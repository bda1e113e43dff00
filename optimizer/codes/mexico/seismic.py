"""The modal method of NTC-Sismo 2017, applied to each candidate's own response."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from optimizer.codes.base import lateral
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import Steel
from optimizer.codes.base.seismic import Demand, Facts, LiveLoads, Modelling, Occupancy, SeismicCode
from optimizer.codes.base.spectrum import Ordinate, Pairs, Period, Tabulated
from optimizer.codes.mexico import regularity
from optimizer.codes.mexico.concrete import NtcConcrete
from optimizer.codes.mexico.ductility import DUCTILITIES, with_flat_slabs
from optimizer.codes.mexico.spectrum import Site
from optimizer.core.arrays import Array, Indices
from optimizer.core.checks import Check, Clause
from optimizer.core.combinations import Directions
from optimizer.core.dynamics import Dynamics, Outline

SYSTEMS = ("frame", "dual", "walls")
IMPORTANCE = {"A1": 1.5, "A2": 1.3, "B": 1.0}
DUAL_WALL_SHARE, DUAL_FRAME_SHARE = 0.2, 0.3  # the least of each, unconfirmed
MOST_HEIGHTS = np.array([120.0, 100.0, 80.0])  # on soft ground, by regularity: Table 2.1.1
# The instantaneous live load over the maximum one.
LIVE_FRACTIONS = {
    "housing": 100 / 190,
    "offices": 180 / 250,
    "classrooms": 180 / 250,
    "shops": 0.9,
    "assembly": 250 / 350,
    "garages": 100 / 250,
    "roof": 70 / 100,
}
MOST_LIVE_FRACTION = max(LIVE_FRACTIONS.values())


class Ntc2017(SeismicCode):
    title = "NTC-2017 (Mexico City)"
    catalogue = "mexico"

    # As SASID gives them for the plot. A spectrum replaces a0 and c; Q' and R need the rest.
    a0: Ordinate | None = None
    c: Ordinate | None = None
    ta: Period
    tb: Period
    k: Annotated[float, Field(ge=0.1, le=2)]
    ts: Period
    spectrum: Pairs | None = None
    group: Literal["A1", "A2", "B"] = "B"
    ductility: Literal["low", "medium", "high"] = "low"
    partitions: Literal["attached", "detached"] = "attached"
    live_fraction: Annotated[float, Field(ge=0, le=1)] | None = None
    # Each of these is found from the candidate unless it is given.
    system: Literal["frame", "dual", "walls"] | None = None
    regularity: Literal["regular", "irregular", "very irregular"] | None = None
    k1: Annotated[float, Field(ge=0.8, le=1.25)] | None = None
    drift_limit: Annotated[float, Field(gt=0, le=0.03)] | None = None

    @model_validator(mode="after")
    def _has_a_spectrum(self) -> Self:
        if self.spectrum is None and None in (self.a0, self.c):
            raise ValueError("needs the site's ordinates. Add a0 and c from SASID, or a spectrum.")
        if self.ta > self.tb:
            raise ValueError("the plateau ends before it starts. Swap ta and tb.")
        if self.a0 and self.c and self.a0 > self.c:
            raise ValueError("the ground's acceleration is above the plateau. Swap a0 and c.")
        return self

    @property
    def site(self) -> Site:
        return Site(self.ta, self.tb, self.k, self.ts)

    def elastic_ordinate(self, periods: Array) -> Array:
        """With the group's importance."""
        if self.spectrum:
            return IMPORTANCE[self.group] * Tabulated(self.spectrum).ordinate(periods)
        assert self.a0
        assert self.c
        return IMPORTANCE[self.group] * self.site.ordinate(periods, self.a0, self.c)

    def modelling(self) -> Modelling:
        return Modelling(0.5, 0.7, 0.5, directions=Directions(0.3))

    def concrete(self, steel: Steel) -> ConcreteCode:
        fraction = MOST_LIVE_FRACTION if self.live_fraction is None else self.live_fraction
        return NtcConcrete(steel, DUCTILITIES[self.ductility], self.group != "B", fraction)

    def live_loads(self, occupancy: Occupancy) -> LiveLoads:
        fraction = self.live_fraction
        if fraction is None:
            otherwise = LIVE_FRACTIONS["roof"] if occupancy.roof else MOST_LIVE_FRACTION
            fraction = LIVE_FRACTIONS.get(occupancy.use or "", otherwise)
        if occupancy.roof:
            fraction = max(fraction, LIVE_FRACTIONS["roof"])
        return LiveLoads(occupancy.live, fraction * occupancy.live)

    def design_spectrum(self, periods: Array, facts: Facts) -> Array:
        site, q = self.site, facts["q"]
        alpha = regularity.FACTORS[regularity.CLASSES.index(facts["regularity"])]
        reduction = site.ductility_reduction(periods, q, alpha) * site.overstrength(
            periods, q, facts["k1"]
        )
        return self.elastic_ordinate(periods) / reduction

    def demand(self, dynamics: Dynamics, modelling: Modelling) -> Demand:
        outline, site, members = dynamics.outline, self.site, self.ductility
        ductility = with_flat_slabs(members) if outline.flat_slabs else DUCTILITIES[members]
        shares = lateral.line_shears(dynamics)
        wall_shares = lateral.wall_shares(dynamics, shares)
        wall_share = wall_shares[..., 0]
        kind = (wall_share >= DUAL_WALL_SHARE).astype(int) + (wall_share > 1 - DUAL_FRAME_SHARE)
        if self.system:
            kind = np.full_like(kind, SYSTEMS.index(self.system))
        dual = kind == SYSTEMS.index("dual")
        k1 = np.where(dual, 1.25, 1.0 if outline.bays[0].min() >= 3 else 0.8)
        k1 = np.full_like(k1, self.k1) if self.k1 else k1

        ordinates = self.elastic_ordinate(dynamics.periods)
        eccentricity = _eccentricities(outline, modelling.eccentricity)
        elastic = [
            dynamics.spectral(n, ordinates).with_storey_torsion(eccentricity) for n in (0, 1)
        ]
        if self.regularity:
            classes = np.full(len(kind), regularity.CLASSES.index(self.regularity))
        else:
            classes = regularity.classify(dynamics, elastic)
        q, alpha = ductility.q, regularity.FACTORS[classes][:, None]
        ductile = ordinates / site.ductility_reduction(dynamics.periods, q, alpha)
        reduced = [
            dynamics.spectral(
                axis, ductile / site.overstrength(dynamics.periods, q, k1[:, axis, None])
            ).with_storey_torsion(eccentricity)
            for axis in (0, 1)
        ]
        least = site.least_shear * dynamics.weights.sum(axis=1)
        x, y = (
            earthquake.scaled(np.maximum(least / earthquake.base_shear, 1))
            for earthquake in reduced
        )

        periods = lateral.by_axis([dynamics.dominant_period(axis) for axis in (0, 1)])
        overstrength = site.overstrength(periods, q, k1)
        drifts = q * overstrength[..., None] * lateral.joint_drifts(reduced, modelling.directions)
        limits = np.where(
            (wall_share > 0) | (kind > 0), ductility.wall_drift, ductility.frame_drift
        )
        limits = np.full_like(limits, self.drift_limit) if self.drift_limit else limits
        frequent = site.frequent_share * lateral.joint_drifts(elastic, modelling.directions)
        checks = [
            lateral.storey_check(
                "drift", Clause("NTC-Sismo 1.8 and Table 4.2.1"), outline, drifts, limits[..., None]
            ),
            lateral.storey_check(
                "damage_drift",
                Clause("NTC-Sismo 1.8 and 3.1.1"),
                outline,
                frequent,
                0.002 if self.partitions == "attached" else 0.004,
            ),
            lateral.modal_mass_check(dynamics, Clause("NTC-Sismo 6.1")),
            *self._scope_checks(outline, classes, wall_share),
        ]
        concentrated = np.where(np.abs(shares) > 0.35, 1.25, 1.0)  # 5.6
        frames = lateral.frame_amplification(outline, wall_shares, DUAL_FRAME_SHARE * dual)
        return Demand(
            (x, y),
            drifts,
            limits,
            checks,
            np.ones_like(drifts),
            line_amplification=concentrated * frames,
            facts={
                "system": np.array(SYSTEMS)[kind],
                "wall_share": wall_share,
                "regularity": np.array(regularity.CLASSES)[np.stack([classes, classes], axis=1)],
                "q": np.full_like(periods, q),
                "ductility_reduction": site.ductility_reduction(periods, q, alpha),
                "overstrength": overstrength,
                "k1": k1,
                "damage_drift": frequent.max(axis=-1),
            },
        )

    def _scope_checks(self, outline: Outline, classes: Indices, wall_share: Array) -> list[Check]:
        checks = []
        if self.ts >= 0.5:
            clause = Clause("NTC-Sismo Table 2.1.1: a taller building needs a nonlinear analysis")
            most = MOST_HEIGHTS[classes][:, None]
            checks.append(
                Check("analysis_method", clause, lateral.BUILDING, outline.height, most, "m", True)
            )
        if self.system == "dual":
            clause = Clause("NTC-Sismo Table 4.2.1: a dual system needs walls", confirmed=False)
            checks.append(
                Check(
                    "structural_system",
                    clause,
                    lateral.DIRECTIONS,
                    DUAL_WALL_SHARE,
                    wall_share,
                    "",
                    True,
                )
            )
        return checks

    def notes(self) -> list[str]:
        return [
            "NTC-2017 has a successor of 2023. Unconfirmed: the shares of shear that make a dual "
            "system, 25 % more on a line with over 35 % of a storey's shear, and the cracked stiffnesses.",
            "Not checked under NTC-2017: storey strengths, and so a weak ground storey (set "
            "regularity), asymmetric yielding, and the gap to neighbours. `dead` must hold "
            "the 40 kgf/m² for a slab cast in place and its screed.",
            *lateral.pinned_note(self, "system", "regularity", "k1", "drift_limit"),
        ]


def _eccentricities(outline: Outline, lowest: float) -> Array:
    """2.2: it doubles from the first storey to the last, but not beyond 10 %."""
    return np.minimum(np.linspace(lowest, 2 * lowest, len(outline.heights)), max(lowest, 0.1))
