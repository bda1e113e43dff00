"""The result folder: it belongs to one study, and one command at a time writes in it."""

import hashlib
import itertools
import json
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import locket

from optimizer.results.storage.files import as_json, replace_text, writing
from optimizer.results.storage.ledger import OWN, Entry, Ledger, TakenError, fingerprint, unreadable

RESULT = "result.json"
CANDIDATES = "candidates.parquet"
REPORT = "report.html"
PROGRESS = "progress.json"
TRIALS = "optuna.log"
BEST = "best"

_CLAIM_FORMAT = 1


def digest(value: Any) -> str:
    text = json.dumps(value, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


class Folder:
    """A claimed folder. Results are written in `stage`, and then moved into place together."""

    def __init__(self, ledger: Ledger, study: str, files: set[str], names: Sequence[str]) -> None:
        self.path, self._ledger, self._study, self._files = ledger.root, ledger, study, files
        self._polled = PROGRESS in names
        self.stage = self.path / OWN / "stage"

    def journals(self, settings: Any) -> Path:
        """Where a command with these settings stores its batches until it has finished."""
        return self.path / OWN / "batches" / digest(settings)

    def publish(self, texts: dict[str, str]) -> None:
        """Replaces earlier results, and all that was made from them, with `texts` and whatever
        else has been staged."""
        with writing(self.path):
            for name, text in texts.items():
                (self.stage / name).parent.mkdir(exist_ok=True)
                (self.stage / name).write_text(text, encoding="utf-8")
            new = {*texts, *(name for name in (CANDIDATES, TRIALS) if (self.stage / name).exists())}
            for name in new:
                with (self.stage / name).open("rb+") as file:
                    os.fsync(file.fileno())
            old = _superseded(self._ledger)
            self._ledger.require_untouched({*old, *new})
            self.own(*new)
            # result.json goes first and comes last, so it is never found with another run's files.
            self._ledger.replace(
                sorted(old, key=lambda name: name != RESULT),
                {
                    name: Entry("result", [fingerprint(self.stage / name)])
                    for name in sorted(new, key=lambda name: name == RESULT)
                },
                self.stage,
            )
            if PROGRESS in self._files and not self._polled:
                (self.path / PROGRESS).unlink(missing_ok=True)
            self._files = new | ({PROGRESS} if self._polled else set())
            self.own()

    def own(self, *names: str) -> None:
        self._files |= set(names)
        claim = {"format": _CLAIM_FORMAT, "study": self._study, "files": sorted(self._files)}
        replace_text(self.path / OWN / "claim.json", as_json(claim), self.stage)

    def _release(self) -> None:
        """A folder in which nothing was stored is free for any study."""
        shutil.rmtree(self.stage, ignore_errors=True)
        stored = (self.path / OWN).glob("batches/*/*")
        results = (self.path / name for name in self._files - {PROGRESS})
        if not any(path.exists() for path in itertools.chain(results, stored)):
            for name in {f"{OWN}/claim.json", *self._files}:
                (self.path / name).unlink(missing_ok=True)


@contextmanager
def claimed(out: Path, document: dict[str, Any], names: Sequence[str]) -> Iterator[Folder]:
    """Holds `out` for a study that may write `names`. Raises `TakenError` before it changes a thing."""
    study = digest(document)
    with writing(out):
        if not (out / OWN).exists():
            _available(out, study, names)
        (out / OWN).mkdir(parents=True, exist_ok=True)
    with locked(out):
        with writing(out):
            ledger, files = _available(out, study, names)
            folder = Folder(ledger, study, files, names)
        try:
            with writing(out):
                shutil.rmtree(folder.stage, ignore_errors=True)
                folder.stage.mkdir()
                ledger.save()
                folder.own()
            yield folder
        finally:
            with suppress(OSError):
                folder._release()


@contextmanager
def locked(out: Path, timeout: float = 0) -> Iterator[None]:
    lock = locket.lock_file(out / OWN / "lock", timeout=timeout)  # let go when the process dies
    try:
        with writing(out):
            lock.acquire()
    except locket.LockError:
        raise TakenError(
            f"{out}: is in use by another rcopt. Wait for it, or choose another --out."
        ) from None
    try:
        yield
    finally:
        lock.release()


def ledger_of(out: Path) -> Ledger:
    if ledger := Ledger.read(out):
        return ledger
    owner, files = _claim(out)
    if owner is None and not (out / RESULT).is_file():
        return Ledger(out, {})
    from optimizer.results.storage import ledger_recovery  # slow to load, and rarely needed

    return ledger_recovery.ledger_of(out, RESULT, files - {PROGRESS} if owner else {REPORT})


def default_folder(first: Path, document: dict[str, Any]) -> Path:
    """Among `first`, `first-2` and so on, the study's own folder, unless the user has edited a file
    in it; or else the first empty one."""
    study, numbered = digest(document), (Path(f"{first}-{n}") for n in itertools.count(2))
    with writing(first):
        for path in (first, *sorted(first.parent.glob(f"{first.name}-[0-9]*"))):
            with suppress(TakenError):
                if _claim(path)[0] == study:
                    _available(path, study, ())
                    return path
        return next(path for path in itertools.chain([first], numbered) if _is_free(path))


def _is_free(path: Path) -> bool:
    if not path.is_dir():
        return not path.exists()
    return {p.name for p in path.iterdir()} <= {OWN} and not (path / OWN / "claim.json").exists()


def _available(out: Path, study: str, names: Sequence[str]) -> tuple[Ledger, set[str]]:
    """The folder's ledger and its claimed files, if new results may take their place."""
    owner, files = _claim(out)
    if owner not in (None, study):
        raise TakenError(
            f"{out}: holds the results of another study, or of this one before it was edited, and "
            "was left alone. Choose another --out, or delete that folder."
        )
    ledger = ledger_of(out)
    ledger.require_untouched({*names, *_superseded(ledger)} - (files & {PROGRESS}))
    return ledger, files


def _superseded(ledger: Ledger) -> list[str]:
    """What goes with the old results. A pick that has been edited is the user's own study."""
    return [
        name
        for name, entry in ledger.entries.items()
        if entry.maker != "pick" or not ledger.is_edited(name)
    ]


def _claim(out: Path) -> tuple[str | None, set[str]]:
    """Whose folder it is, and which files in it are that study's results."""
    path = out / OWN / "claim.json"
    if not path.is_file():
        return None, set()
    with suppress(ValueError, KeyError, TypeError):
        claim = json.loads(path.read_text(encoding="utf-8"))
        if claim["format"] == _CLAIM_FORMAT:
            return claim["study"], {name for name in claim["files"] if _is_a_result(name)}
    raise unreadable(out)


def _is_a_result(name: str) -> bool:
    path = Path(name)
    in_best = path.parent == Path(BEST) and path.suffix == ".toml"
    return in_best or name in (RESULT, CANDIDATES, REPORT, PROGRESS, TRIALS)
