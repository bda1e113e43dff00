"""What evaluates a stream of candidates, a task at a time; and the pool that is this process."""

import time
from collections.abc import Callable, Iterator
from typing import Any, Protocol, TypeVar

import numpy as np

from optimizer.core.arrays import Indices
from optimizer.core.design_space import Scores

Score = Callable[[Indices], Scores]
Rows = Callable[[int, int], Indices]  # the candidates from one place in a stream up to another
T = TypeVar("T")

TASK_SECONDS = 0.5  # long enough to hide a task's overhead, and short enough to lose
_LONGEST_SECONDS = 4.0
_OVERHEADS = 5  # a task lasts this many times the quickest one, which bounds a batch's fixed cost
_FIRST_TASK = 64
_LARGEST_TASK = 8192
_LANES = 8  # a task that is a multiple of this leaves no SIMD lane idle


class Channel(Protocol):
    """One scenario's way to the workers."""

    def scored(self, rows_at: Rows, start: int, stop: int) -> Iterator[tuple[Indices, Scores]]:
        """In the stream's order."""

    def call(self, function: Callable[[Any], T]) -> T:
        """Gives `function` the scenario's `Score`, where that has its model built."""


class Pool(Protocol):
    side_by_side: int  # how many scenarios keep it busy

    def open(self, score: Score, rank: int, equals: int = 1) -> Channel:
        """For one scenario, and one thread. Tasks of a lower rank go first. `equals` counts the
        scenarios if each is one stream of the same length, as in a sweep."""

    def stop(self) -> None:
        """Makes every channel raise `StoppedError`."""


class StoppedError(Exception):
    """Another scenario failed, or the user interrupted."""


class Pace:
    """Sizes tasks by how long the last one took. No score depends on the size of its task."""

    def __init__(self) -> None:
        self._fitting, self._quickest = float(_FIRST_TASK), np.inf

    def note(self, count: int, seconds: float) -> None:
        self._quickest = min(self._quickest, seconds)
        aim = min(max(_OVERHEADS * self._quickest, TASK_SECONDS), _LONGEST_SECONDS)
        if count >= self._fitting / 2 or seconds > aim:  # a small task is mostly overhead
            fitting = count * aim / max(seconds, 1e-6)
            self._fitting = min(max(fitting, self._fitting / 2, _LANES), _LARGEST_TASK)

    def size(self, count: int, workers: int) -> int:
        """Of equal tasks, as many for each worker."""
        tasks = -(-count // (workers * int(self._fitting))) * workers
        return -(-count // (tasks * _LANES)) * _LANES


class ThisProcess:
    side_by_side = 1

    def open(self, score: Score, rank: int, equals: int = 1) -> Channel:
        return _DirectChannel(score)

    def stop(self) -> None:
        """It runs in the caller's thread, so it has stopped already."""


class _DirectChannel:
    def __init__(self, score: Score) -> None:
        self._score, self._pace = score, Pace()

    def scored(self, rows_at: Rows, start: int, stop: int) -> Iterator[tuple[Indices, Scores]]:
        while start < stop:
            rows = rows_at(start, min(start + self._pace.size(stop - start, 1), stop))
            scores, seconds = timed(rows, self._score)
            self._pace.note(len(rows), seconds)
            start += len(rows)
            yield rows, scores

    def call(self, function: Callable[[Any], T]) -> T:
        return function(self._score)


def timed(rows: Indices, score: Score) -> tuple[Scores, float]:
    began = time.perf_counter()
    return score(rows.astype(np.intp)), time.perf_counter() - began
