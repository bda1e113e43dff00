"""A worker's side of a run. As a program, it is one worker of a local cluster."""

import asyncio
import gc
import logging
import os
import pickle
import sys
import threading
from typing import Any

from threadpoolctl import threadpool_limits

from optimizer.search.pool import Score

KEPT = 3  # scenarios whose models a thread holds; each has a workspace of up to 200 MB
LOOPBACK = "127.0.0.1"

# Dask's own sampling costs a few percent of a core.
QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "5s",
}

_thread = threading.local()  # a model's workspace serves one thread
_starting = threading.Lock()  # first imports and pydantic's first validation are not thread-safe


def serve(pickled: bytes, request: bytes) -> Any:
    """Calls a pickled function on a scenario's pickled `Score`, which is kept for its next task."""
    kept: dict[bytes, Score] = vars(_thread).setdefault("kept", {})
    with _starting:
        function = pickle.loads(request)
        if pickled not in kept:
            while len(kept) >= KEPT:
                del kept[next(iter(kept))]
            gc.collect()
            kept[pickled] = pickle.loads(pickled)
            threadpool_limits(1)
            return function(kept[pickled])
    kept[pickled] = kept.pop(pickled)  # the most recent is dropped last
    return function(kept[pickled])


def worker_pool_name(number: int, worker_pools: int) -> str:
    """A Dask resource. Unlike an address or a name, it passes to a worker's replacement."""
    return f"pool-{number % worker_pools}-of-{worker_pools}"


def main() -> None:
    """Reads the scheduler's address from standard input, and ends when that is closed, as it is
    when the driver dies."""
    sys.modules["pandas"] = None  # type: ignore[assignment]  # Dask would load it only for its version
    import dask.config

    dask.config.set(QUIET)
    from distributed import Worker

    logging.disable()
    address = sys.stdin.readline().strip()

    def end_with_driver() -> None:
        sys.stdin.read()
        os._exit(0)

    async def work() -> None:
        async with Worker(
            address,
            resources={worker_pool_name(int(sys.argv[1]), n): 1 for n in range(2, KEPT + 1)},
            nthreads=1,
            host=LOOPBACK,
            dashboard=False,
            dashboard_address=f"{LOOPBACK}:0",
            memory_limit=0,
        ) as worker:
            await worker.finished()

    if address:
        threading.Thread(target=end_with_driver, daemon=True).start()
        asyncio.run(work())
    os._exit(0)


if __name__ == "__main__":
    main()
