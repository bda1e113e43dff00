"""Translates the report's own sentences, and the messages in the results.

What the language's catalogue lacks stays in English. docs/translations.md says how to add to it.
"""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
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
        return Recogniser(self._catalogue.english, terms.NAMES)
