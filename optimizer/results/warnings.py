"""What a checker would query in a design, although no check fails for it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from optimizer.core.arrays import AXES, Array, Indices
from optimizer.evaluation.evaluator import Evaluation
from optimizer.evaluation.loads import Loader
from optimizer.evaluation.scenario import Scenario
from optimizer.model.structure import floor_moments

Record = dict[str, Any]

STORAGE_LOAD = 5.8  # kPa: light storage starts at 600 kgf/m², above any crowd or car park
STORED_SHARE = 0.8  # of stored goods, the most that any of the codes counts as weight
LIGHT_FLOOR, HEAVY_FLOOR = 0.95, 1.5  # of its computed dead load, and of its computed weight
STRONG_TORSION = 0.3  # Re: twice route 2's limit, and where route 3's penalty is at its largest
SOFT_STOREY = 0.6  # Rs
LOW_OVERSTRENGTH = 1.25


def warned(record: Record, warnings: Iterable[str]) -> Record:
    """Every warning is among the notes too, for whoever reads only those."""
    new = list(warnings)
    return record | {key: [*new, *record[key]] for key in ("warnings", "notes")}


def doubts(scenario: Scenario, row: Indices, evaluation: Evaluation, record: Record) -> list[str]:
    found = [*_storage(scenario, record["live_loads"]), *_weights(scenario, row, evaluation)]
    for axis in AXES:
        found += _route_1(axis, record[axis.lower()])
        if record["passes"]:
            found += _pushover(axis, record[axis.lower()]["pushover"])
    return found


def computed_weights(scenario: Scenario, row: Indices) -> Array:
    """Each floor's seismic weight, as if the study gave none."""
    floors = [floor.model_copy(update={"weight": None}) for floor in scenario.study.floors]
    unweighed = replace(scenario, study=scenario.study.model_copy(update={"floors": floors}))
    return Loader(unweighed).load(*scenario.decode(row[None])).weights[0]


def _storage(scenario: Scenario, lines: list[Record]) -> Iterator[str]:
    stated = getattr(scenario.code, "storage", None)  # None where the code has no such key
    swaying = set(map(scenario.frame.grid.storey_name, _above_ground(scenario)))
    heavy = [
        line
        for line in lines
        if line["given"] >= STORAGE_LOAD
        and line["seismic"] < STORED_SHARE * line["given"] - 1e-9
        and swaying & set(line["storeys"])
    ]
    if stated or not heavy:
        return
    line = max(heavy, key=lambda line: (line["given"], line["seismic"]))
    said = (
        f"A live load of {line['given']:.3g} kPa is probably storage, yet "
        f"{line['seismic'] / line['given']:.0%} of it counts as seismic weight."
    )
    if stated is None:
        yield f"{said} If it is, check that share against the code's rule for storage."
    else:
        yield f"{said} If it is, set storage = true in the code's entry."


def _above_ground(scenario: Scenario) -> range:
    return range(scenario.frame.grid.basements, scenario.frame.grid.storeys)


def _weights(scenario: Scenario, row: Indices, evaluation: Evaluation) -> Iterator[str]:
    if not any(floor.weight for floor in scenario.study.floors):
        return
    batch, given = evaluation.batch, evaluation.dynamics.weights[0]
    dead = floor_moments(scenario.frame, batch.dimensions, batch.unit_weight, batch.dead)[0, :, 0]
    if (share := np.min(given / dead)) < LIGHT_FLOOR:
        yield f"The study gives a floor a weight of only {share:.0%} of its computed dead load."
    if (times := np.max(given / computed_weights(scenario, row))) > HEAVY_FLOOR:
        yield (
            f"The study gives a floor a weight of {times:.1f} times its computed one. Check its "
            "unit, and that it is the weight of one floor."
        )


def _route_1(axis: str, facts: Record) -> Iterator[str]:
    """Japan's route 1 asks for no regularity."""
    if facts.get("route") != "1":
        return
    if (worst := max(filter(None, facts["Re"]), default=0)) > STRONG_TORSION:
        yield (
            f"Strong torsion in {axis}: the eccentricity ratio Re is {worst:.2f}. Route 1 does not "
            "limit it, but route 2 allows 0.15. Balance the walls, or set route 3."
        )
    if (worst := min(filter(None, facts["Rs"]), default=1)) < SOFT_STOREY:
        yield (
            f"A soft storey in {axis}: the stiffness ratio Rs is {worst:.2f}. Route 1 does not "
            "limit it, but route 2 asks for 0.6. Stiffen the storey, or set route 3."
        )


def _pushover(axis: str, push: Record) -> Iterator[str]:
    if (overstrength := push.get("overstrength")) is not None and overstrength < LOW_OVERSTRENGTH:
        yield (
            f"Low overstrength: the pushover in {axis} peaks at only {overstrength:.2f} times the "
            "design base shear."
        )
    if push and not push["shears"]:
        yield f"There is no pushover in {axis}, so the strength at collapse is not known."
