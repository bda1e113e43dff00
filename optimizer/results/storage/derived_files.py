"""Writes what is made from a stored result: reports, charts, exports and picks."""

import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from optimizer.results.storage import folder
from optimizer.results.storage.files import writing
from optimizer.results.storage.ledger import OWN, Entry, Maker, TakenError, fingerprint

LOCK_TIMEOUT = 10  # s, while another command writes in the same folder

Write = Callable[[Path], Iterable[Path]]  # makes files in a folder, and yields them


def is_inside(out: Path, source: Path) -> bool:
    return out.resolve().is_relative_to(source.resolve())


def write_derived_files(source: Path, out: Path, maker: Maker, write: Write) -> list[Path]:
    """The files replace those that the same command wrote before, unless the user has edited one.

    Inside the result's folder they are recorded with it, so that they go when it is replaced.
    """
    inside = is_inside(out, source)
    root = source if inside else out
    within = out.resolve().relative_to(root.resolve())
    with writing(out):
        result = fingerprint(source / folder.RESULT)
        (root / OWN).mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=root / OWN) as scratch:
            (draft := Path(scratch) / within).mkdir(parents=True, exist_ok=True)
            made = [path.relative_to(draft) for path in write(draft)]
            new = {
                (within / path).as_posix(): Entry(maker, [fingerprint(draft / path)], result)
                for path in made
            }
            with folder.locked(root, LOCK_TIMEOUT):
                if (root / folder.RESULT).is_file() and fingerprint(root / folder.RESULT) != result:
                    raise TakenError(
                        f"{root}: holds other results than those that were read, and was left "
                        "alone. Choose another --out."
                    )
                ledger = folder.ledger_of(root)
                for name, entry in new.items():  # nothing is lost in replacing its equal
                    if (root / name).is_file() and [fingerprint(root / name)] == entry.digests:
                        ledger.entries[name] = entry
                stale = [
                    name
                    for name, entry in ledger.entries.items()
                    if entry.maker == maker != "pick" and entry.result != result
                ]
                ledger.replace(stale, new, Path(scratch))
    return [out / path for path in made]
