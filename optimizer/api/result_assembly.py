"""From every scenario's judgement to one result, and its folder."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from optimizer.api.job import Job, as_fixed_study
from optimizer.api.result import Result
from optimizer.api.winner import Winner
from optimizer.evaluation.scenario import Scenario
from optimizer.results.answers import comparisons
from optimizer.results.candidates import table as candidates
from optimizer.results.candidates.journal import ScoredRows
from optimizer.results.candidates.quantities import UnitPrices, volume_of
from optimizer.results.candidates.shortlist import Shortlist
from optimizer.results.candidates.table import Candidates, ScenarioCandidates
from optimizer.results.records import Record
from optimizer.results.storage.files import writing
from optimizer.results.storage.folder import CANDIDATES, Folder


class ScenarioOutcome(NamedTuple):
    winner: Winner
    pieces: Iterable[ScoredRows]  # every candidate


def shortlist_for(scenario: Scenario, measures: Sequence[str]) -> Shortlist:
    """One that keeps what the comparisons need."""
    volumes = [partial(volume_of, grade=g.name) for g in scenario.study.concrete if g.scenario]
    return Shortlist(measures, [partial(UnitPrices(scenario).cost, material="rebar"), *volumes])


def assemble(
    job: Job,
    command: str,
    outcomes: Sequence[ScenarioOutcome],
    folder: Folder,
    more: Record,
    *,
    best: bool,
    publish: bool,
) -> Result:
    """Without `publish` the folder is a temporary one, and the result holds everything itself."""
    studies, contenders, evaluated = {}, [], []
    for scenario, name, (judged, pieces) in zip(
        job.scenarios, job.best_names, outcomes, strict=True
    ):
        if best and judged.record["passes"]:
            judged.record["best"], studies[name] = name, as_fixed_study(scenario, judged.row)
        contenders.append(comparisons.ComparedScenario(scenario, judged.record, judged.kept.scores))
        evaluated.append(ScenarioCandidates(scenario, pieces, judged.verdicts))
    record = job.record(command, contenders, more)
    with writing(folder.path):
        candidates.write(folder.stage / CANDIDATES, evaluated)
        table = Candidates.at(folder.stage / CANDIDATES, hold=not publish)
    if publish:
        folder.publish(Result(record, table, studies)._texts())
        table = table.moved_to(folder.path / CANDIDATES)
    return Result(record, table, studies)
