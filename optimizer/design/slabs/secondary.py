"""Designs secondary beams, continuous over their girders, for one section at a time."""

from collections import Counter

import numpy as np

from optimizer.codes.base.materials import KPA, STEEL_MODULUS, bar_area
from optimizer.codes.base.members import Beam, Rule
from optimizer.core.arrays import AXES, Array, Gather, Indices, floats
from optimizer.design.beams.arrangement import BarArrangement, outer_depth
from optimizer.design.beams.flexure import choose_line_bars
from optimizer.design.quantities import HOOK_DIAMETERS
from optimizer.design.slabs.cells import Effect, reaches
from optimizer.design.slabs.panels import EDGE_MOMENT
from optimizer.design.slabs.parts import Loading, Mark, Part, Quantities
from optimizer.design.slabs.plate import STATIONS
from optimizer.design.slabs.reinforcing import thick_or_stiff
from optimizer.design.slabs.section import Section, cracked_share, nearer, stirrups_for
from optimizer.model.continuity import Continuity, continuity_of
from optimizer.model.floor_plans import FloorPlan
from optimizer.model.grid import shifted
from optimizer.model.slab_section import TeeSection
from optimizer.study.floors import Floor

# Shares of the span. Moments peak where beams cross, so the thirds and sixths are added.
PLACES = np.r_[STATIONS, np.array([1, 2, 4, 5]) / 6]


def _load_cases(continuity: Continuity, loading: Loading) -> tuple[Array, Array]:
    """The beams' uniform and shaped loads: the cases of `Effect.of`, and then their own weight."""
    patches = [case.patch for case in continuity.cases]
    slab, spans = floats(p.is_slab for p in patches), floats(p.table == "floors" for p in patches)
    dead, live = floats(loading.of(p) if p.is_slab else (0, 0) for p in patches).T
    cases = np.vstack([slab, spans, dead, np.diag(live), 1 - slab])
    uniform = cases @ continuity.uniform
    # Beams sag, which evens out what they take: none gets less dead load than simple spans give.
    simple = floats(beam.width for beam in continuity.beams)
    uniform[:2] = np.maximum(uniform[:2], simple)
    uniform[2] = np.maximum(
        uniform[2], simple * floats(loading.of(beam.panel.patch)[0] for beam in continuity.beams)
    )
    return uniform, cases @ continuity.shaped


def _effects(continuity: Continuity, uniform: Array, shaped: Array) -> tuple[Array, Array, Array]:
    """(cases, beams, ...): moments at the places, shears beside each support and crossing, and
    midspan deflection times EI."""
    beams, ends = continuity.beams, continuity.bend(uniform, shaped)
    cells = continuity.crossings[:, None] + 1
    first, side = np.cumsum(cells)[:, None] - cells, floats([b.length] for b in beams) / cells
    uniform, shaped = uniform[..., None], shaped[..., None]

    def locate(places: Array) -> tuple[Indices, Array]:
        """The segment that each is in, and how far along it."""
        within = np.minimum((places * cells).astype(int), cells - 1)
        return first + within, places * cells - within

    def between(values: Array, segment: Indices, t: Array) -> Array:
        return values[:, segment, 0] * (1 - t) + values[:, segment, 1] * t

    segment, t = locate(PLACES)
    simple = floats(
        b.trapezoid.moment(s, s * at) for b, (s,), at in zip(beams, side, t, strict=True)
    )
    moments = between(ends.moments, segment, t) + uniform * side**2 * t * (1 - t) / 2
    moments += shaped * simple

    # Midspan is at a crossing, or in the middle of a segment.
    segment, t = locate(np.array([0.5]))
    simple = floats([b.trapezoid.deflection(s, s / 2)] for b, (s,) in zip(beams, side, strict=True))
    sag = uniform * 5 / 384 * side**4 + shaped * simple
    sag += between(ends.moments, segment, t) * side**2 / 8
    sag = between(ends.deflections, segment, t) + sag * (cells % 2)

    every = first + np.minimum(np.arange(cells.max()), cells - 1)
    return moments, ends.reactions[:, every].reshape(*moments.shape[:2], -1), sag


class Secondaries:
    def __init__(self, floor_plan: FloorPlan, floor: Floor, loading: Loading) -> None:
        self._floor, self._loading = floor, loading
        continuity = continuity_of(floor_plan)
        effects = _effects(continuity, *_load_cases(continuity, loading))
        self._moments, self._shears, self._deflections = (Effect.of(e[:-1]) for e in effects)
        self._own = [values[-1] for values in effects]

        beams = continuity.beams
        self._earthquake = floats(loading.seismic.span_earthquake(beam.length) for beam in beams).T[
            ..., None
        ]
        self._deflecting = loading.deflecting_share(beam.panel.patch for beam in beams)
        spans = {(panel.point, axis) for panel, axis, _ in beams}
        ends = [
            sum((shifted(panel.point, axis, step), axis) in spans for step in (-1, 1))
            for panel, axis, _ in beams
        ]
        keys = [
            (
                axis,
                panel.sides[axis],
                panel.cell_side(1 - axis),
                panel.secondaries[1 - axis],
                held,
            )
            for (panel, axis, _), held in zip(beams, ends, strict=True)
        ]
        counts = Counter(keys)
        self._by_mark = Gather(map(list(counts).index, keys), len(counts))
        _, self._length, self._apart, self._crossings, self._ends = floats(counts).T
        self._count = floats(counts.values())
        self.marks = [
            Mark(
                f"secondary {AXES[axis]} span of {length:g} m, {apart:.3g} m apart (continuous ends: {held})",
                count,
            )
            for (axis, length, apart, _, held), count in counts.items()
        ]

    def _largest(self, values: Array) -> Array:
        return np.maximum(self._by_mark.largest(values.max(axis=-1)[None]), 0)

    def _by_kind(self, effect: Effect, weight: float) -> Array:
        """Factored, without the earthquake and with it."""
        dead, (on_dead, on_live) = effect.lasting(weight), self._earthquake
        return self._loading.by_kind(
            dead, effect.most, on_dead * np.abs(dead) + on_live * effect.most
        )

    def _largest_by_kind(self, values: Array) -> Array:
        return np.stack([self._largest(kind) for kind in values])

    def design(self, section: Section, support: float, b: Array, h: Array) -> Part:
        code, weight, limits = section.code, section.weight.item(), section.rules
        own = (section.unit_weight * b * h).item()
        moments, shears, sags = (
            effect._replace(dead=effect.dead + own * unit)
            for effect, unit in zip(
                (self._moments, self._shears, self._deflections), self._own, strict=True
            )
        )
        clear = np.maximum(1 - support / self._length, 0.65)
        negative = self._by_kind(-moments, weight)
        sag = self._largest_by_kind(self._by_kind(moments, weight)) * clear**2
        hog = np.maximum(self._largest_by_kind(negative) * clear**2, EDGE_MOMENT * sag)
        # A beam that another props at a crossing hogs there, beyond the bars of its supports.
        reach = reaches(negative.max(axis=0)[:, : len(STATIONS)])
        beyond = (reach[:, :1] < PLACES) & (reach[:, 1:] < 1 - PLACES)
        span_negative = self._largest_by_kind(negative * beyond) * clear**2

        plain = Beam(*np.broadcast_arrays(b, h, h, section.fc, h, 0 * sag[0]))
        anywhere = np.full_like(sag[0], np.inf)
        bar = choose_line_bars(code, plain, (hog, sag, sag), (anywhere, anywhere, plain.fc)).bar
        # Where beams cross, either may have its bottom bars over the other's.
        outer = outer_depth(code.steel, plain.h, bar)
        upper, lower = (
            BarArrangement(code, plain._replace(bar=bar, d=d))
            for d in (outer, outer - bar * (self._crossings > 0))
        )
        through, bottom = upper.needed(span_negative, upper.fewest), lower.needed(sag, lower.fewest)
        top, area = upper.needed(hog, through), bar_area(bar)
        hogged, sagged = upper.holding(top), lower.holding(bottom)

        def strengths(beam: Beam, bars: Array) -> Array:
            return np.stack(
                [code.beam_moment(beam, bars * area, k) for k in ("gravity", "seismic")]
            )

        faces = nearer(sag, strengths(sagged, bottom)), nearer(hog, strengths(hogged, top))
        moment, strength = nearer(*np.stack(faces, axis=1))
        shear = np.maximum(self._by_kind(shears, weight), self._by_kind(-shears, weight))
        stirrups = stirrups_for(
            code,
            hogged._replace(d=np.minimum(hogged.d, sagged.d)),
            self._largest_by_kind(shear),
            np.maximum(hog, sag).max(axis=0),
            code.steel.hoops,
        )

        # The flange of ACI 318 Table 6.3.2.1 stiffens it; its strength is the rectangle's.
        flange = np.minimum(section.tee.flange, h)
        width = np.maximum(
            np.minimum(b + np.minimum(16 * flange, self._length * clear / 4), self._apart), b
        )
        tee = TeeSection(h, flange, b / width)
        in_span, at_ends = (
            cracked_share(
                code,
                tee,
                section.fc,
                n * area * STEEL_MODULUS / section.modulus / width,
                beam.d,
                self._largest(effect.service(weight)) * clear**2 / width,
                negative=effect is not moments,
            )
            for n, beam, effect in ((bottom, sagged, moments), (top, hogged, -moments))
        )
        rigidity = (
            KPA
            * section.modulus
            * width
            * tee.inertia
            * limits.span_stiffness(in_span, at_ends, self._ends)
        )
        limited = limits.deflection(sags.lasting(weight), self._deflecting * sags.most, beam=True)
        deflection = self._largest(limited) * clear**4 / rigidity
        allowed = limits.allowed_deflection(self._length * clear, self._floor.partitions)
        least = limits.beam_depth(
            self._length, self._length * clear, self._ends, self._floor.partitions
        )
        # The bottom bars run through the girders, and are compression steel there.
        pressed = bottom * section.balancing(h - sagged.d, hogged.d)
        crowding = np.maximum.reduce(
            [
                np.maximum(top, bottom) / upper.most_on_face(),
                bottom * area / lower.most_steel(bottom),
                top * area / (upper.most_steel(top) + pressed * area),
            ]
        )
        rules = [
            Rule("slab_beam_flexure", moment, strength, "kN*m"),
            Rule("slab_beam_steel", crowding, 1.0, ""),
            Rule("slab_beam_shear", stirrups.shear, stirrups.strength, "kN"),
            thick_or_stiff(Rule("slab_beam_deflection", deflection, allowed, "m"), least, h),
        ]

        covered = np.minimum(self._largest(reach.sum(axis=-1, keepdims=True)), 1)
        bars = (bottom + through) * (self._length + code.lap_length(bar, plain.fc))
        bars += (top - through) * covered * self._length + (top + bottom) * (
            2 - self._ends
        ) * HOOK_DIAMETERS * bar
        # Where two cross, each takes half of the overlap.
        length = self._length * clear - self._crossings * b / 2
        each = Quantities(
            rebar=bars * area + stirrups.volume * length,
            concrete=b * h * length,
            formwork=(b + 2 * np.maximum(h - section.thickness, 0)) * length,
            footprint=b * length,
        )
        values = {
            "b": b,
            "h": h,
            "span": self._length,
            "bar": bar,
            "support_top": top,
            "span_top": through,
        }
        values |= {
            "span_bottom": bottom,
            "hoop": stirrups.diameter,
            "hoop_spacing": stirrups.spacing,
            "deflection": deflection,
            "allowed_deflection": allowed,
        }
        return Part(rules, Quantities(*(np.sum(q * self._count) for q in each)), values)
