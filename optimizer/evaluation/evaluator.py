"""The one way through: every candidate of a search, a sweep or a check is evaluated here."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from optimizer.backends.protocol import Backend, Forces, SeismicCases
from optimizer.codes.base.lateral import BUILDING
from optimizer.codes.base.seismic import Demand
from optimizer.core.arrays import Array, Indices, floats, sum_rows
from optimizer.core.checks import HOPELESS, Check, Clause, Verdict, judge
from optimizer.core.dynamics import Dynamics
from optimizer.core.errors import InputError
from optimizer.design.carbon import carbon_of
from optimizer.design.context import DesignContext
from optimizer.design.designer import Design, Designer
from optimizer.design.elements import ElementDesign
from optimizer.design.foundations.designer import FoundationDesigner
from optimizer.design.pricing import PriceBook
from optimizer.design.quantities import ElementQuantities
from optimizer.design.sizes import Sizes
from optimizer.design.slabs.designer import SlabDesigner
from optimizer.evaluation.amplification import Amplification
from optimizer.evaluation.loads import Loader
from optimizer.evaluation.scenario import Scenario
from optimizer.evaluation.vertical_earthquake import VerticalEarthquake
from optimizer.model.outline import outline_of
from optimizer.model.structure import Batch

if TYPE_CHECKING:
    from optimizer.backends.reference.solution import Solution

_STANDS = Clause("the structure must stand under its own load, with P-delta")


@dataclass(frozen=True)
class Evaluation:
    sizes: Sizes
    dynamics: Dynamics
    demand: Demand
    seismic_cases: SeismicCases
    forces: Forces
    design: Design  # its items are those of every element
    elements: list[ElementDesign]  # beyond the frame and the walls
    checks: list[Check]
    costs: list[Array] | None  # for each of the design's items: (materials, candidates, items)
    carbon: Array  # kg CO2e
    floor_area: Array  # that columns and walls take up
    batch: Batch
    solution: "Solution | None" = None  # SciPy's, of a candidate that was verified

    @cached_property
    def verdict(self) -> Verdict:
        return judge(self.checks, len(self.sizes))

    @property
    def cost(self) -> Array:
        if self.costs is None:
            return np.full(len(self.sizes), np.nan)
        return sum_rows([costs.sum(axis=0) for costs in self.costs])


class Evaluator:
    def __init__(self, scenario: Scenario, backend: Backend) -> None:
        self.scenario, self.backend = scenario, backend
        setting = DesignContext(
            scenario.study, scenario.structure, scenario.code, scenario.concrete_code
        )
        self.designer = Designer(setting)
        self._slabs = slabs = SlabDesigner(setting)
        self._foundations = FoundationDesigner(setting) if scenario.study.foundations else None
        self._loader = Loader(scenario, lambda sizes: slabs.on_beams(sizes).solid)
        self._outline = outline_of(scenario.frame)
        self._amplification = Amplification(scenario.frame)
        self._vertical = VerticalEarthquake(scenario.structure, scenario.code)
        self._carbon = floats(map(carbon_of, scenario.study.concrete))
        self._prices: PriceBook | None = None
        with suppress(InputError):  # a search asks for the prices itself; a check does without
            self._prices = scenario.price_book()

    def evaluate(self, rows: Indices, backend: Backend | None = None) -> Evaluation:
        """At most the backend's `batch_size` of candidates, each in full."""
        scenario, backend, prices = self.scenario, backend or self.backend, self._prices
        with np.errstate(all="ignore"):  # an unstable candidate is NaN throughout, and fails for it
            sizes, batch, weights, gravity = self._loader.load(*scenario.decode(rows))
            modal_solution = backend.modal_analysis(batch, scenario.modes)
            dynamics = Dynamics(
                self._outline,
                modal_solution,
                weights,
                batch.inertia[..., 1:3],
                gravity,
                backend.shear_by_line,
            )
            demand = scenario.code.demand(dynamics, scenario.modelling)
            factors = self._amplification.of(demand)
            seismic_cases = _seismic_cases(
                dynamics, demand, factors[:, : self._amplification.marks]
            )
            forces = self._vertical.added_to(backend.member_forces(seismic_cases), demand)
            if demand.system is not None:
                sizes = replace(sizes, system=demand.system)
            sizes = replace(sizes, flanged=batch.flanged, slab_bars=self._slab_bars(sizes, forces))
            design, elements, framed = self._design(sizes, forces, demand, factors)

            stands = (modal_solution.periods > 0).all(axis=1) & np.isfinite(forces.cuts).all(
                axis=(1, 2)
            )
            standing = Check(
                "analysis",
                _STANDS,
                BUILDING,
                HOPELESS * ~np.reshape(stands, (-1, 1)),
                1.0,
                detailing=True,
            )
            checks = [
                standing,
                *demand.checks,
                *design.checks,
                *(c for e in elements for c in e.checks),
            ]
            costs = (
                [prices.costs(items, sizes.grades) for items in design.items] if prices else None
            )
            return Evaluation(
                sizes,
                dynamics,
                demand,
                seismic_cases,
                forces,
                design,
                elements,
                checks,
                costs,
                *self._footprints(sizes, design, framed),
                batch,
            )

    def _slab_bars(self, sizes: Sizes, forces: Forces) -> Array:
        slabs = self._slabs.on_beams(sizes, forces)
        steel = np.stack([slabs.top_steel, slabs.bottom_steel, slabs.edge_steel], axis=2)
        return np.pad(steel, ((0, 0), (0, 1), (0, 0), (0, 0)))  # the base has none

    def _design(
        self, sizes: Sizes, forces: Forces, demand: Demand, factors: Array
    ) -> tuple[Design, list[ElementDesign], list[ElementQuantities]]:
        """The frame, the floors and the foundations; and the frame's items as it was analysed,
        before its columns and walls are carried to the tops of their pads."""
        foundations, of_piers = self._foundations, factors[:, self._amplification.marks :]
        rocking = (
            foundations.rocking(sizes, forces, factors) if foundations and demand.routes else None
        )
        design = self.designer.design(sizes, forces, demand, of_piers, rocking)
        items = framed = design.items
        elements = [self._slabs.design(sizes, forces, demand, framed)]
        if foundations:
            ground = foundations.design(sizes, forces, demand, design, factors, design.rocking)
            elements, items = [*elements, ground], [*map(ground.down_to_pads, framed)]
        items = [*items, *(each for element in elements for each in element.items)]
        return replace(design, items=items), elements, framed

    def _footprints(
        self, sizes: Sizes, design: Design, framed: list[ElementQuantities]
    ) -> tuple[Array, Array]:
        """The embodied carbon, and the floor area lost to the members as they were analysed."""
        steel, heights = self.scenario.study.reinforcement.carbon, self.scenario.frame.grid.heights
        carbon = [
            i.concrete * self._carbon[sizes.grades[:, i.group]] + steel * (i.rebar + i.tendons)
            for i in design.items
        ]
        areas = [
            i.concrete / heights[i.storey] for i in framed if i.element in ("columns", "walls")
        ]
        return sum_rows(carbon), sum_rows(areas)


def _seismic_cases(dynamics: Dynamics, demand: Demand, amplification: Array) -> SeismicCases:
    earthquakes, count, shapes = (
        demand.earthquakes,
        len(dynamics.weights),
        dynamics.modal_solution.shapes,
    )
    motions = [
        [m for m in (earthquake.motion, earthquake.twist) if m is not None]
        for earthquake in earthquakes
    ]
    statics = np.reshape(motions, (2, len(motions[0]), count, shapes.shape[-1]))
    amplitudes = [
        np.zeros((count, 0)) if q.amplitudes is None else q.amplitudes for q in earthquakes
    ]
    modes = amplitudes[0].shape[1]
    return SeismicCases(
        statics.transpose(2, 0, 1, 3),
        shapes[:, :modes],
        np.stack(amplitudes, axis=1),
        dynamics.correlation[:, :modes, :modes],
        amplification,
    )
