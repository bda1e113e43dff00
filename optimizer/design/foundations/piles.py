"""Rigid caps on rectangular groups of equal bored piles. Each step of a plan adds a row."""

from collections.abc import Mapping
from typing import Any, ClassVar, NamedTuple

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import KPA, Steel, bar_area
from optimizer.codes.base.members import Beam
from optimizer.codes.ties import PILE_STEEL
from optimizer.core.arrays import Array, Mask, round_up
from optimizer.core.checks import Clause
from optimizer.design.foundations.pile_capacity import allowable
from optimizer.design.foundations.pressure import Ultimate
from optimizer.design.foundations.reactions import Loads
from optimizer.design.foundations.sizing import Bending, Carried, Limit, Section, Sizing, Take
from optimizer.design.quantities import STEEL_DENSITY
from optimizer.study.foundations import Foundation, Piles

LEAST_MARGIN = 0.5  # of cap beyond a column or wall, for the bars' hooks
BAR_SPACING = 0.20  # around a pile, at most
CLOSE_PITCH, PITCH = 0.075, 0.15  # of the spiral: within three diameters of the cap, and below
SHEAR_FACTOR, TENSION_FACTOR = 0.75, 0.9
WATER = 10.0  # kN/m³


class Cage(NamedTuple):
    bar: float
    bars: int

    @property
    def area(self) -> float:
        return self.bars * float(bar_area(self.bar))


def cage_of(piles: Piles, steel: Steel, cover: float) -> Cage:
    """The lightest with bars from 100 to 200 mm apart, or else the least crowded."""
    around, needed = (
        np.pi * (piles.diameter - 2 * cover),
        piles.steel_ratio * bar_area(piles.diameter),
    )
    counts = np.maximum(
        round_up(needed / bar_area(steel.bars)), round_up(max(around / BAR_SPACING, 6))
    )
    best = np.argmin(counts * bar_area(steel.bars) + np.maximum(counts - around / 0.1, 0))
    return Cage(float(steel.bars[best]), int(counts[best]))


def outer_share(rows: Array, spacing: float) -> Array:
    """The force on an outermost row from a unit moment."""
    return 6 / (spacing * rows * (rows + 1))


def rows_beyond(
    rows: Array, spacing: float, diameter: float, section: Array
) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
    """The shear and the moment at a `section` from the centre, each for a unit axial load and a
    unit moment on the group. A pile that the section cuts counts in part for shear."""
    totals = np.zeros((4, *np.broadcast_shapes(rows.shape, section.shape)))
    squares = spacing**2 * rows * (rows * rows - 1) / 12
    for row in range(int(rows.max() + 1) // 2):
        at = spacing * ((rows - 1) / 2 - row)
        part = np.clip((at - section) / diameter + 0.5, 0, 1) * (at >= 0)
        lever = np.maximum(at - section, 0)
        totals += [part / rows, part * at / squares, lever / rows, lever * at / squares]
    return (totals[0], totals[1]), (totals[2], totals[3])


class PileCaps(Sizing):
    prefix = "pile_cap"
    clauses: ClassVar[Mapping[str, Clause]] = {
        "pile_bearing": Clause("the most loaded pile is within its allowable load"),
        "pile_uplift": Clause("the least loaded pile is within its allowable pull"),
        "pile_lateral": Clause("each pile is within its allowable sideways load"),
        "pile_section": Clause("ACI 318-19 13.4.2.1, uncased: 0.3 f'c Ag + 0.4 fy As", False),
        "pile_tension": Clause("the pile's bars carry the factored pull"),
        "pile_steel": PILE_STEEL,
        "pile_shear": Clause("ACI 318-19 22.5, on a depth of 0.8 diameters", False),
    }
    last_plan = 24

    def __init__(
        self, entry: Foundation, code: ConcreteCode, carried: Carried, least_pull: float = 0.0
    ) -> None:
        """A pile's bars must hold `least_pull` of the load that it bears."""
        super().__init__(entry, code, carried)
        assert entry.piles
        self._piles = piles = entry.piles
        self._spacing, self._cage = (
            piles.spacing * piles.diameter,
            cage_of(piles, code.steel, entry.cover),
        )
        self._push, self._pull = allowable(piles)
        self._edge = max(piles.diameter, piles.diameter / 2 + 0.25)  # from a pile's centre
        self._fewest = np.maximum(1 + round_up((carried.stem - self._edge) / self._spacing), 2)
        self._least_pull = least_pull
        # Its own weight, taken as under water, helps to hold a pile down.
        self._own = (carried.unit_weight - WATER) * bar_area(piles.diameter) * piles.length
        # The first row is added the way that the stem is longer, or else that it is bent more.
        longer = (carried.stem[0] - carried.stem[1]).round(9)
        bent = carried.factored.moments_below(np.asarray(entry.depth)).max(axis=1)
        self._along_x = np.where(longer == 0, bent[0] >= bent[1], longer > 0)

    def rows(self, plan: Array) -> Array:
        return self._fewest + np.stack([plan + self._along_x, plan + ~self._along_x]) // 2

    def sides(self, plan: Array) -> Array:
        group = (self.rows(plan) - 1) * self._spacing + 2 * self._edge
        return np.maximum(group, self.carried.stem + 2 * LEAST_MARGIN)

    def _total(self, loads: Loads, plan: Array, h: Array) -> Array:
        return loads.axial + loads.dead * self.weight(h) * self.sides(plan).prod(axis=0)

    def _extremes(self, loads: Loads, plan: Array, h: Array) -> tuple[Array, Array]:
        """The most push and the most pull on a corner pile."""
        rows = self.rows(plan)
        mean = self._total(loads, plan, h) / rows.prod(axis=0)
        shares = outer_share(rows, self._spacing) / rows[::-1]
        swing = (loads.moments_below(self.drop(h)) * shares[:, None]).sum(axis=0)
        return mean + swing, np.maximum(swing - mean, 0)

    def ground(self, plan: Array, h: Array) -> list[Limit]:
        service, factored, fc = self.carried.service, self.carried.factored, self.carried.fc
        piles, steel, count = self._piles, self.code.steel, self.rows(plan).prod(axis=0)
        push, pull = self._extremes(service, plan, h)
        gross, bars = bar_area(piles.diameter), self._cage.area
        most_push, most_pull = self._extremes(factored, plan, h)
        held = self.allowance * self._pull + self._own
        # Unfactored loads leave no margin on the dead load, which is most of what holds a cap down.
        increase = np.where(factored.kind, self.entry.seismic_increase, 1.0)[:, None, None]
        surely_held = increase * self._pull + np.minimum(factored.dead, 1) * self._own
        side = np.full_like(h, piles.diameter)
        shaft = Beam(
            side, side, 0.8 * side, fc, np.full_like(h, self._cage.bar), self.carried.system
        )
        spiral = 2 * bar_area(steel.hoops[0]) / PITCH * min(steel.fy_hoops, 420) * shaft.d
        resisted = KPA * SHEAR_FACTOR * spiral + self.by_case(
            lambda kind: self.code.one_way_shear(shaft, np.full_like(h, bars / gross / 2), kind),
            factored,
        )
        section = KPA * (0.3 * fc * gross + 0.4 * steel.fy * bars)
        tension = KPA * TENSION_FACTOR * steel.fy * bars
        limits = [
            Limit("pile_bearing", push, self.allowance * self._push, "kN", service),
            Limit("pile_uplift", pull, held, "kN", service),
            Limit("pile_uplift", most_pull, surely_held, "kN", factored),
            Limit("pile_section", push, section, "kN", service),
            Limit("pile_tension", most_pull, tension, "kN", factored),
            Limit("pile_shear", np.hypot(*factored.shears) / count, resisted, "kN", factored),
        ]
        if piles.lateral is not None:
            sideways, allowed = np.hypot(*service.shears) / count, self.allowance * piles.lateral
            limits.append(Limit("pile_lateral", sideways, allowed, "kN", service))
        if self._least_pull:
            limits.append(
                Limit("pile_steel", self._least_pull * most_push, tension, "kN", factored)
            )
        return limits

    def ultimate(self, plan: Array, h: Array) -> Ultimate:
        piles, rows = self._piles, self.rows(plan)
        bars, count = KPA * self.code.steel.fy * self._cage.area, rows.prod(axis=0)
        crushing = KPA * 0.85 * self.carried.fc * bar_area(piles.diameter)
        return Ultimate(
            self.weight(h) * self.sides(plan).prod(axis=0),
            count * np.minimum(piles.safety_factor * self._push, crushing),
            count * np.minimum(piles.safety_factor * self._pull + self._own, bars),
            rows * self._spacing,
            self._spacing,
        )

    def lifted(self, plan: Array, h: Array) -> Mask:
        """A pile that pulls puts the top in tension too."""
        pull = self._extremes(self.loads, plan, h)[1].max(axis=0)
        return super().lifted(plan, h) | (pull > 1e-6)

    def _beyond(self, plan: Array, h: Array, reach: Array, *, moment: bool) -> tuple[Array, Array]:
        """For a metre's width, at `reach` from the edges: the pressed side's, and the other's."""
        loads, sides, rows = self.loads, self.sides(plan), self.rows(plan)
        units = rows_beyond(rows, self._spacing, self._piles.diameter, sides / 2 - reach)[moment]
        total, moments = self._total(loads, plan, h), loads.moments_below(self.drop(h))
        even, swing = total * units[0][:, None], moments * units[1][:, None]
        # Under a wall, the rows at its end take more than their share.
        crowding = (moments * (outer_share(rows, self._spacing) * rows)[:, None])[::-1]
        swing = swing + crowding * units[0][:, None] * self.carried.walled
        reach = np.maximum(reach, 0)[:, None]
        own = loads.dead * self.weight(h) * (reach * reach / 2 if moment else reach)
        width = sides[::-1, None]
        return (even + swing) / width - own, own - (even - swing) / width

    def toe_load(self, plan: Array, h: Array, reach: Array) -> Array:
        loads, sides, rows = self.loads, self.sides(plan), self.rows(plan)
        even, swing = rows_beyond(rows, self._spacing, self._piles.diameter, sides / 2 - reach)[0]
        pushed = self._total(loads, plan, h) * even[:, None]
        pushed += loads.moments_below(self.drop(h)) * swing[:, None]
        return pushed - loads.dead * self.weight(h) * (reach * sides[::-1])[:, None]

    def _between_walls(self, plan: Array, h: Array) -> Array:
        """The shear where the slab between walls meets them, with the piles as a pressure."""
        push = self._extremes(self.loads, plan, h)[0]
        return push / self._spacing**2 * self.carried.inner_span

    def bending(self, plan: Array, h: Array) -> Bending:
        inner = self._between_walls(plan, h) * self.carried.inner_reach / 2
        moments = self._beyond(plan, h, self.overhangs(plan), moment=True)
        return Bending(*(np.maximum(moment, inner) for moment in moments))

    def shear(self, plan: Array, h: Array, d: Array) -> Array:
        shears = self._beyond(plan, h, self.overhangs(plan) - d, moment=False)
        beyond_d = np.maximum(1 - d / np.maximum(self.carried.inner_reach, 1e-9), 0)
        return np.maximum(np.maximum(*shears), self._between_walls(plan, h) * beyond_d)

    def punching(self, plan: Array, h: Array, d: Array) -> list[Limit]:
        loads, fc = self.loads, self.carried.fc
        ring = np.pi * (self._piles.diameter + d)
        corner = np.minimum(ring, ring / 4 + 2 * self._edge)
        stress = np.maximum(*self._extremes(loads, plan, h)) / (KPA * corner * d)
        strength = self.by_case(
            lambda kind: self.code.punching_stress(fc, d, corner, np.ones_like(d), 2, kind)
        )
        return [
            self.column_punching(np.abs(loads.axial), h, d, d > 0),
            Limit("pile_cap_punching", stress, strength, "MPa", loads),
        ]

    def least_thickness(self) -> Array:
        own = self.hook_length(np.full_like(self.carried.fc, self._cage.bar))
        return np.maximum(super().least_thickness(), own)

    def take_off(self, plan: Array, h: Array, section: Section) -> Take:
        cap, piles, cage = super().take_off(plan, h, section), self._piles, self._cage
        count, close = self.rows(plan).prod(axis=0), min(3 * piles.diameter, piles.length)
        turns = close / CLOSE_PITCH + (piles.length - close) / PITCH
        spiral = turns * np.pi * (piles.diameter - 2 * self.entry.cover)
        laps = piles.length // 12 * self.code.lap_length(np.full_like(h, cage.bar), self.carried.fc)
        steel = cage.area * (piles.length + h + laps) + spiral * bar_area(self.code.steel.hoops[0])
        return Take(
            cap.concrete + count * bar_area(piles.diameter) * piles.length,
            cap.rebar + count * STEEL_DENSITY * steel,
            cap.formwork,
            cap.groundwork + count * piles.length * piles.price,
        )

    def described(self, plan: Array) -> dict[str, Any]:
        rows, steel = self.rows(plan).astype(int), self.code.steel
        return {
            "type": "pile cap",
            "piles": rows.prod(axis=0),
            "piles_along_x": rows[0],
            "piles_along_y": rows[1],
            "pile_diameter": self._piles.diameter,
            "pile_length": self._piles.length,
            "pile_spacing": round(self._spacing, 6),
            "pile_capacity": self._push,
            "pile_bars": self._cage.bars,
            "pile_bar": self._cage.bar,
            "pile_hoop": float(steel.hoops[0]),
            "pile_end_spacing": CLOSE_PITCH,
            "pile_middle_spacing": PITCH,
        }
