import ast
import re
from collections import Counter
from string import Formatter

import numpy as np
import pytest
from babel.messages.pofile import read_po, write_po
from typer.testing import CliRunner

import optimizer
from optimizer.api import stored_result
from optimizer.api.job import Command, Job
from optimizer.cli import app
from optimizer.core import bundled_files, labels
from optimizer.core.citations import cite, unconfirmed
from optimizer.core.messages import Message, alternatives, joined, key_in_words, listed, restored
from optimizer.locales import catalogue, extraction
from optimizer.locales.__main__ import main as update_catalogues
from optimizer.locales.retired import REWORDED
from optimizer.pushover.analysis import PushoverError
from optimizer.report import page
from optimizer.report.language import Translator
from optimizer.report.locale import Locale
from optimizer.results import pushovers, records
from optimizer.results.schema.result import ResultRecord

TRANSLATED = catalogue.languages()[1:]


@pytest.fixture(scope="module")
def source():
    """The entries that the source asks for."""
    return [entry for entry in extraction.extracted() if entry.id]


def entries_of(language):
    with catalogue.path_of(language).open("rb") as file:
        return read_po(file, abort_invalid=True)


def translator_after(record, rows=None, language="es"):
    """The translator that has written the report of a record, as it is stored."""
    record = ResultRecord.from_dict(record.to_dict())
    say = Locale(record, language)
    page.written(record, rows, say)
    return say.language


def messages_in(value):
    """Every message of a record, and those nested in them."""
    if isinstance(value, Message):
        yield value
        yield from messages_in(value.values)
    elif isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from messages_in(each)


def strings_in(value):
    if isinstance(value, dict | list):
        for each in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from strings_in(each)
    elif isinstance(value, str):
        yield value


def english_in_values(record):
    """Words that a message passes as a plain value, though the user did not write them."""
    kept = {"Concreto", "Sismo", "Ex", "Ey", "floors", "foundations"}
    kept |= {word for text in strings_in(record.study) for word in re.findall("[A-Za-z]+", text)}
    return {
        word
        for message in messages_in(record.model_dump())
        if message.id != "key"
        for value in message.values.values()
        if type(value) is str
        for word in catalogue.words_in(value)
    } - kept


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_catalogue_is_complete_and_up_to_date(language, source):
    """If it is not, run `python -m optimizer.locales`, and translate what is new."""
    entries = [entry for entry in entries_of(language) if entry.id]
    assert len(source) > 700
    assert {(e.context, e.id) for e in entries} == {(e.context, e.id) for e in source}
    assert [entry.id for entry in entries if entry.fuzzy or not entry.string] == []


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_translation_has_the_fields_of_its_english(language):
    for entry in filter(lambda entry: entry.id, entries_of(language)):
        assert sorted(re.findall("{.*?}", entry.id)) == sorted(re.findall("{.*?}", entry.string))


def test_an_id_has_one_english_text(source):
    ids = Counter(entry.context for entry in source if entry.context)
    assert [id for id, count in ids.items() if count > 1] == []
    assert {id for id, _ in REWORDED} <= ids.keys()


def test_fields_are_plain_names(source):
    for entry in source:
        for _, name, _, conversion in Formatter().parse(entry.id):
            assert name is None or (name.isidentifier() and not conversion), entry.id


@pytest.mark.slow
def test_babel_finds_every_literal_text(source):
    """It would miss one that is made in an f-string, or from a variable."""
    found = {entry.id for entry in source}
    for path in extraction.PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = getattr(getattr(node, "func", None), "id", "")
            if name == "Message" and path.name != "messages.py":
                assert ast.literal_eval(node.args[1]) in found, path
            elif name in ("say", "translatable") and isinstance(node.args[0], ast.Constant):
                assert node.args[0].value in found, path


@pytest.mark.parametrize("name", sorted(bundled_files.named_files("studies")))
def test_all_that_a_bundled_study_says_is_translated(name, monkeypatch):
    skipped = None, [PushoverError(labels.BUILDING)] * 2
    monkeypatch.setattr(pushovers, "run_pushovers", lambda *_: skipped)  # they are slow
    job = Job(optimizer.load(name), "auto", few=True)
    found, texts = [], set()
    for scenario in {s.code.label: s for s in job.scenarios}.values():
        row = np.array([len(v.options) // 2 for v in scenario.variables], dtype=np.intp)
        evaluation = job.evaluator(scenario).evaluate(row[None])
        found.append(records.scenario_record(scenario, row, evaluation, 1))
        for check in evaluation.checks:  # with the places that this design does not show
            texts |= {check.clause.message, *check.combinations, *(p.label for p in check.places)}
    record = job.record(Command("check"), []).updated(scenarios=found)
    spanish = translator_after(record)
    for text in texts:
        spanish.text(text)
    assert (spanish.missing, spanish.plain, english_in_values(record)) == (set(), set(), set())


@pytest.mark.slow
def test_all_that_the_test_designs_say_is_translated(designs, searched):
    for result in (*designs.values(), stored_result.read(searched)):
        spanish = translator_after(result._record, result.candidates)
        assert (spanish.missing, spanish.plain) == (set(), set())
        assert english_in_values(result._record) == set()


@pytest.mark.parametrize(
    ("message", "spanish"),
    [
        (cite("ACI 318-19", "18.6.5", "22.5.1.2"), "ACI 318-19 18.6.5 y 22.5.1.2"),
        (unconfirmed(cite("E.060", "7.6")), "E.060 7.6 (sin confirmar)"),
        (alternatives(["1.4D", "1.2D + 1.6L"]), "1.4D o 1.2D + 1.6L"),
        (listed(map(key_in_words, ["beam_shear", "walls"])), "cortante en viga y muros"),
        (labels.storey("{0} edge"), "piso {0} edge"),
        (joined(["corner", labels.span("edge", "X", 7.5)]), "corner, vano de borde de 7.5 m en X"),
        (restored("level 2", "place.storey", {"name": "2"}), "piso 2"),
    ],
)
def test_a_message_is_translated_by_its_id(message, spanish):
    assert Translator("es").text(message) == spanish
    assert Translator("en").text(message) == message


def test_a_long_list_is_translated():
    assert Translator("es").text(joined([labels.BUILDING] * 3000)).count("edificio") == 3000


@pytest.mark.parametrize(
    "message",
    [
        restored("of a later release", "note.unknown", {}),
        restored("storey 2", "place.storey", {}),
        restored("edge X span of long m", "place.edge_span", {"axis": "X", "length": "long"}),
    ],
)
def test_a_stored_message_that_fits_no_entry_stays_in_english(message):
    spanish = Translator("es")
    assert (spanish.text(message), spanish.missing) == (message, {message})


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
def test_values_pass_through_a_translation_of_plain_english(english, spanish):
    assert Translator("es").text(english) == spanish


def test_a_groups_name_is_not_translated():
    found = Translator("es").place("corner, edge, storey 2, edge X span of 7.5 m", "corner, edge")
    assert found == "corner, edge, piso 2, vano de borde de 7.5 m en X"


def test_an_unknown_warning_stays_whole_in_english(designs):
    warning = "Not checked: beams and corbels along X"
    written = designs["plain"].to_dict()
    written["scenarios"][0]["notes"].append(warning)
    record = ResultRecord.from_dict(written)
    assert f"<li>{warning}</li>" in page.render(record, None, "es")
    assert translator_after(record).missing == {warning}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty folder of catalogues."""
    monkeypatch.setattr(catalogue, "FOLDER", tmp_path)
    return tmp_path


@pytest.fixture
def capitals(folder, monkeypatch):
    """A third language, started by the command: English in capitals, with a decimal comma."""
    monkeypatch.setattr("sys.argv", ["locales", "xx"])
    update_catalogues()
    entries = entries_of("xx")
    marks = {"number.decimal_mark": ",", "number.thousands_separator": "’"}
    for entry in filter(lambda entry: entry.id, entries):
        upper = re.sub("({.*?})|[a-z]+", lambda found: found[1] or found[0].upper(), entry.id)
        entry.string = marks.get(entry.context, upper)
    with (folder / "xx.po").open("wb") as file:
        write_po(file, entries)
    return "xx"


@pytest.mark.slow
def test_a_third_language_takes_one_catalogue(capitals, searched, tmp_path):
    assert catalogue.languages() == ("en", "xx")
    out = tmp_path / "out"
    outcome = CliRunner().invoke(app, ["report", str(searched), "--lang", "xx", "--out", str(out)])
    assert outcome.exit_code == 0, outcome.output
    html = (out / "report-xx.html").read_text(encoding="utf-8")
    assert '<html lang="xx">' in html
    assert "STRUCTURAL DESIGN REPORT" in html
    assert re.search(r">0,\d{3}<", html)
    assert re.search(r"\d’\d{3}", html)
    assert not re.search(r">[−+]?\d+\.\d+<", html)

    result = stored_result.read(searched)
    translator = translator_after(result._record, result.candidates, "xx")
    assert translator.missing == set()
    span = labels.span("edge", "X", 7.5)
    assert translator.text(span) == translator.text(str(span)) == "EDGE X SPAN OF 7,5 M"
    assert translator.text(cite("E.060", "7.6", "9.1")) == "E.060 7.6 AND 9.1"


@pytest.mark.parametrize(
    "broken", ["piso {nombre}", "piso {name.upper}", "piso {name", "piso {name:.2f}", "piso {}"]
)
def test_a_broken_entry_stays_in_english(broken, folder):
    entry = f'msgid "storey {{name}}"\nmsgstr "{broken}"\n\n'
    (folder / "xx.po").write_text(f'{entry}msgctxt "place.storey"\n{entry}')
    translator = Translator("xx")
    assert translator.text(labels.storey("2")) == "storey 2"
    assert translator.say("storey {name}", name="2") == "storey 2"


@pytest.mark.slow
def test_an_update_keeps_translations_and_marks_those_to_review(folder):
    (folder / "xx.po").write_text(
        'msgctxt "place.base"\nmsgid "base"\nmsgstr "BASE"\n\n'
        'msgctxt "place.building"\nmsgid "buildings"\nmsgstr "BUILDINGS"\n\n'
        'msgid "Zzz"\nmsgstr "ZZZ"\n'
    )
    extraction.update(folder / "xx.po")
    entries = entries_of("xx")
    assert entries.get("building", "place.building").fuzzy
    assert entries.get("Zzz") is None
    assert Translator("xx").text(joined([labels.BASE, labels.BUILDING])) == "BASE, building"


@pytest.mark.parametrize(
    ("saved", "problem"),
    [
        (None, "--lang: 'pt' is not known"),
        ('msgid "Cost"\nmsgstr "Preço"\n'.encode("cp1252"), "pt.po: is not a valid catalogue"),
        (b'msgid "Cost"\nCusto\n', "pt.po: is not a valid catalogue"),
    ],
    ids=["absent", "code page", "syntax"],
)
def test_a_language_that_cannot_be_read_is_named(folder, saved, problem):
    if saved:
        (folder / "pt.po").write_bytes(saved)
    with pytest.raises(optimizer.InputError, match=problem):
        catalogue.catalogue_of("pt")


def test_a_catalogue_saved_by_notepad_is_read(folder):
    (folder / "pt.po").write_bytes('msgid "Cost"\r\nmsgstr "Preço"\r\n'.encode("utf-8-sig"))
    assert catalogue.catalogue_of("pt").sentences == {"Cost": "Preço"}
