"""What a release stored must open in every later one. The archives here are never written again:
a new format adds its own."""

import json
import zipfile
from pathlib import Path

import pytest
from typer.testing import CliRunner

import optimizer
from optimizer.api import stored_result
from optimizer.cli import app
from optimizer.locales.catalogue import languages
from optimizer.report import page
from optimizer.report.locale import Locale
from optimizer.service.store import Store

ARCHIVES = sorted(Path(__file__).parent.glob("format-*.zip"))


@pytest.fixture(params=ARCHIVES, ids=lambda path: path.stem)
def service(request, tmp_path):
    """A service's store, with one job finished and one waiting."""
    with zipfile.ZipFile(request.param) as archive:
        archive.extractall(tmp_path / "store")
    store = Store(tmp_path / "store")
    yield store
    store.close()


@pytest.fixture
def results(service):
    return service.results(service.jobs()[-1])


def test_the_queue_opens(service):
    assert [job.state for job in service.jobs()] == ["queued", "finished"]
    job, study = service.start_next()
    assert (job.budget, study) == (
        60,
        (service.folder(service.jobs()[-1]) / "study.toml").read_bytes(),
    )


def test_the_study_and_its_winners_open(results):
    paths = [results.parent / "study.toml", *results.glob("best/*.toml")]
    assert [optimizer.load(path).name[:7] for path in paths] == ["Starter"] * 3


def test_the_results_open_whole(results):
    written = json.loads((results / "result.json").read_text(encoding="utf-8"))["scenarios"]
    result = stored_result.read(results)
    assert [s.cost for s in result.scenarios] == [s["cost"] for s in written]
    assert len(result.candidates) == sum(s["evaluations"] for s in written)


@pytest.mark.parametrize("language", languages())
def test_the_report_is_whole_in_each_language(results, language):
    result = stored_result.read(results)
    say = Locale(result._record, language)
    assert "<svg" in page.written(result._record, result.candidates, say)
    assert say.language.missing == set()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "made"),
    [
        (["report", "--lang", "es"], "new/report-es.html"),
        (["export"], "new/results.xlsx"),
        (["pick", "--scenario", "C28", "--point", "knee"], "new"),
        (["reprice", "--prices", "dearer.toml"], "new/result.json"),
    ],
    ids=["report", "export", "pick", "reprice"],
)
def test_the_commands_take_the_results(results, arguments, made, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("dearer.toml").write_text("[prices]\nrebar = 2.4\n")
    outcome = CliRunner().invoke(app, [*arguments, str(results), "--out", "new"])
    assert outcome.exit_code == 0, outcome.output
    assert Path(made).stat().st_size


@pytest.mark.slow
def test_a_stored_point_that_now_fails_is_never_written(results, tmp_path):
    arguments = ["pick", str(results), "--scenario", "C28", "--out", str(tmp_path / "p.toml")]
    assert CliRunner().invoke(app, [*arguments, "--point", "0"]).exit_code == 1
    assert not (tmp_path / "p.toml").exists()
    outcome = CliRunner().invoke(app, [*arguments, "--point", "cheapest"])
    assert "the nearest that passes" in outcome.output
    assert optimizer.check(tmp_path / "p.toml").passes
