"""What the design of any part of a floor gives, and the table that keeps it for other candidates."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from optimizer.codes.base.live_loads import Occupancy
from optimizer.codes.base.members import Rule
from optimizer.codes.slab_rules import slab_rules
from optimizer.core.arrays import Array, Indices, Values, floats
from optimizer.design.context import DesignContext
from optimizer.model.floor_plans import Patch


class Quantities(NamedTuple):
    """For one floor. Steel is by volume."""

    rebar: Values = 0.0
    tendons: Values = 0.0
    concrete: Values = 0.0  # of secondary beams, or what solid zones add to a slab's
    formwork: Values = 0.0  # this and the next are of secondary beams
    footprint: Values = 0.0


class Part(NamedTuple):
    rules: list[Rule]  # over (candidates, marks)
    quantities: Quantities  # (candidates, marks), or their sums
    values: dict[str, Array]  # (candidates, marks), for the schedule
    # (..., face, axis): the most steel in a metre's width at a support. The faces are the top, the
    # bottom, and the top where no panel goes on.
    at_supports: Array = np.zeros((3, 2))


def steel_at_supports(axis: Indices, along: Array, across: Array) -> Array:
    """(face, axis), from the areas (face, 1, marks) that run along each mark and across it."""
    return np.stack([np.where(axis == a, along, across).max(axis=(1, 2)) for a in (0, 1)], axis=1)


class Mark(NamedTuple):
    position: str
    members: int  # on one floor


class Lookup:
    """Designs each distinct row of inputs once, and by itself, so that no result depends on its batch."""

    def __init__(self, design: Callable[[Array], Part], marks: int) -> None:
        self._design, self._marks = design, marks
        self._known: dict[bytes, tuple[Part, Array, Array]] = {}

    def one(self, row: Array) -> Part:
        return self._entry(row)[0]

    def _entry(self, row: Array) -> tuple[Part, Array, Array]:
        if (key := row.tobytes()) not in self._known:
            part = self._design(row[:, None, None])
            table = floats(
                [np.broadcast_to(v, (1, self._marks))[0] for v in (rule.demand, rule.capacity)]
                for rule in part.rules
            )
            self._known[key] = part, table, floats(np.sum(q) for q in part.quantities)
        return self._known[key]

    def many(self, rows: Array) -> Part:
        """Without the schedule's values."""
        rows = np.ascontiguousarray(rows)
        whole: Any = rows.view(np.dtype((np.void, rows.itemsize * rows.shape[1])))[:, 0]
        _, first, which = np.unique(whole, return_index=True, return_inverse=True)
        parts, tables, quantities = zip(*(self._entry(rows[n]) for n in first), strict=True)
        table = np.stack(tables)[which]
        rules = [
            rule._replace(demand=table[:, n, 0], capacity=table[:, n, 1])
            for n, rule in enumerate(parts[0].rules)
        ]
        at_supports = np.stack([part.at_supports for part in parts])[which]
        return Part(rules, Quantities(*np.stack(quantities)[which].T), {}, at_supports)


class Loading:
    """A study's loads on its slabs, and its code's factors on them."""

    def __init__(self, setting: DesignContext) -> None:
        self._setting = setting
        rows = setting.structure.combinations.rows
        self._factors = [
            floats(
                {
                    (row.dead, max(row.live, row.alternate))
                    for row in rows
                    if bool(row.family) == shaken
                }
            )
            for shaken in (False, True)
        ]
        # By kind: the factor on the dead load where the live load acts too.
        self.dead_factors = floats(
            own[own[:, 1] == own[:, 1].max(), 0].min() for own in self._factors
        )[:, None, None]
        self.seismic = setting.seismic

    def of(self, patch: Patch) -> tuple[float, float]:
        """Dead, besides the concrete, and live. A code may ask less of a frame than of a slab."""
        floor = self._setting.study.floors[patch.entry]
        dead, live, use = floor.loads(patch.zone_of(floor))
        return dead, self._setting.seismic.slab_live_load(Occupancy(live, patch.roof, use))

    def deflecting_share(self, patches: Iterable[Patch]) -> float:
        """Of their live load, the share under which the code limits deflection."""
        if not slab_rules(self._setting.code).deflects_by_weight:
            return 1.0

        def share(patch: Patch) -> float:
            floor = self._setting.study.floors[patch.entry]
            _, live, use = floor.loads(patch.zone_of(floor))
            weight = self.seismic.live_loads(Occupancy(live, patch.roof, use)).seismic
            return weight / max(self.of(patch)[1], 1e-9)

        return max(map(share, set(patches)))

    def by_kind(self, dead: Values, live: Values, earthquake: Values) -> Array:
        """`earthquake` is the vertical earthquake that the combinations do not hold."""
        shaken = self.factored(dead, live, shaken=True) + earthquake
        return np.stack(np.broadcast_arrays(self.factored(dead, live), shaken))

    def factored(self, dead: Values, live: Values, *, shaken: bool = False) -> Array:
        """The largest of the combinations, without the earthquake or with it."""
        return np.maximum.reduce(
            [d * np.asarray(dead) + q * np.asarray(live) for d, q in self._factors[shaken]]
        )
