"""The results that the Python API returns."""

from __future__ import annotations

import copy
import shutil
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from optimizer.core.errors import InputError
from optimizer.core.records import Record
from optimizer.results.candidates.table import Candidates
from optimizer.results.schema.result import ResultRecord
from optimizer.results.schema.scenario import ScenarioRecord
from optimizer.results.storage import folder
from optimizer.results.storage.files import as_json, writing

if TYPE_CHECKING:
    import pandas as pd

MOST_DRAWN = 10_000  # candidates that a report is given


def _table(data: Any) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(data)


def _table_of(lines: Iterable[Record]) -> pd.DataFrame:
    return _table([line.to_dict() for line in lines])


@dataclass(frozen=True)
class ScenarioResult:
    """One code with one concrete: its cheapest passing design, or else the nearest to passing."""

    _record: ScenarioRecord = field(repr=False)

    def __repr__(self) -> str:
        return f"ScenarioResult({self.code!r}, {self.concrete!r}, passes={self.passes}, cost={self.cost})"

    @property
    def code(self) -> str:
        return self._record.code

    @property
    def concrete(self) -> str:
        return self._record.concrete

    @property
    def passes(self) -> bool:
        return self._record.passes

    @property
    def cost(self) -> float | None:
        return self._record.cost

    @property
    def evaluations(self) -> int:
        return self._record.evaluations

    @property
    def sections(self) -> dict[str, dict[str, float | str]]:
        return copy.deepcopy(self._record.sections)

    @property
    def quantities(self) -> dict[str, float | None]:
        return self._record.quantities.to_dict()

    @property
    def weight(self) -> float:
        return self._record.weight

    @property
    def periods(self) -> list[float | None]:
        return list(self._record.periods)

    @property
    def checks(self) -> pd.DataFrame:
        """The worst place of each check in each group."""
        return _table_of(self._record.checks)

    @property
    def takeoff(self) -> pd.DataFrame:
        """Quantities and costs by element and storey."""
        return _table_of(self._record.takeoff)

    @property
    def storeys(self) -> pd.DataFrame:
        """Weights, design shears and drifts, lowest storey first."""
        record = self._record
        return _table(
            {
                "storey": record.storeys,
                "weight": record.floor_weights,
                "shear_x": record.x.storey_shears,
                "shear_y": record.y.storey_shears,
                "drift_x": record.x.drifts,
                "drift_y": record.y.drifts,
            }
        )

    def front(self, measure: str = "drift") -> pd.DataFrame:
        """The designs that no other beats on both cost and `measure`, cheapest first."""
        fronts = self._record.fronts
        if measure not in fronts:
            raise InputError(f"front: no front of {measure} was asked for. Run again with front=.")
        return _table(
            {"cost": point.cost, measure: point.value, **point.sizes}
            for point in fronts[measure].points
        )

    def schedule(self, element: str) -> pd.DataFrame:
        """The sections and bars of the "columns", the "beams" or another element."""
        return _table_of(self._record.schedule.by_element()[element])


@dataclass(frozen=True)
class Result:
    """What `check`, `run` and `sweep` return, in m, kN, kPa, MPa and s."""

    _record: ResultRecord = field(repr=False)
    _candidates: Candidates = field(repr=False)
    _best: dict[str, str] = field(default_factory=dict, repr=False)  # study files, by path

    def __repr__(self) -> str:
        return f"Result({self.scenarios})"

    @property
    def backend(self) -> str:
        return self._record.backend

    @property
    def scenarios(self) -> list[ScenarioResult]:
        return [ScenarioResult(record) for record in self._record.scenarios]

    @property
    def passes(self) -> bool:
        """Whether every scenario has a passing design."""
        return all(scenario.passes for scenario in self.scenarios)

    @cached_property
    def candidates(self) -> pd.DataFrame:
        """A row for each candidate evaluated."""
        return self._candidates.table()

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each scenario."""
        keys = ("code", "concrete", "passes", "cost", "governing", "weight", "evaluations")
        return _table(
            {key: getattr(record, key) for key in keys} for record in self._record.scenarios
        )

    def to_dict(self) -> dict[str, Any]:
        """What result.json holds."""
        return self._record.to_dict()

    def save(self, out: str | Path) -> None:
        """Writes result.json, candidates.parquet, report.html and, after a search, best/."""
        names = [folder.RESULT, folder.CANDIDATES, folder.REPORT, *self._best]
        with folder.claimed(Path(out), self._record.study, names) as claimed:
            with (
                self._candidates.open() as source,
                writing(claimed.path),
                (claimed.stage / folder.CANDIDATES).open("wb") as copied,
            ):
                shutil.copyfileobj(source, copied)
            claimed.publish(self._texts())

    def _sample(self, most: int = MOST_DRAWN) -> pd.DataFrame:
        """Enough candidates to draw, with every winner and every point of a front among them."""
        wanted = {
            (record.code, record.concrete): {
                record.candidate,
                *(p.candidate for f in record.fronts.values() for p in f.points),
            }
            for record in self._record.scenarios
        }
        return self._candidates.sample(most, wanted)

    def _texts(self) -> dict[str, str]:
        from optimizer.report.page import render

        report = render(self._record, None if self._record.command == "check" else self._sample())
        return {folder.RESULT: as_json(self.to_dict()), folder.REPORT: report, **self._best}
