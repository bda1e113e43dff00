"""The beams and walls under a floor's panels: how wide they are, and how stiff."""

import numpy as np

from optimizer.core.arrays import AXES, Array, floats, indices, round_down
from optimizer.design.places import place
from optimizer.design.sizes import Sizes
from optimizer.model import grid as g
from optimizer.model.frame import Frame
from optimizer.model.grid import Bay
from optimizer.model.slab_section import TeeSection

WIDTH_STEP = 0.05


class Supports:
    """Of the storeys that share a deck."""

    def __init__(self, frame: Frame, storeys: list[int]) -> None:
        floor_plan, grid = frame.floor_plans[storeys[0]], frame.grid
        self._slab = slab = frame.floor_group(floor_plan.floor)
        group_of = {(group.table, group.entry): n for n, group in enumerate(frame.groups)}
        panels = {panel.point: panel for panel in floor_plan.panels}
        widths: set[int] = set()
        # Under two-way cells: (group, its first side, axis, span, cells beside, their mean width).
        beams: dict[tuple[int, int, int, float, int, float], int] = {}

        def add_edge(n: int, bay: Bay, two_way: bool) -> None:
            storey = frame.layout.at(n)
            if bay in storey.walls:
                widths.add(frame.groups[group_of["walls", storey.walls[bay]]].dimension())
            elif bay in storey.beams:
                group = group_of["beams", storey.beams[bay]]
                widths.add(frame.groups[group].dimension())
                beside = [panels[p].cell_side(1 - bay.axis) for p in bay.panels if p in panels]
                if two_way:
                    key = (
                        group,
                        0,
                        bay.axis,
                        grid.length(bay),
                        len(beside),
                        sum(beside) / len(beside),
                    )
                    beams.setdefault(key, n)

        for panel in (panel for panel in floor_plan.panels if not panel.flat):
            for axis in (0, 1):
                for n in storeys:
                    for bay in g.edges_of(panel.point, axis):
                        add_edge(n, bay, all(panel.spans))
                if panel.secondaries[axis]:
                    widths.add(frame.groups[slab].dimension(1))
                    if all(panel.spans):
                        beams.setdefault(
                            (slab, 1, axis, panel.cell_side(axis), 2, panel.cell_side(1 - axis)),
                            storeys[0],
                        )

        self._widths = indices(sorted(widths))
        self._group = indices(key[0] for key in beams)
        self._b, self._h = (
            indices(frame.groups[key[0]].dimension(key[1] + side) for key in beams)
            for side in (0, 1)
        )
        self._span, self._sides, self._across = floats(key[3:] for key in beams).reshape(-1, 3).T
        self.places = [
            place(
                frame,
                group,
                n,
                f"{'secondary' if first else ('edge', 'interior')[sides - 1]} "
                f"{AXES[axis]} span of {span:.3g} m",
            )
            for (group, first, axis, span, sides, _), n in beams.items()
        ]

    def width(self, sizes: Sizes) -> Array:
        """(candidates,): the narrowest, rounded down so that few designs differ."""
        return round_down(sizes.dimensions[:, self._widths].min(axis=1), WIDTH_STEP)

    def stiffness(self, sizes: Sizes, slab: TeeSection) -> tuple[Array, Array]:
        """(candidates, places): αf, with the flanges of ACI 318 8.4.1.8; and αf l2 / l1."""
        b, h = sizes.dimensions[:, self._b], sizes.dimensions[:, self._h]
        flange = np.minimum(slab.flange, h)
        width = b + self._sides * np.minimum(h - flange, 4 * flange)
        beam = sizes.modulus[:, self._group] * width * TeeSection(h, flange, b / width).inertia
        carried = (self._sides * self._across + (2 - self._sides) * b) / 2
        ratio = beam / (sizes.modulus[:, self._slab, None] * slab.inertia * carried)
        return ratio, ratio * self._across / self._span
