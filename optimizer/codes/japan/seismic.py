"""The Building Standard Law's moderate earthquake, and the regularity that decides a route."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from optimizer.codes.base import lateral
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import Steel
from optimizer.codes.base.seismic import Demand, Facts, LiveLoads, Modelling, Occupancy, SeismicCode
from optimizer.codes.japan import law
from optimizer.codes.japan.concrete import Aij, AijOf1979
from optimizer.codes.japan.routes import LawRoutes, RoutesOf1981
from optimizer.core.arrays import GRAVITY, Array, sum_from_top
from optimizer.core.checks import Check, Clause
from optimizer.core.dynamics import Dynamics, SeismicResponse

UNKNOWN_USE = 2 / 3  # of the live load counts as weight: no use in the Order's table has more
WALLED_SHARE = 0.5  # of a storey's shear, above which its columns must also stand on their own

_TOO_TALL = Clause(
    "Law art. 20: above 60 m the law asks for a time-history analysis and the minister's "
    "approval, and that analysis is not made here"
)
_DRIFT = Clause("Order art. 82-2; also applied on route 1, where the Law does not ask for it")
_MECHANISM = (
    "Route 3: the capacity is that of the weakest sway mechanism under the Ai shears, without "
    "twist, and no more than the load at which a wall fails in shear, less 3 % for P-delta. The "
    "study's foundations may rock and lift, and are enlarged where the capacity needs it. Where "
    "bars were added for capacity, beam_flexure shows the raised moment."
)


def stiffness_lines(dynamics: Dynamics, earthquakes: list[SeismicResponse]) -> Array:
    """(candidates, lines): the stiffness of each of the outline's lines, when the floors sway as
    their centres do but without turning. A line that leans on the others has none."""
    outline, lines = dynamics.outline, dynamics.outline.shear_lines
    drifts = (
        lateral.by_axis([earthquake.drifts.centre for earthquake in earthquakes]) * outline.heights
    )
    motions = np.zeros((len(drifts), 2, 3 * len(outline.heights)))
    for axis in (0, 1):
        motions[:, axis, axis::3] = np.cumsum(drifts[:, axis], axis=-1)
    shears = dynamics.shear_by_line(motions)[:, np.arange(len(lines.axis)), lines.axis]
    stiffness = shears / drifts[:, lines.axis, np.maximum(lines.storey, 0)]
    return np.maximum(stiffness, 0)


def _by_storey(dynamics: Dynamics, values: Array) -> Array:
    """From (candidates, lines) to their sums, (candidates, axis, storeys)."""
    lines, storeys = dynamics.outline.shear_lines, len(dynamics.outline.heights)
    sums = np.zeros((2, storeys, len(values)))
    above = lines.storey >= 0
    np.add.at(sums, (lines.axis[above], lines.storey[above]), values[:, above].T)
    return sums.transpose(2, 0, 1)


def eccentricity_ratios(dynamics: Dynamics, stiffness: Array) -> Array:
    """Re of Order art. 82-6, as (candidates, axis of the load, storeys)."""
    offset, weights = dynamics.outline.shear_lines.offset, dynamics.weights[:, None]
    total, first, second = (_by_storey(dynamics, stiffness * offset**n) for n in range(3))
    rigidity = first / total  # its centre, across each axis
    torsional = (second - first * rigidity).sum(axis=1, keepdims=True)
    across = dynamics.centres[..., ::-1].transpose(0, 2, 1)
    mass = sum_from_top(weights * across) / sum_from_top(weights)
    return np.abs(rigidity - mass) / np.sqrt(np.maximum(torsional, 1e-9) / total)


def _earthquakes(dynamics: Dynamics, modelling: Modelling, shears: Array) -> list[SeismicResponse]:
    earthquakes = [dynamics.static(axis, -np.diff(shears, append=0.0)) for axis in (0, 1)]
    if modelling.eccentricity:
        return [
            earthquake.with_accidental_torsion(modelling.eccentricity) for earthquake in earthquakes
        ]
    return earthquakes


class BuildingStandardLaw(SeismicCode):
    title = "Building Standard Law (Japan)"
    catalogue = "japan"
    _routes: ClassVar[type[LawRoutes]] = LawRoutes
    _frame_share: ClassVar[float] = 0.25  # Notice 594: of Ci, on the weight that a column carries
    _projecting: ClassVar[float] = 1.0  # Notice 594: of Z, on the weight of a part that projects

    zone_factor: Annotated[float, Field(ge=0.7, le=1.2)]
    soil: Annotated[int, Field(ge=1, le=3)]
    importance: Annotated[float, Field(ge=1, le=1.5)] = 1.0
    drift_limit: Annotated[float, Field(gt=0, le=0.00834)] = 0.005
    route: law.Route | None = None  # by default the lightest that each candidate passes by

    def modelling(self) -> Modelling:
        return Modelling(
            1.0, 1.0, 1.0, rigid_zones=0.5, eccentricity=0.0, p_delta="off", flanges=True
        )

    def concrete(self, steel: Steel) -> ConcreteCode:
        return Aij(steel)

    def _table(self, use: str) -> law.Live:
        return law.LIVE_LOADS[use]

    def _live(self, occupancy: Occupancy) -> law.Live:
        live, use = occupancy.live, occupancy.use
        if use is None:
            return law.Live(live, live, UNKNOWN_USE * live)
        row = self._table(law.TERRACES.get(use, use) if occupancy.roof else use)
        heavier = max(live / row.slab, 1)  # the table is for when the real load is no more
        return law.Live(*(heavier * load for load in row))

    def live_loads(self, occupancy: Occupancy) -> LiveLoads:
        return LiveLoads(*self._live(occupancy)[1:])

    def slab_live_load(self, occupancy: Occupancy) -> float:
        return self._live(occupancy).slab

    def cantilever_earthquake(self, length: float) -> tuple[float, float]:
        share = self._projecting * self.importance * self.zone_factor
        return (share, share) if length > law.LONGEST_PROJECTION + 1e-9 else (0.0, 0.0)

    def design_spectrum(self, periods: Array, facts: Facts) -> Array:
        rt = np.array([law.vibration_factor(period, self.soil) for period in periods])
        return self.importance * self.zone_factor * law.MODERATE_QUAKE * rt

    def demand(self, dynamics: Dynamics, modelling: Modelling) -> Demand:
        outline, carried = dynamics.outline, sum_from_top(dynamics.weights)
        storeys = len(outline.heights)
        if self._projecting:
            storeys = law.main_storeys(outline.areas, outline.heights)
        main, penthouse = np.arange(len(outline.heights)) < storeys, outline.heights[storeys:].sum()
        period = law.period(height := round(outline.height - penthouse, 9))
        rt = law.vibration_factor(period, self.soil)
        ai = law.storey_shear_factor(carried / carried[:, :1], period)
        coefficients = self.importance * self.zone_factor * rt * law.MODERATE_QUAKE * ai
        shears = coefficients * carried
        earthquakes = designed = _earthquakes(dynamics, modelling, shears)
        if penthouse > law.LONGEST_PROJECTION:
            own = self.importance * self.zone_factor * carried
            designed = _earthquakes(
                dynamics, modelling, np.where(main, shears, np.maximum(own, shears))
            )

        drifts = lateral.by_axis([earthquake.drifts.worst for earthquake in earthquakes])
        stiffness = stiffness_lines(dynamics, earthquakes)
        walled = _by_storey(dynamics, stiffness * outline.shear_lines.walls)
        walled /= _by_storey(dynamics, stiffness)
        centres = lateral.by_axis([earthquake.drifts.centre for earthquake in earthquakes])
        rs, re = np.full((2, *drifts.shape), np.nan)
        rs[..., main] = law.stiffness_ratio(centres[..., main])
        re[..., main] = eccentricity_ratios(dynamics, stiffness)[..., main]
        static, each = lateral.by_axis([shears, shears]), np.ones((len(drifts), 2))
        checks = [
            lateral.storey_check("drift", _DRIFT, outline, drifts, self.drift_limit),
            Check(
                "height",
                _TOO_TALL,
                lateral.BUILDING,
                height * each[:, :1],
                law.MOST_HEIGHTS[-1],
                "m",
                True,
            ),
        ]
        regularity = np.where(main, rs, 1.0), np.where(main, re, 0.0)
        routes = self._routes(
            outline, height, main, self.route, rt, static / law.MODERATE_QUAKE, *regularity
        )
        return Demand(
            (designed[0], designed[1]),
            drifts,
            self.drift_limit * each,
            checks,
            np.ones_like(drifts),
            static,
            facts={
                "static_period": period * each,
                "Rt": rt * each,
                "Ai": lateral.by_axis([ai, ai]),
                "Rs": rs,
                "Re": re,
                "wall_share": walled[..., 0],
            },
            routes=routes,
            least_column_shear=self._frame_share * coefficients[:, None] * (walled > WALLED_SHARE),
        )

    def notes(self) -> list[str]:
        return [
            "Live loads follow Order art. 85 on floors that have a use, and grow in proportion where "
            "live exceeds the Order's load for slabs. With no use, the frame takes live as given and "
            "two thirds of it count as weight, the most of any use.",
            _MECHANISM,
            "Top storeys that cover an eighth of the building or less, up to 12 m high, are taken "
            "as a penthouse for stairs or lifts. It is left out of the height, Rs, Re, the wall "
            "quantity and the required capacity, and is designed for Z times its weight.",
            "Unconfirmed: route 2's least hoops and wall bars, the shear margins of route 3, the "
            "least shear in the columns of a storey with walls, and the force on a penthouse. "
            "Columns keep a shear margin of 1.25 even where both their ends yield.",
            "Not checked under the Building Standard Law: the earthquake on basements and "
            "appendages, heavy snow, and a diagonal earthquake on corner columns.",
            *self._departures(),
        ]

    def _departures(self) -> list[str]:
        loose = ["The study allows more drift than 1/200, so the finishes must tolerate it."]
        return loose * (self.drift_limit > 0.005)


class Japan1981(BuildingStandardLaw):
    """As a comparison of 1983 gives it. That has no wall quantities, so it always takes route 3."""

    title = "Building Standard Law of 1981 (Japan)"
    catalogue = "japan-1981"
    _routes = RoutesOf1981
    _frame_share = _projecting = 0.0

    zone_factor: Annotated[float, Field(ge=0.7, le=1)] = 1.0
    soil: Annotated[int, Field(ge=1, le=3)] = 1
    route: Literal["3"] = "3"

    def modelling(self) -> Modelling:
        return Modelling(1.0, 1.0, 1.0, eccentricity=0.0, p_delta="off")

    def concrete(self, steel: Steel) -> ConcreteCode:
        return AijOf1979(steel)

    def _table(self, use: str) -> law.Live:
        """The same figures, which were then in tens of kgf/m² and not in tenths of a kPa."""
        return law.Live(*(load * GRAVITY / 10 for load in law.LIVE_LOADS[use]))

    def notes(self) -> list[str]:
        return [
            "The Law of 1981 is given only as far as a comparison of 1983 reports it, for study and "
            "not for design. Rt, Fes, Ds for brittle members, detailing, and the live loads "
            "other than for offices are today's, unconfirmed for 1981. Rs is from drift angles. "
            "With no use, two thirds of the live load count as weight.",
            _MECHANISM,
            *self._departures(),
        ]
