"""Ranks a finished run's candidates again at other prices, from their stored quantities."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from optimizer.api import stored_result
from optimizer.api.job import Command, Job
from optimizer.api.result import Result
from optimizer.api.result_assembly import ScenarioOutcome, assemble, shortlist_for
from optimizer.api.winner import Baselines, WinnerSelection
from optimizer.backends.choice import BackendName
from optimizer.core.errors import InputError
from optimizer.evaluation.scenario import Scenario
from optimizer.evaluation.scores import Scorer
from optimizer.results.candidates.journal import ScoredRows
from optimizer.results.candidates.quantities import UnitPrices
from optimizer.results.candidates.table import Candidates
from optimizer.results.findings import baselines, fronts
from optimizer.results.prices import recorded_sources
from optimizer.results.schema.answers import PreviousWinner
from optimizer.results.schema.result import RepricedFrom
from optimizer.results.schema.scenario import ScenarioRecord
from optimizer.results.storage import folder
from optimizer.study.price_changes import read_prices, repriced
from optimizer.study.reader import validate
from optimizer.study.schema import Study


@dataclass(frozen=True)
class _Repriced:
    candidates: Candidates
    scenario: Scenario
    earlier: Study  # with the prices that the candidates were stored at

    def __iter__(self) -> Iterator[ScoredRows]:
        """Only the change is priced, so what has no quantity, such as groundwork, stays in."""
        new, old = UnitPrices(self.scenario), UnitPrices(replace(self.scenario, study=self.earlier))
        for rows, scores in self.candidates.batches(self.scenario):
            cost = scores["cost"] + (new.cost(scores) - old.cost(scores))
            yield ScoredRows(rows, scores | {"cost": cost})


def reprice(
    source: Path, prices: Path, out: Path | None = None, backend: BackendName = "auto"
) -> tuple[Result, Path]:
    """The new result, and its folder. Only a winner is analysed again, to verify it."""
    before = stored_result.read(source)
    old = before._record
    if old.command == "check":
        raise InputError(
            f"{source}: holds one fixed design. Change its prices, and check it again."
        )
    changes = read_prices(prices, [grade["name"] for grade in old.study["concrete"]])
    recorded = recorded_sources(old.prices) if old.prices else None
    job = Job(repriced(old.study, changes, str(prices), recorded), backend, few=True)
    job.require_prices()
    priced = validate(old.study, str(source))
    document, best = job.study._document, old.command != "sweep"
    out = out or folder.default_folder(Path(f"{source.resolve()}-repriced"), document)
    if out.resolve() == source.resolve():
        raise InputError(f"--out: {out} holds the results to re-price. Give another folder.")
    names = [folder.RESULT, folder.CANDIDATES, folder.REPORT, *job.best_names]
    with folder.claimed(out, document, names) as claimed:
        found = [
            _ranked_again(job, _Repriced(before._candidates, scenario, priced), record)
            for scenario, record in zip(job.scenarios, old.scenarios, strict=True)
        ]
        earlier = RepricedFrom(command=old.command, ranking=old.ranking)
        command = Command("reprice", old.settings, repriced_from=earlier)
        return assemble(job, command, found, claimed, best=best, publish=True), out


def _ranked_again(job: Job, batches: _Repriced, old: ScenarioRecord) -> ScenarioOutcome:
    scenario, before = batches.scenario, {}
    shortlist = shortlist_for(scenario, list(old.fronts))
    for batch in batches:
        if 0 <= (place := old.candidate - shortlist.seen) < len(batch.rows):
            sizes = fronts.sizes_of(scenario, batch.rows[place])
            before = {"sizes": sizes, "cost": old.cost, "repriced": batch.scores["cost"][place]}
        shortlist.add(batch)
    selection = WinnerSelection(
        shortlist.kept(), shortlist.seen, shortlist.fronts, old.resolution, Baselines()
    )
    index = job.scenarios.index(scenario)
    winner = selection(Scorer(job.study._document, job.study._source, index, job.backend.name))
    record = winner.record.updated(
        previous=PreviousWinner(changed=winner.record.candidate != old.candidate, **before),
        baselines=[
            baselines.with_saving(baseline, scenario, winner.record)
            for baseline in old.baselines
            if baselines.is_comparable(baseline, winner.record)
        ],
    )
    return ScenarioOutcome(winner._replace(record=record), batches)
