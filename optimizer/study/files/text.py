"""Text and numbers as people save and type them."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from optimizer.core.errors import InputError
from optimizer.study.files.encodings import code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NUMBER = re.compile(r"([-+]?)(\d[\d.,' ]*|[.,]\d+)((?:[eE][-+]?\d+)?)", re.ASCII)
# With the full-width forms of a Japanese keyboard.
_TYPED = str.maketrans({"−": "-", "’": "'"} | {chr(n + 0xFEE0): chr(n) for n in range(0x21, 0x7F)})


def is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # a name too long to be one
        return False


def read_bytes(path: Path, limit: int) -> bytes:
    if not is_file(path):
        raise InputError("there is no such file. Check its name and place.")
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}. Check who may read it.") from None
    require_within(len(data), limit)
    return data


def require_within(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"is larger than the limit of {limit // 2**20} MB. Keep only what it needs."
        )


def decode(data: bytes) -> str:
    """UTF-8, 16 or 32, or else a Western or Japanese code page; lines end in \\n."""
    for encoding in _encodings(data):
        with suppress(UnicodeDecodeError):
            if "\0" not in (text := data.decode(encoding)):
                return re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
    raise InputError("is not text in UTF-8, UTF-16, Windows-1252 or Shift-JIS. Save it as UTF-8.")


def _encodings(data: bytes) -> Iterator[str]:
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        yield marked
    elif b"\0" in data[:2]:
        yield "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        yield "utf-8"
        if page := code_page(data):
            yield page


def folded(text: str) -> str:
    """For comparing words whatever their case, accents and spacing."""
    letters = (
        c
        for c in unicodedata.normalize("NFKD", text)
        if unicodedata.category(c) not in ("Mn", "Cf")
    )
    return " ".join("".join(letters).casefold().split())


def split_number(text: str) -> tuple[str, str] | None:
    """The leading number, as written, and whatever follows it."""
    plain = " ".join(text.translate(_TYPED).split())
    match = _NUMBER.match(plain)
    return (match[0].strip(), plain[match.end() :].strip()) if match else None


def is_ambiguous(number: str) -> bool:
    """Whether its one mark may set off decimals or thousands, as in 1.250."""
    return bool(re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}([eE].*)?", number))


def both_readings(number: str) -> str:
    whole, part = re.split("[.,]", number)
    decimals = f"{whole}.{part}".rstrip("0").rstrip(".") if part[-1] == "0" else f"{whole}.{part}0"
    return (
        f"'{number}' is ambiguous: its mark may set off decimals or thousands. "
        f"Write {whole}{part} for thousands, or {decimals} for decimals."
    )


def decimal_mark(number: str) -> str | None:
    """The mark that this number must be using, or None if it could be either."""
    digits = re.sub(r"^[-+]|[eE].*", "", number)
    marks = re.findall("[.,]", digits)
    if not marks or is_ambiguous(digits):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else ",.".replace(marks[-1], "")


def parse_number(number: str, mark: str | None = None) -> float:
    """`mark` is the decimal mark to assume where the number itself leaves it open."""
    mark = decimal_mark(number) or mark
    if mark is None and re.search("[.,]", number):
        raise ValueError(both_readings(number))
    digits, power = re.split("[eE]", number + "e0")[:2]
    whole, _, part = digits.partition(mark or ".")
    if not re.fullmatch(r"[-+]?(\d*|\d{1,3}([.,' ]\d{3})+)", whole) or not re.fullmatch(
        r"\d*", part
    ):
        raise ValueError(f"'{number}' is not a number. Write it as in 1250.5 or 1250,5.")
    return float(f"{re.sub(r'[^-0-9]', '', whole) or 0}.{part or 0}e{power}")
