"""Budgets as builders write them. Every expected price is read off the sheet."""

import csv
import json
import shutil
from pathlib import Path

import openpyxl
import pytest
import tomli_w

import optimizer
from optimizer.api.reprice import reprice
from optimizer.locales.catalogue import catalogue_of
from optimizer.report.locale import Locale
from optimizer.report.sections import prices
from optimizer.results.prices import prices_record
from optimizer.results.schema.result import ResultRecord
from optimizer.study.price_changes import read_prices, repriced
from optimizer.study.prices import sources as price_sources
from optimizer.study.prices.budget import items, unit_prices
from tests import support
from tests.running import rcopt

SHEETS = Path(__file__).parent / "input"
C28 = [{"name": "C28", "fc": 28}]
HEADER = "Descripción;Und.;Metrado;P.U.;Parcial\n"
REST = "Acero;kg;10;1.8;18\nEncofrado;m2;10;14;140\n"


def study_file(folder, sheet, prices=None, **tables):
    """`sheet` is one of the files, or the text of another."""
    if "\n" in sheet:
        (folder / "p.csv").write_text(sheet, encoding="utf-8")
    elif (SHEETS / sheet).exists():
        shutil.copy(SHEETS / sheet, folder)
    prices = {"file": "p.csv" if "\n" in sheet else sheet} | (prices or {})
    document = support.document(**{"concrete": C28, "prices": prices} | tables)
    (folder / "study.toml").write_text(tomli_w.dumps(document), encoding="utf-8")
    return folder / "study.toml"


def load(*arguments, **tables):
    return optimizer.load(study_file(*arguments, **tables))


def rates(study):
    prices = (study.concrete[0].price, study.prices.rebar, study.prices.formwork)
    return [price and price.model_dump(exclude_none=True) for price in prices]


def defaults(study):
    return [rate["default"] for rate in rates(study)]


def reasons(study):
    return {row["row"]: row["reason"] for row in prices_record(study).to_dict()["passed_over"]}


def origins(record):
    return {
        (line["material"], line["element"]): (
            line["name"] or line["source"],
            *(r["row"] for r in line["rows"]),
        )
        for line in record["sources"]
    }


def test_the_budget_comes_before_the_book(tmp_path):
    study = load(tmp_path, "presupuesto.csv", {"book": "peru"})
    assert defaults(study) == [450.5, 5.2, 65]
    assert (study.prices.currency, study.prices.basis) == ("PEN", "")
    assert reasons(study) == {7: items.OTHER_STRENGTH, 10: items.NOT_AN_ITEM}


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_s10_budget(kind, tmp_path):
    if kind == "xlsx":
        book = openpyxl.Workbook()
        book.active.title = "Insumos"
        book.active.append(["Recurso", "Unidad", "Cantidad", "Precio S/."])
        book.active.append(["ACERO CORRUGADO fy=4200", "kg", 13000, 3.6])
        sheet = book.create_sheet("Estructuras")
        text = (SHEETS / "s10.csv").read_text(encoding="utf-8")
        for code, words, unit, *numbers in csv.reader(text.splitlines(), delimiter=";"):
            numbers = [float(n.replace(",", "")) if n[-3:-2] == "." else n for n in numbers]
            indented = [words, None] if code == "Item" else [None, words]
            sheet.append([code, *indented, unit, *numbers])
        book.save(tmp_path / "s10.xlsx")
    concrete = [{"name": "fc210", "fc": "210 kg/cm2"}]
    study = load(tmp_path, f"s10.{kind}", concrete=concrete)
    assert rates(study) == [
        # Columns: (30 × 480 + 10 × 520) / 40. The study's slabs are solid.
        {"columns": 490, "beams": 430, "slabs": 420, "foundations": 360},
        dict.fromkeys(("columns", "beams", "slabs", "foundations"), 5.3),
        {"columns": 62, "beams": 78, "slabs": 58},
    ]
    found = reasons(study)
    assert {found[row] for row in (10, 28, 29, 42)} == {items.OTHER_WORK}
    assert {found[row] for row in (16, 35, 36)} == {unit_prices.CLOSER_ROW}
    assert (found[21], found[44]) == (items.OTHER_STRENGTH, items.OTHER_STEEL)
    assert (found.get(2) == unit_prices.OTHER_SHEET) == (kind == "xlsx")


def test_a_table_of_rubros(tmp_path):
    concrete, rebar, formwork = rates(
        load(tmp_path, "rubros.csv", concrete=[{"name": "H", "fc": 24}])
    )
    assert concrete == {"foundations": 148, "columns": 265.4, "beams": 156.1, "slabs": 156.1}
    assert rebar == {"default": pytest.approx(81.65 / 45.359237)}
    assert formwork == {"columns": 0, "beams": 16.5, "slabs": 9.2}


def test_unit_price_analyses_give_the_items_and_not_their_resources(tmp_path):
    assert defaults(load(tmp_path, "apu.csv")) == [452.1, 5.61, 60]


@pytest.mark.parametrize("sheet", ["unid-column.csv", "precio-total.csv"])
def test_tonnes_and_line_totals(sheet, tmp_path):
    assert defaults(load(tmp_path, sheet)) == [135, 1.8, 14]


@pytest.mark.parametrize(
    "title",
    [
        "Precio S/",
        "Precio (S/.)",
        "P.U.",
        "P.U. S/",
        "P. Unitario",
        "Costo Unit. US$",
        "V. UNITARIO",
    ],
)
def test_headers_of_the_unit_price(title, tmp_path):
    sheet = HEADER.replace("P.U.", title) + "C28;m3;2;135;270\n" + REST
    assert defaults(load(tmp_path, sheet)) == [135, 1.8, 14]


@pytest.mark.parametrize(
    "wording",
    [
        "Concreto premezclado f’c = 280 Kg/cm²",
        "HORMIGON F'C 28MPA",
        "Hormigón 280 kg/cm2",
        "Concreto fc=4,000 psi",
        "Suministro y vaciado de concreto C28",
        "01.02 Concreto f\u00b4c=280",
    ],
)
def test_wordings_of_a_concrete(wording, tmp_path):
    other = "Concreto f'c=300 kg/cm2;m3;2;150;300\nDemolición de concreto f'c=280;m3;1;90;90\n"
    assert defaults(load(tmp_path, f"{HEADER}{other}{wording};m3;2;135;270\n{REST}"))[0] == 135


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        (
            "item;precio\nC28;135\nAcero;1800\nEncofrado;14\n",
            r"row 3 \(Acero\).*out of all proportion",
        ),
        ("item;precio\nC28;135\nAcero;82\nEncofrado;14\n", "row 3 .*out of all proportion"),
        ("item;precio\nC28;1.35\nAcero;1.8\nEncofrado;14\n", "row 2 .*out of all proportion"),
        (
            "item;cantidad;precio\nC28;100;13500\nAcero;9000;16200\nEncofrado;500;7000\n",
            "line's total",
        ),
        (
            "item;cantidad;precio\nC28;2;270\nAcero;2;3.6\nEncofrado;2;28\nTotal;;301.6\n",
            "line's total",
        ),
        ("item;cantidad;tarifa;precio\nC28;2;135;270\nAcero;2;1.8;3.6\n", "line's total"),
        ("item;cantidad;precio total\nC28;2;270\n", "no row heads"),
        (HEADER + "C28;m3;2;270;270\n" + REST, "total over its quantity is 135"),
        (HEADER + "C28;m3;2;135;270\nC28;m3;2;140;280\n" + REST, "has a price already, in row 2"),
        (HEADER + "C28;m3;2;S/ 135;270\nAcero;kg;1;US$ 2;2\n", "Use one currency"),
        (HEADER + "Acero de 1/2;varilla;2;9;18\n", r"(?s)prices\.rebar.*row 2 .*unit cannot"),
    ],
)
def test_what_cannot_be_a_unit_price_is_refused(sheet, cause, tmp_path):
    with pytest.raises(optimizer.InputError, match=cause):
        load(tmp_path, sheet)


@pytest.mark.parametrize(
    "sheet",
    [
        HEADER + "C28;;;135;\nAcero;;;1.8;\nEncofrado;;;14;\n",
        HEADER + "C28;m3;10;135;1350\nAcero;t;2;1.800;3600\nEncofrado;m2;10;14;140\n",
        HEADER + "C28;m3;1;135;135\nConcreto f'c=280 (solo suministro);m3;1;99;99\n" + REST,
        "Rubro;P.U.\nC28;135\nAcero de refuerzo 8-12 mm con alambre galvanizado;1,80\n"
        "Acero de refuerzo 14-32 mm;1,75\nEncofrado;14\n",
    ],
    ids=["no units", "thousands by the total", "supply only", "by the size of bar"],
)
def test_other_ways_to_write_one_list(sheet, tmp_path):
    assert defaults(load(tmp_path, sheet)) == [135, 1.8, 14]


def test_a_budget_in_soles_does_not_join_a_book_in_dollars(tmp_path):
    with pytest.raises(optimizer.InputError, match=r"USD.*PEN"):
        load(tmp_path, "presupuesto.csv", {"book": "ecuador"})


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("rebar = 1.8", "rebar = 1800", r"prices\.rebar: 1,800 a kg is out of all proportion"),
        ("price = 135", "price = 1.250", "Write 1250 for thousands, or 1.25 for decimals"),
    ],
)
def test_a_typed_price_out_of_proportion(old, new, cause, tmp_path):
    (tmp_path / "s.toml").write_text(tomli_w.dumps(support.document()).replace(old, new))
    with pytest.raises(optimizer.InputError, match=cause):
        optimizer.load(tmp_path / "s.toml")


def test_the_study_the_sheet_and_the_book_each_show_what_they_gave(tmp_path):
    sheet = HEADER + "Concreto f'c=280 en columnas;m3;2;500;1000\nAcero;kg;10;5;50\n"
    study = load(tmp_path, sheet, {"book": "peru", "rebar": 6})
    found = origins(prices_record(study).to_dict())
    assert found["concrete", "columns"] == ("p.csv", 2)
    assert found["concrete", "beams"] == found["formwork", "beams"] == ("peru",)
    assert found["rebar", "default"] == ("study",)
    assert reasons(study) == {3: price_sources.STUDY_FIRST}


def test_a_missing_price_names_the_rows_that_came_near(tmp_path):
    path = study_file(tmp_path, "presupuesto.csv", concrete=[{"name": "C21", "fc": 21}])
    with pytest.raises(optimizer.InputError, match=r"(?s)no price.*row 6 .*has its strength"):
        optimizer.sweep(path, workers=1)


def test_repricing_by_some_elements_keeps_the_others(tmp_path):
    (tmp_path / "p.csv").write_text(HEADER + "Acero en vigas;t;2;2400;4800\nPintura;m2;1;3;3\n")
    study = repriced(support.document(), read_prices(tmp_path / "p.csv", ["C28"]), "p.csv")
    assert rates(study)[1] == {"columns": 1.8, "beams": 2.4, "slabs": 1.8}
    found = origins(prices_record(study).to_dict())
    assert (found["rebar", "beams"], found["rebar", "slabs"]) == (("p.csv", 2), ("stored",))
    assert reasons(study) == {3: items.NOTHING_PRICED}
    with pytest.raises(optimizer.InputError, match="out of all proportion"):
        repriced(support.document(), {"prices": {"rebar": 2400}}, "p.toml")


def test_every_reason_has_its_spanish():
    names = {**vars(items), **vars(unit_prices), **vars(price_sources)}
    said = {
        text
        for name, text in names.items()
        if name.isupper() and " " in str(text) and isinstance(text, str)
    }
    assert len(said) > 10
    assert {message.id for message in said} <= catalogue_of("es").messages.keys()


def test_sources_reach_every_output_and_outlast_repricing(tmp_path, capsys):
    path, out = study_file(tmp_path, "presupuesto.csv"), tmp_path / "out"
    shown = rcopt(capsys, "sweep", path, "--workers", 1, "--out", out)[1]
    assert "presupuesto.csv, row 8: rebar 5.20 a kg" in shown
    assert "Passed over: presupuesto.csv, row 7" in shown

    (tmp_path / "dearer.toml").write_text("[prices]\nformwork = 70\n")
    _, again = reprice(out, tmp_path / "dearer.toml")
    record = json.loads((again / "result.json").read_text(encoding="utf-8"))
    assert origins(record["prices"]) == {
        ("concrete", "default"): ("presupuesto.csv", 6),
        ("rebar", "default"): ("presupuesto.csv", 8),
        ("formwork", "default"): ("dearer.toml",),
    }
    report = (again / "report.html").read_text(encoding="utf-8")
    assert "presupuesto.csv, row 8" in report
    assert "Concreto f&#x27;c=350 kg/cm2" in report
    typed = ResultRecord.from_dict(record)
    say = Locale(typed, "es")
    assert "presupuesto.csv, fila 8" in str(prices.section(typed, say))
    assert not say.language.missing

    assert rcopt(capsys, "export", again, "--format", "xlsx")[0] == 0
    book = openpyxl.load_workbook(again / "export" / "results.xlsx")
    assert ("rebar", 5.2, "presupuesto.csv, row 8") in [
        (r[0], r[4], r[6]) for r in book["Prices"].values
    ]
    assert book["Passed over"].max_row == 3
