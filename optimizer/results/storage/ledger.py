"""Which files rcopt wrote in a folder, and with what content, so that it replaces no others."""

import hashlib
import itertools
import json
import logging
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Literal, NamedTuple

from optimizer.core.errors import InputError
from optimizer.results.storage.files import as_json, replace_text

OWN = ".rcopt"
FORMAT = 1

Maker = Literal["result", "report", "export", "pick"]


class TakenError(InputError):
    """The folder is another study's, or in use, or a file in the way is the user's."""


class Entry(NamedTuple):
    maker: Maker
    digests: list[str]  # two while it is being replaced; none if its content was not recorded
    result: str = ""  # the digest of the result.json that it was made from


def fingerprint(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def unreadable(root: Path) -> TakenError:
    return TakenError(
        f"{root}: was written by a later version of rcopt, or is damaged, and was left alone. "
        "Choose another --out."
    )


class Ledger:
    """Names are relative to `root`, with forward slashes."""

    def __init__(self, root: Path, entries: dict[str, Entry]) -> None:
        self.root, self.entries = root, entries

    @classmethod
    def read(cls, root: Path) -> "Ledger | None":
        if not (path := root / OWN / "ledger.json").is_file():
            return None
        with suppress(ValueError, KeyError, TypeError, AttributeError):
            stored = json.loads(path.read_text(encoding="utf-8"))
            if stored["format"] == FORMAT and all(map(_is_within, stored["files"])):
                return cls(root, {name: Entry(**entry) for name, entry in stored["files"].items()})
        raise unreadable(root)

    def save(self) -> None:
        files = {name: entry._asdict() for name, entry in sorted(self.entries.items())}
        own = self.root / OWN
        replace_text(own / "ledger.json", as_json({"format": FORMAT, "files": files}), own)

    def is_edited(self, name: str) -> bool:
        path, digests = self.root / name, self.entries[name].digests
        return path.is_dir() or (
            path.is_file() and bool(digests) and fingerprint(path) not in digests
        )

    def require_untouched(self, names: Iterable[str]) -> None:
        """Raises unless each of these files may be replaced or removed."""
        for name in sorted(names):
            if name not in self.entries and (self.root / name).exists():
                raise TakenError(
                    f"{self.root}: already has a {name} that this study did not write, and was left "
                    "alone. Choose another --out, or move that file."
                )
            if name in self.entries and self.is_edited(name):
                raise TakenError(
                    f"{self.root}: {name} was edited after rcopt wrote it, so the folder was left "
                    "alone. Rename or move that file, or choose another --out."
                )

    def replace(self, old: Collection[str], new: dict[str, Entry], stage: Path) -> None:
        """Removes `old`, and then moves `new` in from `stage`, each in the order given."""
        self.require_untouched({*old, *new})
        self._set_aside(
            name
            for name in dict.fromkeys([*old, *new])
            if (path := self.root / name).is_file()
            and not self.entries[name].digests
            and not (name in new and fingerprint(path) in new[name].digests)
        )
        # If the command is killed here, both the old and the new content are recorded as rcopt's.
        for name, entry in new.items():
            before = self.entries[name].digests if name in self.entries else []
            self.entries[name] = entry._replace(digests=[*before, *entry.digests])
        self.save()
        for name in old:
            (self.root / name).unlink(missing_ok=True)
        for name in new:
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (stage / name).replace(self.root / name)
        self.entries = {name: e for name, e in self.entries.items() if name not in old} | new
        self.save()
        for folder in {PurePosixPath(name).parent for name in old} - {PurePosixPath()}:
            with suppress(OSError):
                (self.root / folder).rmdir()

    def _set_aside(self, names: Iterable[str]) -> None:
        """Files whose content was not recorded may have been edited, so they are kept."""
        if not (kept := list(names)):
            return
        places = (self.root / OWN / f"superseded-{n}" for n in itertools.count(1))
        place = next(place for place in places if not place.exists())
        for name in kept:
            (place / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).replace(place / name)
        logging.getLogger(__name__).warning(
            "An earlier version wrote %s. In case you have edited them, they are kept in %s.",
            ", ".join(dict.fromkeys(name.split("/")[0] for name in kept)),
            place,
        )


def _is_within(name: str) -> bool:
    path = PureWindowsPath(name)  # which knows both kinds of slash
    return not path.anchor and ".." not in path.parts
