"""Rules between neighbouring members, without which a design could not sensibly be built."""

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.core.arrays import AXES, indices
from optimizer.core.checks import Check, Clause, Place
from optimizer.design.checks import as_checks
from optimizer.design.places import place
from optimizer.design.sizes import Sizes
from optimizer.model.frame import Frame
from optimizer.model.groups import NOTHING
from optimizer.model.members import NONE

LEAST_DROP = 0.10  # of a beam below its slab; a flatter one is a band beam, with other rules

Order = dict[tuple[int, int], Place]  # (smaller dimension, larger dimension): where it matters

_CLAUSES = {
    "column_order": Clause("buildability: no column is larger than the one below it"),
    "wall_order": Clause("buildability: no wall is thicker than the one below it"),
    "beam_on_column": Clause("buildability: a beam is no wider than its columns"),
    "slab_secondary_depth": Clause("buildability: a secondary beam is no deeper than its girders"),
}


def size_orders(frame: Frame) -> dict[str, Order]:
    """By check, the pairs of sizes of which the first may not exceed the second."""
    orders: dict[str, Order] = {name: {} for name in _CLAUSES}

    def add(name: str, smaller: int, larger: int, where: Place) -> None:
        if larger not in (smaller, NOTHING):
            orders[name].setdefault((smaller, larger), where)

    groups, marks = frame.groups, frame.column_marks
    for above, below in (
        (marks[j.above], marks[j.below]) for j in frame.joint_marks if j.above != NONE
    ):
        for side in (0, 1):
            where = place(frame, above.group, above.storey, f"side along {AXES[side]}")
            add(
                "column_order",
                groups[above.group].dimension(side),
                groups[below.group].dimension(side),
                where,
            )
    webs = {(web.storey, web.points): web.group for web in frame.verticals if web.is_web}
    for (storey, points), group in webs.items():
        under = webs.get((storey - 1, points), group)
        add(
            "wall_order",
            groups[group].dimension(),
            groups[under].dimension(),
            place(frame, group, storey),
        )
    for mark in frame.beam_marks:
        if mark.girder:
            floor = frame.floor_group(frame.layout.at(mark.storey).floor)
            add(
                "slab_secondary_depth",
                groups[floor].dimension(2),
                groups[mark.group].dimension(1),
                place(frame, mark.group, mark.storey),
            )
        for end in mark.ends:
            add(
                "beam_on_column",
                groups[mark.group].dimension(),
                end.column_width,
                place(frame, mark.group, mark.storey),
            )
    return orders


class Buildability:
    def __init__(self, frame: Frame, code: ConcreteCode) -> None:
        self._code = code
        self._orders = {
            name: (indices(order).T, list(order.values()))
            for name, order in size_orders(frame).items()
            if order
        }
        framing = dict.fromkeys(
            (line.group, line.storey)
            for line in frame.lines
            if line.position in ("edge", "interior")
        )
        self._beam_depth = indices(frame.groups[group].dimension(1) for group, _ in framing)
        self._beam_storey = indices(storey for _, storey in framing)
        self._beam_places = [place(frame, *beam) for beam in framing]

        self._used = indices(n for n, group in enumerate(frame.groups) if group.used)
        self._group_places = [Place("materials", frame.groups[n].name) for n in self._used]

    def checks(self, sizes: Sizes) -> list[Check]:
        dimensions, code = sizes.dimensions, self._code
        drop = sizes.slabs.thickness[:, self._beam_storey] + LEAST_DROP
        drop_clause = Clause(f"buildability: a frame's beam drops {LEAST_DROP:g} m below its slab")
        return [
            *(
                Check(
                    name,
                    _CLAUSES[name],
                    places,
                    dimensions[:, pairs[0]],
                    dimensions[:, pairs[1]],
                    "m",
                    True,
                )
                for name, (pairs, places) in self._orders.items()
            ),
            Check(
                "beam_drop",
                drop_clause,
                self._beam_places,
                drop,
                dimensions[:, self._beam_depth],
                "m",
                True,
            ),
            *as_checks(code, code.material_rules(sizes.fc[:, self._used]), self._group_places),
        ]
