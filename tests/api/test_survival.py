"""Interruptions, full disks and folders that are someone else's."""

import errno
import json
import signal
from pathlib import Path

import psutil
import pytest

import optimizer
from optimizer.api import stored_result
from optimizer.results.candidates import table as candidates
from optimizer.results.candidates.quantities import StoredScorer
from tests.running import GRADES, alive, answers, contents, eventually, posix_only, python, written
from tests.support import needs_kernels

pytestmark = [needs_kernels, pytest.mark.slow]

BUDGET = 60

# The command line, sent a signal as soon as it has stored its second batch.
SIGNALLED = """
import itertools, os, signal, sys, psutil
from optimizer.cli import main
from optimizer.results.candidates.journal import Journal

signal.signal(signal.SIGINT, signal.default_int_handler)
number, append, count = int(sys.argv.pop(1)), Journal.append, itertools.count(1)

def append_and_signal(self, piece):
    append(self, piece)
    if next(count) == 2:
        print(*(child.pid for child in psutil.Process().children()), flush=True)
        os.killpg(0, number)

Journal.append = append_and_signal
main()
"""


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return written(tmp_path_factory.mktemp("study"), concrete=GRADES)


@pytest.fixture(scope="module")
def undisturbed(study):
    return optimizer.run(study, budget=BUDGET, workers=1)


@pytest.fixture
def evaluated(monkeypatch):
    """The sizes of the batches that this process has evaluated."""
    sizes, real = [], StoredScorer.__call__
    monkeypatch.setattr(StoredScorer, "__call__", lambda s, r: sizes.append(len(r)) or real(s, r))
    return sizes


def interrupt_after(evaluations):
    def progress(scenario, done, total):
        if done >= evaluations:
            raise KeyboardInterrupt

    return progress


def state(out):
    return json.loads((out / "progress.json").read_text())["state"]


@posix_only
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_signalled_driver_resumes_to_the_same_answer(
    study, undisturbed, tmp_path, evaluated, name, status
):
    options = ["--budget", BUDGET, "--workers", 2, "--out", tmp_path]
    stopped = python("-c", SIGNALLED, int(getattr(signal, name)), "run", study, *options)
    assert stopped.returncode == status, stopped.stderr
    assert "Traceback" not in stopped.stderr
    assert ("same command again" in stopped.stderr) == (name == "SIGINT")
    workers = list(map(int, stopped.stdout.split()))
    assert len(workers) == 2
    eventually(lambda: not any(p.pid in workers and alive(p) for p in psutil.process_iter()))

    resumed = optimizer.run(study, budget=BUDGET, workers=1, out=tmp_path)
    assert answers(resumed) == answers(undisturbed)
    assert 0 < sum(evaluated) < len(undisturbed.candidates)


@pytest.mark.parametrize(("command", "size"), [("run", "budget"), ("sweep", "sample")])
def test_resuming_evaluates_nothing_twice(study, tmp_path, evaluated, command, size):
    call, options = getattr(optimizer, command), {size: BUDGET, "workers": 1}
    with pytest.raises(KeyboardInterrupt):
        call(study, out=tmp_path, progress=interrupt_after(1), **options)
    assert (state(tmp_path), (tmp_path / "result.json").exists()) == ("interrupted", False)
    resumed = call(study, out=tmp_path, **options)
    assert sum(evaluated) == len(resumed.candidates)
    assert answers(resumed) == answers(call(study, **options))
    assert state(tmp_path) == "finished"
    assert not list(tmp_path.rglob("*.batches"))


def test_another_seed_takes_nothing_from_an_unfinished_command(study, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        optimizer.sweep(study, sample=99, workers=1, out=tmp_path, progress=interrupt_after(1))
    other = optimizer.sweep(study, sample=99, seed=1, workers=1, out=tmp_path)
    assert answers(other) == answers(optimizer.sweep(study, sample=99, seed=1, workers=1))
    assert list(tmp_path.rglob("*.batches"))


@posix_only
def test_a_disk_that_fills_mid_batch_keeps_what_was_stored(study, tmp_path, evaluated):
    limited = (
        "import resource; from optimizer.cli import main; "
        "resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000)); main()"
    )
    full = python("-B", "-c", limited, "sweep", study, "--workers", 1, "--out", tmp_path)
    assert full.returncode == 2
    assert "the disk is full" in full.stderr
    assert "Traceback" not in full.stderr
    assert state(tmp_path) == "failed"
    resumed = optimizer.sweep(study, workers=1, out=tmp_path)
    assert sum(evaluated) < len(resumed.candidates)
    assert answers(resumed) == answers(optimizer.sweep(study, workers=1))


@pytest.mark.parametrize("victim", ["candidates.parquet", "report.html", "result.json"])
def test_a_disk_that_fills_at_the_end_keeps_the_earlier_results(
    study, tmp_path, monkeypatch, evaluated, victim
):
    earlier = optimizer.sweep(study, sample=8, workers=1, out=tmp_path)

    def filling(real):
        def write(path, *rest, **options):
            if path.name == victim:
                path.write_bytes(b"half")
                raise OSError(errno.ENOSPC, "No space left on device")
            return real(path, *rest, **options)

        return write

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_text", filling(Path.write_text))
        patch.setattr(candidates, "write", filling(candidates.write))
        with pytest.raises(optimizer.InputError, match="the disk is full"):
            optimizer.sweep(study, sample=16, workers=1, out=tmp_path)
    assert answers(stored_result.read(tmp_path)) == answers(earlier)
    evaluated.clear()
    assert len(optimizer.sweep(study, sample=16, workers=1, out=tmp_path).candidates) == 32
    assert not evaluated


def test_a_study_replaces_its_own_results_and_nothing_else(study, undisturbed, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    undisturbed.save(tmp_path)
    assert len(list(tmp_path.glob("best/*.toml"))) == 2
    (tmp_path / "best" / "mine.toml").write_text("mine")
    optimizer.sweep(study, sample=8, workers=1, out=tmp_path)
    assert len(stored_result.read(tmp_path).candidates) == 16
    assert [path.name for path in (tmp_path / "best").iterdir()] == ["mine.toml"]
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("finished", [True, False])
def test_another_studys_folder_is_refused(study, undisturbed, tmp_path, finished):
    out = tmp_path / "out"
    if finished:
        undisturbed.save(out)
    else:
        with pytest.raises(KeyboardInterrupt):
            optimizer.sweep(study, workers=1, out=out, progress=interrupt_after(1))
    before = contents(out)
    with pytest.raises(optimizer.InputError, match="another study"):
        optimizer.sweep(written(tmp_path), sample=8, out=out)
    assert contents(out) == before


def test_a_strangers_file_is_never_overwritten(study, tmp_path):
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(optimizer.InputError, match=r"already has a report\.html"):
        optimizer.sweep(study, sample=8, out=tmp_path)
    assert contents(tmp_path) == {tmp_path / "report.html": b"mine"}


def test_a_folder_in_use_is_refused(study, tmp_path):
    attempts = []

    def intrude(scenario, done, total):
        if not attempts:
            attempts.append(python("-m", "optimizer", "sweep", study, "--out", tmp_path))
            with pytest.raises(optimizer.InputError, match="in use"):
                optimizer.sweep(study, sample=8, out=tmp_path)

    optimizer.sweep(study, sample=8, workers=1, out=tmp_path, progress=intrude)
    assert attempts[0].returncode == 2
    assert "in use" in attempts[0].stderr
    assert len(stored_result.read(tmp_path).candidates) == 16


def test_a_command_that_stored_nothing_leaves_its_folder_free(study, tmp_path):
    with pytest.raises(optimizer.InputError, match="client"):
        optimizer.sweep(study, client=object(), out=tmp_path / "out")
    assert len(optimizer.sweep(written(tmp_path), sample=8, out=tmp_path / "out").candidates) == 8


def test_progress_can_be_polled(study, tmp_path):
    seen = []

    def poll(scenario, done, total):
        seen.append(json.loads((tmp_path / "progress.json").read_text()))

    result = optimizer.sweep(study, sample=100, workers=1, out=tmp_path, progress=poll)
    assert seen[0]["state"] == "running"
    assert [line["evaluations"] > 0 for line in seen[0]["scenarios"]] == [True, False]
    line, winner = seen[-1]["scenarios"][1], result.scenarios[1]
    assert (line["evaluations"], line["total"], line["best_cost"]) == (100, 100, winner.cost)
    assert line["fronts"]["drift"] == winner.front()[["cost", "drift"]].to_numpy().tolist()


def test_a_large_table_stays_on_disk_and_is_not_confused_with_a_later_one(
    study, tmp_path, monkeypatch
):
    monkeypatch.setattr(candidates, "_LARGEST_HELD", 0)
    monkeypatch.setattr(candidates, "ROW_GROUP", 50)
    first = optimizer.sweep(study, workers=1, out=tmp_path)
    sample = first._sample(20)
    for scenario in first.scenarios:
        assert set(scenario.front()["cost"]) <= set(sample["cost"])
    assert len(sample) < 200
    optimizer.sweep(study, sample=8, workers=1, out=tmp_path)
    with pytest.raises(optimizer.InputError, match="was replaced"):
        _ = first.candidates
