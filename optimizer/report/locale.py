"""Says things in the reader's language and in the study's units."""

from collections.abc import Iterable
from typing import Any

from optimizer.core.checks import HOPELESS
from optimizer.report import terms
from optimizer.report.language import Language

Record = dict[str, Any]

MISSING = "–"
LONGEST_SECTION = 3.0  # m: a longer check is of the building, and not of a section

_KINDS = {
    "m": "section",
    "m2": "bar_area",
    "m2/m": "strip_area",
    "kN*m": "moment",
    "kN*m/m": "strip_moment",
    "kN": "force",
    "kPa": "load",
    "MPa": "stress",
    "kN/m": "strip_force",
}


class Locale:
    def __init__(self, record: Record, language: str) -> None:
        self.language, self.currency = Language(language), record["currency"]
        units = {kind: (u["unit"], u["size"]) for kind, u in record["display_units"].items()}
        (force, in_kn), (length, in_m), (section, side) = (
            units[kind] for kind in ("force", "length", "section")
        )
        self._units = units | {
            "moment": (f"{force}·{length}", in_kn * in_m),
            "strip_force": (f"{force}/{length}", in_kn / in_m),
            "strip_moment": (f"{force}·{length}/{length}", in_kn),
            "bar_area": (f"{section}2", side**2),
            "strip_area": (f"{section}2/{length}", side**2 / in_m),
            "curvature": (f"1/{length}", 1 / in_m),
        }

    def __call__(self, english: str, /, **values: object) -> str:
        return self.language.own(english).format_map(values)

    def term(self, key: str) -> str:
        """The name of a check, an element or any other key of the results."""
        return self.language.own(terms.english(key))

    def lower(self, key: str) -> str:
        term = self.term(key)
        return term[:1].lower() + term[1:]

    def listed(self, items: Iterable[str]) -> str:
        *first, last = items
        return self("{first} and {last}", first=", ".join(first), last=last) if first else last

    def unit(self, kind: str) -> str:
        return self._units[kind][0].replace("2", "²").replace("3", "³")

    def titled(self, title: str, kind: str) -> str:
        unit = self.currency if kind == "money" else self.unit(kind)
        return f"{title}, {unit}" if unit else title

    def scaled(self, kind: str, values: Iterable[float | None]) -> list[float | None]:
        return [None if value is None else value / self._units[kind][1] for value in values]

    def fixed(self, value: float | None, places: int = 0, sign: str = "") -> str:
        """Spanish keeps the decimal point and parts thousands by a space, since usage varies."""
        if value is None:
            return MISSING
        text = f"{value:{sign}z,.{places}f}".replace("-", "−")
        return text if self.language.code == "en" else text.replace(",", "\u202f")

    def number(self, value: float | None, digits: int = 3) -> str:
        if value is None or abs(value) >= 10 ** (digits - 1):
            return self.fixed(value)
        return f"{value:z.{digits}g}".replace("-", "−")

    def of(self, kind: str, value: float | None, digits: int = 4) -> str:
        return self.number(self.scaled(kind, [value])[0], digits)

    def with_unit(self, kind: str, value: float | None) -> str:
        return f"{self.of(kind, value)}\u00a0{self.unit(kind)}"

    def money(self, value: float | None, places: int = 0, sign: str = "") -> str:
        if value is None:
            return MISSING
        return f"{self.fixed(value, places, sign)}\u00a0{self.currency}".strip()

    def percent(self, share: float | None, places: int = 1, sign: str = "") -> str:
        return MISSING if share is None else f"{self.fixed(100 * share, places, sign)}\u00a0%"

    def ratio(self, value: float) -> str:
        """One that fails never rounds to 1."""
        if value >= HOPELESS:
            return f"≥\u00a0{HOPELESS:g}"
        return self.fixed(max(value, 1.001) if value > 1 else value, 3)

    def section(self, sizes: Iterable[float | str]) -> str:
        listed = list(sizes)
        sides = " × ".join(self.of("section", v) for v in listed if not isinstance(v, str))
        if sides.count("×") > 1:  # a slab, with its secondary beams
            sides = sides.replace("×", "+", 1)
        return " ".join([sides, *(v for v in listed if isinstance(v, str))]).strip()

    def measured(self, check: Record) -> tuple[str, str, str]:
        """A check's demand, its capacity, and their unit."""
        unit, values = check["unit"], (check["demand"], check["capacity"])
        long = any(abs(value or 0) > LONGEST_SECTION for value in values)
        if kind := "length" if unit == "m" and long else _KINDS.get(unit):
            return self.of(kind, values[0]), self.of(kind, values[1]), self.unit(kind)
        return self.number(values[0], 4), self.number(values[1], 4), self.language.text(unit)
