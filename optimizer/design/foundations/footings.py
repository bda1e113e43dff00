"""Spread footings, which reach equally far beyond their column or walls on every side."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.core.arrays import Array, round_up
from optimizer.core.checks import Clause
from optimizer.design.foundations.pressure import KERN, Ultimate, peak_factor, toe
from optimizer.design.foundations.reactions import Loads
from optimizer.design.foundations.sizing import STEP, Bending, Carried, Limit, Sizing
from optimizer.study.foundations import Foundation

LEAST_OVERHANG = 0.30
SLIDING_SAFETY = 1.5
# How far the resultant may stray, as a share of the side.
HALF_IN_CONTACT, MOST_FACTORED = 1 / 3, 0.45
AT_THE_EDGE = 0.499  # only a footing that rocks gets near it
ULTIMATE_BEARING = 3.0  # over the allowable pressure


class Footings(Sizing):
    prefix = "footing"
    clauses: ClassVar[Mapping[str, Clause]] = {
        "footing_bearing": Clause("the peak pressure is within the study's allowable one"),
        "footing_uplift": Clause("the footing and its fill outweigh the pull on it"),
        "footing_overturning": Clause(
            "all of the base bears under gravity, and half of it in the earthquake", False
        ),
        "footing_sliding": Clause(f"a safety factor of {SLIDING_SAFETY:g} on sliding", False),
    }
    last_plan = 255

    def __init__(
        self, entry: Foundation, code: ConcreteCode, carried: Carried, *, tied: bool
    ) -> None:
        """Footings that are all `tied` together slide as one."""
        super().__init__(entry, code, carried)
        self._tied = tied

    def sides(self, plan: Array) -> Array:
        return STEP * (round_up((self.carried.stem + 2 * LEAST_OVERHANG) / STEP) + 2 * plan)

    def _resultant(self, loads: Loads, sides: Array, h: Array) -> tuple[Array, Array]:
        """The load on the soil, and its eccentricities as shares of the sides."""
        total = np.maximum(loads.axial + loads.dead * self.weight(h) * sides.prod(axis=0), 1e-6)
        return total, loads.moments_below(self.drop(h)) / total / sides[:, None]

    def ground(self, plan: Array, h: Array) -> list[Limit]:
        service, factored, sides = self.carried.service, self.carried.factored, self.sides(plan)
        area, (total, offsets) = sides.prod(axis=0), self._resultant(service, sides, h)
        peak = total / area * peak_factor(offsets).prod(axis=0)
        allowed = np.where(service.kind, HALF_IN_CONTACT, KERN)[:, None, None]
        held = factored.dead * self.weight(h) * area
        strays = self._resultant(factored, sides, h)[1]
        # Leave room for the hook of a bar with twice the least steel.
        least = self.code.slab_steel_ratio() * h
        bar = np.clip(np.sqrt(0.4 * least), *self.code.steel.bars[[0, -1]])
        bearing = self.allowance * (self.entry.bearing or 0.0)
        limits = [
            Limit("footing_bearing", peak, bearing, "kPa", service),
            Limit("footing_uplift", np.maximum(-factored.axial, 0), held, "kN", factored),
            Limit("footing_overturning", offsets.max(axis=0), allowed, "", service),
            Limit("footing_overturning", strays.max(axis=0), MOST_FACTORED, "", factored),
            Limit("footing_anchorage", self.hook_length(bar), (sides - self.carried.stem) / 2, "m"),
        ]
        return limits if self._tied else [*limits, self.sliding(plan, h)]

    def sliding(self, plan: Array, h: Array) -> Limit:
        entry, loads, sides = self.entry, self.carried.service, self.sides(plan)
        top = self.fill(h)
        passive = entry.passive * entry.soil_weight * (entry.depth**2 - top * top) / 2
        total = loads.axial + self.weight(h) * sides.prod(axis=0)
        resisted = entry.friction * total + passive * sides.min(axis=0)
        pushed = SLIDING_SAFETY * np.hypot(*loads.shears)
        return Limit("footing_sliding", pushed, resisted, "kN", loads)

    def ultimate(self, plan: Array, h: Array) -> Ultimate:
        sides, pressure = self.sides(plan), ULTIMATE_BEARING * (self.entry.bearing or 0.0)
        area = sides.prod(axis=0)
        return Ultimate(self.weight(h) * area, pressure * area, 0 * area, sides)

    def _pressed(self, plan: Array, h: Array) -> tuple[Array, Array, Array, Array]:
        """The sides, the eccentricities, the load on the busiest metre of width, and the weight."""
        loads, sides = self.loads, self.sides(plan)
        total, offsets = self._resultant(loads, sides, h)
        offsets = np.minimum(offsets, AT_THE_EDGE)
        # A long footing does not spread what its toe takes over its whole length.
        width = sides[::-1, None] * (1 - 2 * offsets[::-1] * self.carried.walled)
        return sides[:, None], offsets, total / width, loads.dead * self.weight(h)

    def _between_walls(self, sides: Array, offsets: Array, load: Array, weight: Array) -> Array:
        """The shear where the slab between walls meets them."""
        return np.maximum(load / (sides * (1 - 2 * offsets)) - weight, 0) * self.carried.inner_span

    def toe_load(self, plan: Array, h: Array, reach: Array) -> Array:
        loads, sides = self.loads, self.sides(plan)
        total, offsets = self._resultant(loads, sides, h)
        pressed = total * toe(np.minimum(offsets, AT_THE_EDGE), (reach / sides)[:, None])[0]
        return pressed - loads.dead * self.weight(h) * (reach * sides[::-1])[:, None]

    def bending(self, plan: Array, h: Array) -> Bending:
        sides, offsets, load, weight = pressed = self._pressed(plan, h)
        reach = self.overhangs(plan)[:, None]
        share, own = reach / sides, weight * reach * reach / 2
        near = toe(offsets, share)[1]
        far = toe(offsets, 1 - share)[1] - (offsets + 0.5 - share)
        inner = self._between_walls(*pressed) * self.carried.inner_reach / 2
        return Bending(
            np.maximum(load * sides * near - own, inner),
            np.maximum(own - load * sides * far, inner),
        )

    def shear(self, plan: Array, h: Array, d: Array) -> Array:
        sides, offsets, load, weight = pressed = self._pressed(plan, h)
        reach = np.maximum(self.overhangs(plan) - d, 0)[:, None]
        near = load * toe(offsets, reach / sides)[0] - weight * reach
        far = weight * reach - load * (1 - toe(offsets, 1 - reach / sides)[0])
        beyond_d = np.maximum(1 - d / np.maximum(self.carried.inner_reach, 1e-9), 0)
        return np.maximum(np.maximum(near, far), self._between_walls(*pressed) * beyond_d)

    def punching(self, plan: Array, h: Array, d: Array) -> list[Limit]:
        loads, sides = self.loads, self.sides(plan)
        inside = np.minimum((self.carried.stem + d) / sides, 1)
        # A footing that lifts may have no soil pressing under the column.
        lifts = self._resultant(loads, sides, h)[1].max(axis=0) > HALF_IN_CONTACT
        shear = np.abs(loads.axial) * (1 - inside.prod(axis=0) * ~lifts)
        return [self.column_punching(shear, h, d, inside.min(axis=0) < 1)]

    def described(self, plan: Array) -> dict[str, Any]:
        return {"type": np.where(self.carried.walled, "wall footing", "footing")[None]}
