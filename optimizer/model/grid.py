"""The grid, and the names by which a study points at its storeys, points, panels and bays."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from optimizer.core import labels
from optimizer.core.arrays import Array
from optimizer.core.errors import InputError
from optimizer.core.messages import Message
from optimizer.study.schema import Building

Point = tuple[int, int]  # a panel goes by its lowest corner


class Bay(NamedTuple):
    """The stretch of a grid line from `start` to the next point along `axis` (0 is X)."""

    axis: int
    start: Point

    @property
    def end(self) -> Point:
        return shifted(self.start, self.axis, 1)

    @property
    def panels(self) -> tuple[Point, Point]:
        return shifted(self.start, 1 - self.axis, -1), self.start


def shifted(point: Point, axis: int, steps: int) -> Point:
    return (point[0], point[1] + steps) if axis else (point[0] + steps, point[1])


def bays_at(point: Point, axis: int) -> tuple[Bay, Bay]:
    return Bay(axis, shifted(point, axis, -1)), Bay(axis, point)


def panels_at(point: Point) -> list[Point]:
    return [(point[0] - i, point[1] - j) for i in (0, 1) for j in (0, 1)]


def corners_of(panel: Point) -> list[Point]:
    return [(panel[0] + i, panel[1] + j) for i in (0, 1) for j in (0, 1)]


def edges_of(panel: Point, axis: int) -> tuple[Bay, Bay]:
    return Bay(axis, panel), Bay(axis, shifted(panel, 1 - axis, 1))


def line_name(axis: int, index: int) -> str:
    """A, B, ... Z, AA for the lines that cross X; 1, 2, 3 for those that cross Y."""
    if axis:
        return str(index + 1)
    return (line_name(0, index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def point_name(point: Point) -> str:
    return line_name(0, point[0]) + line_name(1, point[1])


def bay_name(bay: Bay) -> str:
    return f"{point_name(bay.start)}-{point_name(bay.end)}"


@dataclass(frozen=True)
class Grid:
    """Storeys count from the lowest basement; level 0 is the base and level n + 1 tops storey n."""

    lines: tuple[Array, Array]  # coordinates, from the middle of the plan
    heights: Array
    basements: int
    buried: float = 0.0  # the part of the lowest height that reaches down to the foundations

    @classmethod
    def of(cls, building: Building) -> Self:
        x, y = (np.cumsum([0.0, *spans]) for spans in (building.spans_x, building.spans_y))
        heights = np.array([*reversed(building.basement_heights), *building.storey_heights])
        return cls((x - x[-1] / 2, y - y[-1] / 2), heights, len(building.basement_heights))

    def lengthened(self, buried: float) -> Self:
        heights = np.r_[round(self.heights[0] + buried, 9), self.heights[1:]]
        return replace(self, heights=heights, buried=buried) if buried else self

    @property
    def storeys(self) -> int:
        return len(self.heights)

    @cached_property
    def points(self) -> dict[str, Point]:
        every = ((i, j) for i in range(len(self.lines[0])) for j in range(len(self.lines[1])))
        return {point_name(point): point for point in every}

    @cached_property
    def panels(self) -> frozenset[Point]:
        columns, rows = (len(lines) - 1 for lines in self.lines)
        return frozenset((i, j) for i in range(columns) for j in range(rows))

    def position(self, point: Point) -> tuple[float, float]:
        return float(self.lines[0][point[0]]), float(self.lines[1][point[1]])

    def length(self, bay: Bay) -> float:
        lines, index = self.lines[bay.axis], bay.start[bay.axis]
        return round(float(lines[index + 1] - lines[index]), 9)

    def storey_name(self, storey: int) -> str:
        """The storey's name in a study; -1 is the level of the tie beams."""
        if storey < 0:
            return "base"
        above = storey - self.basements
        return str(above + 1) if above >= 0 else f"B{-above}"

    def storey_label(self, storey: int) -> Message:
        return labels.BASE if storey < 0 else labels.storey(self.storey_name(storey))

    def storeys_in(self, text: str) -> list[int]:
        names = {self.storey_name(storey): storey for storey in range(self.storeys)}
        if text.strip().lower() == "all":
            return list(names.values())
        chosen: set[int] = set()
        for part in text.split(","):
            ends = [end.strip().upper() for end in re.split("[-–]", part)]
            if len(ends) > 2 or not all(end in names for end in ends):
                raise InputError(
                    f"storeys: '{text}' is not within the building. Write \"all\", one storey, or "
                    f'a range within "{self.storey_name(0)}-{self.storey_name(self.storeys - 1)}".'
                )
            found = [names[end] for end in ends]
            chosen.update(range(min(found), max(found) + 1))
        return sorted(chosen)

    def point(self, name: str) -> Point:
        try:
            return self.points[name.strip().upper()]
        except KeyError:
            last = next(reversed(self.points))
            raise InputError(
                f"'{name}' is not on the grid. Name a point from A1 to {last}."
            ) from None

    def panel(self, name: str) -> Point:
        point = self.point(name)
        if point not in self.panels:
            last = point_name(max(self.panels))
            raise InputError(f"'{name}' is no panel. Name one by its lowest corner, A1 to {last}.")
        return point

    def bays(self, name: str) -> list[Bay]:
        """The bays from one point to another on the same line, as in "A1-C1"."""
        ends = re.split("[-–]", name)
        if len(ends) == 2:
            start, end = sorted(map(self.point, ends))
            for axis in (0, 1):
                if start[1 - axis] == end[1 - axis] and start != end:
                    steps = range(end[axis] - start[axis])
                    return [Bay(axis, shifted(start, axis, step)) for step in steps]
        raise InputError(f"'{name}' is no bay. Join two points of one grid line, as in \"A1-B1\".")
