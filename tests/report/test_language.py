import ast
import re
from pathlib import Path

import numpy as np
import pytest

import optimizer
from optimizer.api import stored
from optimizer.api.job import Job
from optimizer.core import bundled_files as bundled
from optimizer.report import page
from optimizer.report.assumptions import ASSUMPTIONS
from optimizer.report.language import Language, catalogue
from optimizer.report.locale import Locale
from optimizer.results import records


def untranslated(record, rows=None):
    say = Locale(record, "es")
    page.written(record, rows, say)
    return sorted(say.language.missing)


def test_every_sentence_of_the_report_is_in_the_catalogue():
    written = {
        node.args[0].value
        for path in Path(page.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") == "say"
        and isinstance(node.args[0], ast.Constant)
    }
    assert len(written) > 150
    written |= {text for topic, items in ASSUMPTIONS.items() for text in (topic, *items)}
    assert written - catalogue("es")["own"].keys() == set()


def test_a_translation_has_the_fields_of_its_english():
    for table in catalogue("es").values():
        for english, spanish in table.items():
            assert sorted(re.findall("{.*?}", english)) == sorted(re.findall("{.*?}", spanish))


@pytest.mark.parametrize("name", sorted(bundled.named_files("studies")))
def test_all_that_a_bundled_study_says_is_translated(name, monkeypatch):
    monkeypatch.setattr(records, "pushovers", lambda *_: ([{}, {}], []))  # slow, and adds no note
    job = Job(optimizer.load(name), "auto", few=True)
    found = []
    for scenario in {s.code.label: s for s in job.scenarios}.values():
        row = np.array([len(v.options) // 2 for v in scenario.variables], dtype=np.intp)
        evaluation = job.evaluator(scenario).evaluate(row[None])
        found.append(records.scenario_record(scenario, row, evaluation, 1))
    record = job.record("check", [], {"scenarios": found})
    assert untranslated(record) == []


def test_all_that_the_test_designs_say_is_translated(designs, searched):
    for result in (*designs.values(), stored.read(searched)):
        assert untranslated(result.to_dict(), result.candidates) == []


@pytest.mark.parametrize(
    ("english", "spanish"),
    [
        ("ACI 318-19 18.6.5 and 22.5.1.2", "ACI 318-19 18.6.5 y 22.5.1.2"),
        ("Notice 1459 (unconfirmed)", "Notificación 1459 (sin confirmar)"),
        ("1.4D or 1.2D + 1.6L", "1.4D o 1.2D + 1.6L"),
        ("NTC-Concreto 2017: beam shear", "NTC-Concreto 2017: cortante en viga"),
        (
            "The study takes beams and walls as stiffer than the code's cracked values.",
            "El estudio asigna a vigas y muros una rigidez mayor que la agrietada de la norma.",
        ),
        ("The study sets corner, {0} itself.", "El estudio fija directamente corner, {0}."),
    ],
)
def test_values_pass_through_a_translation(english, spanish):
    assert Language("es").text(english) == spanish


def test_a_groups_name_is_not_translated():
    found = Language("es").place("corner, edge, storey 2, edge X span of 7.5 m", "corner, edge")
    assert found == "corner, edge, piso 2, vano de borde de 7.5 m en X"


def test_an_unknown_warning_stays_whole_in_english(designs):
    warning = "Not checked: beams and corbels along X"
    record = designs["plain"].to_dict()
    record["scenarios"][0]["notes"].append(warning)
    assert f"<li>{warning}</li>" in page.render(record, None, "es")
    assert untranslated(record) == [warning]
