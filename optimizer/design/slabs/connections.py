"""Where a flat slab meets a column or the end of a wall, and the ways that it might punch there."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from optimizer.codes.aci318.punching import AT_WALL_END
from optimizer.core.arrays import floats
from optimizer.design.slabs.flat import FlatPanels, strip_at
from optimizer.design.slabs.parts import Loading
from optimizer.model import grid as g
from optimizer.model.floor_plans import Panel
from optimizer.model.frame import Frame
from optimizer.model.grid import Bay, Point
from optimizer.model.layout import Storey
from optimizer.model.members import NONE, Vertical

Open = tuple[bool, ...]  # by axis: the critical section lacks one of its two faces


class Way(NamedTuple):
    """A critical section, and what acts on it."""

    open: Open
    share: float  # of the tributary load
    pulling: tuple[float, ...]  # by axis: the share that bends the support from one side only
    bent: bool = True  # otherwise `share` allows for the moments


class Connection(NamedTuple):
    """What has two values goes by axis."""

    storey: int
    position: str
    columns: tuple[int, int]  # the marks below and above, or NONE
    sides: tuple[int, ...]  # dimensions
    walls: tuple[int, ...]  # on how many sides a wall runs from it
    beamed: tuple[bool, ...]  # whether a beam does
    beams: tuple[tuple[int, ...], ...]  # the marks of two effective beams, or NONE
    strips: tuple[tuple[int, ...], ...]  # the column strips of the flat panels around it
    spans: tuple[tuple[float, float], ...]  # the shorter and the longer beside it
    # The tributary area with its dead and live loads: within the grid lines, and what a metre of
    # rim adds along X, along Y, and where both meet.
    loads: tuple[tuple[float, ...], ...]
    ways: tuple[Way, ...]


def connections_of(
    frame: Frame, storeys: list[int], loading: Loading, panels: FlatPanels
) -> Counter[Connection]:
    """Each kind, and how many there are. Along a plain wall the slab has one-way shear only."""
    marks = {spot: beam.mark for spot, beam in strip_at(frame).items()}
    columns = {(m.storey, m.points[0]): m for m in frame.verticals if not m.is_web}
    webs = {(m.storey, Bay(m.axis, m.points[0])): m for m in frame.verticals if m.is_web}

    def connection(n: int, point: Point) -> Connection:
        storey, column = frame.layout.at(n), columns.get((n, point))
        bays = [g.bays_at(point, axis) for axis in (0, 1)]
        around = [
            panel for panel in frame.floor_plans[n].panels if panel.point in g.panels_at(point)
        ]
        flat = [panel for panel in around if panel.flat]
        walls = [[webs[n, bay] for bay in pair if (n, bay) in webs] for pair in bays]
        opens, loads = _openings(around), _loads(storey, point, flat, loading)
        name = ("interior", "edge", "corner")[sum(opens[0])] + " column"
        above = columns.get((n + 1, point))
        return Connection(
            n,
            "wall's end" * any(walls) or name,
            (column.mark if column else NONE, above.mark if above else NONE),
            column.sides if column else _thicknesses(walls),
            tuple(map(len, walls)),
            tuple(any(bay in storey.beams for bay in pair) for pair in bays),
            tuple(tuple(sorted(marks.get((n, bay), NONE) for bay in pair)) for pair in bays),
            tuple(
                tuple(sorted(panels.column_strip(n, panel.point, axis) for panel in flat))
                for axis in (0, 1)
            ),
            tuple(
                (min(spans), max(spans)) for spans in zip(*(p.sides for p in around), strict=True)
            ),
            loads,
            tuple(_ways(storey, point, flat, opens)),
        )

    found = (
        connection(n, point)
        for n in storeys
        for point in sorted({p for bay in frame.layout.at(n).strips for p in (bay.start, bay.end)})
    )
    return Counter(c for c in found if c.ways)


def _thicknesses(walls: list[list[Vertical]]) -> tuple[int, ...]:
    """A plain wall's end has its thickness both ways, and a corner that of each wall."""
    x, y = ([web.sides[1 - axis] for web in webs] for axis, webs in enumerate(walls))
    return (y or x)[0], (x or y)[0]


def _openings(around: list[Panel]) -> list[Open]:
    edge = tuple(len({panel.point[axis] for panel in around}) == 1 for axis in (0, 1))
    if any(edge) or len(around) == 4:
        return [edge]
    # A re-entrant corner counts as an edge, either way; two corners that touch, as a corner.
    return [(True, False), (False, True)] if len(around) == 3 else [(True, True)]


def _bays(point: Point, panel: Panel) -> list[Bay]:
    """By axis: the panel's edges that meet at one of its corners."""
    return [g.bays_at(point, axis)[panel.point[axis] == point[axis]] for axis in (0, 1)]


def _loads(
    storey: Storey, point: Point, flat: list[Panel], loading: Loading
) -> tuple[tuple[float, ...], ...]:
    loads = np.zeros((4, 3))
    for panel in flat:
        y, x = (storey.panels_beside(bay) == 1 for bay in _bays(point, panel))
        areas = [panel.area / 4, x * panel.sides[1] / 2, y * panel.sides[0] / 2, x and y]
        loads += np.outer(areas, floats([1, *loading.of(panel.patch)]))
    return tuple(map(tuple, np.round(loads, 9).tolist()))


def _ways(storey: Storey, point: Point, flat: list[Panel], opens: list[Open]) -> list[Way]:
    walls = [sum(bay in storey.walls for bay in g.bays_at(point, axis)) for axis in (0, 1)]
    column, ends = point in storey.columns, max(walls) < 2
    ways = [Way(o, 1.0, tuple(map(float, o))) for o in opens if column and ends]
    if not any(walls) or not (column or ends):
        return ways

    # By 45° lines, a wall takes half of each quarter panel beside it. The spans that lead away
    # from the wall then have less to balance them.
    quarters = floats(panel.area for panel in flat) / sum(panel.area for panel in flat)
    free = floats([bay not in storey.walls for bay in _bays(point, panel)] for panel in flat)
    share = round(float(quarters @ free.mean(axis=1)), 9)
    away = [round(float(quarters @ free[:, axis]), 9) * (walls[axis] == 1) for axis in (0, 1)]
    ways += [
        Way(o, share, tuple(min(away[a], share) if walls[a] else share * o[a] for a in (0, 1)))
        for o in opens
    ]
    if ends:
        # All the load on three sides: the wall takes the fourth, unless the slab's edge does.
        behind = [(axis == 0, axis == 1) for axis in (0, 1) if walls[axis]]
        three = opens if any(opens[0]) else behind
        ways += [Way(o, AT_WALL_END, (0.0, 0.0), bent=False) for o in three]
    return ways
