"""Where the user wants the work done."""

from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from optimizer.api.arguments import require_at_least
from optimizer.api.job import Job, StudyLike
from optimizer.backends.choice import worker_environments
from optimizer.core.errors import InputError
from optimizer.search import workers
from optimizer.search.pool import Pool

FEW = 1_000  # evaluations in all, which the kernels finish before a cluster has started


@dataclass(frozen=True)
class ComputeTarget:
    backend: str
    workers: int | None
    scheduler: str | None
    client: Any

    def __post_init__(self) -> None:
        require_at_least(1, workers=self.workers)
        given = [k for k in ("workers", "scheduler", "client") if getattr(self, k) is not None]
        if len(given) > 1:
            raise InputError(f"{' and '.join(given)}: each says where to run. Give only one.")

    @property
    def remote(self) -> bool:
        return self.scheduler is not None or self.client is not None

    @property
    def remote_gpus(self) -> bool:
        return self.remote and self.backend == "cuda"

    def job(self, study: StudyLike) -> Job:
        """The driver of a cluster only verifies: it needs no GPU, and its own says nothing of theirs."""
        return Job(
            study, "auto" if self.remote_gpus else self.backend, self.workers, few=self.remote
        )

    def pool(self, backend: str, evaluations: int) -> AbstractContextManager[Pool]:
        if self.client is not None:
            return workers.on_client(self.client)
        if self.scheduler is not None:
            return workers.on_scheduler(self.scheduler)
        if environments := worker_environments(backend):
            return workers.on_this_machine(environments[: self.workers])
        few = evaluations <= FEW and backend != "reference"
        return workers.on_this_machine(
            [{}] * (self.workers or (1 if few else workers.usable_cores()))
        )
