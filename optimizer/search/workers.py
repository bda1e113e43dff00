"""Where batches are evaluated: in this process, on a local cluster, or on the user's own."""

import os
import platform
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, TypeVar

from optimizer.core.errors import InputError
from optimizer.search.pool import Pool, ThisProcess

T = TypeVar("T")

CONNECT_SECONDS = 10


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def on_this_machine(environments: Sequence[dict[str, str]]) -> Iterator[Pool]:
    """A worker for each environment. One worker is this process."""
    if len(environments) == 1:
        yield ThisProcess()
        return
    from optimizer.search.local_cluster import local_cluster

    with local_cluster(environments) as pool:
        yield pool


@contextmanager
def on_client(client: Any) -> Iterator[Pool]:
    """The client is left open."""
    from optimizer.search.cluster import Cluster

    if getattr(client, "status", None) != "running" or client.asynchronous:
        raise InputError("client: give a running, synchronous dask.distributed.Client.")
    _require_same_dask(client)
    cluster = Cluster(client)
    cluster.require_same_build()
    yield cluster


@contextmanager
def on_scheduler(address: str) -> Iterator[Pool]:
    from distributed import Client
    from distributed.versions import VersionMismatchWarning

    try:
        with warnings.catch_warnings():
            warnings.simplefilter(
                "ignore", VersionMismatchWarning
            )  # what matters is an error below
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"scheduler: cannot connect to '{address}' ({error}). Give the address that "
            "`dask scheduler` prints, such as tcp://127.0.0.1:8786."
        ) from None
    try:
        with on_client(client) as pool:
            yield pool
    finally:
        client.close()


def _require_same_dask(client: Any) -> None:
    """Tasks are pickled, which needs the same Python and Dask at both ends."""

    def essentials(versions: dict[str, Any]) -> str:
        packages = versions["packages"]
        python = ".".join(packages.get("python", platform.python_version()).split(".")[:2])
        return f"Python {python} and distributed {packages['distributed']}"

    found = client.get_versions()
    others = {f"the worker at {address}": v for address, v in found["workers"].items()}
    for who, versions in ({"the scheduler": found["scheduler"]} | others).items():
        if essentials(versions) != essentials(found["client"]):
            raise InputError(
                f"scheduler: version mismatch: {who} has {essentials(versions)}, and this has "
                f"{essentials(found['client'])}. Install the same versions everywhere."
            )


def side_by_side(pool: Pool, work: Callable[[int], T], count: int) -> list[T]:
    """`work` for each scenario, as many at a time as keep the pool busy."""
    if pool.side_by_side == 1:
        return [work(index) for index in range(count)]
    threads = ThreadPoolExecutor(pool.side_by_side)
    try:
        futures = [threads.submit(work, index) for index in range(count)]
        while True:
            done, waiting = wait(futures, 1.0, FIRST_EXCEPTION)  # wakes for Ctrl-C on Windows
            for future in done:
                future.result()
            if not waiting:
                return [future.result() for future in futures]
    finally:
        pool.stop()
        threads.shutdown(cancel_futures=True)
