"""The pads of one [[foundations]] entry: their loads, sizes, checks, quantities and schedule."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from optimizer.backends.protocol import Forces
from optimizer.codes.base.materials import bar_area
from optimizer.codes.ties import tie_rule
from optimizer.core.arrays import Array, Gather, Values, flags, floats, indices
from optimizer.core.checks import Check, Clause, Place
from optimizer.design.context import DesignContext
from optimizer.design.designer import Design
from optimizer.design.foundations.footings import Footings
from optimizer.design.foundations.pads import Pad, PadMark
from optimizer.design.foundations.piles import PileCaps
from optimizer.design.foundations.reactions import Reactions, service_combinations
from optimizer.design.foundations.rocking import Seated, Seats
from optimizer.design.foundations.sizing import ROCKING, Carried, Limit, Sized, Sizing
from optimizer.design.foundations.stubs import PEDESTAL_STEEL, Pedestals, pedestals
from optimizer.design.foundations.ties import Ties
from optimizer.design.quantities import ElementQuantities
from optimizer.design.sizes import Sizes
from optimizer.model.members import NONE

SERVICE_QUAKE = 0.8  # brings a strength design's earthquake to the level of allowable stresses

# The concrete code's clauses that the checks on a pad's concrete follow.
_FOLLOWS = {
    "flexure": "slab_flexure",
    "steel": "slab_flexure",
    "shear": "slab_shear",
    "punching": "punching",
    "anchorage": "bar_anchorage",
}
_CRUSHING = Clause("ACI 318-19 22.8.3.2 and 16.3.1.2")
_OWN = {"footing_rocking": ROCKING, "pedestal_steel": PEDESTAL_STEEL}


class Analysed(NamedTuple):
    sizes: Sizes
    forces: Forces
    amplification: Array  # (candidates, members, axis): column marks, beam marks, then piers
    vertical: tuple[Values, Values] = (0.0, 0.0)  # as in `Demand`


class Entry:
    def __init__(
        self,
        setting: DesignContext,
        index: int,
        pads: list[Pad],
        marks: list[PadMark],
        *,
        tied: bool,
    ) -> None:
        """Footings that are all `tied` together slide as one."""
        frame, self._code = setting.structure.frame, setting.code
        self.entry = setting.study.foundations[index]
        self.numbers = [n for n, mark in enumerate(marks) if mark.entry == index]
        self._marks = own = [marks[n] for n in self.numbers]
        self._group, self._name = next(
            (n, g.name)
            for n, g in enumerate(frame.groups)
            if (g.table, g.entry) == ("foundations", index)
        )
        self.places = [Place(self._name, f"{self._name}, {mark.position}") for mark in own]
        counts = Counter(pad.mark for pad in pads)
        self.counts = floats(counts[n] for n in self.numbers)
        pads = [pad for pad in pads if pad.mark in self.numbers]
        self._reactions = Reactions(frame, pads, self.numbers)
        self._seats = Seats(frame, pads, marks, self.numbers)
        self._tied, self._lowest_storey = tied, frame.layout.lowest_storey
        self._grid = frame.grid
        rule = tie_rule(setting.seismic, self.entry.bearing)
        self.ties = Ties(frame, rule, pads, self.numbers, self.places) if rule else None
        self._least_pull = rule.pile_share if rule else 0.0
        self._factored = setting.structure.combinations
        self.earthquake = self.entry.quake_factor or (
            1 if self._code.two_strengths else SERVICE_QUAKE
        )
        self._service = service_combinations(self._factored, self.earthquake)
        self._unit_weight = floats(grade.unit_weight for grade in setting.study.concrete)
        self._spans, self._walled = (
            floats(m.spans for m in own).T,
            flags(m.column == NONE for m in own),
        )
        self._inner = floats(mark.inner_reach for mark in own)
        self._inner_span = self._inner * floats(mark.inner_share for mark in own)
        self._open = self._inner * flags(mark.open_sided for mark in own)
        self._stems = [_Among([mark.stems[axis] for mark in own]) for axis in (0, 1)]
        self._columns = _Among([mark.columns for mark in own])
        self._standing = floats(len(mark.columns) for mark in own)

    def size(self, analysed: Analysed, design: Design | None, first: Seated | None = None) -> Sized:
        """Before there is a `design`, for the thinnest dowels. Those `first` pads only grow."""
        sizes, forces, amplification, vertical = analysed
        effects = self._reactions.effects(forces.cuts, amplification)
        stems = np.stack([-stem.largest(-sizes.dimensions) for stem in self._stems])
        level = np.ones(stems.shape[1:])
        dowel, area = (
            self._dowels(design) if design else (level * self._code.steel.bars[0], 0 * level)
        )
        carried = Carried(
            self._spans[:, None] + stems,
            self._walled,
            self._inner,
            self._inner_span,
            self._open,
            dowel,
            area,
            level * sizes.fc[:, self._group, None],
            level * self._unit_weight[sizes.grades[:, self._group, None]],
            0 * level,  # like a slab, a pad belongs to neither direction's frames
            self._reactions.combined(effects, self._service, vertical),
            self._reactions.combined(effects, self._factored, vertical),
            self._spans[:, None],
            self._lowest_storey == "held",
            self._grid.buried,
            first.counted if first else None,
        )
        sizing = (
            PileCaps(self.entry, self._code, carried, self._least_pull)
            if self.entry.piles
            else Footings(self.entry, self._code, carried, tied=self._tied)
        )
        plan, h = sizing.solve(first.sized.plan, first.sized.thickness) if first else sizing.solve()
        return Sized(sizing, plan, h, sizing.section(plan, h))

    def _dowels(self, design: Design) -> tuple[Array, Array]:
        """The thickest, and the area of the columns'."""
        layouts = design.columns.layouts
        return (
            np.maximum(self._columns.largest(layouts.bar), _wall_bar(design) * self._walled),
            self._columns.largest(layouts.bars * bar_area(layouts.bar)) * self._standing,
        )

    def seated(self, sized: Sized, forces: Forces) -> Seated:
        return Seated(self._seats, sized, self._seats.rest(forces.cuts))

    def _pedestals(self, sized: Sized) -> Pedestals | None:
        if self._lowest_storey != "held":
            return None
        return pedestals(sized.sizing, sized.thickness, float(self._grid.heights[0]))

    def buried(self, sized: Sized) -> Array:
        """How far the columns and walls go on below the storey that the study gives."""
        return sized.sizing.fill(sized.thickness) * (self._lowest_storey != "from_pads")

    def checks(self, sized: Sized, design: Design) -> list[Check]:
        sizing, plan, h, section = sized
        limits = [
            *sizing.ground(plan, h),
            *sizing.rocking(plan, h),
            *section.limits,
            *sizing.details(plan, h, section),
        ]
        if below := self._pedestals(sized):
            limits.append(below.limit)
        checks = [self._check(sizing, limit, h.shape) for limit in limits]
        if self.ties:
            load = sizing.carried.factored.axial.max(axis=0)
            checks += self.ties.checks(self._code.steel, design.beams, load)
        return checks

    def _check(self, sizing: Sizing, limit: Limit, shape: tuple[int, ...]) -> Check:
        both = np.broadcast_arrays(np.maximum(limit.demand, 0), np.maximum(limit.capacity, 1e-9))
        demands, capacities = (values.reshape(-1, *shape) for values in both)
        worst = (demands / capacities).argmax(axis=0)
        demand, capacity = (np.take_along_axis(v, worst[None], 0)[0] for v in (demands, capacities))
        follows = _FOLLOWS.get(limit.name.removeprefix(f"{sizing.prefix}_"), "")
        own = sizing.clauses.get(limit.name) or _OWN.get(limit.name)
        clause = own or self._code.clauses.get(follows, _CRUSHING)
        names = limit.loads.names if limit.loads else [""]
        # Sizes are chosen to just meet these, so they govern only a candidate that fails them.
        return Check(
            limit.name,
            clause,
            self.places,
            demand,
            capacity,
            limit.unit,
            True,
            worst % len(names),
            names,
        )

    def items(self, sized: Sized) -> ElementQuantities:
        take = sized.sizing.take_off(sized.plan, sized.thickness, sized.section)
        if below := self._pedestals(sized):
            take = take._replace(rebar=take.rebar + below.rebar)
        concrete, rebar, formwork, groundwork = (values * self.counts for values in take)
        group, storey = (np.full(len(self.counts), n) for n in (self._group, -1))
        return ElementQuantities(
            "foundations",
            group,
            storey,
            concrete,
            rebar,
            formwork,
            0 * concrete,
            groundwork=groundwork,
        )

    def lines(self, sized: Sized) -> list[dict[str, Any]]:
        section, sides = sized.section, sized.sizing.sides(sized.plan)
        values = sized.sizing.described(sized.plan)
        values |= {"bx": sides[0], "by": sides[1], "thickness": sized.thickness}
        values["depth"] = np.maximum(self.entry.depth, sized.thickness)
        values["buried_length"] = self.buried(sized)
        if below := self._pedestals(sized):
            for name, bars in zip("xy", np.nan_to_num(below.bars), strict=True):
                values[f"pedestal_{name}_bars"] = 2 * bars.astype(int)
                values[f"pedestal_{name}_bar"] = sized.sizing.carried.dowel * (bars > 0)
        for face, mat, there in (
            ("bottom", section.bottom, 1),
            ("top", section.top, section.has_top),
        ):
            for axis, name in enumerate("xy"):
                values[f"{face}_{name}_bar"] = mat.bar[axis] * there
                values[f"{face}_{name}_spacing"] = mat.spacing[axis] * there
        lines = []
        for index, mark in enumerate(self._marks):
            line = {"group": self._name, "storey": "base", "position": mark.position}
            own = {k: v[0, index].item() if np.ndim(v) else v for k, v in values.items()}
            own = {k: round(v, 6) if isinstance(v, float) else v for k, v in own.items() if v}
            bars = [key for key in own if key.endswith(("bar", "hoop"))]
            names = {f"{key}_name": self._code.steel.name(own[key]) for key in bars}
            lines.append(line | {"members": int(self.counts[index])} | own | names)
        return lines


class _Among:
    """The largest of the columns of an array that each mark lists."""

    def __init__(self, lists: list[tuple[int, ...]]) -> None:
        self._listed = indices(n for listed in lists for n in listed)
        self._gather = Gather((n for n, listed in enumerate(lists) for _ in listed), len(lists))

    def largest(self, values: Array) -> Array:
        return self._gather.largest(values[:, self._listed])


def _wall_bar(design: Design) -> Array | float:
    """The thickest bar that any wall has outside its columns."""
    if not (walls := design.walls):
        return 0.0
    bars = np.maximum(walls.vertical.bar, walls.ends.bar * ~walls.wall.bounded)
    return bars.max(axis=1, keepdims=True)
