"""An Optuna sampler whose population is the archive's arrays, not the study's trials."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from optuna.distributions import BaseDistribution, IntDistribution
from optuna.samplers import BaseSampler
from optuna.study import Study
from optuna.trial import FrozenTrial

from optimizer.core.arrays import Indices
from optimizer.core.design_space import Space
from optimizer.search.archive import Archive


def distributions_of(space: Space) -> dict[str, BaseDistribution]:
    """A parameter is the index of an option."""
    return {
        name: IntDistribution(0, int(count) - 1)
        for name, count in zip(space.names, space.counts, strict=True)
    }


class WalkSampler(BaseSampler):
    """Proposes what whole batches of evaluations arrived at, since a trial costs more than one."""

    def __init__(self, archive: Archive, findings: Iterator[Indices]) -> None:
        self._archive, self._findings = archive, findings
        self._waiting: deque[int] = deque()
        self._proposed: set[int] = set()

    def prepare(self) -> int:
        """Searches until there is something to propose. Gives how many trials; 0 at the end."""
        while not self._waiting and (places := next(self._findings, None)) is not None:
            self._waiting.extend(
                p for p in dict.fromkeys(places.tolist()) if p not in self._proposed
            )
            self._proposed.update(self._waiting)
        return len(self._waiting)

    def infer_relative_search_space(
        self, study: Study, trial: FrozenTrial
    ) -> dict[str, BaseDistribution]:
        return distributions_of(self._archive.space)

    def sample_relative(
        self, study: Study, trial: FrozenTrial, search_space: dict[str, BaseDistribution]
    ) -> dict[str, Any]:
        row = self._archive.rows[self._waiting.popleft()]
        return dict(zip(search_space, row.tolist(), strict=True))

    def sample_independent(
        self,
        study: Study,
        trial: FrozenTrial,
        param_name: str,
        param_distribution: BaseDistribution,
    ) -> Any:
        raise ValueError(f"{param_name} is not a variable of the space.")
