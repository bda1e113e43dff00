"""The sections and bars of one design, a line for each mark."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from optimizer.core.arrays import AXES, Array
from optimizer.design.places import position
from optimizer.design.schedules import Schedule
from optimizer.design.walls.schedule import wall_schedule
from optimizer.evaluation.evaluator import Evaluation
from optimizer.evaluation.scenario import Scenario
from optimizer.model.grid import bay_name, point_name

Line = dict[str, Any]


def schedule(scenario: Scenario, evaluation: Evaluation) -> Schedule:
    lines: dict[str, Any] = {
        "columns": _columns(scenario, evaluation),
        "beams": _beams(scenario, evaluation),
    }
    if evaluation.design.walls:
        lines["walls"] = wall_schedule(
            scenario.structure, scenario.concrete_code.steel, evaluation.design.walls
        )
    for element in evaluation.elements:
        lines |= element.schedules()
    return Schedule(**lines)


def _lines(
    scenario: Scenario, heads: list[Line], counts: dict[str, Array], lengths: dict[str, Array]
) -> list[Line]:
    """Joins each mark's description to its values, which are (1, marks) arrays."""
    steel = scenario.concrete_code.steel
    lines = []
    for index, head in enumerate(heads):
        line = head | {key: round(float(values[0, index]), 6) for key, values in lengths.items()}
        for key, values in counts.items():
            line[key] = int(values[0, index]) if abs(values[0, index]) < 1e9 else None
        lines.append(
            line
            | {
                f"{key}_name": steel.name(line[key])
                for key in lengths
                if key.endswith(("bar", "hoop"))
            }
        )
    return lines


def _by_mark(members: Iterable[tuple[int, str]]) -> dict[int, list[str]]:
    spots = defaultdict(list)
    for mark, spot in members:
        spots[mark].append(spot)
    return spots


def _columns(scenario: Scenario, evaluation: Evaluation) -> list[Line]:
    frame, columns = scenario.frame, evaluation.design.columns
    spots = _by_mark((m.mark, point_name(m.points[0])) for m in frame.verticals if not m.is_web)
    heads = [
        {
            "group": frame.groups[mark.group].name,
            "storey": frame.grid.storey_name(mark.storey),
            "position": position(mark),
            "members": len(spots[index]),
            "at": " ".join(spots[index]),
        }
        for index, mark in enumerate(frame.column_marks)
    ]
    layouts, hoops = columns.layouts, columns.hoops
    counts = {
        "bars": layouts.bars,
        "bars_along_x": layouts.along_x,
        "bars_along_y": layouts.along_y,
    }
    lengths = {
        "bx": columns.sides[..., 0],
        "by": columns.sides[..., 1],
        "bar": layouts.bar,
        "hoop": hoops.diameter,
        "end_spacing": hoops.spacings[0],
        "middle_spacing": hoops.spacings[1],
        "end_length": columns.hinge_length,
    }
    return _lines(scenario, heads, counts, lengths)


def _beams(scenario: Scenario, evaluation: Evaluation) -> list[Line]:
    frame, beams = scenario.frame, evaluation.design.beams
    spots = _by_mark((beam.mark, bay_name(beam.bay)) for beam in frame.beams)
    heads = [
        {
            "group": frame.groups[mark.group].name,
            "storey": frame.grid.storey_name(mark.storey),
            "position": f"{frame.lines[mark.line].position} along {AXES[frame.lines[mark.line].axis]}",
            "span": mark.length,
            "members": len(spots[index]),
            "at": " ".join(spots[index]),
        }
        for index, mark in enumerate(frame.beam_marks)
    ]
    counts = {
        "support_top": beams.top,
        "support_bottom": beams.bottom,
        "span_top": beams.span_top,
        "span_bottom": beams.span_bottom,
        "legs": beams.legs,
        "in_layer": beams.in_layer,
    }
    lengths = {
        "b": beams.beam.b,
        "h": beams.beam.h,
        "bar": beams.beam.bar,
        "hoop": beams.hoops.diameter,
        "end_spacing": beams.hoops.spacings[0],
        "middle_spacing": beams.hoops.spacings[1],
        "end_length": beams.hinge_length / 2,
        "top_length": beams.top_length,
    }
    lines = zip(_lines(scenario, heads, counts, lengths), frame.beam_marks, strict=True)
    return [line for line, mark in lines if not mark.strip]
