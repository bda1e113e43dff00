"""One evaluated design as the record that result.json holds for a scenario. Default units."""

import math
from typing import Any

import numpy as np

from optimizer.core.arrays import AXES, Indices
from optimizer.core.checks import TOLERANCE, Check
from optimizer.design.pricing import MATERIALS
from optimizer.evaluation.evaluator import Evaluation
from optimizer.evaluation.scenario import Scenario
from optimizer.model.grid import point_name
from optimizer.model.section_cuts import SUPPORT_CUTS
from optimizer.results.figures import figures
from optimizer.results.live_loads import live_loads
from optimizer.results.notes import scenario_notes, serious
from optimizer.results.pushovers import pushovers
from optimizer.results.schedule import schedule
from optimizer.results.warnings import doubts, warned
from optimizer.study.writer import Choice

Record = dict[str, Any]

TAKEN_OFF = (*MATERIALS, "groundwork")

# What gives the demand where no one load combination does.
_UNCOMBINED = {
    **dict.fromkeys(("strong_column", "joint_shear"), "beams at their flexural strength"),
    **dict.fromkeys(
        ("beam_shear", "column_shear", "wall_shear"),
        "the worse of gravity and the code's seismic design shear",
    ),
}


def choices(scenario: Scenario, row: Indices) -> list[Choice]:
    """Each group's sizes, and its concrete if it has its own."""
    sizes, grades = scenario.decode(row[None])
    return [
        {key: float(sizes[0, group.first_size + n]) for n, key in enumerate(group.sizes)}
        | ({"concrete": scenario.study.concrete[grade].name} if group.concretes else {})
        for group, grade in zip(scenario.frame.groups, grades[0], strict=True)
    ]


def scenario_record(
    scenario: Scenario, row: Indices, evaluation: Evaluation, evaluations: int
) -> Record:
    """`evaluation` is of that one candidate."""
    study, grid, takeoff = scenario.study, scenario.frame.grid, takeoff_of(scenario, evaluation)
    named = [
        g.table != "floors"
        or study.floors[g.entry].name
        or any(len(options) > 1 for options in (*g.sizes.values(), g.concretes))
        for g in scenario.frame.groups
    ]
    sections = zip(scenario.frame.groups, choices(scenario, row), named, strict=True)
    verdict, (pushes, curves) = evaluation.verdict, pushovers(scenario, evaluation)
    notes = scenario_notes(scenario, evaluation)
    record = plain(
        {
            "code": scenario.code.label,
            "concrete": scenario.concrete.name,
            "standards": [scenario.code.title, scenario.concrete_code.title],
            "passes": verdict.violation[0] == 0,
            "governing": verdict.names[verdict.governing[0]],
            "cost": evaluation.cost[0],
            "carbon": evaluation.carbon[0],
            "floor_area": evaluation.floor_area[0],
            "evaluations": evaluations,
            "sections": {
                group.name: choice for group, choice, shown in sections if shown and choice
            },
            "quantities": {key: sum(line[key] for line in takeoff) for key in MATERIALS},
            "checks": check_records(evaluation.checks),
            "weight": evaluation.dynamics.weights[0].sum(),
            "periods": evaluation.dynamics.periods[0],
            "storeys": [grid.storey_name(n) for n in range(grid.basements, grid.storeys)],
            "floor_weights": evaluation.dynamics.weights[0],
            **{
                AXES[axis].lower(): _direction(scenario, evaluation, axis)
                | {"pushover": pushes[axis]}
                for axis in (0, 1)
            },
            "moment_curvature": curves,
            "reactions": _reactions(scenario, evaluation),
            "takeoff": takeoff,
            "figures": figures(scenario, evaluation),
            "schedule": schedule(scenario, evaluation),
            "live_loads": live_loads(scenario),
            "notes": notes,
            "warnings": serious(notes, passes=bool(verdict.violation[0] == 0)),
        }
    )
    return warned(record, doubts(scenario, row, evaluation, record))


def plain(value: Any) -> Any:
    """With Python's own types throughout, and None for a number that could not be worked out."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def check_records(checks: list[Check]) -> list[Record]:
    """The worst place of each check in each group, highest ratio first."""
    worst: dict[tuple[str, str], Record] = {}
    for check in checks:
        shape = (1, len(check.places))
        values = (check.ratio, check.demand, check.capacity, check.combination)
        ratios, demands, capacities, combinations = (
            np.broadcast_to(v, shape)[0].tolist() for v in values
        )
        for index, (place, ratio) in enumerate(zip(check.places, ratios, strict=True)):
            key = (check.name, place.group)
            if key not in worst or ratio > worst[key]["ratio"]:
                worst[key] = {
                    "name": check.name,
                    "group": place.group,
                    "where": place.label,
                    "ratio": 1.0 if 1 < ratio <= 1 + TOLERANCE else ratio,
                    "demand": demands[index],
                    "capacity": capacities[index],
                    "unit": check.unit,
                    "combination": check.combinations[combinations[index]]
                    or _UNCOMBINED.get(check.name, ""),
                    "clause": str(check.clause),
                    "confirmed": check.clause.confirmed,
                    "detailing": check.detailing,
                }
    return sorted(worst.values(), key=lambda record: -record["ratio"])


def _direction(scenario: Scenario, evaluation: Evaluation, axis: int) -> Record:
    demand = evaluation.demand
    facts = {name: v[0, axis] for name, v in (demand.facts | evaluation.design.facts).items()}
    periods = np.linspace(0, np.fmax(3, np.ceil(1.2 * evaluation.dynamics.periods[0, 0])), 151)
    with np.errstate(all="ignore"):  # a formula's falling branch is worked out at zero too
        ordinates = scenario.code.design_spectrum(periods, facts)
    static = (
        {}
        if demand.static_shears is None
        else {"static_storey_shears": demand.static_shears[0, axis]}
    )
    return {
        "mass_ratios": evaluation.dynamics.mass_ratios[0, axis],
        "base_shear": demand.earthquakes[axis].base_shear[0],
        "storey_shears": demand.earthquakes[axis].shears[0],
        **static,
        "drifts": demand.drifts[0, axis],
        "drift_limit": demand.drift_limit[0, axis],
        "spectrum": {"periods": periods.round(4), "ordinates": ordinates.round(6)},
        **facts,
    }


def _reactions(scenario: Scenario, evaluation: Evaluation) -> Record:
    supports = scenario.frame.cuts.supports
    cuts = evaluation.forces.cuts[0, : len(supports) * len(SUPPORT_CUTS)].reshape(
        len(supports), len(SUPPORT_CUTS), -1
    )
    earthquakes = cuts[..., 3:] * evaluation.demand.amplification[0, :, 0]
    return {
        point_name(point): {
            "dead": effects[0, 0],
            "live": effects[0, 1],
            "x": {"axial": earthquake[0, 0], "shear": earthquake[1, 0], "moment": earthquake[2, 0]},
            "y": {"axial": earthquake[0, 1], "shear": earthquake[3, 1], "moment": earthquake[4, 1]},
        }
        for point, effects, earthquake in zip(supports, cuts, earthquakes, strict=True)
    }


def takeoff_of(scenario: Scenario, evaluation: Evaluation) -> list[Record]:
    """By element, storey and grade. `groundwork` is money, and is part of `concrete_cost`."""
    lines = []
    for index, items in enumerate(evaluation.design.items):
        grades = evaluation.sizes.grades[0, items.group]
        for storey, grade in sorted(set(zip(items.storey.tolist(), grades.tolist(), strict=True))):
            here = (items.storey == storey) & (grades == grade)
            costs = (
                evaluation.costs[index][:, 0, here].sum(axis=1)
                if evaluation.costs
                else [None] * len(MATERIALS)
            )
            lines.append(
                {
                    "element": items.element,
                    "storey": scenario.frame.grid.storey_name(storey),
                    "grade": scenario.study.concrete[grade].name,
                    **{
                        key: np.broadcast_to(getattr(items, key), items.rebar.shape)[0, here].sum()
                        for key in TAKEN_OFF
                    },
                    **{f"{key}_cost": cost for key, cost in zip(MATERIALS, costs, strict=True)},
                }
            )
    return lines
