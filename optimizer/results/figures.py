"""What the report draws of one design, beyond its numbers: where its members are, and how hard
they work."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

import numpy as np

from optimizer.codes.base.seismic import Occupancy
from optimizer.core.arrays import AXES
from optimizer.core.checks import TOLERANCE, Check, Place
from optimizer.design.places import place, position
from optimizer.design.walls.marks import WallMarks
from optimizer.evaluation.evaluator import Evaluation
from optimizer.evaluation.scenario import Scenario
from optimizer.model.frame import Frame
from optimizer.model.grid import Bay, bay_name, line_name, point_name

DRAWN_MODES = 3

Use = tuple[float, str]  # a ratio, and the name of its check
_IDLE: Use = (0.0, "")


class _Alike(NamedTuple):
    """Members that are checked at the same places."""

    group: int
    storey: int
    places: tuple[Place, ...]


def figures(scenario: Scenario, evaluation: Evaluation) -> dict[str, Any]:
    frame, modelling, steel = scenario.frame, scenario.modelling, scenario.concrete_code.steel
    shapes = evaluation.dynamics.modal_solution.shapes[0, :DRAWN_MODES]
    dimensions = evaluation.sizes.dimensions[0]
    return {
        "mode_shapes": shapes.reshape(len(shapes), frame.floors, 3),
        "grid": {
            name: {line_name(axis, n): round(float(at), 6) for n, at in enumerate(lines)}
            for axis, (name, lines) in enumerate(zip("xy", frame.grid.lines, strict=True))
        },
        "storeys": list(_storeys(scenario)),
        "groups": {
            group.name: {
                "element": group.element,
                "fc": evaluation.sizes.fc[0, index],
                "sizes": {key: dimensions[group.dimension(n)] for n, key in enumerate(group.sizes)},
            }
            for index, group in enumerate(frame.groups)
            if group.used and not group.strip
        },
        "members": list(_members(scenario, _uses(evaluation.checks))),
        "model": {
            "pinned": frame.pinned,
            "cracking": {
                key: getattr(modelling, key) for key in ("beams", "columns", "walls", "torsion")
            },
            "rigid_zones": modelling.rigid_zones,
            "eccentricity": modelling.eccentricity,
            "p_delta": modelling.p_delta,
            "across": "SRSS" if modelling.directions.srss else modelling.directions.across,
            "combinations": scenario.structure.combinations.families,
            "fy": steel.fy,
            "fy_hoops": steel.fy_hoops,
            "cover": steel.cover,
            "bars": steel.bars,
            "hoops": steel.hoops,
        },
    }


def _storeys(scenario: Scenario) -> Iterator[dict[str, Any]]:
    frame, grid = scenario.frame, scenario.frame.grid
    tops = np.cumsum(grid.heights) - grid.heights[: grid.basements].sum() - grid.buried
    for n, storey in enumerate(frame.layout.storeys):
        floor, floor_plan = scenario.study.floors[storey.floor], frame.floor_plans[n]
        usual = Occupancy(floor.live, all(p.patch.roof for p in floor_plan.panels), floor.use)
        yield {
            "name": grid.storey_name(n),
            "top": round(float(tops[n]), 6),
            "height": grid.heights[n],
            "slab": floor.slab.type,
            "group": frame.groups[frame.floor_group(storey.floor)].name,
            "dead": floor.dead,
            "live": scenario.code.live_loads(usual).frame,
            "flat": floor.slab.flat,
            "openings": {
                point_name(p.point): p.opening for p in floor_plan.panels if any(p.opening)
            },
            "secondaries": {
                point_name(p.point): p.secondaries for p in floor_plan.panels if any(p.secondaries)
            },
            # Each reaches towards the higher grid lines if it is positive.
            "overhangs": {
                bay_name(overhang_panel.bay): overhang_panel.length
                * (-1 if overhang_panel.panel == overhang_panel.bay.start else 1)
                for overhang_panel in floor_plan.overhang_panels
            },
        }


def _uses(checks: list[Check]) -> dict[Place, Use]:
    """A detailing check is near its limit by construction, so it counts only where it fails."""
    uses: dict[Place, Use] = {}
    for check in checks:
        ratios = np.broadcast_to(check.ratio, (1, len(check.places)))[0]
        ratios = np.where(ratios > 1 + TOLERANCE, ratios, np.minimum(ratios, 1))
        for where, ratio in zip(check.places, ratios.tolist(), strict=True):
            if ratio > 1 or not check.detailing:
                uses[where] = max(uses.get(where, _IDLE), (ratio, check.name))
    return uses


def _members(scenario: Scenario, uses: dict[Place, Use]) -> Iterator[dict[str, Any]]:
    frame = scenario.frame
    spots: dict[_Alike, list[str]] = defaultdict(list)
    for alike, spot in (*_columns(frame), *_beams(frame), *_walls(scenario), *_slabs(frame)):
        spots[alike].append(spot)
    # A place that is no one member's stands for its whole group in that storey.
    claimed = {where for alike in spots for where in alike.places}
    shared: dict[str, list[tuple[str, Use]]] = defaultdict(list)
    for where, use in uses.items():
        if where not in claimed:
            shared[where.group].append((f"{where.label},", use))
    for alike, names in spots.items():
        group = frame.groups[alike.group]
        # A slab is designed once for all the storeys that repeat it.
        start = "" if group.table == "floors" else f"{place(frame, *alike[:2]).label},"
        found = [uses.get(where, _IDLE) for where in alike.places]
        found += [use for label, use in shared[group.name] if label.startswith(start)]
        ratio, name = max(found, default=_IDLE)
        yield {
            "group": group.name,
            "storey": frame.grid.storey_name(alike.storey),
            "at": " ".join(names),
            "ratio": (max(round(ratio, 3), 1.001) if ratio > 1 else round(ratio, 3)),
            "check": name,
        }


def beams_at(frame: Frame, places: Collection[Place]) -> list[Bay]:
    """The bays whose beams are checked at any of those places."""
    kinds = _beam_kinds(frame)
    return sorted({beam.bay for beam in frame.beams if kinds[beam.mark].places[0] in places})


def _columns(frame: Frame) -> Iterator[tuple[_Alike, str]]:
    kinds = []
    for mark in frame.column_marks:
        details = (position(mark), *(f"{mark.position} joint along {axis}" for axis in AXES))
        places = tuple(place(frame, mark.group, mark.storey, detail) for detail in details)
        kinds.append(_Alike(mark.group, mark.storey, places))
    for member in frame.verticals:
        if not member.is_web:
            yield kinds[member.mark], point_name(member.points[0])


def _beam_kinds(frame: Frame) -> list[_Alike]:
    kinds = []
    for mark in frame.beam_marks:
        line = frame.lines[mark.line]
        detail = f"{line.position} {AXES[line.axis]} span of {mark.length:g} m"
        where = place(frame, mark.group, mark.storey, detail)
        kinds.append(_Alike(mark.group, mark.storey, (where,)))
    return kinds


def _beams(frame: Frame) -> Iterator[tuple[_Alike, str]]:
    kinds = _beam_kinds(frame)
    for beam in frame.beams:
        if not frame.beam_marks[beam.mark].strip:
            yield kinds[beam.mark], bay_name(beam.bay)


def _walls(scenario: Scenario) -> Iterator[tuple[_Alike, str]]:
    frame = scenario.frame
    if not frame.piers:
        return
    marks = WallMarks(scenario.structure)
    for pier, mark in zip(frame.piers, marks.of_pier, strict=True):
        for web in (frame.verticals[index] for index in pier.webs):
            alike = _Alike(web.group, web.storey, (marks.places[mark],))
            yield alike, "-".join(map(point_name, web.points))


def _slabs(frame: Frame) -> Iterator[tuple[_Alike, str]]:
    for n, storey in enumerate(frame.layout.storeys):
        alike = _Alike(frame.floor_group(storey.floor), n, ())
        for panel in sorted(storey.panels):
            yield alike, point_name(panel)
