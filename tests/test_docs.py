"""The examples in the manual, run as they are written."""

import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import typer

import optimizer
from optimizer.cli import app
from optimizer.codes import registry
from optimizer.core import bundled_files
from optimizer.report.assumptions import ASSUMPTIONS
from optimizer.results.notes import NOT_CHECKED
from optimizer.study.reader import validate
from tests import support

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.S | re.M
    )


def commands(page):
    lines = (
        line for block in blocks(page, "sh") for line in block.replace("\\\n", "").splitlines()
    )
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("rcopt ")]


@pytest.mark.slow
def test_the_tutorial_word_for_word(tmp_path):
    for arguments in commands("docs/tutorial.md"):
        subprocess.run(
            [sys.executable, "-m", "optimizer", *arguments],
            cwd=tmp_path,
            check=True,
            capture_output=True,
        )
    assert 'lang="es"' in (tmp_path / "results" / "report-es.html").read_text(encoding="utf-8")
    assert (tmp_path / "results" / "export" / "results.xlsx").is_file()


@pytest.mark.slow
def test_the_python_examples(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for block in blocks("docs/python.md", "python"):
        exec(block, {})
    assert "C35" in capsys.readouterr().out
    assert (tmp_path / "results" / "report.html").is_file()


def test_the_example_of_a_new_code(monkeypatch):
    module = type(sys)("optimizer.codes.flat")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    exec(blocks("docs/adding-a-code.md", "python")[0], vars(module))
    monkeypatch.setitem(registry.KNOWN, "flat", "flat.Flat")
    (scenario,) = optimizer.check(support.study(codes=[{"id": "flat", "ordinate": 0.1}])).scenarios
    assert 0.08 < scenario.storeys["shear_x"][0] / scenario.weight < 0.1


TOML = [
    pytest.param(block, id=f"{page.stem}-{n}")
    for page in PAGES
    for n, block in enumerate(blocks(page, "toml"))
]


@pytest.mark.parametrize("block", TOML)
def test_each_piece_of_a_study_is_valid(block):
    starter = tomllib.loads(
        bundled_files.named_files("studies")["starter"].read_text(encoding="utf-8")
    )
    tables = tomllib.loads(block)
    if block.startswith("# dearer.toml"):
        from optimizer.study.price_changes import repriced

        assert (
            repriced(
                optimizer.load("quito-8")._document, tables, "dearer.toml"
            ).prices.rebar.default
            == 2.4
        )
    else:
        assert validate(starter | tables, "piece")._document.items() >= tables.items()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_commands_parse_and_links_lead_somewhere(page):
    group = typer.main.get_command(app)
    for name, *arguments in commands(page):
        assert group.commands[name].make_context(name, arguments).params
    for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


def test_the_page_of_assumptions_lists_what_the_report_does():
    page = (ROOT / "docs" / "assumptions.md").read_text(encoding="utf-8")
    listed = re.findall(r"^- (.*)", page.replace("\n  ", " "), re.M)
    assert listed == [*NOT_CHECKED, *(item for items in ASSUMPTIONS.values() for item in items)]
