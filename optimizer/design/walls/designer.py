"""The steps of a wall's design, in order. Arrays are (candidates, marks).

Each straight wall is designed for the forces across it and its boundary columns. Where walls
meet, each leg takes its own share of the forces, and so the whole is in equilibrium.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from optimizer.backends.protocol import Forces
from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.walls import Wall
from optimizer.core.arrays import Array, Mask
from optimizer.core.checks import Check
from optimizer.design.checks import as_checks
from optimizer.design.columns.flexure import ColumnBars
from optimizer.design.columns.loads import BoundaryDemand
from optimizer.design.sizes import Sizes
from optimizer.design.walls import boundaries, detailing, flexure, shear
from optimizer.design.walls.boundaries import BoundaryElements
from optimizer.design.walls.detailing import EndBars, WebBars
from optimizer.design.walls.forces import WallEnvelope, WallForces
from optimizer.design.walls.marks import WallMarks
from optimizer.design.walls.section import gross_section
from optimizer.design.walls.shear import WebShear
from optimizer.model.structure import Structure


@dataclass(frozen=True)
class WallFlexure:
    """The walls with the steel that bending requires, before their boundary columns have bars."""

    wall: Wall
    forces: WallForces
    confined: Mask
    boundaries: BoundaryDemand


@dataclass(frozen=True)
class WallDesign:
    """The walls with the bars that are provided."""

    wall: Wall
    forces: WallForces
    vertical: WebBars
    horizontal: WebBars
    ends: EndBars  # within the tied length
    tied_length: Array  # of web at each end, within hoops
    hoop: Array
    hoop_spacing: Array
    confined: Mask
    tie_spacing: Array  # on each pair of the web's vertical bars; 0 for none
    checks: list[Check]


class _VerticalSteel(NamedTuple):
    wall: Wall  # with the provided steel
    web: WebBars
    ends: BoundaryElements
    shear: WebShear
    shortfall: Array  # the web's required steel over the provided, or 0 where it is enough


class WallDesigner:
    """Call `flexure`, then choose the columns' bars, then call `bars` and `finish`."""

    def __init__(self, structure: Structure, code: ConcreteCode) -> None:
        self._code, self._rules = code, code.walls
        self.marks = WallMarks(structure)
        self._envelope = WallEnvelope(structure, self.marks)
        self._families = structure.combinations.families

    def flexure(self, sizes: Sizes, analysed: Forces, amplification: Array) -> WallFlexure:
        """Finds the steel that each end requires, and whether it must be confined."""
        code, rules, marks = self._code, self._rules, self.marks
        forces = self._envelope.forces(analysed, amplification)
        wall = gross_section(marks, sizes)
        wall = detailing.with_least_web_steel(rules, wall)
        wall = flexure.with_end_steel(code, wall, forces)
        confined = boundaries.need_confinement(rules, marks, wall, forces)
        if not wall.bounded.all():
            wall = boundaries.with_confined_end_zones(rules, marks, wall, forces, confined)
            wall = flexure.with_end_steel(code, wall, forces)
        of_columns = boundaries.required_of_columns(marks, wall, confined)
        return WallFlexure(wall, forces, confined, of_columns)

    def strengthen(self, required: WallFlexure, probable_moments: Array) -> WallFlexure:
        """Adds end steel, where a storey's capacity asks for more strength in bending."""
        wall, forces, confined = required.wall, required.forces, required.confined
        wall = flexure.with_probable_strength(self._code, wall, forces, probable_moments)
        of_columns = boundaries.required_of_columns(self.marks, wall, confined)
        return WallFlexure(wall, forces, confined, of_columns)

    def bars(self, required: WallFlexure, columns: ColumnBars) -> WallDesign:
        """Chooses the bars of the web and the ends, and checks shear and detailing."""
        code, rules, places = self._code, self._rules, self.marks.places
        vertical = self._vertical_steel(required, columns)
        wall, ends, web_limits = vertical.wall, vertical.ends, rules.web(required.wall)
        horizontal = detailing.web_bars(code.steel, vertical.shear.horizontal_steel, web_limits)
        hoops = boundaries.hoops(code, wall, ends, required.confined)
        congestion = boundaries.congestion(ends, hoops)
        checks = [
            shear.check(code, places, vertical.shear, horizontal=horizontal, vertical=vertical.web),
            detailing.steel_check(
                code, places, wall, end_congestion=congestion, web_shortfall=vertical.shortfall
            ),
            # The least thickness, and a boundary's width: ACI 318-19 11.3.1.1 and 18.10.6.4.
            *as_checks(code, rules.rules(wall, ends.confined_length, ends.neutral_axis), places),
        ]
        return WallDesign(
            wall=wall,
            forces=required.forces,
            vertical=vertical.web,
            horizontal=horizontal,
            ends=ends.bars,
            tied_length=ends.tied_length,
            hoop=hoops.bar,
            hoop_spacing=hoops.spacing,
            confined=required.confined,
            tie_spacing=rules.web_tie_spacing(wall, required.confined),
            checks=checks,
        )

    def _vertical_steel(self, required: WallFlexure, columns: ColumnBars) -> _VerticalSteel:
        """More vertical steel raises the capacity shear, which may require more vertical steel. So
        these steps repeat until the web has enough."""
        code, rules, marks, forces = self._code, self._rules, self.marks, required.forces
        in_columns = boundaries.provided_by_columns(marks, columns)
        limits, ratio = rules.web(required.wall), required.wall.web_ratio
        for _ in range(8):
            bars = detailing.web_bars(code.steel, ratio * required.wall.thickness, limits)
            wall = required.wall._replace(web_ratio=bars.steel / required.wall.thickness)
            ends = boundaries.elements(code, marks, wall, forces, required.confined, in_columns)
            wall = wall._replace(end_steel=ends.least_steel)
            demand = shear.demand(code, marks, wall._replace(end_steel=ends.most_steel), forces)
            web = shear.required_steel(rules, wall, demand, limits)
            short = web.vertical_ratio > wall.web_ratio * (1 + 1e-9)
            if not (short & (web.vertical_ratio > ratio)).any():
                break
            ratio = np.where(short, np.maximum(web.vertical_ratio, ratio), ratio)
        shortfall = web.vertical_ratio / wall.web_ratio * short
        return _VerticalSteel(wall, web=bars, ends=ends, shear=web, shortfall=shortfall)

    def finish(self, walls: WallDesign) -> WallDesign:
        """Checks axial load and bending, with the final bars."""
        places, families = self.marks.places, self._families
        checks = flexure.checks(self._code, places, families, walls.wall, walls.forces)
        return replace(walls, checks=checks + walls.checks)
