"""Recognises the plain English of results that were stored without a `messages` table.

This is the only place that matches English text. It tries the English of each message in the
catalogue, which includes the wordings in `retired.py`.
"""

import re
from collections.abc import Container, Iterator, Mapping
from functools import cache
from string import Formatter
from typing import NamedTuple

from optimizer.core.messages import Message, Value, joined, key_in_words, restored, verbatim
from optimizer.locales.catalogue import words_in
from optimizer.locales.retired import REWORDED

# Fields that hold the user's names or the study's keys, which are never translated.
_NAME_FIELDS = {"name", "names", "group", "keys", "setting", "points", "directions"}
# Parts of standards' names and of formulas, which only look like words.
_SYMBOLS = {"Concreto", "Sismo", "Ex", "Ey"}
# Its English is the same as that of a list, so it is looked for only among failed checks.
_NOR = "warning.failed_checks"

_NUMBER = r"[-+]?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?%?"
_COMMA = re.compile(r", (?![^(]*\))")  # outside brackets
_LONGEST_PHRASE = 300  # characters; only a sentence or a list is longer


class _Template(NamedTuple):
    id: str
    pattern: re.Pattern[str]
    numbers: set[str]  # the fields that have a format
    fixed: int  # the length of the text around the fields


class Recogniser:
    """A text is recognised as a whole, or not at all. `keys` are those that the report has a term
    for, such as the names of checks."""

    def __init__(self, english: Mapping[str, str], keys: Container[str]) -> None:
        wordings = [*english.items(), *REWORDED]
        templates = [
            _template(id, text) for id, text in wordings if _has_letters(text) and id != _NOR
        ]
        self._templates = sorted(templates, key=lambda template: -template.fixed)
        self._keys = keys
        self.text = cache(self._text)

    def place(self, label: str, group: str = "") -> Message:
        """A label may start with its group's name, which is the user's."""
        if group == "materials":  # its places are groups
            return verbatim(label)
        if group and label.startswith(f"{group}, "):
            return joined([group, self.place(label.removeprefix(f"{group}, "))])
        return joined(self.text(part) or restored(part, "", {}) for part in _COMMA.split(label))

    def _text(self, text: str) -> Message | None:
        if set(words_in(text)) <= _SYMBOLS:
            return verbatim(text)
        return next(self._readings(text), None)

    def _readings(self, text: str) -> Iterator[Message]:
        """The most specific first."""
        for template in self._templates:
            if match := template.pattern.fullmatch(text):
                fields = match.groupdict().items()
                values = {name: self._value(template, name, part) for name, part in fields}
                known = {name: value for name, value in values.items() if value is not None}
                if len(known) == len(values):
                    yield restored(text, template.id, known)
        if (key := text.replace(" ", "_")) in self._keys:
            yield key_in_words(key)
        for separator in ("; ", ": ", ", "):
            if separator in text and all(parts := list(map(self.text, text.split(separator)))):
                yield joined(filter(None, parts), separator)
        standard, _, provision = text.partition(" ")
        if set(words_in(standard)) <= _SYMBOLS and len(text) <= _LONGEST_PHRASE:
            yield from (joined([standard, rest], " ") for rest in [self.text(provision)] if rest)

    def _value(self, template: _Template, field: str, text: str) -> Value | None:
        if field in template.numbers:
            return _number(text)
        if field in _NAME_FIELDS:
            return text
        if field == "places":
            labels = text.split("; ")
            return joined((self.place(label, label.split(", ")[0]) for label in labels), "; ")
        if field == "checks":
            return self._failed_checks(text)
        return self.text(text) if len(text) <= _LONGEST_PHRASE else None

    def _failed_checks(self, text: str) -> Message | None:
        first, _, last = text.rpartition(" and ")
        if not first:
            return self.text(last)
        before, after = self._failed_checks(first), self.text(last)
        return before and after and restored(text, _NOR, {"first": before, "second": after})


def _has_letters(english: str) -> bool:
    return any(re.search("[A-Za-z]", literal) for literal, *_ in Formatter().parse(english))


def _template(id: str, english: str) -> _Template:
    pattern, numbers, fixed = "", set(), 0
    for literal, field, form, _ in Formatter().parse(english):
        pattern, fixed = pattern + re.escape(literal), fixed + len(literal)
        if form and field:
            numbers.add(field)
        if field and f"(?P<{field}>" in pattern:
            pattern += f"(?P={field})"
        elif field:
            pattern += f"(?P<{field}>{_NUMBER if form else '[XY]' if field == 'axis' else '.+?'})"
    return _Template(id, re.compile(pattern, re.DOTALL), numbers, fixed)


def _number(text: str) -> int | float:
    digits = text.replace(",", "")
    if digits.endswith("%"):
        return float(digits[:-1]) / 100
    return int(digits) if digits.isdigit() else float(digits)
