"""E.030's static and modal methods, applied to each candidate's own response."""

from abc import abstractmethod
from dataclasses import replace
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from optimizer.codes.base import lateral
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import Steel
from optimizer.codes.base.seismic import Demand, Facts, LiveLoads, Modelling, Occupancy, SeismicCode
from optimizer.codes.peru import flat_slabs, regularity, system
from optimizer.codes.peru.concrete import E060
from optimizer.codes.peru.regularity import Irregularity
from optimizer.codes.peru.spectrum import SOFTEST_SPEED, ZONE_FACTORS, Site, Soil
from optimizer.core.arrays import Array, Indices, Mask, sum_from_top
from optimizer.core.checks import Check, Clause, Place
from optimizer.core.combinations import Directions
from optimizer.core.dynamics import Dynamics, SeismicResponse

Factor = Annotated[float, Field(ge=0.5, le=1)]

SYSTEMS = ("frame", "dual", "walls")
BASIC_REDUCTIONS = np.array([8.0, 7.0, 6.0])
DUAL_SHARE, WALLS_SHARE = 0.2, 0.7  # the walls' shares of the base shear at which each begins
USE_FACTORS = {"A2": 1.5, "B": 1.3, "C": 1.0}
LEAST_C_OVER_R = 0.11
DRIFT_LIMIT = 0.007
LONG_SPAN = 10.0  # unconfirmed: the code gives no length from which a span is long
MOST_STABILITY_INDEX = 1 - 1 / 1.5  # E.060 10.13.4.2
# With a ≥ b, a + (√2 − 1) b is at least √(a² + b²), the response in the worst direction.
SKEW_SHARE = 2**0.5 - 1


class E030(SeismicCode):
    """What the two editions share."""

    catalogue = "peru"
    edition: ClassVar[str]
    articles: ClassVar[dict[str, str]]
    least_net_section: ClassVar[float]

    zone: Annotated[int, Field(ge=1, le=4)]
    category: Literal["A2", "B", "C"] = "C"
    method: Literal["modal", "static"] = "modal"
    period: Literal["approximate", "computed"] = "approximate"
    storage: bool = False
    vertical: bool = True
    # Each of these is found from the candidate unless it is given.
    system: Literal["frame", "dual", "walls"] | None = None
    ia: Factor | None = None
    ip: Factor | None = None

    @property
    @abstractmethod
    def site(self) -> Site: ...

    @abstractmethod
    def modal_amplification(self, periods: Array) -> Array: ...

    @abstractmethod
    def directions(self) -> Directions: ...

    @property
    def ground(self) -> float:
        """Z U S"""
        return ZONE_FACTORS[self.zone] * USE_FACTORS[self.category] * self.site.soil_factor

    @property
    def live_share(self) -> float:
        return 0.8 if self.storage else 0.25 if self.category == "C" else 0.5

    def modelling(self) -> Modelling:
        return Modelling(
            1.0, 1.0, 1.0, p_delta="amplify", directions=self.directions(), flanges=True
        )

    def concrete(self, steel: Steel) -> ConcreteCode:
        return E060(steel)

    def live_loads(self, occupancy: Occupancy) -> LiveLoads:
        share = 0.25 if occupancy.roof else self.live_share
        return LiveLoads(occupancy.live, share * occupancy.live)

    def cantilever_earthquake(self, length: float) -> tuple[float, float]:
        share = 2 / 3 * self.ground * self.vertical
        return share, share * self.live_share

    def span_earthquake(self, length: float, *, prestressed: bool = False) -> tuple[float, float]:
        return (
            self.cantilever_earthquake(length) if prestressed or length >= LONG_SPAN else (0.0, 0.0)
        )

    def design_spectrum(self, periods: Array, facts: Facts) -> Array:
        return self.ground * self.modal_amplification(periods) / facts["reduction"]

    def demand(self, dynamics: Dynamics, modelling: Modelling) -> Demand:
        outline, shares = dynamics.outline, lateral.line_shears(dynamics)
        wall_shares = lateral.wall_shares(dynamics, shares)
        wall_share = wall_shares[..., 0]
        kind = (wall_share > DUAL_SHARE).astype(int) + (wall_share >= WALLS_SHARE)
        if self.system:
            kind = np.full_like(kind, SYSTEMS.index(self.system))
        periods = self._periods(dynamics, modelling, kind, wall_share > 0)
        spectrum = self.site.amplification(periods)
        # The static forces for C / R = 1.
        forces = [
            lateral.floor_forces(
                self.ground * dynamics.weights.sum(axis=1),
                dynamics.weights,
                outline.levels,
                lateral.height_exponent(period),
            )
            for period in periods.T
        ]
        elastic = [
            self._elastic(
                dynamics, axis, forces[axis] * spectrum[:, axis, None]
            ).with_accidental_torsion(modelling.eccentricity)
            for axis in (0, 1)
        ]

        # R cancels in the drifts, which take neither the floor on C / R nor the least shear.
        drifts = lateral.joint_drifts(elastic, modelling.directions)
        irregularities, ia, ip = self._regularity(dynamics, elastic, drifts)
        irregular = ia * ip < 1
        drifts *= _drift_factor(irregular)[:, None, None]

        reduction = BASIC_REDUCTIONS[kind] * (ia * ip)[:, None]
        coefficient = np.maximum(spectrum / reduction, LEAST_C_OVER_R)
        static_shears = sum_from_top(lateral.by_axis(forces)) * coefficient[..., None]
        least = np.where(irregular, 0.9, 0.8) if self.method == "modal" else 1.0
        x, y = (
            earthquake.scaled(
                np.maximum(
                    1 / reduction[:, n], least * static_shears[:, n, 0] / earthquake.base_shear
                )
            )
            for n, earthquake in enumerate(elastic)
        )

        stability = _stability(elastic, modelling, reduction)
        swaying = (stability > 0.06) & (modelling.p_delta == "amplify")  # E.060 10.11.4.2
        clause, limit = self._clause("drift"), DRIFT_LIMIT
        if outline.flat_slabs:
            clause, limit = flat_slabs.DRIFT, flat_slabs.DRIFT_LIMIT
        checks = [
            lateral.storey_check("drift", clause, outline, drifts, limit),
            lateral.storey_check(
                "stability", Clause("E.060 10.13.4.2"), outline, stability, MOST_STABILITY_INDEX
            ),
            *self._method_checks(dynamics, kind, irregular),
            *self._system_checks(wall_share),
            *self._irregularity_checks(dynamics, irregularities),
            *flat_slabs.checks(outline, wall_shares),
        ]
        walled = (wall_share >= system.WALLED_SHARE) & (kind > 0)
        return Demand(
            self._skewed(x, y, irregular),
            drifts,
            np.full_like(reduction, limit),
            checks,
            np.where(swaying, 1 / (1 - np.minimum(stability, 0.9)), 1.0),
            static_shears,
            system.pack(walled, reduction),
            _line_amplification(dynamics, shares, wall_share),
            {
                "system": np.array(SYSTEMS)[kind],
                "wall_share": wall_share,
                "reduction": reduction,
                "ia": lateral.by_axis([ia, ia]),
                "ip": lateral.by_axis([ip, ip]),
                "static_period": periods,
                "detailing": np.where(walled, "E.060 21.4", "E.060 21.5 to 21.7"),
            },
            vertical=self._vertical_earthquake(reduction),
        )

    def _vertical_earthquake(self, reduction: Array) -> tuple[Array, Array]:
        """On columns and walls. A modal analysis may take two thirds of the reduced spectrum. No
        vertical mode is found, so that is read on its plateau."""
        spectral = np.minimum(2.5 / reduction.min(axis=1, keepdims=True), 1)
        share = spectral if self.method == "modal" else np.ones_like(spectral)
        dead, live = self.cantilever_earthquake(0.0)
        return dead * share, live * share

    def _clause(self, name: str, reason: str = "") -> Clause:
        return Clause(f"{self.edition} art. {self.articles[name]}{reason and ': '}{reason}")

    def _periods(
        self, dynamics: Dynamics, modelling: Modelling, kind: Indices, with_walls: Mask
    ) -> Array:
        if self.period == "approximate":
            return dynamics.outline.height / np.where(kind > 0, 60, np.where(with_walls, 45, 35))
        # The code's period is that of gross sections, so a cracked model's is shortened.
        uncracked = min(modelling.beams, modelling.columns, modelling.walls) ** 0.5
        return (
            0.85 * uncracked * lateral.by_axis([dynamics.translational_period(n) for n in (0, 1)])
        )

    def _elastic(self, dynamics: Dynamics, axis: int, forces: Array) -> SeismicResponse:
        if self.method == "static":
            return dynamics.static(axis, forces)
        return dynamics.spectral(axis, self.ground * self.modal_amplification(dynamics.periods))

    def _regularity(
        self, dynamics: Dynamics, earthquakes: list[SeismicResponse], drifts: Array
    ) -> tuple[list[Irregularity], Array, Array]:
        """Every irregularity that is tested, then Ia and Ip."""
        count = len(drifts)
        in_height = _pinned("ia", self.ia) or regularity.in_height(dynamics, earthquakes)
        in_plan = _pinned("ip", self.ip)
        if not in_plan:
            in_plan = regularity.of_outline(dynamics.outline, self.least_net_section)
            otherwise = regularity.factor_of(in_height + in_plan, count) < 1
            peaks = drifts.max(axis=-1) * _drift_factor(otherwise)[:, None]
            in_plan += regularity.torsional(earthquakes, peaks / DRIFT_LIMIT)
        ia, ip = (regularity.factor_of(found, count) for found in (in_height, in_plan))
        return in_height + in_plan, ia, ip

    def _skewed(
        self, x: SeismicResponse, y: SeismicResponse, irregular: Mask
    ) -> tuple[SeismicResponse, SeismicResponse]:
        return x, y

    def _static_height(self, kind: Indices, irregular: Mask) -> Array:
        """The most at which the static method is allowed."""
        if self.zone == 1:
            return np.full(len(kind), np.inf)
        return np.where(irregular, 15.0 * (kind == SYSTEMS.index("walls")).all(axis=1), 30.0)

    def _method_checks(self, dynamics: Dynamics, kind: Indices, irregular: Mask) -> list[Check]:
        if self.method == "static":
            clause = self._clause("static", "a tall or irregular building needs the modal method")
            most, height = self._static_height(kind, irregular)[:, None], dynamics.outline.height
            return [Check("analysis_method", clause, lateral.BUILDING, height, most, "m", True)]
        # Three modes along each axis come with three that twist.
        count, clause = np.full((len(kind), 1), dynamics.periods.shape[1]), self._clause("modes")
        least = min(9, 3 * len(dynamics.outline.heights))
        return [
            lateral.modal_mass_check(dynamics, clause),
            Check("mode_count", clause, lateral.BUILDING, least, count, "", True),
        ]

    def _system_checks(self, wall_share: Array) -> list[Check]:
        if self.category == "A2" and self.zone > 1:
            reason = "category A2 needs a dual or a wall system"
        elif self.system in ("dual", "walls"):
            reason = "the system that the study sets needs walls"
        else:
            return []
        clause, counted = self._clause("system", reason), wall_share * (self.system != "frame")
        return [
            Check("structural_system", clause, lateral.DIRECTIONS, DUAL_SHARE, counted, "", True)
        ]

    def _irregularity_checks(self, dynamics: Dynamics, found: list[Irregularity]) -> list[Check]:
        outline = dynamics.outline
        low = len(outline.heights) <= 2 or outline.height <= 8
        if self.category != "A2" and (
            self.zone == 1 or (self.zone == 2 and self.category == "C" and low)
        ):
            return []
        any_at_all = self.category == "A2" and self.zone > 1
        clause = self._clause("irregularity", "not allowed in this category and zone")
        return [
            Check(
                "irregularity",
                clause,
                [Place(name, name)],
                np.broadcast_to(severity, len(dynamics.weights))[:, None],
                1.0,
                detailing=True,
            )
            for name, severity, factor in found
            if factor <= regularity.EXTREME or (any_at_all and factor < 1)
        ]

    def notes(self) -> list[str]:
        vertical = (
            "The vertical earthquake is 2/3 ZUS of the weight on cantilevers, post-tensioned slabs and "
            "spans from 10 m (unconfirmed: E.030 gives no length). Columns, walls and foundations "
            "take it too: under the modal method, as 2/3 of the reduced spectrum's plateau."
            if self.vertical
            else "The study leaves out the vertical earthquake, which E.030 asks for on columns, walls "
            "and cantilevers."
        )
        return [
            vertical,
            "Not checked under E.030: a weak storey (set ia if there is one), partitions that are not "
            "isolated, short columns, and the gap to neighbours.",
            *lateral.pinned_note(self, "system", "ia", "ip"),
        ]


def _pinned(key: str, factor: float | None) -> list[Irregularity]:
    return [] if factor is None else [Irregularity(f"{key} = {factor:g}", np.inf, factor)]


def _drift_factor(irregular: Mask) -> Array:
    return np.where(irregular, 0.85, 0.75)


def _stability(earthquakes: list[SeismicResponse], modelling: Modelling, reduction: Array) -> Array:
    """Q of E.060 10.11.4.2: 1.25 times the seismic weight, on 0.75 R times the elastic drift."""
    dynamics = earthquakes[0].dynamics
    load = 1.25 * sum_from_top(dynamics.weights) / dynamics.gravity
    elastic = lateral.by_axis([load * lateral.stability_index(q, modelling) for q in earthquakes])
    return 0.75 * reduction[..., None] * elastic


def _line_amplification(dynamics: Dynamics, shares: Array, wall_share: Array) -> Array:
    """E.030's redundancy, and E.060's quarter of the base shear on a dual system's frames."""
    lines = dynamics.outline.shear_lines
    quarter = np.where(wall_share < 0.8, 0.25 / np.clip(1 - wall_share, 0.2, 0.25), 1.0)
    return np.where(np.abs(shares) >= 0.3, 1.25, 1.0) * np.where(
        lines.walls, 1.0, quarter[:, lines.axis]
    )


class E030Of2018(E030):
    title = "E.030-2018 (Peru)"
    edition = "E.030-2018"
    articles = {
        "system": "17",
        "irregularity": "21",
        "static": "28.1",
        "modes": "29.1",
        "drift": "32",
    }
    least_net_section = 0.25

    soil: Soil

    @property
    def site(self) -> Site:
        return Site.of_soil(self.zone, self.soil)

    def modal_amplification(self, periods: Array) -> Array:
        return self.site.amplification(periods)

    def directions(self) -> Directions:
        return Directions()

    def _skewed(
        self, x: SeismicResponse, y: SeismicResponse, irregular: Mask
    ) -> tuple[SeismicResponse, SeismicResponse]:
        """Art. 24.1: an irregular building's members take the worst direction. Each earthquake gains
        a share of the other's storey shears, as a static load that acts either way."""
        if self.method == "static" or not irregular.any():
            return x, y

        def across(other: SeismicResponse) -> Array | None:
            forces = -np.diff(other.shears, axis=1, append=0.0) * (SKEW_SHARE * irregular[:, None])
            return other.dynamics.static(other.axis, forces).motion

        return replace(x, motion=across(y)), replace(y, motion=across(x))

    def notes(self) -> list[str]:
        skew = "Not checked under the static method: an irregular building's worst direction."
        return super().notes() + [skew] * (self.method == "static")


class E030Of2026(E030):
    title = "E.030-2026 (Peru)"
    edition = "E.030-2026"
    articles = {"system": "21", "irregularity": "25", "static": "33", "modes": "40", "drift": "51"}
    least_net_section = 0.5

    vs30: Annotated[float, Field(ge=50, le=5000)]

    @model_validator(mode="after")
    def _has_a_tabulated_site(self) -> Self:
        if self.zone == 4 and self.vs30 < SOFTEST_SPEED:
            raise ValueError(
                "in zone 4, a vs30 below 200 m/s needs a site study. Give its spectrum to the "
                "custom code."
            )
        return self

    @property
    def site(self) -> Site:
        return Site.of_speed(self.zone, self.vs30)

    def modal_amplification(self, periods: Array) -> Array:
        return self.site.ramped_amplification(periods)

    def directions(self) -> Directions:
        return Directions(0.3, srss=self.method == "modal")

    def notes(self) -> list[str]:
        site = (
            "E.030-2026 asks for a measured site period here. If it reaches 0.65 TP, give the vs30 of "
            "the next softer soil."
        )
        return [
            "E.030-2026 is taken from a paraphrase and summaries, not the official text. Unconfirmed: "
            "that drifts take the 100/30 rule, and that the redundancy rule is as in 2018. Art. 30 "
            "leaves out slabs' bending stiffness, which a flat slab adds here.",
            *[site] * (self.zone == 4 and self.category != "C"),
            *super().notes(),
        ]
