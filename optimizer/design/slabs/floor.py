"""The slabs of the storeys that are designed together, and the design of those on beams."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from optimizer.backends.protocol import Forces
from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.codes.base.members import Rule
from optimizer.codes.base.seismic import Demand
from optimizer.codes.slab_rules import slab_rules
from optimizer.core.arrays import Array, Indices, Mask, floats, indices
from optimizer.core.checks import Place
from optimizer.design.context import DesignContext
from optimizer.design.places import place
from optimizer.design.sizes import Sizes
from optimizer.design.slabs.cells import Cells
from optimizer.design.slabs.overhangs import Overhangs
from optimizer.design.slabs.panel_strips import PanelStrips
from optimizer.design.slabs.panels import Panels
from optimizer.design.slabs.parts import Loading, Lookup, Mark, Part, Quantities
from optimizer.design.slabs.reinforcing import thick_or_stiff
from optimizer.design.slabs.secondary import Secondaries
from optimizer.design.slabs.section import Section
from optimizer.design.slabs.stems import Stems
from optimizer.design.slabs.stock import Stock
from optimizer.design.slabs.supports import Supports
from optimizer.model.slab_section import TeeSection


class Designed(NamedTuple):
    schedule: str
    places: list[Place]
    rules: list[Rule]
    storeys: Indices
    quantities: Quantities  # which broadcast to (candidates, those storeys)
    # Of the first candidate: each mark with its storey and its place among the values, and those.
    lines: list[tuple[int, Mark, int]]
    values: Callable[[], dict[str, Array]]


class SlabFloor:
    def __init__(self, setting: DesignContext, storeys: list[int], loading: Loading) -> None:
        self._frame = frame = setting.structure.frame
        self._code, self._storeys, self._loading = setting.code, storeys, loading
        self._deck = frame.floor_plans[storeys[0]]
        self._floor, self._group = (
            setting.study.floors[self._deck.floor],
            frame.floor_group(self._deck.floor),
        )
        self._unit_weight = floats(grade.unit_weight for grade in setting.study.concrete)
        self._stock = Stock.of(setting.study.reinforcement.completed(setting.seismic.catalogue))
        points = indices(panel.point for panel in self._deck.panels)
        x, y = (
            float(lines[points[:, a].max() + 1] - lines[points[:, a].min()])
            for a, lines in enumerate(frame.grid.lines)
        )
        self._extent = x, y

    def _materials(self, sizes: Sizes) -> list[Array]:
        group = self._group
        thickness = sizes.dimensions[:, self._frame.groups[group].dimension()]
        return [
            thickness,
            sizes.fc[:, group],
            sizes.modulus[:, group],
            self._unit_weight[sizes.grades[:, group]],
        ]

    def _section(self, values: Array) -> Section:
        thickness, fc, modulus, unit_weight = values[:4]
        return Section(
            self._code, self._floor.slab, thickness, fc, modulus, unit_weight, stock=self._stock
        )


class _Table(NamedTuple):
    lookup: Lookup
    places: list[Place]
    lines: list[tuple[int, Mark, int]]


class _LookedUp(NamedTuple):
    dimensions: Array  # which tell the batch
    least: Array  # these three are as `_thickness` gives them
    thickness: Array
    by_span: Array
    rows: dict[str, Array]
    parts: dict[str, Part]


class FloorOnBeams(SlabFloor):
    """Storeys with one deck. Their design does not depend on the frame's forces, so it is looked up.

    A row of inputs has the materials, the supports' width, and then what its part alone needs."""

    def __init__(self, setting: DesignContext, storeys: list[int], loading: Loading) -> None:
        super().__init__(setting, storeys, loading)
        grid, floor_plan, floor, slab = self._frame.grid, self._deck, self._floor, self._floor.slab
        self._supports, self._rules = Supports(self._frame, storeys), slab_rules(self._code)
        self._stems = Stems(self._frame, storeys) if slab.tendons else None
        cells = Cells(
            grid, floor_plan, loading, twists=slab.type == "solid", prestressed=bool(slab.tendons)
        )
        self._plan = PanelStrips(cells, floor, loading, self._extent)
        self._last: _LookedUp | None = None
        self._panels = Panels(self._plan, loading)
        self._tables = {"slabs": self._table(self._plan.marks, self._design_panels)}
        if floor_plan.overhang_panels:
            overhang_panels = Overhangs(grid, floor_plan, cells, floor, loading)
            self._tables["overhangs"] = self._table(
                overhang_panels.marks,
                lambda v: overhang_panels.design(self._section(v), v[4].item()),
            )
        if floor_plan.girders:
            beams = Secondaries(floor_plan, floor, loading)
            self._tables["secondary_beams"] = self._table(
                beams.marks, lambda v: beams.design(self._section(v), v[4].item(), v[5], v[6])
            )

    def _table(self, marks: list[Mark], design: Callable[[Array], Part]) -> _Table:
        places = [place(self._frame, self._group, self._storeys[0], m.position) for m in marks]
        lines = [(n, mark, index) for n in self._storeys for index, mark in enumerate(marks)]
        return _Table(Lookup(design, len(marks)), places, lines)

    def _design_panels(self, row: Array) -> Part:
        section = replace(self._section(row), stems=(row[5], row[6]))
        return self._panels.design(section, row[4].item(), row[7:, 0].T > 0)

    def _thickness(self, sizes: Sizes) -> tuple[Array, Array, Array]:
        """The panels' least thickness, the one to set against it, and their beams' αf l2 / l1."""
        tee = TeeSection.of(self._floor.slab, self._materials(sizes)[0][:, None])
        stiffness, by_span = self._supports.stiffness(sizes, tee)
        softest = stiffness.min(axis=1, keepdims=True, initial=np.inf)
        support = self._supports.width(sizes)[:, None]
        return *self._plan.least_thickness(self._rules, tee, support, softest), by_span

    def _rows(self, sizes: Sizes, waived: Mask) -> dict[str, Array]:
        """(candidates, inputs), by schedule."""
        group = self._frame.groups[self._group]
        common = np.stack([*self._materials(sizes), self._supports.width(sizes)], axis=1)
        stems = self._stems.of(sizes) if self._stems else np.zeros((len(sizes), 2))
        sides = sizes.dimensions[:, indices(map(group.dimension, range(1, len(group.sizes))))]
        return {
            "slabs": np.hstack([common, stems, waived]),
            "overhangs": common,
            "secondary_beams": np.hstack([common, sides]),
        }

    def _looked_up(self, sizes: Sizes) -> _LookedUp:
        """The loads, the joints and the checks of one batch all ask, so the last answer is kept."""
        if self._last is None or self._last.dimensions is not sizes.dimensions:
            least, thickness, by_span = self._thickness(sizes)
            rows = self._rows(sizes, least <= thickness)
            parts = {name: table.lookup.many(rows[name]) for name, table in self._tables.items()}
            self._last = _LookedUp(sizes.dimensions, least, thickness, by_span, rows, parts)
        return self._last

    def slabs(self, sizes: Sizes) -> list[Part]:
        """The panels and the overhangs."""
        parts = self._looked_up(sizes).parts
        return [part for name, part in parts.items() if name != "secondary_beams"]

    def design(self, sizes: Sizes, forces: Forces, demand: Demand) -> list[Designed]:
        _, least, thickness, by_span, rows, parts = self._looked_up(sizes)
        storeys, designed = indices(self._storeys), []
        for name, (lookup, places, lines) in self._tables.items():
            part = parts[name]

            def values(lookup: Lookup = lookup, row: Array = rows[name][0]) -> dict[str, Array]:
                return lookup.one(row).values

            rules = [
                thick_or_stiff(rule, least, thickness)
                if (name, rule.name) == ("slabs", "slab_deflection")
                else rule
                for rule in part.rules
            ]
            quantities = Quantities(*(np.reshape(q, (-1, 1)) for q in part.quantities))
            designed.append(Designed(name, places, rules, storeys, quantities, lines, values))
        if places := self._supports.places:
            rule = Rule("slab_support", floors.STIFF_BEAM, by_span, "")
            designed.append(Designed("", places, [rule], indices([]), Quantities(), [], dict))
        return designed
