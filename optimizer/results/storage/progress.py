"""Tells a caller, and whoever polls progress.json, how far each scenario has come."""

import threading
import time
from collections.abc import Callable, Sequence
from typing import Any

from optimizer.evaluation.scenario import Scenario
from optimizer.results.candidates.shortlist import Shortlist, front, passing
from optimizer.results.storage.files import as_json, replace_text, writing
from optimizer.results.storage.folder import PROGRESS, Folder

Progress = Callable[[str, int, int], None]  # a scenario, its evaluations so far, and its total

FORMAT = 1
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
        self._lines: list[dict[str, Any]] = [
            {
                "code": scenario.code.label,
                "concrete": scenario.concrete.name,
                "evaluations": 0,
                "total": total,
                "best_cost": None,
                "fronts": {measure: [] for measure in fronts},
            }
            for scenario in scenarios
        ]
        with writing(folder.path):
            folder.own(PROGRESS)
        self.announce("running")

    def update(self, index: int, shortlist: Shortlist, *, last: bool = False) -> None:
        with self._lock:
            line = self._lines[index]
            line["evaluations"] = shortlist.seen
            if last:  # a search may finish within its budget
                line["total"] = shortlist.seen
            if last or time.monotonic() >= self._due[index]:
                line |= self._best_so_far(shortlist)
                self.announce("running")
                self._due[index] = time.monotonic() + INTERVAL
            if self._callback:
                self._callback(self._labels[index], shortlist.seen, line["total"])

    def announce(self, state: str) -> None:
        text = as_json({"format": FORMAT, "state": state, "scenarios": self._lines})
        with writing(self._folder.path):
            replace_text(self._folder.path / PROGRESS, text, self._folder.stage)

    def _best_so_far(self, shortlist: Shortlist) -> dict[str, Any]:
        scores = shortlist.kept().scores
        costs, fronts = scores["cost"][passing(scores)], {}
        for measure in self._fronts:
            places = front(scores, measure)
            fronts[measure] = [
                [float(scores["cost"][place]), float(scores[measure][place])]
                for place in places[:: len(places) // MOST_POINTS + 1]
            ]
        return {"best_cost": float(costs.min()) if len(costs) else None, "fronts": fronts}
