"""A folder that is written again holds nothing stale, and loses nothing of the user's."""

import json
import shutil
import zipfile
from pathlib import Path

import pytest

import optimizer
from optimizer.api import export, pick, report, stored_result
from optimizer.results.storage import folder
from tests.running import contents, rcopt, written

RELEASED = Path(__file__).parents[1] / "released" / "format-1.zip"
PNG = b"\x89PNG Software Matplotlib"


def names(out):
    found = (path.relative_to(out) for path in contents(out))
    return {path.as_posix() for path in found if path.parts[0] != ".rcopt"}


def edit(path):
    path.write_bytes(path.read_bytes() + b"\n# mine\n")


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    """A result, and a folder with everything that can be made from it."""
    place = tmp_path_factory.mktemp("first")
    out, beams = place / "out", [{"name": "B", "b": 0.35, "h": [0.55, 0.6]}]
    study = written(place, columns=[{"name": "C", "bx": 0.65, "by": 0.65}], beams=beams)
    result = optimizer.run(study, workers=1, out=out)
    list(report.report(out, out, "es", ["svg"]))
    list(export.export(out, out / "export", ["csv", "xlsx"]))
    pick.save(pick.pick(out).study, out / "picks" / "knee.toml", out)
    return result, out, study


@pytest.fixture
def out(first, tmp_path):
    return Path(shutil.copytree(first[1], tmp_path / "out"))


@pytest.mark.slow
def test_what_was_made_from_the_old_result_goes_and_the_users_files_stay(first, out):
    mine = {"notes.txt", "export/mine.csv", "charts-es/mine.svg", "best/mine.toml"}
    for name in mine:
        (out / name).write_text("mine")
    first[0].save(out)
    fresh = {"result.json", "candidates.parquet", "report.html", "best/custom-C28.toml"}
    assert names(out) == fresh | mine
    assert not (out / "picks").exists()


@pytest.mark.parametrize(
    "name",
    ["best/custom-C28.toml", "report.html", "report-es.html", "export/columns.csv", "result.json"],
)
def test_an_edited_file_stops_a_second_run_before_it_starts(first, out, name):
    edit(out / name)
    before = contents(out)
    with pytest.raises(optimizer.InputError, match=f"{name} was edited"):
        optimizer.sweep(first[2], workers=1, out=out)
    assert contents(out) == before
    assert folder.default_folder(out, first[0].to_dict()["study"]) == out.with_name("out-2")
    (out / name).rename(out / "kept")
    first[0].save(out)
    assert (out / "kept").read_bytes() == before[out / name]


def test_a_file_that_is_edited_during_the_run(first, out):
    best = out / "best" / "custom-C28.toml"
    with pytest.raises(optimizer.InputError, match="was edited"):
        optimizer.sweep(first[2], workers=1, out=out, progress=lambda *_: edit(best))
    assert best.read_text().endswith("# mine\n")


def test_an_edited_pick_is_the_users_own(first, out):
    edit(out / "picks" / "knee.toml")
    first[0].save(out)
    assert (out / "picks" / "knee.toml").read_text().endswith("# mine\n")


def test_a_name_that_the_results_gave_up_is_free_for_the_user(first, out):
    optimizer.sweep(first[2], workers=1, out=out)
    (out / "best").mkdir()
    (out / "best" / "custom-C28.toml").write_text("mine")
    optimizer.sweep(first[2], workers=1, out=out)
    assert (out / "best" / "custom-C28.toml").read_text() == "mine"


@pytest.mark.parametrize("elsewhere", [False, True])
@pytest.mark.parametrize(
    ("command", "name"),
    [(["report"], "report.html"), (["export", "--format", "csv"], "checks.csv")],
    ids=["report", "export"],
)
def test_reports_and_exports_replace_only_their_own(out, command, name, elsewhere, capsys):
    place = out.parent / "sent" if elsewhere else out
    arguments = [*command, out, "--out", place]
    assert [rcopt(capsys, *arguments)[0] for _ in range(2)] == [0, 0]
    edit(place / name)
    before = contents(place)
    status, _, said = rcopt(capsys, *arguments)
    assert (status, f"{name} was edited" in said) == (2, True)
    assert contents(place) == before


def test_an_export_of_other_results_takes_the_old_one_away(first, out):
    sent = out.parent / "sent"
    list(export.export(out, sent, ["csv"]))
    optimizer.sweep(first[2], workers=1, out=out)
    list(export.export(out, sent, ["xlsx"]))
    assert names(sent) == {"results.xlsx"}


@pytest.fixture
def released(tmp_path):
    with zipfile.ZipFile(RELEASED) as archive:
        archive.extractall(tmp_path)
    (out,) = tmp_path.glob("*/results")
    return out


def test_a_released_folder_keeps_what_may_have_been_edited_out_of_the_way(released, caplog):
    made = {"report-es.html": b"</html>", "export/checks.csv": b"1", "charts/front.png": PNG}
    mine = {"export/mine.csv": b"2", "charts/site.png": b"3"}
    for name, content in (made | mine).items():
        (released / name).parent.mkdir(exist_ok=True)
        (released / name).write_bytes(content)
    stored_result.read(released).save(released)
    best = {"best/nec-15-C28.toml", "best/nec-15-C35.toml"}
    assert names(released) == {"result.json", "candidates.parquet", "report.html", *best, *mine}
    assert names(released / ".rcopt" / "superseded-1") == {"report.html", *made}
    assert "superseded-1" in caplog.text


@pytest.mark.parametrize(("old", "new"), [("live = 2", "live = 3"), ("format", "# mine\nformat")])
def test_an_edited_winner_in_a_released_folder_is_noticed(released, old, new):
    best = released / "best" / "nec-15-C35.toml"
    text = best.read_text(encoding="utf-8")
    assert old in text
    best.write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(optimizer.InputError, match=r"C35\.toml was edited"):
        optimizer.sweep(released.parent / "study.toml", sample=2, workers=1, out=released)


@pytest.mark.parametrize(
    "command",
    [["report"], ["export"], ["reprice", "--prices", "p.toml"], ["pick"]],
    ids=lambda c: c[0],
)
def test_a_stored_result_with_an_ambiguous_number_opens(out, command, capsys, monkeypatch):
    monkeypatch.chdir(out.parent)
    Path("p.toml").write_text("[prices]\nrebar = 2.4\n")
    record = json.loads((out / "result.json").read_text(encoding="utf-8"))
    record["study"]["floors"][0]["dead"] = "1.200 kg/m2"
    del record["prices"]
    (out / "result.json").write_text(json.dumps(record), encoding="utf-8")
    status, _, said = rcopt(capsys, *command, out, "--out", "new")
    assert status == 0, said
