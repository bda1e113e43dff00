"""Tells a caller, and whoever polls progress.json, how far each scenario has come."""

import threading
import time
from collections.abc import Callable, Sequence

from optimizer.evaluation.scenario import Scenario
from optimizer.results.candidates.shortlist import Shortlist, front, passing
from optimizer.results.schema.progress import FORMAT, ProgressRecord, ScenarioProgress, State
from optimizer.results.storage.files import as_json, replace_text, writing
from optimizer.results.storage.folder import PROGRESS, Folder

Progress = Callable[[str, int, int], None]  # a scenario, its evaluations so far, and its total

INTERVAL = 1.0  # s between updates of a scenario in the file
MOST_POINTS = 200


class ProgressTracker:
    """Each scenario reports from its own thread."""

    def __init__(
        self,
        folder: Folder,
        scenarios: Sequence[Scenario],
        total: int,
        fronts: Sequence[str],
        callback: Progress | None,
    ) -> None:
        self._folder, self._fronts, self._callback = folder, fronts, callback
        self._labels = [scenario.label for scenario in scenarios]
        self._lock, self._due = threading.Lock(), [0.0] * len(scenarios)
        self._lines = [
            ScenarioProgress(
                code=scenario.code.label,
                concrete=scenario.concrete.name,
                evaluations=0,
                total=total,
                best_cost=None,
                fronts={measure: [] for measure in fronts},
            )
            for scenario in scenarios
        ]
        with writing(folder.path):
            folder.own(PROGRESS)
        self.announce("running")

    def update(self, index: int, shortlist: Shortlist, *, last: bool = False) -> None:
        with self._lock:
            line = self._lines[index]
            total = shortlist.seen if last else line.total  # a search may finish within its budget
            self._lines[index] = line.updated(evaluations=shortlist.seen, total=total)
            if last or time.monotonic() >= self._due[index]:
                self._lines[index] = self._with_best_so_far(self._lines[index], shortlist)
                self.announce("running")
                self._due[index] = time.monotonic() + INTERVAL
            if self._callback:
                self._callback(self._labels[index], shortlist.seen, total)

    def announce(self, state: State) -> None:
        record = ProgressRecord(format=FORMAT, state=state, scenarios=self._lines)
        text = as_json(record.model_dump())
        with writing(self._folder.path):
            replace_text(self._folder.path / PROGRESS, text, self._folder.stage)

    def _with_best_so_far(self, line: ScenarioProgress, shortlist: Shortlist) -> ScenarioProgress:
        scores = shortlist.kept().scores
        costs, fronts = scores["cost"][passing(scores)], {}
        for measure in self._fronts:
            places = front(scores, measure)
            fronts[measure] = [
                (scores["cost"][place], scores[measure][place])
                for place in places[:: len(places) // MOST_POINTS + 1]
            ]
        return line.updated(best_cost=costs.min() if len(costs) else None, fronts=fronts)
