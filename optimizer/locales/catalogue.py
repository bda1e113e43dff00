"""Finds the catalogues, and reads one."""

import re
from codecs import BOM_UTF8
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from pathlib import Path
from string import Formatter

from optimizer.core.errors import InputError, suggestion

FOLDER = Path(__file__).parent
ENGLISH = "en"

_WORD = re.compile(r"\b[A-Za-z][a-z]+\b")  # not a symbol, nor an acronym


@dataclass(frozen=True)
class Catalogue:
    """The translations leave out entries that are empty, fuzzy, or have the wrong fields."""

    english: dict[str, str]  # of each message, by its id
    messages: dict[str, str]  # the translation of each message, by its id
    sentences: dict[str, str]  # the translation of the report's own text, by its English


def languages() -> tuple[str, ...]:
    """The codes of the languages that a report can be written in."""
    return ENGLISH, *sorted({path.stem for path in FOLDER.glob("*.po")} - {ENGLISH})


def path_of(language: str) -> Path:
    return FOLDER / f"{language}.po"


def catalogue_of(language: str) -> Catalogue:
    if language not in languages():
        raise InputError(f"--lang: '{language}' is not known. {suggestion(language, languages())}")
    return Catalogue({}, {}, {}) if language == ENGLISH else _read(path_of(language))


def fields_of(template: str) -> set[str] | None:
    """The names in braces, or None if the braces do not pair up."""
    try:
        return {name for _, name, _, _ in Formatter().parse(template) if name is not None}
    except ValueError:
        return None


def words_in(text: str) -> list[str]:
    return _WORD.findall(text)


@cache
def _read(path: Path) -> Catalogue:
    # An English report does not pay for this import.
    from babel.messages.pofile import PoFileError, read_po

    try:
        entries = read_po(BytesIO(path.read_bytes().removeprefix(BOM_UTF8)), abort_invalid=True)
    except (PoFileError, ValueError) as error:
        raise InputError(
            f"{path}: is not a valid catalogue: {error}. Correct it, and save it as UTF-8."
        ) from None
    catalogue = Catalogue({}, {}, {})
    for entry in entries:
        english, translation = entry.id, entry.string
        if not (english and isinstance(english, str) and isinstance(translation, str)):
            continue  # the header, or a plural
        if entry.context:
            catalogue.english[entry.context] = english
        if translation and not entry.fuzzy and fields_of(translation) == fields_of(english):
            table = catalogue.messages if entry.context else catalogue.sentences
            table[entry.context or english] = translation
    return catalogue
