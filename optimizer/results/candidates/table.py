"""candidates.parquet: a row for each candidate, written and read a batch at a time."""

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.core.errors import InputError
from optimizer.evaluation.scenario import Scenario
from optimizer.results.candidates.journal import ScoredRows
from optimizer.results.candidates.shortlist import concatenated

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
ROW_GROUP = 16_384
_LARGEST_HELD = 16 * 2**20  # bytes of Parquet; a larger file is read only when it is asked for

Verdicts = Mapping[int, tuple[float, str]]  # by candidate: its violation and its governing check


class ScenarioCandidates(NamedTuple):
    scenario: Scenario
    batches: Iterable[ScoredRows]  # can be gone through twice
    verified: Verdicts  # these replace the stored ones


def write(sink: Path | io.BytesIO, scenarios: Sequence[ScenarioCandidates]) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    firsts = (_columns(each, next(iter(each.batches)), 0) for each in scenarios)
    types = {name: values.dtype for first in firsts for name, values in first.items()}
    texts = [name for name, dtype in types.items() if dtype.kind in "OU"]
    schema = pa.schema(
        [(n, pa.string() if n in texts else pa.from_numpy_dtype(t)) for n, t in types.items()],
        metadata={"format": str(FORMAT)},
    )
    repeating = [*texts, *(variable.name for variable in scenarios[0].scenario.variables)]
    with pq.ParquetWriter(sink, schema, use_dictionary=repeating) as writer:
        for each in scenarios:
            start = 0
            for batch in _row_groups(each.batches):
                columns = _columns(each, batch, start)
                none = np.zeros(len(batch.rows))  # of a grade that only another scenario has
                arrays = [_arrow(columns.get(f.name, none), f.type) for f in schema]
                writer.write_table(pa.Table.from_arrays(arrays, schema=schema))
                start += len(batch.rows)


def _arrow(values: NDArray[Any], kind: Any) -> Any:
    """From buffers, because `pyarrow.array` loads pandas, which is a fifth of a check's time."""
    import pyarrow as pa

    parts: list[Any]
    if pa.types.is_string(kind):
        texts = [text.encode() for text in values.tolist()]
        parts = [np.cumsum([0, *map(len, texts)], dtype=np.int32), b"".join(texts)]
    elif pa.types.is_boolean(kind):
        parts = [np.packbits(values, bitorder="little")]
    else:
        assert kind == pa.from_numpy_dtype(values.dtype)
        parts = [np.ascontiguousarray(values)]
    return pa.Array.from_buffers(kind, len(values), [None, *map(pa.py_buffer, parts)])


def _row_groups(batches: Iterable[ScoredRows]) -> Iterator[ScoredRows]:
    group: list[ScoredRows] = []
    count = 0
    for rows, scores in batches:
        group.append(ScoredRows(rows, {name: v for name, v in scores.items() if v.ndim == 1}))
        count += len(rows)
        if count >= ROW_GROUP:
            yield concatenated(group)
            group, count = [], 0
    if group:
        yield concatenated(group)


def _columns(evaluated: ScenarioCandidates, batch: ScoredRows, start: int) -> dict[str, Any]:
    scenario, count = evaluated.scenario, len(batch.rows)
    scores = {name: values.copy() for name, values in batch.scores.items() if values.ndim == 1}
    for number, (violation, governing) in evaluated.verified.items():
        if start <= number < start + count:
            scores["violation"][number - start] = violation
            scores["governing"][number - start] = governing
    return {
        "code": np.full(count, scenario.code.label, dtype=object),
        "concrete": np.full(count, scenario.concrete.name, dtype=object),
        "candidate": start + np.arange(count),
        **{
            variable.name: np.array(variable.options)[chosen]
            for variable, chosen in zip(scenario.variables, batch.rows.T, strict=True)
        },
        "passes": scores["violation"] == 0,
        **scores,
    }


@dataclass(frozen=True)
class Candidates:
    """A stored table. A small one is held in memory, so that it outlives its folder."""

    _source: bytes | Path | Sequence[ScenarioCandidates]
    _stamp: tuple[int, int] = (0, 0)

    @classmethod
    def at(cls, path: Path, *, hold: bool = False) -> "Candidates":
        if hold or path.stat().st_size <= _LARGEST_HELD:
            return cls(path.read_bytes())
        return cls(path.absolute(), _stamp_of(path))

    @classmethod
    def of(cls, scenarios: Sequence[ScenarioCandidates]) -> "Candidates":
        """A few, which become Parquet only if they are asked for."""
        return cls(scenarios)

    def moved_to(self, path: Path) -> "Candidates":
        return Candidates.at(path) if isinstance(self._source, Path) else self

    def open(self) -> io.BufferedIOBase:
        if isinstance(self._source, bytes):
            return io.BytesIO(self._source)
        if not isinstance(self._source, Path):
            write(sink := io.BytesIO(), self._source)
            return io.BytesIO(sink.getvalue())
        if not self._source.is_file() or _stamp_of(self._source) != self._stamp:
            raise InputError(f"{self._source}: was replaced or removed after this result was made.")
        return self._source.open("rb")

    def table(self) -> "pd.DataFrame":
        import pyarrow.parquet as pq

        with self.open() as file:
            return pq.ParquetFile(file).read(use_threads=False).to_pandas(use_threads=False)

    def sample(self, most: int, wanted: Mapping[tuple[str, str], set[int]]) -> "pd.DataFrame":
        """About `most` evenly spaced rows, those that were the cheapest so far, and the `wanted`
        candidates of each code and concrete."""
        import pyarrow as pa
        import pyarrow.parquet as pq

        parts = []
        with self.open() as file:
            stored = pq.ParquetFile(file)
            step = -(-stored.metadata.num_rows // most)
            for scenario, group in _groups(stored):
                numbers = group["candidate"].to_numpy()
                keep = (numbers % step == 0) | np.isin(numbers, list(wanted.get(scenario, ())))
                cost = np.where(group["passes"].to_numpy(), group["cost"].to_numpy(), np.inf)
                keep |= cost < np.minimum.accumulate(np.r_[np.inf, cost[:-1]])
                parts.append(group if keep.all() else group.take(np.flatnonzero(keep)))
        return pa.concat_tables(parts).to_pandas(use_threads=False)

    def batches(self, scenario: Scenario) -> Iterator[ScoredRows]:
        """One scenario's candidates, as they were before they were written."""
        import pyarrow.parquet as pq

        with self.open() as file:
            for owner, group in _groups(pq.ParquetFile(file)):
                if owner != (scenario.code.label, scenario.concrete.name):
                    continue
                scores = {name: group[name].to_numpy() for name in group.column_names}
                rows = np.zeros((group.num_rows, len(scenario.variables)), dtype=np.intp)
                for index, variable in enumerate(scenario.variables):
                    values = scores.pop(variable.name)
                    for option, value in enumerate(variable.options):
                        rows[values == value, index] = option
                for name in ("code", "concrete", "candidate", "passes"):
                    del scores[name]
                yield ScoredRows(rows, scores)


def _groups(stored: Any) -> Iterator[tuple[tuple[str, str], Any]]:
    """Each row group, with the one code and concrete that it holds."""
    for index in range(stored.num_row_groups):
        group = stored.read_row_group(index, use_threads=False)
        yield (group["code"][0].as_py(), group["concrete"][0].as_py()), group


def _stamp_of(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns
