"""Text for the reader: an id with values, which a catalogue in `optimizer/locales/` translates."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Self

import numpy as np

Value = str | int | float  # a `Message` is translated in turn; other text is kept as it is


class Message(str):
    """A note, a place or a clause. As a string, it is its English text.

    Results store the id and the values, so an id keeps its meaning and its fields for good. Write
    the id and the English as literals, for Babel to find. String operations give a plain string,
    which cannot be translated: to build a message from others, pass them as values.
    """

    id: str
    english: str
    values: dict[str, Value]

    def __new__(cls, id: str, english: str, /, **values: Value | np.generic) -> Self:
        plain = {k: v.item() if isinstance(v, np.generic) else v for k, v in values.items()}
        message = super().__new__(cls, english.format_map(plain))
        message.id, message.english, message.values = id, english, plain
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Message, self.id, self.english, **self.values), ()


def restored(text: str, id: str, values: Mapping[str, Value]) -> Message:
    """A message read from stored results. It keeps the English text that it was stored with."""
    return Message(id, text.replace("{", "{{").replace("}", "}}"), **values)


def verbatim(text: str) -> Message:
    """Text that is the same in every language: a user's own name, a formula, a clause's number."""
    return Message("verbatim", "{text}", text=text)


def joined(parts: Iterable[str], separator: str = ", ") -> Message:
    """One after another, with punctuation between them."""

    def whole(run: list[str]) -> str:
        if len(run) == 1:
            return run[0]
        half = len(run) // 2  # by halves, so that a long list is not nested deeply
        first, second = whole(run[:half]), whole(run[half:])
        return Message(
            "joined", "{first}{separator}{second}", first=first, separator=separator, second=second
        )

    text = whole(list(parts) or [""])
    return text if isinstance(text, Message) else verbatim(text)


def listed(parts: Iterable[str]) -> Message:
    """As in "a, b and c"."""
    *first, last = parts
    if not first:
        return joined([last])
    return Message("listed", "{first} and {last}", first=joined(first), last=last)


def alternatives(parts: Iterable[str]) -> Message:
    """As in "a or b or c"."""
    *first, last = parts
    if not first:
        return joined([last])
    return Message("alternatives", "{first} or {last}", first=alternatives(first), last=last)


def key_in_words(key: str) -> Message:
    """A key of the results, such as a check's name. It is translated by the report's term for it."""
    return Message("key", "{words}", words=key.replace("_", " "))


def translatable(english: str) -> str:
    """Marks a literal for Babel to find, where the report's own text is kept in a table."""
    return english
