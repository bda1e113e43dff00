"""A Dask cluster on this machine, reachable only from it.

Its workers are plain subprocesses rather than Dask's nannies: they load while the scheduler does,
never run the user's script again, and end at once, even if the driver is killed."""

import logging
import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress

from optimizer.core.errors import InputError
from optimizer.core.threads import ONE_THREAD
from optimizer.search.pool import Pool
from optimizer.search.worker import LOOPBACK, QUIET

LIVES = 4  # of each worker


class _Worker:
    def __init__(self, number: int, environment: dict[str, str]) -> None:
        self._number = number
        path = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)  # noqa: PTH100
        self._environment = os.environ | ONE_THREAD | {"PYTHONPATH": path} | environment
        self._lives, self._address = LIVES, ""
        self._start()

    def _start(self) -> None:
        self._lives -= 1
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "optimizer.search.worker", str(self._number)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            env=self._environment,
            bufsize=0,
            start_new_session=True,  # Ctrl-C is the driver's to handle
        )

    def join(self, address: str) -> None:
        self._address = address
        assert self._process.stdin
        with suppress(OSError):  # it has died already, and `revive` will see that
            self._process.stdin.write(f"{address}\n".encode())

    def revive(self) -> bool:
        """Whether it is alive, after starting it again if need be."""
        if self._process.poll() is None:
            return True
        if not self._lives:
            return False
        self.end()
        self._start()
        self.join(self._address)
        return True

    def end(self) -> None:
        with self._process:
            self._process.kill()


@contextmanager
def local_cluster(environments: Sequence[dict[str, str]]) -> Iterator[Pool]:
    """One worker for each environment."""
    with ExitStack() as stack:
        workers = []
        for number, environment in enumerate(environments):
            workers.append(_Worker(number, environment))
            stack.callback(workers[-1].end)

        import dask.config
        from distributed import Client, LocalCluster

        from optimizer.search.cluster import Cluster

        def tend() -> None:
            if not all(worker.revive() for worker in workers):
                raise InputError(
                    "workers: one keeps dying, most likely for want of memory. Use fewer, or "
                    "--workers 1: what was stored is kept."
                )

        with dask.config.set(QUIET):
            scheduler = LocalCluster(
                n_workers=0,
                host=LOOPBACK,
                scheduler_port=0,
                dashboard_address=None,
                scheduler_kwargs={"dashboard_address": f"{LOOPBACK}:0"},
                silence_logs=logging.CRITICAL,
            )
        stack.enter_context(scheduler)
        client = Client(scheduler, set_as_default=False)
        stack.callback(client.close)
        for worker in workers:
            worker.join(scheduler.scheduler_address)
            stack.callback(worker.end)  # before the scheduler, which would wait for it
        yield Cluster(client, len(workers), tend)
