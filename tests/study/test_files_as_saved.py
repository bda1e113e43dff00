"""The same study and tables, saved as people and their programs save them."""

import copy
import io
import resource
import subprocess
import sys
import tomllib
import zipfile

import openpyxl
import pytest
import tomli_w
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import optimizer
from optimizer.core import bundled_files
from optimizer.model.frame import build_frame
from optimizer.study import reader, units
from optimizer.study.price_changes import read_prices, repriced
from tests import support

KGF = 9.80665e-3  # kN
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]


def load(folder, **tables):
    (folder / "study.toml").write_text(tomli_w.dumps(support.document(**tables)), encoding="utf-8")
    return optimizer.load(folder / "study.toml")


def refusal(text):
    with pytest.raises(optimizer.InputError) as caught:
        reader.parse(text.encode(), "sent.toml")
    assert str(caught.value).startswith("sent.toml: ")
    return str(caught.value)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_study_in_any_encoding(encoding, newline):
    text = tomli_w.dumps(support.document(name="Pabellón Núñez")).replace("\n", newline)
    assert reader.parse(text.encode(encoding), "s")._document == support.document(
        name="Pabellón Núñez"
    )


def test_keys_and_words_in_any_case():
    code = {"ID": " NEC-15", "Zone_Factor": 0.4, "soil": "c", "region": "Highlands "}
    text = (
        tomli_w.dumps(support.document(codes=[code]))
        .replace("solid", "SOLID")
        .replace("[building]", "[Building]")
    )
    study = reader.parse(text.encode(), "s")
    assert (study.codes[0].soil, study.codes[0].region, study.floors[0].slab.type) == (
        "C",
        "highlands",
        "solid",
    )


@pytest.mark.parametrize(
    ("typed", "kind", "expected"),
    [
        ("280 kg/cm2", units.STRESS, 280 * KGF * 10),
        ("280 Kg/cm²", units.STRESS, 280 * KGF * 10),
        ("280KGF/CM^2", units.STRESS, 280 * KGF * 10),
        ("28 Mpa", units.STRESS, 28),
        ("4 ksi", units.STRESS, 27.579029),
        ("250 kg/m2", units.LOAD, 250 * KGF),
        ("0,25 t/m2", units.LOAD, 250 * KGF),
        ("0.25 Tn / m2", units.LOAD, 250 * KGF),
        ("50 psf", units.LOAD, 2.394013),
        ("2,4 ton/m3", units.UNIT_WEIGHT, 2400 * KGF),
        ("300 tonf", units.FORCE, 3e5 * KGF),
        ("1.250,5 Tn", units.FORCE, 1250.5e3 * KGF),
        ("1,250.5 T", units.FORCE, 1250.5e3 * KGF),
        ("1 250 kN", units.FORCE, 1250),
        ("0,45 m", units.LENGTH, 0.45),
        ("0,450 m", units.LENGTH, 0.45),
        (" 45\u00a0cm. ", units.LENGTH, 0.45),
    ],
)
def test_units_as_typed(typed, kind, expected):
    number, unit = units.split(typed)
    assert number * units.factor(unit, kind) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("dead = 2.0", 'dead = "1,250 kgf/m2"', "ambiguous"),
        ("dead = 2.0", "dead = 2,5", "decimal point"),
        ("dead = 2.0", "dead = 250 kgf/m2", "in quotes"),
        ('"solid"', "“solid”", "straight quotes"),
        ("[\n    3.5,\n    3.0,\n    3.0,\n]", "[3,5, 3,2, 3,2]", "ambiguous"),
        ("dead = 2.0", "dead = " + "[" * 5000, "too deep"),
        ("dead = 2.0", "dead = " + "9" * 5000, "too long"),
        ("format = 1", "format = 1\n#" + "x" * 2**20, "limit of 1 MB"),
    ],
    ids=range(8),
)
def test_slips_are_named(old, new, cause):
    text = tomli_w.dumps(support.document())
    assert old in text
    assert cause in refusal(text.replace(old, new))


PRICES = {
    "plain": "item,unit,price\nC28,m3,135.5\nrebar,kg,1.8\nformwork,m2,14\n",
    "spanish": "Presupuesto, obra Núñez\n\nÍtem;DESCRIPCIÓN ;Unidad;Precio unitario\n"
    "1; Hormigón C28;m³;135,50\n;;;\n"
    "2;Acero de refuerzo;Tn;1.800,00\n3;Encofrado;m²;$ 14,00\n4;Pintura;m²;3\n",
    "tabs": "Material\tPrice (USD)\r\nConcrete c28\t135.5\r\nSteel\t1.80\r\nFormwork\t14\r\n",
    "quoted": 'sep=,\nitem,price\n"C28","135,5"\n"rebar","1,800"\n"formwork","14"\n',
}


def rates(study):
    return (
        study.concrete[0].price.default,
        study.prices.rebar.default,
        study.prices.formwork.default,
    )


def priced(folder, name):
    return load(folder, concrete=[{"name": "C28", "fc": 28}], prices={"file": name})


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("form", PRICES)
def test_price_lists(form, encoding, tmp_path):
    (tmp_path / "p.csv").write_bytes(PRICES[form].encode(encoding))
    assert rates(priced(tmp_path, "p.csv")) == (135.5, 1.8, 14)


def test_workbook_with_a_cover_sheet_and_a_title(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Cover"])
    sheet = book.create_sheet()
    for row in (
        ["Precios"],
        [],
        [None, "Rubro", "Elemento", "P.U."],
        [None, "C28", None, 135.5],
        [None, "C28", "Columnas", "150,25"],
        [None, "acero", None, 1.8],
        [None, "cimbra", None, 14],
    ):
        sheet.append(row)
    book.save(tmp_path / "p.xlsx")
    study = priced(tmp_path, "p.xlsx")
    assert (*rates(study), study.concrete[0].price.columns) == (135.5, 1.8, 14, 150.25)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"item;price\nC28;135\nrebar;1,250\n", "row 3, price: '1,250' is ambiguous"),
        (b"item,price\nC28,135,5\n", "more cells than the header"),
        (b"item,unit,price\nrebar,m2,3\n", "not priced by 'm2'"),
        (b"item,price\nrebar,3\nacero,4\n", "has a price already"),
        (b"what,how much\nrebar,3\n", "no row heads"),
        (b"PK\x03\x04 damaged", "not a workbook"),
    ],
)
def test_bad_price_lists_name_the_cause(content, cause, tmp_path):
    (tmp_path / "p.csv").write_bytes(content)
    with pytest.raises(optimizer.InputError, match=r"study\.toml: prices\.file: p\.csv") as caught:
        priced(tmp_path, "p.csv")
    assert cause in str(caught.value)


def test_a_workbook_that_unzips_too_large_is_refused(tmp_path):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", bytes(51 * 2**20))
    (tmp_path / "p.xlsx").write_bytes(packed.getvalue())
    with pytest.raises(optimizer.InputError, match="limit of 50 MB"):
        priced(tmp_path, "p.xlsx")


@pytest.mark.parametrize(
    "content",
    [
        "T (s),Sa (g)\n0,0.2\n0.5,0.2\n2,0.05\n",
        "Espectro de diseño\nPeríodo [seg];Aceleración [cm/s²]\n0;196,133\n0,5;196,133\n\n2;49,03325\n",
        "# SASID\n0.000   0.200\n0.500   0.200\n2.000   0.050\n",
        "0,0\t0,2\n0,5\t0,2\n2,0\t0,05\n",
    ],
)
def test_spectra(content, tmp_path):
    (tmp_path / "s.txt").write_text(content, encoding="utf-8")
    study = load(tmp_path, codes=[support.CUSTOM | {"spectrum": "s.txt"}])
    assert [v for pair in study.codes[0].spectrum for v in pair] == pytest.approx(
        [0, 0.2, 0.5, 0.2, 2, 0.05]
    )


@pytest.mark.parametrize(
    "content",
    ["b,h\n0.3,0.5\n0.35,0.6\n,0.7\n", "Vigas\nAncho (cm);Peralte (cm)\n30;50\n35;60\n30;70\n"],
)
def test_size_catalogues(content, tmp_path):
    (tmp_path / "v.csv").write_text(content, encoding="utf-8")
    study = load(tmp_path, beams=[{"name": "B", "b": "v.csv", "h": "v.csv"}])
    assert study.beams[0].sizes == {"b": (0.3, 0.35), "h": (0.5, 0.6, 0.7)}
    assert reader.validate(study._document, "stored").beams == study.beams  # it stands alone


@pytest.mark.parametrize(
    "tables",
    [
        {"prices": {"file": "p.csv"}},
        {"codes": [support.CUSTOM | {"spectrum": "s.csv"}]},
        {"beams": [{"name": "B", "b": "v.csv", "h": 0.6}]},
    ],
)
def test_a_study_that_is_sent_in_reads_no_file(tables):
    assert "cannot name a file" in refusal(tomli_w.dumps(support.document(**tables)))


@pytest.mark.parametrize("book", bundled_files.named_files("configs/prices"))
def test_price_books(book, tmp_path):
    grades = [
        {"name": "a", "fc": 28},
        {"name": "b", "fc": 42},
        {"name": "own", "fc": 35, "price": 7},
    ]
    study = load(tmp_path, concrete=grades, prices={"book": book})
    weak, strong, own = (grade.price.of("columns") for grade in study.concrete)
    assert 0 < weak < strong
    assert own == 7
    stored = tomllib.loads(
        bundled_files.named_files("configs/prices")[book].read_text(encoding="utf-8")
    )
    assert stored["date"] in study.prices.basis
    assert study.prices.basis.startswith("Indicative") == stored["indicative"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "tables",
    [
        {"building": {"spans_x": [6.0] * 41, "spans_y": [6.0], "storey_heights": [3.0]}},
        {"building": {"spans_x": [6.0], "spans_y": [6.0], "storey_heights": [3.0] * 121}},
        {"building": {"spans_x": [6.0] * 40, "spans_y": [6.0] * 40, "storey_heights": [3.0] * 120}},
        {"columns": [{"name": f"C{n}", "bx": 0.5, "by": 0.5} for n in range(501)]},
        {"beams": [{"name": "B", "b": 0.3, "h": {"min": 0.2, "max": 3.0, "step": 0.001}}]},
    ],
    ids=["bays", "storeys", "joints", "groups", "range"],
)
def test_limits_refuse_under_a_memory_cap(tables, tmp_path):
    (tmp_path / "big.toml").write_text(tomli_w.dumps(support.document(**tables)))
    done = subprocess.run(
        [sys.executable, "-m", "optimizer", "check", str(tmp_path / "big.toml")],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30)),
    )
    assert done.returncode == 2
    assert "big.toml" in done.stderr
    assert "Traceback" not in done.stderr


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


DOCUMENTS = [
    tomllib.loads(path.read_text(encoding="utf-8"))
    for path in bundled_files.named_files("studies").values()
]
WORDS = [
    "all",
    "x",
    "edge",
    "A1",
    "A1-B1",
    "B2-1",
    "base",
    "0",
    "1-99",
    "45 cm",
    "1e999",
    "",
    "C28",
    "a.csv",
]
VALUES = st.recursive(
    st.sampled_from(WORDS)
    | st.text(max_size=6)
    | st.floats()
    | st.integers(-3, 50)
    | st.booleans()
    | st.dates(),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["min", "max", "step", "name"]), inner)
    ),
    max_leaves=4,
)
SEEDED = settings(
    derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)


def read_or_refuse(data):
    """Returns the refusal, if there is one. Any other error fails the test."""
    try:
        build_frame(reader.parse(data, "sent.toml"))
    except optimizer.InputError as error:
        return str(error)
    return None


@pytest.mark.slow
@settings(SEEDED, max_examples=200)
@given(st.data())
def test_no_changed_value_ends_in_a_traceback(data):
    document = copy.deepcopy(data.draw(st.sampled_from(DOCUMENTS)))
    *parents, key = data.draw(st.sampled_from(list(places(document))[1:]))
    table = document
    for step in parents:
        table = table[step]
    if data.draw(st.integers(0, 4)):
        table[key] = data.draw(VALUES)
    else:
        del table[key]
    assert read_or_refuse(tomli_w.dumps(document).encode()) != ""


@pytest.mark.slow
@settings(SEEDED, max_examples=200)
@given(st.data())
def test_no_damaged_text_ends_in_a_traceback(data):
    text = bundled_files.named_files("studies")["starter"].read_bytes()
    start = data.draw(st.integers(0, len(text)))
    damaged = (
        text[:start]
        + data.draw(st.binary(max_size=4))
        + text[start + data.draw(st.integers(0, 40)) :]
    )
    assert read_or_refuse(damaged) != ""


def test_a_price_list_for_repricing_has_no_stray_row(tmp_path):
    (tmp_path / "p.csv").write_text(
        "Rubro;Precio\nAcero;2,40\nHormigón C28;150\n", encoding="utf-8"
    )
    study = repriced(support.document(), read_prices(tmp_path / "p.csv", ["C28"]), "p.csv")
    assert rates(study) == (150, 2.4, 14)
    with pytest.raises(optimizer.InputError, match=r"row 3 .* names nothing"):
        read_prices(tmp_path / "p.csv", ["C35"])


@pytest.mark.parametrize(
    "content",
    [
        "Ancho (cm),Peralte (cm)\n25,40\n30,60\n",
        "Ancho;Peralte\ncm;cm\n25;40\n30;60\n",
        "Ancho (cm);Peralte (cm)\n\uff12\uff15;40\n30;60\n",
    ],
    ids=["commas", "a row of units", "full-width digits"],
)
def test_widths_and_depths_in_one_file(content, tmp_path):
    (tmp_path / "b.csv").write_text(content, encoding="utf-8")
    (beams,) = load(tmp_path, beams=[{"name": "B", "b": "b.csv", "h": "b.csv"}]).beams
    assert beams.sizes == {"b": (0.25, 0.3), "h": (0.4, 0.6)}


def test_a_spreadsheets_error_is_no_comment(tmp_path):
    (tmp_path / "s.csv").write_text("T,Sa\n0,0.1\n#REF!,0.3\n4,0.1\n")
    with pytest.raises(optimizer.InputError, match="row 3, period"):
        load(tmp_path, codes=[support.CUSTOM | {"spectrum": "s.csv"}])
