"""Designs every entry's pads, and checks that they keep clear of one another."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from optimizer.backends.protocol import Forces
from optimizer.codes.base.lateral import BUILDING
from optimizer.codes.base.seismic import Demand
from optimizer.core.arrays import Array, sum_rows
from optimizer.core.checks import TOLERANCE, Check, Place
from optimizer.core.errors import naming
from optimizer.design.context import DesignContext
from optimizer.design.designer import Design
from optimizer.design.elements import ElementDesign
from optimizer.design.foundations import notes
from optimizer.design.foundations.entries import Analysed, Entry
from optimizer.design.foundations.footings import SLIDING_SAFETY, Footings
from optimizer.design.foundations.overlap import Overlap
from optimizer.design.foundations.pads import pads_of
from optimizer.design.foundations.rocking import Rocking, Seated
from optimizer.design.foundations.sizing import Sized
from optimizer.design.foundations.stubs import Stubs
from optimizer.design.quantities import ElementQuantities
from optimizer.design.sizes import Sizes


@dataclass(frozen=True, kw_only=True)
class Foundations(ElementDesign):
    rocking: Rocking
    reaching: Callable[
        [ElementQuantities], ElementQuantities
    ]  # the frame's quantities, down to the top of these pads


class FoundationDesigner:
    def __init__(self, setting: DesignContext) -> None:
        study, frame = setting.study, setting.structure.frame
        with naming(study._source):
            pads, marks = pads_of(frame, study.foundations)
        used = sorted({mark.entry for mark in marks})
        self._layout = frame.layout
        self._tied = all(p.tied for p in pads) and not any(study.foundations[n].piles for n in used)
        self._entries = [Entry(setting, index, pads, marks, tied=self._tied) for index in used]
        self._order = np.argsort([n for entry in self._entries for n in entry.numbers])
        places = [place for entry in self._entries for place in entry.places]
        self._overlap = Overlap(pads, [places[n] for n in self._order])
        self._stubs = Stubs(frame, pads, len(marks))
        self._cores = any(len(pad.piers) > 1 for pad in pads)

    def rocking(self, sizes: Sizes, forces: Forces, amplification: Array) -> Rocking:
        """Of pads for the elastic forces alone, before the frame has its bars."""
        analysed = Analysed(sizes, forces, amplification)
        return Rocking([e.seated(e.size(analysed, None), forces) for e in self._entries])

    def design(
        self,
        sizes: Sizes,
        forces: Forces,
        demand: Demand,
        design: Design,
        amplification: Array,
        rocking: Rocking | None = None,
    ) -> Foundations:
        """`amplification` is (candidates, members, axis): column marks, beam marks, then piers.
        The pads are no smaller than those of `rocking`, and hold what it has recorded."""
        analysed = Analysed(sizes, forces, amplification, demand.vertical)
        firsts: list[Seated] | list[None] = (
            rocking.entries if rocking else [None for _ in self._entries]
        )
        done = [
            (entry, entry.size(analysed, design, first))
            for entry, first in zip(self._entries, firsts, strict=True)
        ]
        sides = np.concatenate([sized.sizing.sides(sized.plan) for _, sized in done], axis=-1)
        overlap = self._overlap.check(sides[..., self._order])
        checks = [*(c for entry, sized in done for c in entry.checks(sized, design)), overlap]
        if self._tied:
            checks.append(_sliding_as_one(done, demand))
        buried = np.concatenate([e.buried(sized) for e, sized in done], axis=-1)[:, self._order]
        return Foundations(
            [entry.items(sized) for entry, sized in done],
            checks,
            lambda: {"foundations": [line for entry, sized in done for line in entry.lines(sized)]},
            lambda: self._notes(done, checks),
            rocking=Rocking([entry.seated(sized, forces) for entry, sized in done]),
            reaching=lambda items: self._stubs.reaching(items, buried),
        )

    def _notes(self, done: list[tuple[Entry, Sized]], checks: list[Check]) -> list[str]:
        entries = [entry.entry for entry in self._entries]
        deepened = [
            place
            for entry, sized in done
            for place, h in zip(entry.places, sized.thickness[0], strict=True)
            if h > entry.entry.depth + TOLERANCE
        ]
        ties = [entry.ties for entry in self._entries if entry.ties]
        return [
            *notes.of_soil([entry.earthquake for entry in self._entries], cores=self._cores),
            *notes.of_lowest_storey(self._layout),
            *notes.of_places(
                crowded=_failing(checks, "footing_overlap"),
                deepened=deepened,
                weakly_tied=_failing(checks, "tie_beam_strength"),
                congested=_failing(checks, "pedestal_steel"),
            ),
            *notes.of_ties([point for own in ties for point in own.loose]),
            *notes.of_piles([entry.piles for entry in entries if entry.piles], ruled=bool(ties)),
            *notes.of_prices(entries),
        ]


def _failing(checks: list[Check], name: str) -> list[Place]:
    return [
        place
        for check in checks
        if check.name == name
        for place, ratio in zip(check.places, check.ratio[0], strict=True)
        if ratio > 1 + TOLERANCE
    ]


def _sliding_as_one(done: list[tuple[Entry, Sized]], demand: Demand) -> Check:
    """The base shear against the grip of every footing under its least gravity load."""
    grips = [
        sized.sizing.sliding(sized.plan, sized.thickness).capacity * entry.counts
        for entry, sized in done
        if isinstance(sized.sizing, Footings)
    ]
    # The first case is the least load without the earthquake, whose axial forces sum to nothing.
    resisted = sum_rows(grip[0] for grip in grips)[:, None]
    shears = [q.base_shear * demand.amplification[:, q.axis, 0] for q in demand.earthquakes]
    pushed = (
        SLIDING_SAFETY * max(entry.earthquake for entry, _ in done) * np.maximum(*shears)[:, None]
    )
    return Check(
        "footing_sliding", Footings.clauses["footing_sliding"], BUILDING, pushed, resisted, "kN"
    )
