"""Checks on the arguments that several commands take."""

from collections.abc import Sequence

from optimizer.core.errors import InputError, suggestion
from optimizer.results.findings.fronts import MEASURES


def require_at_least(least: int, **options: int | None) -> None:
    for name, value in options.items():
        if value is not None and value < least:
            raise InputError(f"{name}: {value} is too small. Give {least} or more.")


def require_known(option: str, name: str, known: Sequence[str]) -> None:
    if name not in known:
        raise InputError(f"{option}: '{name}' is not known. {suggestion(name, known)}")


def front_measures(front: str | Sequence[str]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys([front] if isinstance(front, str) else front))
    for name in names:
        require_known("front", name, MEASURES)
    return names
