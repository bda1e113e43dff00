"""The table that gives the id and the values behind each English text of a result."""

import math
from collections.abc import Iterable
from functools import cache
from typing import Any

from optimizer.core.messages import Message, Value, restored, verbatim
from optimizer.core.records import Number, Record

_VERBATIM = verbatim("").id


class NestedMessage(Record):
    """A value that is a message itself."""

    text: str
    """Its English text, which is its key in the table."""
    id: str | None = None
    """Given only if the table holds another message under the same text."""
    values: dict[str, "StoredValue"] = {}


StoredValue = Number | str | NestedMessage


class MessageRecord(Record):
    """What a text says, in no language."""

    id: str
    values: dict[str, StoredValue] = {}
    """By name. A plain string is the same in every language."""


def message_table(messages: Iterable[Message]) -> dict[str, dict[str, Any]]:
    """The table as it is stored, with every message nested in these."""
    by_text: dict[str, Message] = {}
    for message in messages:
        # Where a user's own name reads like a message, neither is translated.
        if message not in by_text or message.id == _VERBATIM:
            by_text[str(message)] = message

    def entry(message: Message) -> dict[str, Any]:
        values = {name: stored(value) for name, value in message.values.items()}
        return {"id": message.id, "values": values} if values else {"id": message.id}

    def stored(value: Value) -> Any:
        if not isinstance(value, Message):
            return None if isinstance(value, float) and not math.isfinite(value) else value
        text = str(value)
        if text not in by_text:
            by_text[text] = value
            waiting.append(text)
        return {"text": text} if _same(by_text[text], value) else {"text": text} | entry(value)

    waiting = list(by_text)
    return {text: entry(by_text[text]) for text in waiting}  # it grows as nested ones are met


def _same(first: Value, second: Value) -> bool:
    """Values that give the same English are alike, even if they differ beyond the digits shown."""
    if not isinstance(first, Message) or not isinstance(second, Message):
        return isinstance(first, Message) == isinstance(second, Message)
    return first is second or (
        (str(first), first.id, first.values.keys())
        == (str(second), second.id, second.values.keys())
        and all(_same(value, second.values[name]) for name, value in first.values.items())
    )


def restored_messages(table: dict[str, MessageRecord]) -> dict[str, Message]:
    """Each text of a stored table as a message again."""

    @cache
    def looked_up(text: str) -> Message:
        return rebuilt(text, table[text].id, table[text].values)

    def rebuilt(text: str, id: str, values: dict[str, StoredValue]) -> Message:
        return restored(text, id, {name: value_of(each) for name, each in values.items()})

    def value_of(value: StoredValue) -> Value:
        if not isinstance(value, NestedMessage):
            return math.nan if value is None else value
        if value.id:
            return rebuilt(value.text, value.id, value.values)
        return looked_up(value.text) if value.text in table else value.text

    return {text: looked_up(text) for text in table}
