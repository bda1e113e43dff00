"""A row of a budget."""

from dataclasses import dataclass

from optimizer.core.errors import InputError
from optimizer.study.files.sheets import quantity_in
from optimizer.study.files.spreadsheets import Cell
from optimizer.study.prices.lists import Row


@dataclass(frozen=True)
class Line:
    sheet: str
    row: int
    wording: str
    price: Cell = ""  # as written: only a row that is used must hold a number
    unit: str = ""
    quantity: float | None = None
    total: float | None = None
    element: str = ""  # from a column of its own
    titles: tuple[str, ...] = ()  # that it stands under, the nearest first
    heading: str = ""  # of its price, which may name a currency or a unit
    mark: str | None = None  # the sheet's decimal mark
    is_item: bool = True  # and not a title or a total

    @property
    def cited(self) -> Row:
        """Without control characters, which a terminal would obey."""
        return Row(self.sheet, self.row, "".join(filter(str.isprintable, self.wording[:200])))

    @property
    def place(self) -> str:
        return self.cited.place

    def amount(self) -> tuple[float, str]:
        """The price, and whatever follows it in its cell."""
        try:
            return quantity_in(self.price, self.mark)
        except ValueError as error:
            raise InputError(f"{self.place}, price: {error}") from None


def number_in(cell: Cell, mark: str | None) -> float | None:
    try:
        return quantity_in(cell, mark)[0]
    except ValueError:
        return None
