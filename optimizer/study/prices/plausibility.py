"""Refuses a price that is out of all proportion to the others, whatever the currency."""

from collections.abc import Collection, Mapping
from statistics import median_low

from optimizer.core.errors import InputError
from optimizer.study.files import text
from optimizer.study.files.toml import Dotted
from optimizer.study.prices.lists import UNITS, Key, Quote

# In kg of rebar. The bundled books lie within a factor of about three of these.
_TYPICAL = {"concrete": 100.0, "rebar": 1.0, "formwork": 12.0, "tendons": 2.5, "floor_area": 500.0}
_YARDSTICKS = ("concrete", "rebar", "formwork")
# A sheet's row may be misread. A price that is typed may be a trial, unless it is as far out as a
# quintal's or a tonne's.
LEAST_IN_A_SHEET, MOST_IN_A_SHEET, MOST_TYPED = 1 / 10, 6.0, 40.0


def require_plausible_prices(quotes: Mapping[Key, Quote], new: Collection[Key]) -> None:
    """Each `new` price must be in proportion to one other material, at least."""
    middles = {
        material: median_low(prices)
        for material in _YARDSTICKS
        if (
            prices := [q.price for key, q in quotes.items() if key.material == material and q.price]
        )
    }
    # Of two prices that disagree, the likelier slip is blamed.
    for key in sorted(new, key=lambda key: (not quotes[key].rows, not _is_doubtful(quotes[key]))):
        quote = quotes[key]
        others = {name: price for name, price in middles.items() if name != key.material}
        if not others or not quote.price or quote.source == "book":
            continue
        level = quote.price / _TYPICAL[key.material]
        shares = [level * _TYPICAL[name] / price for name, price in others.items()]
        expensive = min(shares) > (MOST_IN_A_SHEET if quote.rows else MOST_TYPED)
        cheap = max(shares) < LEAST_IN_A_SHEET and (quote.rows or _is_doubtful(quote))
        if expensive or cheap:
            raise InputError(_refusal(key, quote, others))


def _is_doubtful(quote: Quote) -> bool:
    return isinstance(quote.price, Dotted)


def _refusal(key: Key, quote: Quote, others: Mapping[str, float]) -> str:
    where, remedy = str(key), f"Give the price of one {UNITS[key.material]}."
    if quote.rows:
        where = f"{quote.name}: {quote.rows[0].place} ({quote.rows[0].wording:.60})"
        remedy = "Check its unit, and that it is a unit price and not the line's total."
    elif isinstance(quote.price, Dotted):
        remedy = text.both_readings(quote.price.written)
    beside = " and ".join(f"{name} at {p:,.6g} a {UNITS[name]}" for name, p in others.items())
    return (
        f"{where}: {quote.price:,.6g} a {UNITS[key.material]} is out of all proportion to "
        f"{beside}. {remedy}"
    )
