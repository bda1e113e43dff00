"""Currencies as sheets and studies write them."""

import re

from optimizer.study.files.text import folded

_SIGNS = {
    "PEN": r"\bs/(?![a-z])\.?|\b(nuevos )?soles\b|\bpen\b",
    "USD": r"\bu\.?s\.? ?\$|\busd(?![a-z]) ?\$?|\bdolar(es)?\b|\bdollars?\b",
    "EUR": r"€|\beur(os?)?\b",
    "JPY": r"¥|\bjpy\b|\byen\b",
    "GTQ": r"\bgtq\b|\bquetzales\b",
    "MXN": r"\bmxn\b",
    "$": r"\$",
}
_BY_DOLLAR_SIGN = {"$", "USD", "MXN"}
_AROUND_A_NUMBER = re.compile(
    r"^(?:[A-Z]{0,3} ?\$\.?|[€¥£Q]|[Ss]/\.?|[A-Z]{3}(?=[ \d]))\s*|\s*[$€¥]$"
)


def currency_in(words: str) -> str:
    """Its code, "$" where that is all that is said, or else nothing."""
    plain = folded(words)
    return next((code for code, sign in _SIGNS.items() if re.search(sign, plain)), "")


def differ(one: str, other: str) -> bool:
    """Whether these are known to be different currencies."""
    codes = {currency_in(one), currency_in(other)}
    return len(codes) > 1 and "" not in codes and not ("$" in codes and codes <= _BY_DOLLAR_SIGN)


def without_currency(heading: str) -> str:
    return re.sub(rf"(\b(en|in) )?({'|'.join(_SIGNS.values())})", " ", folded(heading))


def amount_in(cell: str) -> str:
    return _AROUND_A_NUMBER.sub("", cell)
