"""One scenario's evaluated batches, in order, in a file that only grows.

A frame is a length, a CRC-32, and a structured array in NumPy's .npy format. Whatever follows the
last whole frame, as a killed process or a full disk leaves it, is ignored.
"""

import io
import os
import struct
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Indices
from optimizer.core.design_space import Scores
from optimizer.results.storage.files import writing

_MAGIC = b"rcopt batches 1\n"
_HEAD = struct.Struct("<QI")
_ROWS = "rows"


class ScoredRows(NamedTuple):
    """Some candidates, and their scores."""

    rows: Indices
    scores: Scores


class Journal:
    def __init__(self, path: Path, out: Path) -> None:
        """`out` is the folder to name in an error."""
        self._path, self._out = path, out
        self._end = 0  # of the frames that this run has replayed or written
        self._replaying = True

    def replay(self, expected: Callable[[int], Indices]) -> ScoredRows | None:
        """The next stored batch, if its rows are the `expected` ones for its length."""
        if self._replaying and (found := next(self._frames(self._end), None)):
            batch, end = found
            if np.array_equal(batch.rows, expected(len(batch.rows))):
                self._end = end
                return batch
        self._replaying = False
        return None

    def append(self, batch: ScoredRows) -> None:
        body = _encoded(batch)
        frame = _MAGIC * (not self._end) + _HEAD.pack(len(body), zlib.crc32(body)) + body
        with writing(self._out):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("ab") as file:
                if file.seek(0, os.SEEK_END) != self._end:
                    file.truncate(self._end)
                file.write(frame)
        self._end += len(frame)

    def __iter__(self) -> Iterator[ScoredRows]:
        """What this run has replayed or written."""
        return (batch for batch, end in self._frames(0) if end <= self._end)

    def _frames(self, start: int) -> Iterator[tuple[ScoredRows, int]]:
        if not self._path.is_file():
            return
        with self._path.open("rb") as file:
            size = self._path.stat().st_size
            if file.read(len(_MAGIC)) != _MAGIC:
                return
            file.seek(max(start, len(_MAGIC)))
            while len(head := file.read(_HEAD.size)) == _HEAD.size:
                length, checksum = _HEAD.unpack(head)
                if not 0 < length <= size or zlib.crc32(body := file.read(length)) != checksum:
                    return
                yield _decoded(body), file.tell()


def _encoded(batch: ScoredRows) -> bytes:
    columns = {_ROWS: batch.rows.astype(np.int16)} | {
        name: values.astype("S") if values.dtype.kind in "OU" else values
        for name, values in batch.scores.items()
    }
    # Fields go by number, since users' names may hold any character.
    table = np.empty(
        len(batch.rows), [(f"f{n}", v.dtype, v.shape[1:]) for n, v in enumerate(columns.values())]
    )
    for n, values in enumerate(columns.values()):
        table[f"f{n}"] = values
    body = io.BytesIO()
    np.save(body, np.frombuffer("\0".join(columns).encode(), np.uint8))
    np.save(body, table)
    return body.getvalue()


def _decoded(body: bytes) -> ScoredRows:
    file = io.BytesIO(body)
    names, table = (
        np.load(file).tobytes().decode().split("\0"),
        np.load(file, max_header_size=2**24),
    )
    columns = {name: table[f"f{n}"].copy() for n, name in enumerate(names)}
    scores = {
        name: values.astype("U").astype(object) if values.dtype.kind == "S" else values
        for name, values in columns.items()
    }
    return ScoredRows(scores.pop(_ROWS).astype(np.intp), scores)
