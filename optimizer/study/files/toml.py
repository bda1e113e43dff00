"""TOML as engineers type it: keys in any case, and plain words for the usual slips."""

import re
import tomllib
from typing import Any

from optimizer.core.errors import InputError
from optimizer.study.files import text

DEEPEST = 8

_TEXT_OR_COMMENT = re.compile(
    r"\"\"\".*?\"\"\"|'''.*?'''|\"(?:\\.|[^\"\\\n])*\"|'[^'\n]*'|#[^\n]*", re.DOTALL
)
_LIST = re.compile(r'\[([-+\d\s.,"]*)\]')  # once each text is cut down to one quote
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+")
_SLIPS = (
    (r"[“”‘’]", "Use straight quotes, not curly ones."),
    (r"\d,\d|\d\s*;", "Plain numbers take a decimal point, and lists take commas: [4.5, 3.0]."),
    (r'"\d[\d/ -]*""', "Put a size in inches between single quotes: '5/8\"'."),
    (r"\\", "Write a path with / in place of \\."),
    (r"=\s*[\d.]+\s*[A-Za-z]", 'Put a quantity with its unit in quotes: "45 cm".'),
    (r"=\s*[A-Za-z]", "Put words in quotes, and write true and false in lower case."),
)


class Dotted(float):
    """A plain number such as 1.200, whose author may have meant thousands."""

    @property
    def written(self) -> str:
        return f"{self:.3f}"


def _number(written: str) -> float:
    return (
        Dotted(written)
        if text.is_ambiguous(written) and "e" not in written.lower()
        else float(written)
    )


def toml_tables(content: str, *, fresh: bool = True) -> dict[str, Any]:
    """Text that is not `fresh` was accepted once, and keeps the meaning that it had."""
    # Word processors put no-break spaces and invisible marks where TOML allows none.
    content = re.sub("[\u200b\ufeff]", "", re.sub("[\u00a0\u2007\u202f]", " ", content))
    try:
        document = tomllib.loads(content, parse_float=_number)
    except tomllib.TOMLDecodeError as error:
        found = re.search(r"line (\d+)", str(error))
        line = content.split("\n")[int(found[1]) - 1][:500] if found else ""
        remedy = next(
            (remedy for slip, remedy in _SLIPS if re.search(slip, line)), "Correct that line."
        )
        raise InputError(f"is not valid TOML: {error}. {remedy}") from None
    except (RecursionError, ValueError):
        raise InputError("has a value too long, or nested too deep, to read. Remove it.") from None
    if fresh:
        _refuse_decimal_commas(content)
    return _lower_keys(document, 0)


def _refuse_decimal_commas(content: str) -> None:
    """[4,5, 3,2] is valid TOML, and would silently become four numbers."""
    commas_in_use = any(
        re.fullmatch(r"""["']\s*\d+,(\d{1,2}|\d{4,})\s*[A-Za-z][\w/^²³ ]{0,9}["']""", quoted)
        for quoted in _TEXT_OR_COMMENT.findall(content)
    )
    bare = _TEXT_OR_COMMENT.sub(
        lambda skipped: '"' * (skipped[0][0] != "#") + "\n" * skipped[0].count("\n"), content
    )
    for found in _LIST.finditer(bare):
        items = re.split(r'\s+,\s*|,\s+|(?<="),|,(?=")', found[1].strip().removesuffix(",").strip())
        joined = [item for item in items if "," in item]
        # [5,5] alone is two numbers, unless the file's quantities have decimal commas.
        if (
            joined
            and all(map(_DECIMAL_COMMA.fullmatch, joined))
            and (len(items) > 1 or commas_in_use)
        ):
            decimal, apart = (
                ", ".join(item.replace(",", mark).replace('"', "…") for item in items)
                for mark in (".", ", ")
            )
            raise InputError(
                f"line {bare.count(chr(10), 0, found.start()) + 1}: this list is ambiguous: a comma "
                f"in it may be a decimal comma. Write [{decimal:.80}] or [{apart:.80}]."
            )


def _lower_keys(value: Any, depth: int) -> Any:
    if depth > DEEPEST:
        raise InputError("has a value nested too deep to mean anything. Remove it.")
    if isinstance(value, list):
        return [_lower_keys(item, depth + 1) for item in value]
    if not isinstance(value, dict):
        return value
    table = {}
    for key, item in value.items():
        if (plain := key.strip().lower()) in table:
            raise InputError(f"{key}: is given twice, in different case. Write it one way.")
        table[plain] = _lower_keys(item, depth + 1)
    return table
