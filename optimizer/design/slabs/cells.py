"""A floor's slab between its beams and walls, analysed once for loads of one."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple, Self

import numpy as np

from optimizer.core.arrays import Array, floats, indices
from optimizer.design.slabs.parts import Loading
from optimizer.design.slabs.plate import STATIONS, Bent, Cell, bend, neighbours, shear_places
from optimizer.model.floor_plans import FloorPlan, Panel
from optimizer.model.framing import Numbering
from optimizer.model.grid import Grid

# Live load is placed by turns on every fourth cell each way, and those turns are added up that make
# an effect worse. That holds the chequerboards, and two spans loaded beside a support.
PERIOD = 4
BEYOND_INFLECTION = 1 / 16  # of the span, for top bars
LEAST_REACH = 0.3
SIDES = 4  # of a floor


class Effect(NamedTuple):
    """A linear effect, by the load that causes it."""

    own: Array  # one on all the slab
    spans: Array  # one on the spans, and none on the overhangs
    dead: Array  # the dead load besides the slab's
    most: Array  # of the live load's patterns
    least: Array

    @classmethod
    def of(cls, cases: Array) -> Self:
        live = cases[3:]
        return cls(
            cases[0], cases[1], cases[2], np.maximum(live, 0).sum(0), np.minimum(live, 0).sum(0)
        )

    def __neg__(self) -> "Effect":
        return Effect(-self.own, -self.spans, -self.dead, -self.least, -self.most)

    def lasting(self, weight: float) -> Array:
        return weight * self.own + self.dead

    def service(self, weight: float) -> Array:
        return self.lasting(weight) + self.most

    def ultimate(self, weight: float, loading: Loading) -> Array:
        return loading.factored(self.lasting(weight), self.most)

    def by_kind(self, weight: float, loading: Loading, earthquake: "VerticalEffect") -> Array:
        return loading.by_kind(self.lasting(weight), self.most, earthquake.size(weight))


class VerticalEffect(NamedTuple):
    """An effect of the vertical earthquake on each of several parts of a floor, which act up or
    down independently: the spans, and the overhangs on each side."""

    own: Array  # (parts, ...): for a slab that weighs one
    rest: Array

    def size(self, weight: float) -> Array:
        return np.abs(weight * self.own + self.rest).sum(axis=0)


def load_cases(own: Array, dead: Array, live: Array, turns: Sequence[int]) -> Array:
    """(cases, cells), in the order that `Effect.of` takes."""
    turn = indices(turns)
    return np.stack([own, own, dead, *(live * (turn == n) for n in np.unique(turn))])


def reaches(negative: Array) -> Array:
    """(..., end): the share of the span that top bars cover, from the hogging at its stations."""
    hogs = negative > 0.02 * np.abs(negative).max(axis=-1, keepdims=True)
    counts = np.stack(
        [np.cumprod(side, axis=-1).sum(axis=-1) for side in (hogs, hogs[..., ::-1])], axis=-1
    )
    return np.clip((counts - 0.5) * STATIONS[1] + BEYOND_INFLECTION, LEAST_REACH, 1)


class Cells:
    def __init__(
        self,
        grid: Grid,
        floor_plan: FloorPlan,
        loading: Loading,
        *,
        twists: bool,
        prestressed: bool = False,
    ) -> None:
        found = [
            (panel, place)
            for panel in floor_plan.panels
            if not panel.flat
            for place in product(range(panel.cells(0)), range(panel.cells(1)))
        ]
        self.panels = [panel for panel, _ in found]
        cells = [_cell(grid, panel, place) for panel, place in found]
        self.sides = floats([cell.side(0), cell.side(1)] for cell in cells)
        self.two_way = np.array([all(cell.spans) for cell in cells])
        self.across = neighbours(cells)
        self.dead, self.live = floats(loading.of(panel.patch) for panel in self.panels).T
        self.carrying = np.where(
            self.two_way[:, None], self.sides.min(axis=1, keepdims=True), self.sides
        )
        self.deflecting = loading.deflecting_share(
            [panel.patch for panel in self.panels]
            + [overhang_panel.patch for overhang_panel in floor_plan.overhang_panels]
        )
        # Panels that are divided differently take their own turns, so that a mirror changes nothing.
        turn: Numbering[tuple[object, ...]] = Numbering()
        turns = [
            turn[p.secondaries, *((p.point[a] * p.cells(a) + place[a]) % PERIOD for a in (0, 1))]
            for p, place in found
        ]
        loads = load_cases(np.ones(len(cells)), self.dead, self.live, turns)
        loads = np.pad(loads, ((0, SIDES), (0, 0)))  # the live load of the overhangs on each side
        shares = floats(
            loading.seismic.span_earthquake(span[int(not p.spans[0])], prestressed=prestressed)
            for p, span in zip(self.panels, self.carrying, strict=True)
        ).T
        self.earthquake_loads = VerticalEffect(
            shares[:1], (shares * [self.dead, self.live]).sum(axis=0)[None]
        )
        seismic_cases = np.pad(np.stack(self.earthquake_loads), ((0, 0), (0, SIDES), (0, 0)))

        # For each overhang, its cells: (cell, axis, end).
        self.behind: list[list[tuple[int, int, int]]] = []
        negative, shaken = (np.zeros((*cases.shape, 2, 2)) for cases in (loads, seismic_cases))
        for overhang_panel in floor_plan.overhang_panels:
            axis, end, lever = (
                1 - overhang_panel.bay.axis,
                overhang_panel.end,
                overhang_panel.length**2 / 2,
            )
            backs = [
                index
                for index, (panel, place) in enumerate(found)
                if panel.point == overhang_panel.panel
                and place[axis] == end * (panel.cells(axis) - 1)
            ]
            self.behind.append([(index, axis, end) for index in backs])
            side, (dead, live) = 2 * axis + end - SIDES, loading.of(overhang_panel.patch)
            for case, load in ((0, 1.0), (2, dead), (side, live)):
                negative[case, backs, axis, end] = load * lever
            of_dead, of_live = loading.seismic.cantilever_earthquake(overhang_panel.length)
            for case, load in enumerate((of_dead, of_dead * dead + of_live * live)):
                shaken[case, side, backs, axis, end] = load * lever
        self.overhung = negative[0] > 0
        self.levering, self.quake_levering = Effect.of(negative), VerticalEffect(*shaken)

        gravity = len(loads)
        loads = np.concatenate([loads, *seismic_cases])
        bent = bend(cells, loads, np.concatenate([negative, *shaken]), twists=twists)
        self.deflections = Effect.of(bent.deflections[:gravity])
        self.tip_deflections = Effect.of(
            bent.slopes[:gravity] * [-1, 1]
        )  # of an overhang a metre long
        shears = self._shears(bent, loads, twists)
        self.moments, self.shears = (Effect.of(v[:gravity]) for v in (bent.moments, shears))
        self.earthquake_moments, self.earthquake_shears = (
            VerticalEffect(*np.split(v[gravity:], 2)) for v in (bent.moments, shears)
        )

    def _shears(self, bent: Bent, loads: Array, twists: bool) -> Array:
        """(cases, cells, axis, end, places). Less the load between it and the edge, the largest
        bounds the shear at any section near that edge."""
        # The peak of the 45° lines' load, and what unequal end moments add to it.
        tilt = (bent.moments[..., -1] - bent.moments[..., 0]) / self.sides
        shears = (loads[..., None] * self.carrying / 2)[..., None] + tilt[..., None] * [1, -1]
        if twists or not self.two_way.any():
            return shears[..., None]
        # A waffle slab's ribs are beams, and have shears of their own.
        passed = loads[..., None] * shear_places(self.sides)
        in_ribs = bent.shears + passed[:, :, None, None]
        return np.where(self.two_way[:, None, None, None], in_ribs, shears[..., None])


def _cell(grid: Grid, panel: Panel, place: tuple[int, ...]) -> Cell:
    def edge(axis: int, end: int) -> float:
        return round(
            grid.position(panel.point)[axis] + (place[axis] + end) * panel.cell_side(axis), 7
        )

    return Cell(tuple((edge(axis, 0), edge(axis, 1)) for axis in (0, 1)), panel.spans)
