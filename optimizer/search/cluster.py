"""Streams tasks through a Dask client. A task carries all that it needs, so any worker can take
it, or take it over, and no disk is shared."""

import asyncio
import pickle
import threading
import time
import uuid
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from distributed import KilledWorker

from optimizer.core.arrays import Indices
from optimizer.core.build import build
from optimizer.core.design_space import Scores
from optimizer.core.errors import InputError
from optimizer.search.pool import Channel, Pace, Rows, Score, StoppedError, T, timed
from optimizer.search.worker import KEPT, worker_pool_name

QUEUED = 3  # tasks in flight for each worker, so that none waits for the driver
PATIENCE = 300.0  # s without any worker
_WORTH_JOINING = 12  # tasks left for each worker
_RECOUNT = 2.0  # s between counts of the workers
_RESUME = "What was stored is kept: the same command goes on from there."


class _WorkerPool(NamedTuple):
    name: str
    size: int


class Cluster:
    side_by_side = KEPT

    def __init__(
        self, client: Any, tended: int = 0, tend: Callable[[], None] = lambda: None
    ) -> None:
        """`tend` keeps that many workers of our own alive, if it is called now and then."""
        self._client, self._tended, self._tend = client, tended, tend
        self._address = client.scheduler.address
        self._stopped, self._lock = threading.Event(), threading.Lock()
        self._threads, self._counted, self._manned = 1, -np.inf, time.monotonic()
        self.worker_pool_is_free = False
        self._task = _task_by_value()

    def require_same_build(self) -> None:
        for address, (found, _) in self._client.run(self._task, None, b"", b"").items():
            _require_build(found, f"the worker at {address}")

    def stop(self) -> None:
        self._stopped.set()

    def open(self, score: Score, rank: int, equals: int = 1) -> Channel:
        # A worker takes seconds to warm to a scenario, so equal scenarios each get their own pool.
        worker_pools = max(
            n for n in range(1, KEPT + 1) if equals % n == (self._tended or 1) % n == 0
        )
        worker_pool = (
            _WorkerPool(worker_pool_name(rank, worker_pools), self._tended // worker_pools)
            if worker_pools > 1
            else None
        )
        return _RemoteChannel(
            self, pickle.dumps(score), rank, worker_pool, last=rank >= equals - worker_pools
        )

    def submit(self, pickled: bytes, function: Callable[[Any], Any], **placing: Any) -> Any:
        if self._client.status != "running":
            raise self.lost()
        key, request = f"rcopt-{uuid.uuid4().hex}", pickle.dumps(function)
        return self._client.submit(self._task, build(), pickled, request, key=key, **placing)

    def outcome(self, future: Any) -> Any:
        # Dask's own timeout does not cover the fetching, which waits for ever on a dead worker.
        fetching = asyncio.run_coroutine_threadsafe(
            _awaited(future), self._client.loop.asyncio_loop
        )
        try:
            while not wait([fetching], timeout=0.5).done:
                self.watch()
            found, outcome = fetching.result()
        except KilledWorker:
            raise InputError(
                "workers: one batch has killed several, most likely for want of memory. "
                f"Give each 1 GB or more, or use fewer. {_RESUME}"
            ) from None
        finally:
            fetching.cancel()
        _require_build(found, "a worker that joined the cluster")
        if isinstance(outcome, str):
            raise InputError(outcome)
        return outcome

    def watch(self) -> int:
        """How many threads the cluster has. Raises if there is no use in waiting for them."""
        if self._stopped.is_set():
            raise StoppedError
        with self._lock:
            self._tend()
            if (now := time.monotonic()) > self._counted + _RECOUNT:
                if self._client.status != "running":
                    raise self.lost()
                threads = sum(self._client.nthreads().values())
                self._threads, self._counted = max(threads, self._tended, 1), now
                self._manned = now if threads else self._manned
                if now > self._manned + PATIENCE:
                    raise InputError(
                        f"scheduler: {self._address} has had no worker for {PATIENCE:g} s. Start "
                        f"some with `dask worker {self._address} --nthreads 1`. {_RESUME}"
                    )
            return self._threads

    def lost(self) -> InputError:
        return InputError(f"scheduler: the connection to {self._address} was lost. {_RESUME}")


@dataclass
class _RemoteChannel:
    cluster: Cluster
    pickled: bytes
    rank: int
    worker_pool: _WorkerPool | None  # none for every worker
    last: bool  # its worker pool has no scenario after it
    pace: Pace = field(default_factory=Pace)

    def scored(self, rows_at: Rows, start: int, stop: int) -> Iterator[tuple[Indices, Scores]]:
        cluster, count = self.cluster, stop - start
        waiting: deque[Indices] = deque()
        with self._in_flight() as flying:
            while start < stop or flying:
                tasks = (stop - start) / self.pace.size(count, 1)
                if (
                    self.worker_pool
                    and cluster.worker_pool_is_free
                    and tasks > _WORTH_JOINING * self.worker_pool.size
                ):
                    self.worker_pool = None
                threads = cluster.watch()
                threads = self.worker_pool.size if self.worker_pool else threads
                while start < stop and len(flying) < QUEUED * threads:
                    rows = rows_at(start, min(start + self.pace.size(count, threads), stop))
                    flying.append(self._submit(partial(timed, rows.astype(np.int16))))
                    waiting.append(rows)
                    start += len(rows)
                scores, seconds = cluster.outcome(flying[0])
                flying.popleft()
                self.pace.note(len(waiting[0]), seconds)
                yield waiting.popleft(), scores
        cluster.worker_pool_is_free |= self.last

    def call(self, function: Callable[[Any], T]) -> T:
        with self._in_flight() as flying:
            flying.append(self._submit(function))
            return self.cluster.outcome(flying[0])

    def _submit(self, function: Callable[[Any], Any]) -> Any:
        needs = {self.worker_pool.name: 1} if self.worker_pool else None
        return self.cluster.submit(self.pickled, function, priority=-self.rank, resources=needs)

    @contextmanager
    def _in_flight(self) -> Iterator[deque[Any]]:
        """Futures, which are withdrawn if the work is given up."""
        futures: deque[Any] = deque()
        try:
            yield futures
        except (CancelledError, OSError) as error:
            raise self.cluster.lost() from error
        finally:
            for future in futures:
                future.release()


async def _awaited(future: Any) -> Any:
    return await future


def _require_build(found: str, who: str) -> None:
    if found != build():
        raise InputError(
            f"scheduler: version mismatch: {who} has {found}, and this is rc-optimizer {build()}. "
            "Install the same version on every worker, and restart them."
        )


def _task_by_value() -> Callable[..., Any]:
    """A nested function is sent whole, so it can say that a worker lacks the package, and the
    scheduler needs none."""

    def task(wanted: str | None, pickled: bytes, request: bytes) -> tuple[str, Any]:
        try:
            from optimizer.core.build import build

            found = build()
        except ImportError:
            return "no rc-optimizer", None
        if found != wanted:
            return found, None
        from optimizer.core.errors import InputError
        from optimizer.search.worker import serve

        try:
            return found, serve(pickled, request)
        except InputError as error:
            return found, str(error)

    return task
