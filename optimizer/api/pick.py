"""Writes one point of a front as a study of its own."""

from pathlib import Path
from typing import NamedTuple

from optimizer.api import stored_result
from optimizer.api.job import Job, as_fixed_study
from optimizer.backends.choice import BackendName
from optimizer.core.arrays import indices
from optimizer.core.errors import InputError, suggestion
from optimizer.evaluation.scores import scores_of
from optimizer.evaluation.verification import verified
from optimizer.results.checks import check_records
from optimizer.results.schema.answers import FrontPoint
from optimizer.results.schema.checks import CheckRecord
from optimizer.results.storage.derived_files import is_inside, write_derived_files
from optimizer.results.storage.files import writing
from optimizer.study.reader import validate


class Picked(NamedTuple):
    label: str
    front: str
    point: FrontPoint
    place: int  # on the front
    asked: int  # another place, if that point fails today's checks
    study: str | None  # none if it fails its verification
    failures: list[CheckRecord]


def pick(
    source: Path,
    scenario: str | None = None,
    front: str | None = None,
    point: str = "knee",
    backend: BackendName = "auto",
) -> Picked:
    """`point` is "knee", "cheapest" or a place on the front, from 0. By default the scenario is
    the cheapest, and the front is its first."""
    record = stored_result.read(source)._record
    job = Job(validate(record.study, str(source)), backend, few=True)
    index = next(iter(record.ranking.order), 0) if scenario is None else _named(job, scenario)
    chosen, fronts = job.scenarios[index], record.scenarios[index].fronts
    if not fronts:
        raise InputError(f"{source}: holds no front. Give the folder of a run or a sweep.")
    if (front := front or next(iter(fronts))) not in fronts:
        raise InputError(
            f"--front: {source} has no front of '{front}'. {suggestion(front, fronts)}"
        )
    if not (points := fronts[front].points):
        raise InputError(f"{source}: no design passes in {chosen.label}, so it has no front.")
    places = {str(n): n for n in range(len(points))}
    places |= {"knee": fronts[front].knee or 0, "cheapest": fronts[front].cheapest or 0}
    if point not in places:
        raise InputError(
            f"--point: '{point}' is not on the front. Give knee, cheapest, or 0 to {len(points) - 1}."
        )
    evaluator, asked = job.evaluator(chosen), places[point]
    rows = [indices(v.options.index(p.sizes[v.name]) for v in chosen.variables) for p in points]
    # A front that an earlier version stored may hold points that today's checks refuse.
    nearest = sorted(range(len(points)), key=lambda n: abs(n - asked)) * (not point.isdigit())
    passing = (n for n in nearest if evaluator.evaluate(rows[n][None]).verdict.violation[0] == 0)
    place = next(passing, asked)
    evaluation = verified(evaluator, rows[place])
    found, study, failures = points[place], None, []
    if evaluation.verdict.violation[0] == 0:
        scores = scores_of(evaluation)
        found = found.updated(cost=scores["cost"][0], value=scores[front][0])
        study = as_fixed_study(chosen, rows[place])
    else:
        failures = [check for check in check_records(evaluation.checks) if check.ratio > 1]
    return Picked(
        label=chosen.label,
        front=front,
        point=found,
        place=place,
        asked=asked,
        study=study,
        failures=failures,
    )


def save(study: str, out: Path, source: Path) -> None:
    """A pick inside the results' folder goes when they are replaced."""

    def write(place: Path) -> list[Path]:
        with (path := place / out.name).open("x", encoding="utf-8") as file:
            file.write(study)
        return [path]

    if is_inside(out, source):
        write_derived_files(source, out.parent, "pick", write)
        return
    with writing(out):
        out.parent.mkdir(parents=True, exist_ok=True)
        write(out.parent)


def _named(job: Job, name: str) -> int:
    """By its whole label, or by its code or its concrete where that is enough."""
    matches = [
        index
        for index, each in enumerate(job.scenarios)
        if name in (each.label, each.code.label, each.concrete.name)
    ]
    if len(matches) != 1:
        labels = "; ".join(f"'{each.label}'" for each in job.scenarios)
        raise InputError(f"--scenario: '{name}' does not name one scenario. Use one of: {labels}.")
    return matches[0]
