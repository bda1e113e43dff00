"""Works through the queue, one job at a time, each in a process of its own."""

import logging
import os
import sqlite3
import subprocess
import sys
import threading
from collections.abc import Sequence

from optimizer.service.store import Job, Store

POLL = 0.2  # seconds


class Runner:
    def __init__(self, store: Store, options: Sequence[str]) -> None:
        """`options` are those of `rcopt run` that the service's owner chose."""
        self._store, self._options = store, options
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._work, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """The job under way resumes when the service next starts."""
        self._stopping.set()
        self._thread.join()

    def _work(self) -> None:
        while not self._stopping.wait(POLL):
            try:
                if started := self._store.start_next():
                    self._run_to_end(*started)
            except sqlite3.Error:
                logging.getLogger(__name__).exception("The queue cannot be read or written")
                self._stopping.wait(5)

    def _run_to_end(self, job: Job, study: bytes) -> None:
        try:
            status = self._run(job, study)
            log = (self._store.folder(job) / "errors.log").read_text(
                encoding="utf-8", errors="replace"
            )
        except OSError as error:
            self._store.end(job, "failed", f"The job's folder cannot be written: {error.strerror}.")
            return
        if status is None:
            return
        # Status 1 with a result means that no design passes, which is an answer too.
        if status in (0, 1) and (self._store.results(job) / "result.json").is_file():
            self._store.end(job, "finished")
        elif status == 2:
            self._store.end(job, "failed", log.strip().splitlines()[-1])
        else:
            self._store.end(
                job,
                "failed",
                f"The job stopped with status {status}. See errors.log in its folder.",
            )

    def _run(self, job: Job, study: bytes) -> int | None:
        """Its exit status, or None if it was cancelled or the service is stopping."""
        folder = self._store.folder(job)
        folder.mkdir(exist_ok=True)
        (folder / "study.toml").write_bytes(study)
        arguments = [
            job.command,
            "study.toml",
            "--accepted",
            "--out",
            self._store.results(job).name,
        ]
        if job.command == "run":
            arguments += ["--seed", str(job.seed), *self._options]
            arguments += ["--budget", str(job.budget)] if job.budget else []
        with (
            (folder / "errors.log").open("wb") as log,
            subprocess.Popen(
                [sys.executable, "-m", "optimizer.cli.service_job", *arguments],
                cwd=folder,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=log,
                start_new_session=True,  # Ctrl-C is for the service, which then ends the job
            ) as process,
        ):
            while process.poll() is None:
                current = self._store.job(job.id)
                if self._stopping.wait(POLL) or not current or current.state != "running":
                    return None  # leaving closes its input, and waits for it
            return process.returncode
