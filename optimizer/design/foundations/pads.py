"""Where the footings or pile caps lie: one under each column, and one under each set of walls
that meet, with their columns. Pads that are alike share a mark, and so a design."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, floats
from optimizer.core.errors import InputError, naming
from optimizer.design.places import position
from optimizer.model.frame import Frame
from optimizer.model.framing import Numbering
from optimizer.model.grid import Bay, Point, point_name
from optimizer.model.layout import entry_key
from optimizer.model.members import NONE
from optimizer.study.foundations import Foundation


class PadMark(NamedTuple):
    entry: int
    position: str
    column: int  # its mark; NONE under walls
    spans: tuple[float, float]  # between the outermost grid points
    stems: tuple[tuple[int, ...], tuple[int, ...]]  # by axis: dimensions, the least of which adds
    columns: tuple[int, ...]  # the marks of all that stand on it
    inner_reach: float  # how far from a wall the area between the walls gets
    open_sided: bool  # that area reaches an edge

    @property
    def inner_share(self) -> float:
        """What the short way carries between walls, by Rankine and Grashof's strips."""
        if self.open_sided or not self.inner_reach:
            return 1.0
        return 1 / (1 + (2 * self.inner_reach / max(self.spans)) ** 4)


@dataclass(frozen=True)
class Pad:
    points: tuple[Point, ...]
    centre: tuple[float, float]
    piers: tuple[int, ...]
    mark: int
    tied: bool  # by beams along both axes


def pads_of(frame: Frame, entries: list[Foundation]) -> tuple[list[Pad], list[PadMark]]:
    base, entry_at = frame.layout.base, _entries(frame, entries)
    columns = {m.points[0]: m for m in frame.verticals if m.storey == 0 and not m.is_web}
    webs = [m for m in frame.verticals if m.storey == 0 and m.is_web]
    marks: Numbering[PadMark] = Numbering()
    pads = []
    for points in base.bodies:
        places = floats(map(frame.grid.position, points))
        low, high = places.min(axis=0), places.max(axis=0)
        walls = [bay for bay in base.walls if bay.start in points]
        standing = [columns[point] for point in points if point in columns]
        entry = max(entry_at[point] for point in points)
        if walls:
            # A face is that of the webs which run across the axis, or else of the end columns.
            first, second = (
                tuple(m.sides[axis] for m in webs if m.points[0] in points and m.axis != axis)
                or tuple(columns[p].sides[axis] if p in columns else 0 for p in points)
                for axis in (0, 1)
            )
            name = f"walls {point_name(points[0])}-{point_name(points[-1])}"
            column, stems, inside = NONE, (first, second), _inside(frame, walls, low, high)
        else:
            column, (along_x, along_y) = standing[0].mark, standing[0].sides
            of = frame.column_marks[column]
            name = f"under {frame.groups[of.group].name}, {position(of)}"
            stems, inside = ((along_x,), (along_y,)), (0.0, False)
        spans, centre = (high - low).round(9).tolist(), ((low + high) / 2).tolist()
        marked = tuple(member.mark for member in standing)
        mark = marks[PadMark(entry, name, column, tuple(spans), stems, marked, *inside)]
        piers = [n for n, p in enumerate(frame.piers) if p.storey == 0 and p.points[0] in points]
        tied = all(base.ties(points, axis) for axis in (0, 1))
        pads.append(Pad(points, tuple(centre), tuple(piers), mark, tied))
    return pads, list(marks)


def _entries(frame: Frame, entries: list[Foundation]) -> dict[Point, int]:
    base, supports = frame.layout.base, frame.cuts.supports
    found: dict[Point, int] = {}
    in_walls = [point for bay in base.walls for point in (bay.start, bay.end)]
    for index, entry in enumerate(entries):
        with naming(entry_key("foundations", index, entry.name)), naming("where"):
            for word in map(str.strip, entry.where):
                is_walls = word.lower() == "walls"
                picked = in_walls if is_walls else base.points_in(frame.grid, word, supports)
                if not picked:
                    raise InputError(f"no column or wall stands at '{word}'. Name one that does.")
                found |= dict.fromkeys(picked, index)
    if missing := [point_name(point) for point in supports if point not in found]:
        raise InputError(
            f"foundations: none is under {', '.join(missing[:6])}. "
            'Start with an entry whose where is "all".'
        )
    return found


def _inside(frame: Frame, walls: list[Bay], low: Array, high: Array) -> tuple[float, bool]:
    """The furthest that the walls' rectangle gets from them, and whether a side of it is open."""
    spots = np.stack(np.meshgrid(*np.linspace(low, high, 81).T), axis=-1)
    ends = (floats(map(frame.grid.position, (bay.start, bay.end))) for bay in walls)
    gaps = np.min([np.linalg.norm(spots - spots.clip(a, b), axis=-1) for a, b in ends], axis=0)
    return float(gaps.max()), bool(max(gaps[[0, -1]].max(), gaps[:, [0, -1]].max()) > 1e-6)
