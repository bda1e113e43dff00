"""NEC-15's force-based design, applied to each candidate's own response."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from optimizer.codes.aci318.concrete import Edition
from optimizer.codes.base import lateral
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import Steel
from optimizer.codes.base.seismic import Demand, Facts, LiveLoads, Modelling, Occupancy, SeismicCode
from optimizer.codes.base.spectrum import Pairs, Tabulated
from optimizer.codes.ecuador import formulas as nec
from optimizer.codes.ecuador import regularity
from optimizer.codes.ecuador.concrete import AMENDMENTS, EDITIONS
from optimizer.core.arrays import Array, Indices, Mask, sum_from_top
from optimizer.core.checks import Check, Clause
from optimizer.core.combinations import Directions
from optimizer.core.dynamics import Dynamics, SeismicResponse

Factor = Annotated[float, Field(ge=0.5, le=1)]

SYSTEMS = ("frame", "dual", "walls")
REDUCTIONS = np.array([8.0, 8.0, 5.0])  # Table 15, with drop beams
DUAL_SHARE = 0.75
WALLS_SHARE = 0.95  # our own choice: the code gives no share at which the frames stop counting
SPECIAL_IMPORTANCE = 1.3  # above it, a building is essential

_FRAMED = Clause(
    "NEC-SE-DS Table 15: a single line of columns is no frame across it. Give its `reduction`",
    confirmed=False,
)

_DIRECTIONS = {
    "100/30": Directions(0.3),
    "srss": Directions(1.0, srss=True),
    "separate": Directions(),
}


class Nec15(SeismicCode):
    title = "NEC-15 (Ecuador)"

    zone_factor: Annotated[float, Field(ge=0.15, le=1)]
    soil: nec.Soil
    region: nec.Region
    importance: Annotated[float, Field(ge=1, le=1.5)] = 1.0
    hazard_spectrum: Pairs | None = None  # elastic, from the site's curves for 475 years
    method: Literal["modal", "static"] = "modal"
    period: Literal["computed", "approximate"] = "computed"
    directions: Literal["srss", "100/30", "separate"] = "srss"
    storage: bool = False
    concrete_code: Edition = "aci318-19"
    # Each of these is found from the candidate unless it is given.
    system: Literal["frame", "dual", "walls"] | None = None
    reduction: Annotated[float, Field(ge=1, le=8)] | None = None
    phi_plan: Factor | None = None
    phi_elevation: Factor | None = None
    drift_limit: Annotated[float, Field(gt=0, le=nec.DRIFT_LIMIT)] = nec.DRIFT_LIMIT

    def modelling(self) -> Modelling:
        directions = _DIRECTIONS[self.directions]
        return Modelling(
            0.5, 0.8, 0.6, cracked_wall_storeys=2, p_delta="amplify", directions=directions
        )

    def concrete(self, steel: Steel) -> ConcreteCode:
        return EDITIONS[self.concrete_code](steel, AMENDMENTS)

    def live_loads(self, occupancy: Occupancy) -> LiveLoads:
        return LiveLoads(occupancy.live, 0.25 * occupancy.live * self.storage)  # 6.1.7

    def cantilever_earthquake(self, length: float) -> tuple[float, float]:
        share = 2 / 3 * self.importance * self._spectrum.plateau  # Frev of 3.4.4
        return share, share * self.live_loads(Occupancy(1.0, roof=False)).seismic

    def design_spectrum(self, periods: Array, facts: Facts) -> Array:
        reduction = facts["reduction"] * facts["phi_plan"] * facts["phi_elevation"]
        return self.importance * self._ordinate(periods) / reduction

    def demand(self, dynamics: Dynamics, modelling: Modelling) -> Demand:
        outline, eccentricity = dynamics.outline, modelling.eccentricity
        wall_share = lateral.wall_shares(dynamics)[..., 0]
        system = (wall_share >= DUAL_SHARE).astype(int) + (wall_share >= WALLS_SHARE)
        if self.system:
            system = np.full_like(system, SYSTEMS.index(self.system))
        # 6.3.4: a building of several systems takes the least R among them.
        least_reduction = REDUCTIONS[system].min(axis=1, keepdims=True)
        reduction = np.full_like(wall_share, self.reduction or least_reduction)

        periods = self._periods(dynamics, wall_share > 0)
        forces = [self._static_forces(dynamics, periods[:, axis]) for axis in (0, 1)]
        elastic = [
            self._elastic(dynamics, axis, forces[axis]).with_accidental_torsion(eccentricity)
            for axis in (0, 1)
        ]
        twisting = np.any(
            [(earthquake.drifts.torsion_ratio > 1.2).any(axis=1) for earthquake in elastic], axis=0
        )
        plan, elevation, regular = self._regularity(dynamics, elastic, twisting, system)
        irregular = regular < 1
        scale = self.importance / (reduction * (plan * elevation)[:, None])
        static_shears = sum_from_top(lateral.by_axis(forces)) * scale[..., None]

        earthquakes = []
        for axis, earthquake in enumerate(elastic):
            if twisting.any():
                grown = nec.torsion_amplification(
                    earthquake.movement(axis, drift=False).torsion_ratio
                )
                earthquake = earthquake.with_accidental_torsion(
                    eccentricity * np.where(twisting[:, None], grown, 1.0)
                )
            least = np.where(irregular, 0.85, 0.80) * static_shears[:, axis, 0]  # 6.2.2(b)
            earthquakes.append(
                earthquake.scaled(np.maximum(scale[:, axis], least / earthquake.base_shear))
            )

        stability = lateral.by_axis(
            [lateral.stability_index(earthquake, modelling) for earthquake in earthquakes]
        )
        amplification = (
            nec.p_delta_factor(stability)
            if modelling.p_delta == "amplify"
            else np.ones_like(stability)
        )
        drifts = (
            lateral.by_axis([earthquake.drifts.worst for earthquake in earthquakes]) * amplification
        )
        drifts *= 0.75 * reduction[..., None]
        checks = [
            lateral.storey_check(
                "drift", Clause("NEC-SE-DS 4.2.2 and 6.3.9"), outline, drifts, self.drift_limit
            ),
            lateral.storey_check(
                "stability", Clause("NEC-SE-DS 6.3.8"), outline, stability, nec.MOST_STABILITY_INDEX
            ),
            *self._method_checks(dynamics, regular),
        ]
        if self.system == "dual":
            clause = Clause("NEC-SE-DS 1.2, dual system")
            checks.append(
                Check("structural_system", clause, lateral.DIRECTIONS, DUAL_SHARE, wall_share)
            )
        if not self.reduction and (outline.bays == 0).any():
            one, bays = np.ones_like(drifts), outline.bays.T.astype(float)
            checks.append(lateral.storey_check("frame_action", _FRAMED, outline, one, bays))
        facts = {
            "system": np.array(SYSTEMS)[system],
            "wall_share": wall_share,
            "reduction": reduction,
            "phi_plan": lateral.by_axis([plan, plan]),
            "phi_elevation": lateral.by_axis([elevation, elevation]),
            "static_period": periods,
        }
        limits = np.full_like(reduction, self.drift_limit)
        return Demand(
            (earthquakes[0], earthquakes[1]),
            drifts,
            limits,
            checks,
            amplification,
            static_shears,
            facts=facts,
        )

    @property
    def _spectrum(self) -> nec.Spectrum:
        return nec.Spectrum.of(self.zone_factor, self.soil, self.region)

    def _ordinate(self, periods: Array, higher: Mask | bool = False) -> Array:
        """Sa, before I. With I it is no less than the site's hazard, which takes no I."""
        spectrum = self._spectrum
        ordinate = np.where(
            higher, spectrum.higher_mode_ordinate(periods), spectrum.ordinate(periods)
        )
        if not self.hazard_spectrum:
            return ordinate
        site = Tabulated(self.hazard_spectrum)
        least = np.where(higher, site.ordinate(periods), site.falling_ordinate(periods))
        return np.maximum(ordinate, least / self.importance)

    def _periods(self, dynamics: Dynamics, with_walls: Mask) -> Array:
        approximate = nec.approximate_period(dynamics.outline.height, with_walls)
        if self.period == "approximate":
            return approximate
        return np.minimum(
            lateral.by_axis([dynamics.dominant_period(axis) for axis in (0, 1)]), 1.3 * approximate
        )

    def _static_forces(self, dynamics: Dynamics, period: Array) -> Array:
        """Those of 6.3.2 and 6.3.5, before I / (R φP φE)."""
        shear = self._ordinate(period) * dynamics.weights.sum(axis=1)
        return lateral.floor_forces(
            shear, dynamics.weights, dynamics.outline.levels, lateral.height_exponent(period)
        )

    def _elastic(self, dynamics: Dynamics, axis: int, forces: Array) -> SeismicResponse:
        if self.method == "static":
            return dynamics.static(axis, forces)
        # The first sway each way and the first twist all count as fundamental, and so does a mode
        # that shares a period with one of them.
        periods = dynamics.periods
        shortest = np.minimum(periods[:, :3].min(axis=1), dynamics.dominant_period(axis))
        higher = periods < (1 - 1e-6) * shortest[:, None]
        return dynamics.spectral(axis, self._ordinate(periods, higher))

    def _regularity(
        self,
        dynamics: Dynamics,
        earthquakes: list[SeismicResponse],
        twisting: Mask,
        system: Indices,
    ) -> tuple[Array, Array, Array]:
        """φP, φE, and their product before a dual system is spared φE: it stays irregular."""
        plan = regularity.plan_factor(dynamics.outline, twisting)
        found = regularity.elevation_factor(dynamics, earthquakes)
        elevation = np.where((system == SYSTEMS.index("dual")).all(axis=1), 1.0, found)
        if self.phi_plan:
            plan = np.full_like(plan, self.phi_plan)
        if self.phi_elevation:
            found = elevation = np.full_like(found, self.phi_elevation)
        return plan, elevation, plan * found

    def _method_checks(self, dynamics: Dynamics, regular: Array) -> list[Check]:
        checks = []
        # With too few modes, the static method could take one direction's period for the other's.
        if self.method == "modal" or self.period == "computed":
            checks.append(lateral.modal_mass_check(dynamics, Clause("NEC-SE-DS 6.2.2")))
        if self.method == "static":
            clause = Clause("NEC-SE-DS 4.5.1: an irregular building needs the modal method")
            checks.append(
                Check(
                    "analysis_method",
                    clause,
                    lateral.BUILDING,
                    1.0,
                    regular[:, None],
                    detailing=True,
                )
            )
        return checks

    def notes(self) -> list[str]:
        directions = f"The study joins the two directions as '{self.directions}', where NEC-15 asks for SRSS."
        hazard = (
            "Not checked, though NEC-15 asks for it where I > 1: that the forces reach those of the "
            "site's 475-year hazard curves. Give their spectrum as hazard_spectrum."
        )
        collapse = (
            "Not checked, though NEC-15 asks for it where I > 1: no collapse in the 2500-year "
            "earthquake, by an inelastic analysis to NEC-SE-RE."
        )
        damage = (
            "Not checked, though NEC-15 asks for it in an essential building: limited damage in the "
            "475-year earthquake, by an inelastic analysis to NEC-SE-RE."
        )
        return [
            *[directions] * (self.directions != "srss"),
            *[hazard] * (self.importance > 1 and not self.hazard_spectrum),
            *[collapse] * (self.importance > 1),
            *[damage] * (self.importance > SPECIAL_IMPORTANCE),
            "Unconfirmed against the official text, but as two published studies apply them: the load "
            "combinations, 3 % column steel, half the balanced steel in beams, a beam width of 25 cm, "
            "and hoops at 10 cm in a column's ends.",
            "Unconfirmed: φE = 1 in a dual system, and where no storey drifts 1.3 times as much as the "
            "next. That walls with 95 % of the shear make a wall system is this program's choice.",
            "Not checked under NEC-15: a weak storey, short columns, and the vertical earthquake on "
            "anything but a cantilever. Drifts take each direction alone.",
            *lateral.pinned_note(self, "system", "reduction", "phi_plan", "phi_elevation"),
        ]
