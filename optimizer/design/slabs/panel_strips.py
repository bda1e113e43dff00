"""The strips of a floor's panels on beams, and what acts on them, for one section at a time."""

from collections import Counter

import numpy as np

from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.codes.base.slabs import SlabRules
from optimizer.core.arrays import AXES, Array, Gather, Mask, Values, floats, indices
from optimizer.design.slabs import yield_lines
from optimizer.design.slabs.actions import Actions, Strips
from optimizer.design.slabs.cells import Cells, reaches
from optimizer.design.slabs.parts import Loading, Mark
from optimizer.design.slabs.section import Section
from optimizer.design.slabs.solid_zones import Edges, Support
from optimizer.design.slabs.stiffening import Sag
from optimizer.model.framing import Numbering
from optimizer.model.slab_section import TeeSection
from optimizer.study.floors import Floor

LONGEST_SOLID = 0.25  # of the clear span, at each end; ribs that need more take stirrups
SURELY_HOGGING = 0.2  # of the clear span, beside a continuous support under its largest shear


class PanelStrips:
    """Alike cells share a mark, which has a strip for each way that it spans."""

    def __init__(
        self, cells: Cells, floor: Floor, loading: Loading, extent: tuple[float, float]
    ) -> None:
        self._cells, self._floor, self._loading = cells, floor, loading
        ends = (cells.across >= 0).sum(axis=-1)
        self._hogs = (cells.across >= 0) | cells.overhung
        kinds: Numbering[tuple[object, ...]] = Numbering()
        kind = [
            kinds[
                (
                    *cells.sides[n],
                    *ends[n],
                    *self._hogs[n].sum(axis=-1),
                    p.patch,
                    p.spans,
                    p.opening,
                )
            ]
            for n, p in enumerate(cells.panels)
        ]
        keys = list(
            dict.fromkeys(
                (k, a)
                for k, p in zip(kind, cells.panels, strict=True)
                for a in (0, 1)
                if p.spans[a]
            )
        )
        number = {key: n for n, key in enumerate(keys)}
        self._by_strip = Gather((number.get((k, a), -1) for k in kind for a in (0, 1)), len(keys))
        self.partner = indices(number.get((k, 1 - a), number[k, a]) for k, a in keys)
        self._first = first = indices(kind.index(k) for k, _ in keys)
        axis, counts = indices(a for _, a in keys), Counter(kind)

        span, self.width = cells.sides[first, axis], cells.sides[first, 1 - axis]
        self.two_way = cells.two_way[first]
        self.strips = Strips(
            axis,
            span,
            ends[first, axis].astype(float),
            np.where(self.two_way, self.width**4 / (span**4 + self.width**4), 1.0),
            self.two_way & (span >= self.width),  # in a square, either layer may be laid first
            span * self.width * floats(counts[k] for k, _ in keys),
            extent,
            ~self.two_way | (span <= self.width),
        )
        self.free_ends = 2 - self._hogs[first, axis].sum(axis=-1)
        self.overhung = self.strips.ends + self.free_ends < 2
        openings = floats(cells.panels[n].opening for n in first)
        # The share of the strips' width that an opening cuts, and how many cells of a panel share it.
        self.cut = openings[np.arange(len(keys)), 1 - axis] / self.width
        self.per_panel = floats(cells.panels[n].cells(0) * cells.panels[n].cells(1) for n in first)
        self.marks = [
            Mark(self._position(n, a, ends[n]), counts[k])
            for n, (k, a) in zip(first, keys, strict=True)
        ]

    def _position(self, cell: int, axis: int, ends: Array) -> str:
        panel, (x, y) = self._cells.panels[cell], self._cells.sides[cell]
        zone = "" if panel.patch.zone is None else f" of panels[{panel.patch.zone + 1}]"
        held = ", ".join(f"{ends[a]} in {AXES[a]}" for a in (0, 1) if panel.spans[a])
        name = f"{x:.3g} x {y:.3g} m{' roof' * panel.patch.roof} panel{zone}"
        return f"{name} (continuous ends: {held}) along {AXES[axis]}"

    def _largest(self, values: Array) -> Array:
        """From (cells, axis) to (1, strips)."""
        return self._by_strip.largest(
            np.broadcast_to(values, self._cells.sides.shape).reshape(1, -1)
        )

    @property
    def end_counts(self) -> Array:
        """(2, 1, strips): those that hog, and the others."""
        return np.stack([2.0 - self.free_ends, self.free_ends])[:, None]

    def in_panel(self, values: Array) -> Array:
        """The sum of a panel's strips."""
        return values + self.two_way * values[..., self.partner]

    def top_reach(self, section: Section) -> tuple[Array, Array]:
        """Shares of the span: that top bars cover, and the longest from one support."""
        cells, weight = self._cells, section.weight.item()
        negative = (-cells.moments).by_kind(weight, self._loading, cells.earthquake_moments)
        reach = reaches(negative).max(axis=0) * self._hogs
        covered, longest = (self._largest(v) for v in (reach.sum(axis=-1), reach.max(axis=-1)))
        return np.minimum(covered, 1), longest

    def edges(self, section: Section, support: float) -> Edges:
        cells, loading, weight = self._cells, self._loading, section.weight.item()
        in_cells = loading.by_kind(
            weight + cells.dead, cells.live, cells.earthquake_loads.size(weight)
        )
        loads = np.stack([self._largest(load[:, None]) for load in in_cells])
        shears = cells.shears.by_kind(weight, loading, cells.earthquake_shears).max(axis=-1)
        # The shear is checked at a depth from the face that is surely no more than d.
        carrying = self._largest(cells.carrying)
        inside = np.minimum(support / 2 + 0.7 * section.thickness, carrying / 4)
        face = np.minimum(support / 2, inside)
        negative = SURELY_HOGGING * self._clear(self.strips.span, support) * ~self.overhung
        held, free = (
            Support(
                np.stack([self._largest((v * end).max(axis=-1)) for v in shears]) - loads * face,
                loads,
                inside - face,
                negative,
                LONGEST_SOLID * self._clear(carrying, support),
            )
            for end in (self._hogs, ~self._hogs)
        )
        return Edges(held, free, self.width, carrying * (self.two_way & ~self.overhung))

    @staticmethod
    def _clear(span: Array, support: Values) -> Array:
        return np.maximum(span - support, 0.65 * span)

    def _clear_share(self, support: float) -> Array:
        """(cells, axis): by which lengths are scaled to the supports' faces."""
        cells = self._cells
        clear = self._clear(cells.sides, support) / cells.sides
        return np.where(cells.two_way[:, None], clear.mean(axis=1, keepdims=True), clear)

    def actions(self, section: Section, support: float, edges: Edges, extra: Values) -> Actions:
        """`extra` is a dead load on each strip's panel that bends it, and leaves its ribs' shear."""
        cells, loading, weight = self._cells, self._loading, section.weight.item()
        strips, clear = self.strips, self._clear_share(support)
        loads = edges.held.loads + loading.dead_factors * extra

        def pair(positive: Array, negative: Array) -> Array:
            """From moments at the stations. Both sides of a support take the larger of theirs."""
            ends = negative[..., [0, -1]] * clear[..., None] ** 2 * self._hogs
            beyond = ends[cells.across, [[0], [1]], [1, 0]]
            ends = np.where(cells.across >= 0, np.maximum(ends, beyond), ends)
            spans = positive.max(axis=-1) * clear**2
            return np.maximum(np.stack([self._largest(spans), self._largest(ends.max(axis=-1))]), 0)

        sag, hog = cells.moments, -cells.moments
        unit = pair(sag.spans, hog.spans)
        kinds = (effect.by_kind(weight, loading, cells.earthquake_moments) for effect in (sag, hog))
        ultimate = np.stack(list(map(pair, *kinds)), axis=1)
        ultimate += loading.dead_factors * extra * unit[:, None]
        ultimate[0] /= 1 - self.cut  # the bars of the whole width lie beside an opening
        # Bars for the bending moments alone can fall short, where a plate carries much by twisting.
        # The load that they lack goes to the strips as simple spans: collapse loads add up safely.
        lacking = np.maximum(loads - self.collapse(section, ultimate[0], ultimate[1], support), 0)
        simple = strips.share * strips.span**2 / (1 - self.cut) + np.zeros_like(loads)
        ultimate[0] += simple * lacking / self._yield_load(simple, (0.0, 0.0), support)

        moved = cells.deflections
        worst = section.rules.deflection(moved.lasting(weight), moved.most * cells.deflecting)
        deflections = np.stack(
            [
                self._largest(
                    np.take_along_axis(values, worst.argmax(axis=-1)[:, None], axis=-1) * clear**4
                )
                for values in (moved.lasting(weight), moved.most, moved.spans)
            ]
        )
        deflections[0] += extra * np.maximum(deflections[2], 0)
        shorter = np.where(self.two_way, np.minimum(strips.span, self.width), strips.span)
        return Actions(
            ultimate,
            pair(sag.service(weight), hog.service(weight)) + extra * unit,
            weight * pair(sag.own, hog.own) + extra * unit,
            unit,
            edges.shears,
            deflections / (section.rigidity * (1 - np.maximum(self.cut, self.cut[self.partner]))),
            section.rules.allowed_deflection(
                self._clear(shorter, support)[None], self._floor.partitions
            ),
            loads.max(axis=0),
        )

    def sag(self, rules: SlabRules, actions: Actions, waived: Mask) -> Sag:
        dead, live, _ = actions.deflections
        uncracked = rules.deflection(dead, live * self._cells.deflecting) / actions.allowed
        return Sag(uncracked, self.partner, waived, self.strips.share)

    def collapse(self, section: Section, positive: Array, negative: Array, support: float) -> Array:
        """By kind: the load at which yield lines form, from the strengths in the span and over the
        supports. An overhang holds its end down by no more than its own dead load does."""
        cells, weight, ends = self._cells, section.weight.item(), self.strips.ends
        levers = np.where(cells.overhung, cells.levering.lasting(weight), np.inf).min(axis=-1)
        levers = np.where(np.isfinite(levers), levers, 0) * self._clear_share(support) ** 2
        lifted = self._largest(cells.quake_levering.size(weight).max(axis=-1))
        held = -self._largest(-levers) * self._loading.dead_factors - np.stack([0 * lifted, lifted])
        held, hogs = np.clip(held, 0, negative), 2 - self.free_ends
        first, second = (np.where(ends > n, negative, held * (hogs > n)) for n in (0, 1))
        return self._yield_load(positive, (first, second), support)

    def _yield_load(
        self, positive: Array, negative: tuple[Values, Values], support: float
    ) -> Array:
        positive = np.maximum(positive * (1 - self.cut), 1e-9)
        span = yield_lines.reduced_span(self._clear(self.strips.span, support), positive, negative)
        both = yield_lines.two_way_collapse(
            (span, span[..., self.partner]), (positive, positive[..., self.partner])
        )
        one = yield_lines.one_way_collapse(span, positive)
        return np.where(self.two_way, floors.CORNER_LEVERS * both, one)

    def least_thickness(
        self, rules: SlabRules, tee: TeeSection, support: Array, stiffness: Array
    ) -> tuple[Array, Array]:
        """(candidates, strips): that at which deflection need not be worked out on beams of that αf,
        and the one to set against it."""
        strips = self.strips
        along, across = (self._clear(side, support) for side in (strips.span, self.width))
        two_way = rules.two_way_thickness(
            np.maximum(along, across), np.minimum(along, across), stiffness
        )
        one_way = rules.one_way_thickness(
            strips.span, along, strips.ends, self._floor.partitions, tee.solid_depth / tee.h
        )
        whole = (self.cut == 0) & (self._floor.slab.tendons is None)
        least = np.where(whole, np.where(self.two_way, two_way, one_way), np.inf)
        return least, np.where(self.two_way, tee.solid_depth, tee.h)
