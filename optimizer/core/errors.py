"""The errors that are the user's to correct; the command line shows them without a traceback."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input. Each line of the message names the file, the key and the remedy."""


@contextmanager
def naming(source: str) -> Iterator[None]:
    """Start each line of an `InputError` raised inside with `source`, a file or a key."""
    try:
        yield
    except InputError as error:
        lines = (f"{source}: {line}" for line in str(error).splitlines())
        raise InputError("\n".join(lines)) from None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A "did you mean" for a mistyped word, or else the whole choice."""
    choices = {choice.lower(): choice for choice in known}
    if close := difflib.get_close_matches(word.lower(), choices, n=1):
        return f"Did you mean '{choices[close[0]]}'?"
    return f"Use one of: {', '.join(choices.values())}."
