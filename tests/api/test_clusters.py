"""Real schedulers and worker processes, all on loopback."""

import json
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager

import psutil
import pytest
from distributed import Client
from threadpoolctl import threadpool_info, threadpool_limits

import optimizer
from optimizer.api import compute_target
from optimizer.search import cluster, workers
from tests.running import (
    GRADES,
    answers,
    environment,
    eventually,
    local_workers,
    python,
    rcopt,
    written,
)
from tests.support import needs_kernels

pytestmark = [needs_kernels, pytest.mark.slow]

BUDGET = 60
PRIVATE = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return written(tmp_path_factory.mktemp("study"), concrete=GRADES)


@pytest.fixture(scope="module")
def alone(study):
    return answers(optimizer.run(study, budget=BUDGET, workers=1))


@contextmanager
def dask(folder, *arguments, path=()):
    command = [sys.executable, "-m", "dask", *map(str, arguments), *PRIVATE]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=folder, env=environment(*path), **quiet) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def scheduler(folder):
    card = folder / "scheduler.json"
    with dask(folder, "scheduler", "--port", 0, "--scheduler-file", card) as process:
        eventually(lambda: card.exists() and card.read_text().endswith("}"))
        yield json.loads(card.read_text())["address"], process


def worker(folder, address, threads=1, path=()):
    options = [
        "--nthreads",
        threads,
        "--no-nanny",
        "--death-timeout",
        60,
        "--local-directory",
        folder,
    ]
    return dask(folder, "worker", address, *options, path=path)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """Of a cluster whose one worker has two threads, and a folder that holds no study."""
    folder = tmp_path_factory.mktemp("cluster")
    with (
        scheduler(folder) as (address, _),
        worker(folder, address, threads=2),
        Client(address, set_as_default=False) as connected,
    ):
        connected.wait_for_workers(1, timeout=120)
        yield connected


def test_a_scheduler_gives_the_same_answer(study, alone, client, tmp_path, capsys):
    options = ["--budget", BUDGET, "--out", tmp_path, "--json"]
    status, out, err = rcopt(
        capsys, "run", study, "--scheduler", client.scheduler.address, *options
    )
    assert status == 0, err
    assert json.loads(out)["scenarios"] == alone[0]


def test_scenarios_run_side_by_side_on_a_client_that_stays_open(study, alone, client, monkeypatch):
    both, real = threading.Barrier(2, timeout=120), cluster.Cluster.open
    monkeypatch.setattr(cluster.Cluster, "open", lambda *a: (both.wait(), real(*a))[1])
    assert answers(optimizer.run(study, budget=BUDGET, client=client)) == alone
    assert client.submit(abs, -1).result() == 1


def test_a_sweep_on_a_cluster_gives_the_same_answer(study, client):
    here = optimizer.sweep(study, sample=100, workers=1)
    assert answers(optimizer.sweep(study, sample=100, client=client)) == answers(here)


def test_another_version_on_a_worker_is_a_clear_error(study, client, tmp_path, monkeypatch):
    (tmp_path / "rc_optimizer-0.0.1.dist-info").mkdir()
    (tmp_path / "rc_optimizer-0.0.1.dist-info" / "METADATA").write_text(
        "Name: rc-optimizer\nVersion: 0.0.1\n"
    )
    with worker(tmp_path, client.scheduler.address, path=[tmp_path]):
        client.wait_for_workers(2, timeout=120)
        with pytest.raises(
            optimizer.InputError, match=r"version mismatch: the worker at .* 0\.0\.1"
        ):
            optimizer.sweep(study, client=client)
        monkeypatch.setattr(cluster.Cluster, "require_same_build", lambda self: None)
        with pytest.raises(optimizer.InputError, match=r"a worker that joined .* 0\.0\.1"):
            optimizer.sweep(study, client=client)
    eventually(lambda: len(client.nthreads()) == 1)


def test_another_dask_is_a_clear_error(study, client, monkeypatch):
    versions = client.get_versions()
    versions["scheduler"]["packages"]["distributed"] = "2020.1.0"
    monkeypatch.setattr(client, "get_versions", lambda: versions)
    with pytest.raises(optimizer.InputError, match=r"the scheduler has .* distributed 2020\.1\.0"):
        optimizer.sweep(study, client=client)


def test_an_empty_cluster_and_a_lost_scheduler_are_clear_errors(study, tmp_path, monkeypatch):
    with scheduler(tmp_path) as (address, process):
        with monkeypatch.context() as patch:
            patch.setattr(cluster, "PATIENCE", 0.0)
            with pytest.raises(optimizer.InputError, match="has had no worker"):
                optimizer.sweep(study, scheduler=address)
        monkeypatch.setattr(cluster.Cluster, "require_same_build", lambda self: process.kill())
        with pytest.raises(optimizer.InputError, match="was lost"):
            optimizer.sweep(study, scheduler=address)


def test_an_address_that_nothing_answers_is_a_clear_error(study, monkeypatch):
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.3)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        with pytest.raises(optimizer.InputError, match="cannot connect"):
            optimizer.sweep(study, scheduler=f"tcp://127.0.0.1:{held.getsockname()[1]}")


def test_local_workers_listen_on_loopback_and_may_all_be_killed(study, monkeypatch):
    alone = answers(optimizer.sweep(study, workers=1))
    monkeypatch.setattr(
        compute_target, "worker_environments", lambda _: [{"CARD": n} for n in "01"]
    )
    seen = {}

    def listening(process):
        return {c.laddr for c in process.net_connections() if c.status == psutil.CONN_LISTEN}

    already = listening(psutil.Process())  # importing OpenSeesPy, as other tests do, opens a port

    def kill_once(scenario, done, total):
        if not seen:
            found = local_workers()
            eventually(lambda: all(map(listening, found)))
            seen["cards"] = sorted(process.environ()["CARD"] for process in found)
            opened = (listening(p) - already for p in (psutil.Process(), *found))
            seen["hosts"] = {address.ip for addresses in opened for address in addresses}
            for process in found:
                process.kill()

    assert answers(optimizer.sweep(study, progress=kill_once)) == alone
    assert seen == {"cards": ["0", "1"], "hosts": {"127.0.0.1"}}
    assert not local_workers()


def test_a_script_needs_no_main_guard(study, tmp_path):
    script = tmp_path / "mine.py"
    script.write_text(
        f"import optimizer\nprint(len(optimizer.sweep({str(study)!r}, sample=40, workers=2).candidates))"
    )
    done = python(script, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (0, "80\n", "")
    assert list(tmp_path.iterdir()) == [script]


def test_one_worker_is_this_thread_alone(study):
    seen = set()

    def look(*_):
        seen.update(library["num_threads"] for library in threadpool_info())
        assert not local_workers()

    with threadpool_limits(2):
        assert 2 in {library["num_threads"] for library in threadpool_info()}
        optimizer.sweep(study, sample=8, workers=1, progress=look)
    assert seen == {1}


def test_two_places_to_run_are_refused(study):
    with pytest.raises(optimizer.InputError, match="workers and scheduler"):
        optimizer.run(study, workers=2, scheduler="unused")
