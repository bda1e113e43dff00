"""From every scenario's winner to one result, and its folder."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from optimizer.api.job import Command, Job, as_fixed_study
from optimizer.api.result import Result
from optimizer.api.winner import Winner
from optimizer.evaluation.scenario import Scenario
from optimizer.results.candidates import table
from optimizer.results.candidates.journal import ScoredRows
from optimizer.results.candidates.quantities import UnitPrices, volume_of
from optimizer.results.candidates.shortlist import Shortlist
from optimizer.results.candidates.table import Candidates, ScenarioCandidates
from optimizer.results.findings import comparisons
from optimizer.results.storage.files import writing
from optimizer.results.storage.folder import CANDIDATES, Folder


class ScenarioOutcome(NamedTuple):
    winner: Winner
    batches: Iterable[ScoredRows]  # every candidate


def shortlist_for(scenario: Scenario, measures: Sequence[str]) -> Shortlist:
    """One that keeps what the comparisons need."""
    volumes = [partial(volume_of, grade=g.name) for g in scenario.study.concrete if g.scenario]
    return Shortlist(measures, [partial(UnitPrices(scenario).cost, material="rebar"), *volumes])


def assemble(
    job: Job,
    command: Command,
    outcomes: Sequence[ScenarioOutcome],
    folder: Folder,
    *,
    best: bool,
    publish: bool,
) -> Result:
    """Without `publish` the folder is a temporary one, and the result holds everything itself."""
    studies, compared, evaluated = {}, [], []
    for scenario, name, (winner, batches) in zip(
        job.scenarios, job.best_names, outcomes, strict=True
    ):
        reported = winner.record
        if best and reported.passes:
            reported = reported.updated(best=name)
            studies[name] = as_fixed_study(scenario, winner.row)
        compared.append(comparisons.ComparedScenario(scenario, reported, winner.kept.scores))
        evaluated.append(ScenarioCandidates(scenario, batches, winner.verdicts))
    record = job.record(command, compared)
    with writing(folder.path):
        table.write(folder.stage / CANDIDATES, evaluated)
        candidates = Candidates.at(folder.stage / CANDIDATES, hold=not publish)
    if publish:
        folder.publish(Result(record, candidates, studies)._texts())
        candidates = candidates.moved_to(folder.path / CANDIDATES)
    return Result(record, candidates, studies)
