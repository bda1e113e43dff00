"""Translates the report's own sentences, and the messages in the results.

What the language's catalogue lacks stays in English. docs/translations.md says how to add to it.
"""

import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from string import Formatter

from optimizer.core.messages import Message
from optimizer.locales.catalogue import ENGLISH, catalogue_of, words_in
from optimizer.locales.recognition import Recogniser
from optimizer.report import terms

# Translators: the mark between a number's units and its decimals.
DECIMAL_MARK = Message("number.decimal_mark", ".")
# Translators: the mark between groups of three digits. It may be a space.
THOUSANDS_SEPARATOR = Message("number.thousands_separator", ",")


class Translator:
    def __init__(self, code: str) -> None:
        self.code, self._catalogue = code, catalogue_of(code)
        self.missing: set[str] = set()  # what was left in English
        self.plain: set[str] = set()  # what came without an id, as in results of format 1
        self.decimal_mark, self.thousands_separator = (
            self._catalogue.messages.get(mark.id, str(mark))
            for mark in (DECIMAL_MARK, THOUSANDS_SEPARATOR)
        )
        self._marks = {ord("."): self.decimal_mark, ord(","): self.thousands_separator}

    def say(self, english: str, /, **values: object) -> str:
        """One of the report's own sentences, with its fields filled in."""
        if translation := self._catalogue.sentences.get(english):
            with suppress(ValueError, TypeError):  # a format that does not suit its value
                return self._filled(translation, values) if values else translation
        self._leave(english)
        return self._filled(english, values) if values else english

    def text(self, text: str) -> str:
        """A note, a clause or any other text of the results."""
        if self.code == ENGLISH:
            return str(text)
        if isinstance(text, Message):
            return self._message(text)
        self._note_plain(text)
        message = self._recogniser.text(text)
        return self._leave(text) if message is None else self._message(message)

    def place(self, label: str, group: str = "") -> str:
        """The label of a place. The name of its `group` is the user's, and is never translated."""
        if self.code == ENGLISH or isinstance(label, Message):
            return self.text(label)
        self._note_plain(label)
        return self._message(self._recogniser.place(label, group))

    def number(self, text: str) -> str:
        """A number as Python formats it, with this language's marks."""
        return text.translate(self._marks)

    def _message(self, message: Message) -> str:
        if message.id == "key":
            term = self.say(terms.english(message.replace(" ", "_")))
            return term[:1].lower() + term[1:]
        if translation := self._catalogue.messages.get(message.id):
            with suppress(KeyError, ValueError, TypeError):  # the stored values do not suit it
                return self._filled(translation, message.values)
        return self._leave(message)

    def _filled(self, template: str, values: Mapping[str, object]) -> str:
        parts = []
        for literal, field, form, _ in Formatter().parse(template):
            parts.append(literal)
            if field is not None:
                value = values[field]
                text = format(self.text(value) if isinstance(value, Message) else value, form or "")
                parts.append(self.number(text) if isinstance(value, int | float) else text)
        return "".join(parts)

    def _leave(self, english: str) -> str:
        if self.code != ENGLISH and words_in(english):
            self.missing.add(str(english))
        return str(english)

    def _note_plain(self, text: str) -> None:
        if words_in(text):
            self.plain.add(text)

    @cached_property
    def _recogniser(self) -> Recogniser:
        sentences = self._catalogue.sentences
        return Recogniser(self._catalogue.english, lambda key: terms.english(key) in sentences)


CATALOGUES = {"en": None, "es": "spanish"}

_FIELD = re.compile(r"\\\{([a-z]+)(\d*)\\\}")  # in an escaped key
_FITS = {"axis": "[XY]", "n": r"[-+.,/%\de]+"}  # any other field takes any text
_WORD = re.compile(r"\b[A-Za-z][a-z]+\b")
_COMMA = re.compile(r", (?![^(]*\))")  # outside brackets


@cache
def catalogue(code: str) -> dict[str, dict[str, str]]:
    """From English to `code`: the report's `own` text, the `results`' sentences and phrases, and
    the single words of `citations`."""
    tables: dict[str, dict[str, str]] = {"own": {}, "results": {}, "citations": {}}
    if folder := CATALOGUES[code]:
        for path in sorted((Path(__file__).parent / folder).glob("*.toml")):
            for name, table in tomllib.loads(path.read_text(encoding="utf-8")).items():
                tables[name] |= table
    return tables


@cache
def _patterns(code: str) -> list[tuple[re.Pattern[str], str]]:
    """The results' sentences that carry values, the most specific first."""

    def group(field: re.Match[str]) -> str:
        return f"(?P<{field[1]}{field[2]}>{_FITS.get(field[1], '.+?')})"

    def fixed_letters(key: str) -> int:
        return len(re.sub("{.*?}", "", key))

    table = catalogue(code)["results"]
    return [
        (re.compile(_FIELD.sub(group, re.escape(key)), re.DOTALL), table[key])
        for key in sorted((key for key in table if "{" in key), key=fixed_letters, reverse=True)
    ]


class Language:
    def __init__(self, code: str) -> None:
        self.code, self._tables = code, catalogue(code)
        self.missing: set[str] = set()
        self._found = cache(self._find)

    def own(self, english: str) -> str:
        return self._tables["own"].get(english) or self._kept(english)

    def text(self, english: str) -> str:
        """A sentence, a phrase or a citation from the results: wholly translated, or not at all."""
        return english if self.code == "en" else self._found(english) or self._kept(english)

    def place(self, label: str, group: str = "") -> str:
        """The group's name is the user's, and stays as it is."""
        if group and label.startswith(f"{group}, "):
            return f"{group}, {self.place(label.removeprefix(f'{group}, '))}"
        if group == "materials":  # its places are groups
            return label
        return ", ".join(map(self.text, _COMMA.split(label)))

    def _find(self, english: str) -> str | None:
        words = self._tables["citations"]
        if found := self._tables["results"].get(english):
            return found
        if all(word in words for word in _WORD.findall(english)):
            return _WORD.sub(lambda word: words[word[0]], english)
        for pattern, translation in _patterns(self.code):
            if match := pattern.fullmatch(english):
                fields = {key: self._field(key, text) for key, text in match.groupdict().items()}
                if None not in fields.values():
                    return translation.format_map(fields)
        name = self._tables["own"].get(terms.english(english.replace(" ", "_")))
        return name and name[0].lower() + name[1:]

    def _field(self, key: str, english: str) -> str | None:
        if key == "places":
            labels = english.split("; ")
            return "; ".join(self.place(label, label.split(", ")[0]) for label in labels)
        return self._found(english) if key.startswith("words") else english

    def _kept(self, english: str) -> str:
        if self.code != "en" and _WORD.search(english):
            self.missing.add(english)
        return english
