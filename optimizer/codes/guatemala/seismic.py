"""AGIES NSE 3's static and modal methods, applied to each candidate's own response."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from optimizer.codes.aci318.concrete import Aci318Of2014
from optimizer.codes.base import lateral
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import Steel
from optimizer.codes.base.seismic import Demand, Facts, LiveLoads, Modelling, Occupancy, SeismicCode
from optimizer.codes.base.spectrum import Ordinate, Pairs, Period, Tabulated
from optimizer.codes.guatemala.spectrum import Spectrum
from optimizer.core.arrays import Array, Indices, sum_from_top
from optimizer.core.checks import Check, Clause, Place
from optimizer.core.combinations import Combinations, Directions
from optimizer.core.dynamics import Dynamics, SeismicResponse

SiteFactor = Annotated[float, Field(ge=0.5, le=4)]

SYSTEMS = ("frame", "dual", "walls")
REDUCTIONS = np.array([8.0, 7.0, 6.0])  # only the frames' R is confirmed
DRIFT_FACTORS = np.array([5.5, 5.5, 5.0])  # Cd, unconfirmed
DUAL_FRAME_SHARE = 0.25  # unconfirmed
DESIGN_LEVELS = {"utility": 0.55, "ordinary": 0.66, "important": 0.80, "essential": 0.80}  # Kd

_EXTREMES = [Place(name, name) for name in ("extreme soft storey", "extreme torsion")]


class AgiesConcrete(Aci318Of2014):
    """With the vertical earthquake, a share of the dead load, in its combinations."""

    def __init__(self, steel: Steel, vertical: float) -> None:
        super().__init__(steel)
        self.vertical = vertical

    def combinations(self, directions: Directions) -> Combinations:
        seismic = [(1.2 + self.vertical, 1.0, 1.0), (0.9 - self.vertical, 0.0, 1.0)]
        return Combinations.of([(1.4, 0.0), (1.2, 1.6)], seismic, directions)


class Agies2020(SeismicCode):
    title = "AGIES NSE 2018, updated 2020 (Guatemala)"
    catalogue = "guatemala"

    scr: Ordinate | None = None
    s1r: Ordinate | None = None
    tl: Period | None = None
    # The table of 2020 is by site class, so it has Fa and Fv in it already.
    fa: SiteFactor = 1.0
    fv: SiteFactor = 1.0
    na: SiteFactor = 1.0
    nv: SiteFactor = 1.0
    spectrum: Pairs | None = None  # at the design level: Kd is not applied to it
    category: Literal["utility", "ordinary", "important", "essential"] = "ordinary"
    kd: Annotated[float, Field(ge=0.55, le=1)] | None = None
    facades: Literal["rigid", "light"] = "rigid"
    method: Literal["modal", "static"] = "modal"
    period: Literal["computed", "approximate"] = "computed"
    redundancy: Annotated[float, Field(ge=1, le=2)] | None = None
    # Each of these is found from the candidate, or the category, unless it is given.
    system: Literal["frame", "dual", "walls"] | None = None
    reduction: Annotated[float, Field(ge=1, le=8)] | None = None
    drift_limit: Annotated[float, Field(gt=0, le=0.02)] | None = None

    @model_validator(mode="after")
    def _has_a_hazard(self) -> Self:
        if self.spectrum is None and None in (self.scr, self.s1r):
            raise ValueError(
                "needs the site's hazard. Add scr and s1r from NSE 2's table of municipalities, or "
                "a spectrum."
            )
        return self

    def _hazard(self) -> tuple[Spectrum | Tabulated, float]:
        """The design spectrum, and Kd S1r."""
        if self.spectrum:
            table = Tabulated(self.spectrum)
            return table, float(table.ordinate(1.0))
        assert self.scr
        assert self.s1r
        kd = self.kd or DESIGN_LEVELS[self.category]
        short, long = kd * self.scr * self.fa * self.na, kd * self.s1r * self.fv * self.nv
        return Spectrum(short, long, self.tl or np.inf), kd * self.s1r

    @property
    def plateau(self) -> float:
        """Scd"""
        return float(self._hazard()[0].falling_ordinate(0.0))

    def modelling(self) -> Modelling:
        return Modelling(0.35, 0.70, 0.35, directions=Directions(0.3))

    def concrete(self, steel: Steel) -> ConcreteCode:
        return AgiesConcrete(steel, 0.2 * self.plateau)

    def live_loads(self, occupancy: Occupancy) -> LiveLoads:
        return LiveLoads(occupancy.live, 0.25 * occupancy.live)

    def design_spectrum(self, periods: Array, facts: Facts) -> Array:
        return self._hazard()[0].ordinate(periods) / facts["reduction"]

    def demand(self, dynamics: Dynamics, modelling: Modelling) -> Demand:
        outline, wall_shares = dynamics.outline, lateral.wall_shares(dynamics)
        wall_share = wall_shares[..., 0]
        kind = (wall_share > 0).astype(int) + (wall_share > 1 - DUAL_FRAME_SHARE)
        if self.system:
            kind = np.full_like(kind, SYSTEMS.index(self.system))
        reduction = np.full(kind.shape, self.reduction or REDUCTIONS[kind])
        periods, (spectrum, near_source) = self._periods(dynamics, kind), self._hazard()
        coefficient = np.maximum(
            np.maximum(spectrum.falling_ordinate(periods), 0.75 * near_source) / reduction,
            max(0.044 * self.plateau, 0.01),
        )
        shears = coefficient * dynamics.weights.sum(axis=1, keepdims=True)
        forces = [
            lateral.floor_forces(
                shear, dynamics.weights, outline.levels, lateral.height_exponent(t)
            )
            for shear, t in zip(shears.T, periods.T, strict=True)
        ]

        def earthquake(axis: int) -> SeismicResponse:
            if self.method == "static":
                return dynamics.static(axis, forces[axis])
            ordinates = spectrum.ordinate(dynamics.periods) / reduction[:, axis, None]
            modal = dynamics.spectral(axis, ordinates)
            return modal.scaled(np.maximum(shears[:, axis] / modal.base_shear, 1))

        x, y = (earthquake(axis).with_accidental_torsion(modelling.eccentricity) for axis in (0, 1))
        drift_factor = DRIFT_FACTORS[kind][..., None]
        drifts = drift_factor * lateral.joint_drifts((x, y), modelling.directions)
        limit = self.drift_limit or (0.015 if self.category == "essential" else 0.02)
        stability = lateral.by_axis([lateral.stability_index(q, modelling) for q in (x, y)])
        drift_clause = Clause("NSE 3 Table 4.3.3, at Cd times the elastic drift", confirmed=False)
        stability_clause = Clause("NSE 3, with ASCE 7's limit of 0.5 / Cd", confirmed=False)
        checks = [
            lateral.storey_check("drift", drift_clause, outline, drifts, limit),
            lateral.storey_check(
                "stability", stability_clause, outline, stability, 0.5 / drift_factor
            ),
            *self._regularity_checks((x, y)),
        ]
        if self.method == "modal":
            checks.append(
                lateral.modal_mass_check(dynamics, Clause("NSE 3 chapter 3", confirmed=False))
            )
        least_frames = DUAL_FRAME_SHARE * (kind == SYSTEMS.index("dual"))
        return Demand(
            (x, y),
            drifts,
            np.full_like(reduction, limit),
            checks,
            np.full_like(drifts, self.redundancy or 1.0),
            sum_from_top(lateral.by_axis(forces)),
            line_amplification=lateral.frame_amplification(outline, wall_shares, least_frames),
            facts={
                "system": np.array(SYSTEMS)[kind],
                "wall_share": wall_share,
                "reduction": reduction,
                "static_period": periods,
                "seismic_coefficient": coefficient,
            },
        )

    def _periods(self, dynamics: Dynamics, kind: Indices) -> Array:
        """2.1.6"""
        height = dynamics.outline.height
        of_frames = 0.047 * height ** (0.85 if self.facades == "rigid" else 0.9)
        approximate = np.where(kind == 0, of_frames, 0.049 * height**0.75)
        if self.period == "approximate":
            return approximate
        computed = lateral.by_axis([dynamics.dominant_period(axis) for axis in (0, 1)])
        return np.minimum(computed, 1.4 * approximate)

    def _regularity_checks(self, earthquakes: Sequence[SeismicResponse]) -> list[Check]:
        """The code's penalties are not worked out, so the search may not go where they are worst."""
        if self.redundancy:
            return []
        storeys = earthquakes[0].dynamics.outline.roof + 1  # a penthouse makes no storey soft
        soft = np.maximum(
            *(lateral.softness(q.stiffness[:, :storeys], 0.6, 0.7) for q in earthquakes)
        )
        twist = (
            np.maximum(*(earthquake.drifts.torsion_ratio.max(axis=1) for earthquake in earthquakes))
            / 1.4
        )
        clause = Clause(
            "NSE 3, with ASCE 7's limits: so irregular a building needs `redundancy`",
            confirmed=False,
        )
        severity = np.stack([soft, twist], axis=1)
        return [Check("irregularity", clause, _EXTREMES, severity, 1.0, detailing=True)]

    def notes(self) -> list[str]:
        rho = "AGIES's factor ρ for irregularity and lack of redundancy is taken as 1: set redundancy."
        table = "The study's spectrum is taken at the design level, in place of Scr, S1r and Kd."
        return [
            "Unconfirmed against AGIES's text: Cd, R and the period of buildings with walls, the least "
            "seismic coefficient, the modal method and its scaling to the whole static shear, the "
            "vertical earthquake, the 100/30 rule, and the drift limit of essential buildings.",
            "Not checked under AGIES: a weak storey, height limits, the limits on the static method, "
            "and NSE 7.1's amendments to ACI 318.",
            *[rho] * (self.redundancy is None),
            *[table] * bool(self.spectrum),
            *lateral.pinned_note(self, "kd", "system", "reduction", "drift_limit"),
        ]
