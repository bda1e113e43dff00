"""What footings and pile caps share: the plan grows until the ground holds, and the thickness
until the concrete does. Arrays are (candidates, marks), after any axes for direction and case."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.materials import KPA
from optimizer.codes.base.members import Beam, Strength
from optimizer.core.arrays import Array, Mask, Values, round_up
from optimizer.core.checks import TOLERANCE, Clause
from optimizer.design.foundations.mats import Mat, choose_mat, punching_demand
from optimizer.design.foundations.pressure import Ultimate
from optimizer.design.foundations.reactions import Loads
from optimizer.design.quantities import STEEL_DENSITY
from optimizer.study.foundations import THINNEST_PAD as THINNEST
from optimizer.study.foundations import Foundation

STEP = 0.05  # of thickness, and of a footing's overhang
THICKNESS_STEPS = 127
ROUNDS = 8  # a thicker pad is heavier, and a wider one bends more
HOOK_DIAMETERS = 16  # diameters added at each end of a bar
BEARING_FACTOR = 0.65
ROCKING = Clause("the ground holds the loads that the storeys' capacity counts on", False)


class Limit(NamedTuple):
    """A check with a first axis of load cases, of which the worst is reported."""

    name: str
    demand: Values
    capacity: Values
    unit: str
    loads: Loads | None = None


@dataclass(frozen=True)
class Carried:
    """What stands on the pads, and what they are made of."""

    stem: Array  # (2, ...): the column's sides, or the walls' rectangle
    walled: Mask
    inner_reach: Array
    inner_span: Array  # the width of pressure that each of two facing walls takes
    open_reach: Array  # what an open side adds to the overhang
    dowel: Array  # the thickest bar of the columns or walls
    dowel_area: Array
    fc: Array
    unit_weight: Array
    system: Array
    service: Loads
    factored: Loads
    spans: Values = 0.0  # (2, ...): between the walls' outermost grid points
    held: bool = False  # the loads act at the ground, on pedestals
    buried: float = 0.0  # or else that far below it
    collapse: Loads | None = None  # what the storeys' capacity counts on


class Bending(NamedTuple):
    """For a metre's width: (axis, cases, ...)."""

    positive: Array
    negative: Array


class Section(NamedTuple):
    bottom: Mat  # by axis
    top: Mat
    has_top: Mask
    limits: list[Limit]


class Sized(NamedTuple):
    sizing: "Sizing"
    plan: Array
    thickness: Array
    section: Section


class Take(NamedTuple):
    concrete: Array
    rebar: Array
    formwork: Array
    groundwork: Array


def holds(limits: list[Limit]) -> Mask:
    met = (np.less_equal(x.demand, np.multiply(x.capacity, 1 + TOLERANCE)) for x in limits)
    return np.logical_and.reduce([m.all(axis=tuple(range(m.ndim - 2))) for m in met])


def first_step(passes: Callable[[Array], Mask], start: Array, last: Values) -> Array:
    """The first whole number from `start` that passes, or else `last`, by bisection."""
    low, high = start, np.where(passes(start), start, last)
    while (open_ := high - low > 1).any():
        middle = (low + high) // 2
        passed = passes(middle)
        low, high = np.where(open_ & ~passed, middle, low), np.where(open_ & passed, middle, high)
    return high


class Sizing(ABC):
    """One entry's pads in one batch. A plan is a whole number of steps from the smallest."""

    prefix: ClassVar[str]  # of the checks on the concrete
    clauses: ClassVar[Mapping[str, Clause]]  # of those on the ground
    last_plan: ClassVar[int]

    def __init__(self, entry: Foundation, code: ConcreteCode, carried: Carried) -> None:
        self.entry, self.code, self.carried = entry, code, carried
        # What the concrete is designed for.
        self.loads = carried.factored
        if carried.collapse:
            self.loads = self.loads.joined(carried.collapse)
        # What the soil is allowed in each service case, over what it is under gravity.
        self.allowance = np.where(carried.service.kind, entry.seismic_increase, 1.0)[:, None, None]

    @abstractmethod
    def sides(self, plan: Array) -> Array: ...

    @abstractmethod
    def ground(self, plan: Array, h: Array) -> list[Limit]: ...

    @abstractmethod
    def ultimate(self, plan: Array, h: Array) -> Ultimate: ...

    @abstractmethod
    def toe_load(self, plan: Array, h: Array, reach: Array) -> Array:
        """Along each axis: the net upward load within `reach` of the most pressed edge."""

    @abstractmethod
    def bending(self, plan: Array, h: Array) -> Bending: ...

    @abstractmethod
    def shear(self, plan: Array, h: Array, d: Array) -> Array:
        """For a metre's width, `d` from the faces."""

    @abstractmethod
    def punching(self, plan: Array, h: Array, d: Array) -> list[Limit]: ...

    @abstractmethod
    def described(self, plan: Array) -> dict[str, Any]:
        """What a line of the schedule adds: values for every mark, or arrays."""

    def solve(self, least_plan: Values = 0.0, thinnest: Values = THINNEST) -> tuple[Array, Array]:
        """The plan and the thickness."""
        plan: Array = np.zeros(self.carried.fc.shape) + least_plan
        smallest = plan
        least = np.maximum(self.least_thickness(), thinnest)
        steps = np.nan_to_num(round_up((least - THINNEST) / STEP))
        for _ in range(ROUNDS):
            wider = first_step(self._bears(THINNEST + STEP * steps), plan, self.last_plan)
            thicker = self._thickness(wider, steps)
            settled = (wider == plan).all() and (thicker == steps).all()
            plan, steps = wider, thicker
            if settled:
                break
        # A plan that grew to hold a thin pad down may be more than the thick one needs.
        h = THINNEST + STEP * steps
        bears = self._bears(h)
        start = np.where(bears(np.maximum(plan - 1, smallest)), smallest, plan)
        less = first_step(bears, start, plan)
        return np.where(holds(self.section(less, h).limits), less, plan), h

    def _bears(self, h: Array) -> Callable[[Array], Mask]:
        return lambda plan: holds([*self.ground(plan, h), *self.rocking(plan, h)])

    def _thickness(self, plan: Array, start: Array) -> Array:
        def passes(steps: Array) -> Mask:
            return holds(self.section(plan, THINNEST + STEP * steps).limits)

        return first_step(passes, start, THICKNESS_STEPS)

    def rocking(self, plan: Array, h: Array) -> list[Limit]:
        if not (loads := self.carried.collapse):
            return []
        ultimate = self.ultimate(plan, h)
        resisted = np.stack([ultimate.moment(axial) for axial in loads.axial], axis=1)
        pull, held = np.maximum(-loads.axial, 0), ultimate.weight + ultimate.pull
        return [
            Limit("footing_rocking", loads.moments_below(self.drop(h)), resisted, "kN*m", loads),
            Limit("footing_rocking", pull, held, "kN", loads),
        ]

    def fill(self, h: Array) -> Array:
        """From the ground to the pad's top. A pad thicker than its depth is dug deeper."""
        return np.maximum(self.entry.depth - h, 0)

    def pedestal(self, h: Array) -> Array:
        """From where the loads act to the pad's top."""
        return self.fill(h) * self.carried.held

    def drop(self, h: Array) -> Array:
        """From where the loads act to the underside. A column is taken to stand on top of its pad,
        which is safe; a wall's moment already has the part of its height that a thick pad encloses."""
        enclosed = np.maximum(self.carried.buried - self.fill(h), 0) * self.carried.walled
        return np.maximum(self.pedestal(h) + h - enclosed, THINNEST)

    def weight(self, h: Array) -> Array:
        """kPa of the pad and the fill over it."""
        return self.carried.unit_weight * h + self.entry.soil_weight * self.fill(h)

    def lifted(self, plan: Array, h: Array) -> Mask:
        """Whether a column, or the end of a wall, pulls on the pad."""
        loads, spans = self.loads, np.broadcast_to(self.carried.spans, self.carried.stem.shape)
        per_moment = np.where(spans > 0, 6 / self.carried.stem, 0)[:, None]
        pull = (loads.moments_below(self.pedestal(h)) * per_moment).sum(axis=0) - loads.axial
        return np.asarray(pull.max(axis=0) > 1e-6)

    def overhangs(self, plan: Array) -> Array:
        sides = self.sides(plan)
        return np.minimum((sides - self.carried.stem) / 2 + self.carried.open_reach, sides / 2)

    def by_case(self, strength: Callable[[Strength], Array], loads: Loads | None = None) -> Array:
        """A design strength for each case, on the third axis from the end."""
        seismic = strength("seismic")
        if not self.code.two_strengths:
            return seismic[..., None, :, :]
        both = np.stack([strength("gravity"), seismic], axis=-3)
        return both[..., (loads or self.loads).kind, :, :]

    def section(self, plan: Array, h: Array) -> Section:
        code, loads, moments = self.code, self.loads, self.bending(plan, h)
        least, thickest = code.slab_steel_ratio() * h, np.full_like(h, code.steel.bars[-1])
        # Under uplift, or where a toe lifts, the top is in tension (ACI 318-19 18.13.2.5, 7.6.1.1).
        pulled = self.lifted(plan, h) | (moments.negative.max(axis=(0, 1)) > 1e-6)
        least_top = least * np.where(pulled | (self.carried.inner_reach > 0), 1, 0.5)
        bottom, top = (
            choose_mat(code.steel, np.maximum(self._steel(self._strip(h, thickest), m), floor))
            for m, floor in zip(moments, (least, least_top), strict=True)
        )
        strip = self._strip(h, np.maximum(bottom.bar, top.bar).max(axis=0))
        usable = code.beam_steel_limits(strip)[1]

        def flexure(moment: Array, mat: Mat) -> Limit:
            area = np.minimum(mat.steel, usable)
            strength = self.by_case(lambda kind: code.beam_moment(strip, area, kind))
            return Limit(f"{self.prefix}_flexure", moment, strength, "kN*m/m", loads)

        # Between walls the top bars are those in tension.
        ratio = np.where(self.carried.inner_reach > 0, top.steel, np.inf)
        ratio = np.minimum(bottom.steel, ratio) / strip.d
        resisted = self.by_case(lambda kind: code.one_way_shear(strip, ratio, kind) + 0 * ratio)
        limits = [
            flexure(moments.positive, bottom),
            flexure(moments.negative, top),
            Limit(f"{self.prefix}_shear", self.shear(plan, h, strip.d), resisted, "kN/m", loads),
            *self.punching(plan, h, strip.d),
            *([self._wall_end_punching(plan, h, strip.d)] if self.carried.walled.any() else []),
        ]
        return Section(bottom, top, pulled | self.carried.walled, limits)

    def _strip(self, h: Array, bar: Array) -> Beam:
        """A metre's width, with `d` to the inner layer."""
        d = h - self.entry.cover - 1.5 * bar
        return Beam(np.ones_like(h), h, d, self.carried.fc, bar, self.carried.system)

    def _steel(self, strip: Beam, moments: Array) -> Array:
        by_kind = np.maximum([moments[:, :2].max(axis=1), moments[:, 2:].max(axis=1)], 0)
        return self.code.beam_steel(strip, by_kind)

    def column_punching(self, shear: Array, h: Array, d: Array, acts: Mask) -> Limit:
        carried, loads = self.carried, self.loads
        moments = loads.moments_below(self.pedestal(h))
        sides, aspect = carried.stem + d, carried.stem.max(axis=0) / carried.stem.min(axis=0)
        stress = punching_demand(shear, moments, sides, d) / KPA * (acts & ~carried.walled)
        strength = self.by_case(
            lambda kind: self.code.punching_stress(
                carried.fc, d, 2 * sides.sum(axis=0), aspect, 4, kind
            )
        )
        return Limit(f"{self.prefix}_punching", stress, strength, "MPa", loads)

    def _wall_end_punching(self, plan: Array, h: Array, d: Array) -> Limit:
        """The toe beyond a straight wall hangs from three sides around its end. They run back d
        past its column, or past a length of web as long as it is thick."""
        carried, overhangs = self.carried, self.overhangs(plan)
        spans = np.broadcast_to(carried.spans, carried.stem.shape)
        along = (spans > 0) & (spans[::-1] == 0) & (overhangs.min(axis=0) > d / 2)
        across = carried.stem[::-1]
        end = np.minimum(np.maximum(carried.stem - spans, across) + d, carried.stem / 2)
        shear = (self.toe_load(plan, h, overhangs + end) * along[:, None]).sum(axis=0)
        perimeter = np.where(along[0], *(across + 2 * end + 2 * d))
        aspect = np.where(along[0], *np.maximum(end / across, 1))
        strength = self.by_case(
            lambda kind: self.code.punching_stress(carried.fc, d, perimeter, aspect, 3, kind)
        )
        stress = shear / (KPA * perimeter * d)
        return Limit(f"{self.prefix}_punching", stress, strength, "MPa", self.loads)

    def hook_length(self, bar: Array) -> Array:
        """With the pad's cover in place of a joint's."""
        depth = self.code.anchorage_depth(bar, self.carried.fc, hooked=True)
        return depth - self.code.steel.inset + self.entry.cover

    def least_thickness(self) -> Array:
        """The dowels' hooks rest on the bottom bars, and the code asks for a depth above those."""
        bars = 2 * self.code.steel.bars[0]
        depth = self.code.least_pad_depth(on_piles=bool(self.entry.piles)) + self.entry.cover
        return np.maximum(self.hook_length(self.carried.dowel), depth) + bars

    def details(self, plan: Array, h: Array, section: Section) -> list[Limit]:
        """What a thicker pad would not mend: the least steel, the hooks, and a column's bearing."""
        carried, loads = self.carried, self.loads
        spread = np.minimum((self.sides(plan) / carried.stem).min(axis=0), 2)
        concrete = 0.85 * carried.fc * carried.stem.prod(axis=0) * spread
        strength = KPA * BEARING_FACTOR * (concrete + self.code.steel.fy * carried.dowel_area)
        hooks, room = self.hook_length(section.bottom.bar), (self.sides(plan) - carried.stem) / 2
        least = self.code.slab_steel_ratio() * h
        return [
            Limit(f"{self.prefix}_steel", least, section.bottom.steel, "m2/m"),
            Limit(f"{self.prefix}_anchorage", hooks, room, "m"),
            Limit(f"{self.prefix}_anchorage", self.least_thickness(), h, "m"),
            Limit(f"{self.prefix}_crushing", loads.axial * ~carried.walled, strength, "kN", loads),
        ]

    def take_off(self, plan: Array, h: Array, section: Section) -> Take:
        sides, cover, carried = self.sides(plan), self.entry.cover, self.carried

        def steel(mat: Mat) -> Array:
            bars = 1 + round_up((sides[::-1] - 2 * cover) / mat.spacing)
            length = sides - 2 * cover + 2 * HOOK_DIAMETERS * mat.bar
            return (bars * mat.steel * mat.spacing * length).sum(axis=0)

        dowels = carried.dowel_area * (h - cover + HOOK_DIAMETERS * carried.dowel)
        rebar = steel(section.bottom) + steel(section.top) * section.has_top + dowels
        area = sides.prod(axis=0)
        dug = area * np.maximum(self.entry.depth, h) * self.entry.excavation
        return Take(area * h, STEEL_DENSITY * rebar, 2 * sides.sum(axis=0) * h, dug)
