"""Writes files so that a reader sees the old one or the new one, and says why it could not."""

import errno
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from optimizer.core.errors import InputError

_FULL = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}


def as_json(record: dict[str, Any]) -> str:
    return json.dumps(record, indent=1, allow_nan=False)


def file_name(label: str) -> str:
    """Users' names, made safe on every file system."""
    return re.sub(r"[^\w-]+", "-", label).strip("-")[:80] or "study"


def file_names(labels: Iterable[str]) -> list[str]:
    """One for each label, distinct even where case is ignored."""
    names: dict[str, str] = {}
    for label in labels:
        name = file_name(label)
        while name.lower() in names:
            name += f"-{len(names) + 1}"
        names[name.lower()] = name
    return list(names.values())


def disk_full(out: Path) -> InputError:
    return InputError(
        f"{out}: the disk is full. What was stored is kept: free some space, then run the same "
        "command again to go on from there."
    )


@contextmanager
def writing(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in _FULL:
            raise disk_full(out) from None
        raise InputError(
            f"{out}: cannot be written: {error.strerror or error}. Choose another --out."
        ) from None


def replace_text(path: Path, text: str, scratch: Path) -> None:
    """`scratch` is a folder on the same disk."""
    draft = scratch / f"{path.name}.draft"
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
