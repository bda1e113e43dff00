"""The terminal's way of writing numbers."""

from collections.abc import Iterable

from optimizer.locales.catalogue import ENGLISH
from optimizer.report.locale import Locale
from optimizer.results.schema.result import ResultRecord


class TerminalLocale(Locale):
    """English, with three digits, and amounts of money that can be copied as plain text."""

    def __init__(self, record: ResultRecord) -> None:
        super().__init__(record, ENGLISH)

    def short(self, kind: str, value: float | None) -> str:
        return self.of(kind, value, digits=3)

    def money(self, value: float | None, places: int = 0, sign: str = "") -> str:
        return super().money(value, places, sign).replace("\u00a0", " ").replace("−", "-")

    def section(self, sizes: Iterable[float | str]) -> str:
        listed = list(sizes)
        sides = " × ".join(self.short("section", v) for v in listed if not isinstance(v, str))
        return " ".join([sides, *(v for v in listed if isinstance(v, str))])
