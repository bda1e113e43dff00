"""Designs by a code's routes: adds bars where a storey's capacity falls short, and tries a second
route for the candidates that it may serve better."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from optimizer.codes.base.routes import Plan, Routes
from optimizer.core.arrays import AXES, Array, Mask, flags, indices, sum_rows
from optimizer.core.checks import TOLERANCE, Check, Place, judge
from optimizer.design.columns.flexure import CollapseDemand, ColumnBars
from optimizer.design.context import DesignContext
from optimizer.design.foundations.rocking import Rocking
from optimizer.design.stages import Bars, Given, Wanted, put, take
from optimizer.design.storey_capacity.capacity import Capacity, CapacityFinder
from optimizer.design.storey_capacity.mechanism import Strengths
from optimizer.design.storey_capacity.nodes import sways
from optimizer.design.storey_capacity.rocking import Footed
from optimizer.design.storey_capacity.storey_sums import Standing, StoreySums
from optimizer.design.walls.designer import Draft

if TYPE_CHECKING:
    from optimizer.design.designer import Design, Designer

# Bars come whole, so each round of adding them aims further beyond what is lacking.
OVERSHOOTS = (1.03, 1.12, 1.25)
# The share of the rigid-plastic load that counts: P-delta takes about 3 % at a drift of 1/100.
RELIED_ON = 0.97
_CROWDED = ("beam_steel", "beam_bar_fit", "beam_shear")


class Attempt(NamedTuple):
    """A design by some routes, on a held base. Arrays are (candidates, axis, 1), and loads are
    factors on the design shears."""

    design: "Design"  # without its check of the storeys' capacities
    strengths: Strengths
    proved: Mask
    required: Array  # (candidates, axis, storeys)
    needed: Array
    reached: Array
    short: Mask  # its bars fall short in bending, proved or not


class RouteDesigner:
    def __init__(self, setting: DesignContext, designer: "Designer") -> None:
        frame, grid = setting.structure.frame, setting.structure.frame.grid
        self._designer, self._clauses = designer, setting.code.clauses
        self._finder = CapacityFinder(setting, designer)
        self._families = [  # those with the earthquake along each axis
            sorted({row.family for row in setting.structure.combinations.rows if row[3 + axis]})
            for axis in (0, 1)
        ]
        self._storeys = [
            Place(axis, f"{grid.storey_label(n)}, {axis}")
            for axis in AXES
            for n in range(grid.basements, grid.storeys)
        ]

        groups, columns, webs = frame.groups, frame.column_marks, frame.web_marks
        self._column_group = indices(mark.group for mark in columns)
        self._column_sides = indices(
            [groups[m.group].dimension(n) for n in (0, 1)] for m in columns
        )
        self._column_height = grid.heights[indices(mark.storey for mark in columns), None]
        self._web_group = indices(mark.group for mark in webs)
        self._web_sides = indices((m.clear, groups[m.group].dimension()) for m in webs).reshape(
            -1, 2
        )
        self._webs = StoreySums(
            frame,
            (Standing(m.mark, m.axis, m.storey) for m in frame.verticals if m.is_web),
            len(webs),
        )

        # A beam answers to the storeys under and over it.
        beams = frame.beam_marks
        self._beam_axis = indices(frame.lines[mark.line].axis for mark in beams)
        around = indices((mark.storey, mark.storey + 1) for mark in beams).T - grid.basements
        self._beam_storeys = np.clip(around, 0, frame.floors - 1)
        self._sways = flags(map(sways, beams)) & (around[1] >= 0)

    def design(
        self,
        given: Given,
        routes: Routes,
        least_column_shear: Array | None,
        rocking: Rocking | None = None,
    ) -> "Design":
        if least_column_shear is not None and least_column_shear.any():
            given = self._with_least_shear(given, least_column_shear)
        attempt = self._best(given, routes, rocking)
        if not rocking:
            return self._checked(attempt, routes.shears)
        footed = self._footed(attempt, routes, rocking)
        attempt = attempt._replace(reached=np.minimum(attempt.reached, footed.factor))
        return replace(self._checked(attempt, routes.shears), rocking=footed.rocking)

    def _best(self, given: Given, routes: Routes, rocking: Rocking | None) -> Attempt:
        count, first = len(given.sizes), routes.first(self._plan(given))
        attempt = self._by(first, given, routes)
        if (routes.second(first, np.ones((count, 1), dtype=bool)) == first).all():
            return attempt

        # Another route is no use to a candidate that fails what every route asks.
        checks = self._checked(attempt, routes.shears).checks
        lost, failed = (
            _fails([c for c in checks if (c.name in routes.mendable) == mendable], count)
            for mendable in (False, True)
        )
        # Nor is it lighter than one that passes, if it needs more main bars.
        settled = attempt.short[..., 0] & ~failed[:, None]
        second = np.where(settled, first, routes.second(first, failed[:, None]))
        again = np.flatnonzero((second != first).any(axis=1) & ~lost)
        if not len(again):
            return attempt
        other = self._by(second[again], take(given, again, count), routes.take(again))
        checks = self._checked(other, routes.shears[again]).checks
        lighter = _steel(other.design) < _steel(attempt.design)[again]
        if rocking:  # nor if it needs larger foundations
            enlarged = self._footed(put(attempt, other, again, count), routes, rocking).enlarged
            lighter &= ~(enlarged & ~attempt.proved)[again].any(axis=(1, 2))
        passes = judge(checks, len(again)).violation == 0
        better = np.flatnonzero(passes & (failed[again] | lighter))
        if not len(better):
            return attempt
        return put(attempt, take(other, better, len(again)), again[better], count)

    def _footed(self, attempt: Attempt, routes: Routes, rocking: Rocking) -> Footed:
        """No pad grows for a frame that falls short even on a held base."""
        needed, reached = attempt.needed, attempt.reached
        wanted = np.minimum(OVERSHOOTS[0] * needed, reached) * (reached >= needed)
        return self._finder.bases.footed(
            attempt.strengths, routes.shears, rocking, wanted, attempt.proved
        )

    def _checked(self, attempt: Attempt, shears: Array) -> "Design":
        design, proved, name = attempt.design, attempt.proved, "storey_capacity"
        capacities = RELIED_ON * attempt.reached * shears
        demand, limit = (
            v.reshape(len(shears), -1) for v in (attempt.required * proved, capacities)
        )
        check = Check(name, self._clauses[name], self._storeys, demand, limit, "kN")
        facts = design.facts | {"capacities": np.where(proved, capacities, np.nan)}
        return replace(design, checks=[*design.checks, check], facts=facts)

    def _plan(self, given: Given) -> Plan:
        dimensions, fc, columns = given.sizes.dimensions, given.sizes.fc, self._finder.columns
        return Plan(
            dimensions[:, self._column_sides].prod(axis=-1),
            fc[:, self._column_group],
            lambda values: columns.total(np.repeat(values, 2, axis=1)),
            dimensions[:, self._web_sides].prod(axis=-1),
            fc[:, self._web_group],
            self._webs.total,
        )

    def _by_column(self, values: Array) -> Array:
        """From storeys to (candidates, column marks, plane), outside the walls and basements."""
        columns = self._finder.columns
        spread = (columns.spread(values) * columns.counted).reshape(len(values), -1, 2)
        return spread * self._finder.unwalled

    def _with_least_shear(self, given: Given, shares: Array) -> Given:
        """The moments that go with that shear are those of a column bent about its middle."""
        forces = given.forces.columns
        shear = self._by_column(shares) * forces.most_axial[..., :1]
        least = np.where(shear > 0, forces.moments[:, :, 0] + shear * self._column_height / 2, 0)
        moments = forces.moments.copy()
        for plane, families in enumerate(self._families):
            moments[:, :, families, plane] = np.maximum(
                moments[:, :, families, plane], least[..., plane, None]
            )
        forces = forces._replace(
            earthquake_shear=np.maximum(forces.earthquake_shear, shear), moments=moments
        )
        return given._replace(forces=given.forces._replace(columns=forces))

    def _by(self, route: Array, given: Given, routes: Routes) -> Attempt:
        given = given._replace(sizes=replace(given.sizes, system=route))
        proved, shears = (route == routes.proof)[..., None], routes.shears
        bars, capacity = self._strong_enough(given, routes, proved)
        required, reached = capacity.required, capacity.collapse.factor
        needed = _needed(capacity, shears)
        short = needed > reached
        if bars.walls:
            walls, reached = self._finder.shear_walls(bars.walls, capacity, routes, needed, proved)
            bars = bars._replace(walls=walls)
        design = self._designer.finish(given, bars, capacity.hinging)

        limits = required.column_limits | {"column_tension": capacity.tension}
        places, planes = self._designer.columns.places, proved.reshape(-1, 1, 2)
        checks = [
            *design.checks,
            *routes.conditions(self._plan(given), route),
            *(
                Check(n, self._clauses[n], places, (ratio * planes).max(axis=-1), 1.0, "", True)
                for n, ratio in limits.items()
            ),
        ]
        facts = required.facts | {"required_capacities": required.shears}
        facts = {
            name: np.where(proved, values, "" if values.dtype.kind == "U" else np.nan)
            for name, values in facts.items()
        }
        facts = {"route": routes.names(route)} | facts
        design = replace(design, checks=checks, facts=facts)
        return Attempt(design, capacity.strengths, proved, required.shears, needed, reached, short)

    def _strong_enough(self, given: Given, routes: Routes, proved: Mask) -> tuple[Bars, Capacity]:
        """Adds bars in the storeys of each mechanism that is too weak, a few times over."""
        count, shears = len(proved), routes.shears
        bars = self._designer.bars(given)
        capacity = self._finder.find(given, bars, routes, shears)
        of_beams, of_posts = np.ones_like(shears), np.zeros_like(shears)
        for overshoot in OVERSHOOTS:
            needed = _needed(capacity, shears)
            lack = needed / capacity.collapse.factors
            short = proved & (lack > 1)
            weak = short | (proved & (self._finder.columns.total(capacity.tension > 1) > 0))
            again = np.flatnonzero(weak.any(axis=(1, 2)) & ~_beyond_help(bars, capacity, proved))
            if not len(again):
                break
            of_beams = np.where(short, of_beams * np.minimum(lack, 2) * overshoot, of_beams)
            of_posts = np.where(weak, np.maximum(of_posts, needed * overshoot), of_posts)
            part, columns, draft, hinging = take(
                (given, bars.columns, bars.draft, capacity.hinging), again, count
            )
            wanted = self._wanted(part, columns, draft, hinging, of_beams[again], of_posts[again])
            stronger = self._designer.strengthen(part, columns, draft, wanted)
            found = self._finder.find(part, stronger, routes.take(again), shears[again])
            bars, capacity = put((bars, capacity), (stronger, found), again, count)
        return bars, capacity

    def _wanted(
        self,
        given: Given,
        bars: ColumnBars,
        draft: Draft | None,
        hinging: CollapseDemand,
        of_beams: Array,
        of_posts: Array,
    ) -> Wanted:
        """The beams are designed for `of_beams` times the earthquake. The columns and walls, whose
        allowable moments are far below their strengths, are to reach `of_posts` times it."""
        beams, columns = given.forces.beams, given.forces.columns
        factor = np.maximum(*(of_beams[:, self._beam_axis, n] for n in self._beam_storeys))
        extra = (
            (factor - 1)
            * self._sways
            * beams.earthquake_shear
            * self._finder.clear_spans(given)
            / 2
        )
        extra = np.stack([np.zeros_like(extra), extra])
        # The envelope's moment less that of gravity is no more than the earthquake's.
        earthquake = np.maximum(
            columns.moments[:, :, 1:].max(axis=2) - columns.moments[:, :, 0],
            columns.earthquake_shear * bars.clear / 2,
        )
        sums = self._finder.walls
        walls = sums.spread(of_posts) * sums.counted
        if draft:
            walls *= draft.forces.moment.max(axis=-1)
        return Wanted(
            beams._replace(
                face_negative=beams.face_negative + extra, face_positive=beams.face_positive + extra
            ),
            hinging._replace(action=self._by_column(of_posts) * earthquake),
            walls,
        )


def _needed(capacity: Capacity, shears: Array) -> Array:
    """(candidates, axis, 1): all storeys are loaded together, so the most demanding sets the load."""
    return (capacity.required.shears / shears).max(axis=-1, keepdims=True) / RELIED_ON


def _beyond_help(bars: Bars, capacity: Capacity, proved: Mask) -> Mask:
    """Whether a candidate already fails in a way that more bars would only make worse."""
    used, planes = bars.columns.used, proved.reshape(-1, 1, 2)
    ratios = [used.axial, used.flexure]
    ratios += [ratio * planes for ratio in capacity.required.column_limits.values()]
    failed = np.any([(ratio > 1 + TOLERANCE).any(axis=(1, 2)) for ratio in ratios], axis=0)
    crowded = [check for check in bars.beams.checks if check.name in _CROWDED]
    return failed | _fails(crowded, len(proved))


def _fails(checks: list[Check], count: int) -> Mask:
    failed = np.zeros(count, dtype=bool)
    for check in checks:
        failed |= (check.ratio > 1 + TOLERANCE).any(axis=1)
    return failed


def _steel(design: "Design") -> Array:
    return sum_rows(items.rebar for items in design.items)
