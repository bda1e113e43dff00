"""The schedules of one design, gathered from the designer of each element."""

from optimizer.design.beams.schedule import beam_schedule
from optimizer.design.columns.schedule import column_schedule
from optimizer.design.schedules import Schedule
from optimizer.design.walls.schedule import wall_schedule
from optimizer.evaluation.evaluator import Evaluation
from optimizer.evaluation.scenario import Scenario


def schedule(scenario: Scenario, evaluation: Evaluation) -> Schedule:
    frame, steel, design = scenario.frame, scenario.concrete_code.steel, evaluation.design
    lines = Schedule(
        columns=column_schedule(frame, steel, design.columns),
        beams=beam_schedule(frame, steel, design.beams),
    )
    if design.walls:
        lines = lines.updated(walls=wall_schedule(scenario.structure, steel, design.walls))
    for element in evaluation.elements:
        lines = lines.updated(**element.schedules())
    return lines
