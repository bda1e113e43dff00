"""Input that could be meant in two ways."""

import json
import shutil
import tomllib
from pathlib import Path

import pytest
import tomli_w

import optimizer
from optimizer.study import reader
from optimizer.study.files import text
from optimizer.study.writer import fixed_study
from tests import support
from tests.running import rcopt

SHEETS = Path(__file__).parent / "input"
KGF = 9.80665e-3  # kN
STUDY = tomli_w.dumps(support.document(building=None))


def typed(spans="[6.0]", old="", new="", more=""):
    building = f"[building]\nspans_x = {spans}\nspans_y = [5.0]\nstorey_heights = [3.0]\n"
    assert old in STUDY
    return f"{STUDY.replace(old, new)}{building}{more}"


def parsed(*arguments, **options):
    return reader.parse(typed(*arguments, **options).encode(), "s.toml")


def load(folder, name, **tables):
    if (SHEETS / name).exists():
        shutil.copy(SHEETS / name, folder)
    (folder / "s.toml").write_text(tomli_w.dumps(support.document(**tables)), encoding="utf-8")
    return optimizer.load(folder / "s.toml")


@pytest.mark.parametrize(
    ("spans", "readings"),
    [
        ("[3,5, 3.0]", "[3.5, 3.0] or [3, 5, 3.0]"),
        ("[5,5 , 6,5]", "[5.5, 6.5] or [5, 5, 6, 5]"),
        ("[5,5 ,6]", "[5.5, 6] or [5, 5, 6]"),
        ("[\n 5,5,  # A to B\n 6,5,\n]", "[5.5, 6.5] or [5, 5, 6, 5]"),
        ('[4,5, "6 m"]', "[4.5, …] or [4, 5, …]"),
    ],
)
def test_a_list_with_two_readings_is_refused_with_both(spans, readings):
    with pytest.raises(optimizer.InputError, match="ambiguous") as raised:
        parsed(spans)
    assert readings in str(raised.value)


@pytest.mark.parametrize(
    ("spans", "meant"),
    [
        ("[5,5,6,5]", [5, 5, 6, 5]),
        ("[5,5]", [5, 5]),
        ("[5,5,5, 6,6,6]", [5, 5, 5, 6, 6, 6]),
        ("[5.5,6, 5]", [5.5, 6, 5]),
        ('["3.250 m", "3,250 m", 3.250, "3.250 mm"]', [3.25] * 4),
    ],
)
def test_one_plausible_reading_keeps_its_meaning(spans, meant):
    assert parsed(spans).building.spans_x == meant


def test_a_pair_is_ambiguous_among_decimal_commas():
    with pytest.raises(optimizer.InputError, match=r"\[5\.5\] or \[5, 5\]"):
        parsed("[5,5]", "b = 0.35", 'b = "0,35 m"')


@pytest.mark.parametrize(
    ("new", "more"),
    [
        ('dead = "1.200 kg/m2"', ""),
        ('dead = "1,200 kg/m2"', ""),
        ("dead = 1.200", '[units]\nload = "kgf/m2"\n'),
    ],
)
def test_a_thousands_mark_is_refused_with_both_readings(new, more):
    with pytest.raises(optimizer.InputError, match=r"dead: .*1200 for thousands, or 1\.2 for dec"):
        parsed(old="dead = 2.0", new=new, more=more)


def test_thousands_are_read_where_decimals_cannot_be_meant():
    study = parsed(more='[reinforcement]\nfy = "4.200 kg/cm2"\n')
    assert study.reinforcement.fy == pytest.approx(4200 * KGF * 10)
    assert parsed(old="dead = 2.0", new="dead = 2.0, weight = 350.125").floors[0].weight == 350.125


def test_a_stored_study_keeps_its_meaning_and_is_written_without_doubt():
    document = tomllib.loads(typed(old="dead = 2.0", new='dead = "1.200 kg/m2"'))
    stored = reader.validate(document, "stored")
    again = reader.parse(fixed_study(stored, "custom", "C28", {}).encode(), "picked.toml")
    assert stored.floors[0].dead == again.floors[0].dead == pytest.approx(1.2 * KGF)


def test_a_job_that_the_service_accepted_keeps_its_meaning(tmp_path, capsys):
    (path := tmp_path / "s.toml").write_text(
        typed("[5,5 , 6]", "dead = 2.0", 'dead = "1.200 kg/m2"')
    )
    assert rcopt(capsys, "check", path)[0] == 2
    printed = rcopt(capsys, "check", path, "--accepted", "--json")[1]
    assert json.loads(printed)["study"]["building"]["spans_x"] == [5, 5, 6]


def test_the_hint_for_a_bearing_pressure_puts_the_safe_unit_first():
    with pytest.raises(optimizer.InputError, match='Did you mean "20 tonf/m2"') as raised:
        support.study(foundations=[{"bearing": 20}])
    assert '"20 tonf/m2" is 196.1 kPa; "20 kgf/cm2" is 1961 kPa' in str(raised.value)


@pytest.mark.parametrize(
    ("name", "millimetres"),
    [
        *((name, 15.875) for name in ('5/8"', "5/8”", "5/8 in", "Ø5/8''", "#5", "N° 5")),
        *((name, 34.925) for name in ('1-3/8"', '1 3/8"', '1⅜"')),
        ('1"', 25.4),
        ("d16", 15.9),
        ("Ø16", 16),
        ("φ 16 mm", 16),
    ],
)
def test_bars_by_name(name, millimetres):
    slab = {"type": "solid", "thickness": 0.15, "bars": [name]}
    study = support.study(
        reinforcement={"bars": [name], "hoops": ['3/8"']},
        floors=[{"slab": slab, "dead": 2, "live": 2}],
    )
    assert (
        study.reinforcement.bars == study.floors[0].slab.bars == [pytest.approx(millimetres / 1e3)]
    )
    assert study.reinforcement.hoops == [0.009525]


def test_a_bar_of_no_catalogue():
    with pytest.raises(optimizer.InputError, match=r"no catalogue has a bar named 'D17'.*D16"):
        support.study(reinforcement={"bars": ["D17"]})


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        *((words, "shift_jis") for words in ("東京オフィスビル", "柱", "梁", "大梁G1", "本社 A棟")),
        *((words, "cp1252") for words in ("f’c “Álamos” m²", "Ñuñoa", "Škoda", "Zoë", "¿Él?")),
        ("Descripción del hormigón", "cp850"),
        ("Pabellón Núñez, Álamos", "mac_roman"),
    ],
)
def test_code_pages(words, encoding):
    assert text.decode(f'name = "{words}"'.encode(encoding)) == f'name = "{words}"'


@pytest.mark.parametrize(("words", "encoding"), [("Жилой дом", "cp1251"), ("办公大楼", "gbk")])
def test_another_script_is_refused(words, encoding):
    with pytest.raises(optimizer.InputError, match="Save it as UTF-8"):
        text.decode(f'name = "{words}"'.encode(encoding))


def test_a_total_is_no_size(tmp_path):
    name = "sizes-total-row.csv"
    (beams,) = load(tmp_path, name, beams=[{"name": "B", "b": name, "h": name}]).beams
    assert beams.sizes == {"b": (0.25, 0.3, 0.35, 0.4), "h": (0.45, 0.5, 0.625, 0.7)}


def spectrum(folder, given, name="spectrum-two-columns.csv"):
    return load(folder, name, codes=[support.CUSTOM | {"spectrum": given}]).codes[0].spectrum


def test_the_user_says_which_of_two_spectra(tmp_path):
    with pytest.raises(optimizer.InputError, match=r"'Sa \(g\)' and 'Sa/R \(g\)'.*column ="):
        spectrum(tmp_path, "spectrum-two-columns.csv")
    found = spectrum(tmp_path, {"file": "spectrum-two-columns.csv", "column": "Sa/R"})
    assert [ordinate for _, ordinate in found] == [0.149, 0.149, 0.084, 0.042]


@pytest.mark.parametrize(
    ("title", "ordinate"),
    [
        ("ZUCS/R", 0.14),
        ("Sa = ZUCS/R", 0.14),
        ("ZUCS/R*g", 0.14 / 9.80665),
        ("Sa m/s2", 0.14 / 9.80665),
    ],
)
def test_headers_of_a_spectrum(title, ordinate, tmp_path):
    (tmp_path / "e.csv").write_text(f"T (s);C;{title}\n0;2.5;0.14\n4;0.3;0.02\n")
    assert spectrum(tmp_path, "e.csv", "e.csv")[0][1] == pytest.approx(ordinate)
