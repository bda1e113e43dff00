"""The candidates of a sweep, any stretch of which is worked out without the rest."""

import numpy as np
from numpy.typing import NDArray

from optimizer.core.arrays import Indices
from optimizer.core.design_space import Space

_BLOCK = 8192
_ROUNDS = 4


class Enumeration:
    """Every candidate once: in order, or with a seed, in a random order."""

    def __init__(self, space: Space, seed: int | None) -> None:
        self._counts, self._shuffled = space.counts.tolist(), seed is not None
        rng, width = np.random.default_rng(seed or 0), len(self._counts)
        self._weights = rng.integers(2**64, size=width, dtype=np.uint64) | np.uint64(1)
        self._keys = rng.integers(2**64, size=(_ROUNDS, width), dtype=np.uint64)
        self._options = [rng.permutation(count) for count in self._counts]
        self._first = 0
        self._block: Indices = np.zeros((0, width), dtype=np.intp)

    def __call__(self, start: int, stop: int) -> Indices:
        if not self._first <= start <= stop <= self._first + len(self._block):
            self._first, self._block = start, self._rows(start, max(stop - start, _BLOCK))
        return self._block[start - self._first : stop - self._first]

    def _rows(self, start: int, count: int) -> Indices:
        numbers = np.arange(start, start + count, dtype=np.uint64)
        digits = np.zeros((len(self._counts), count), dtype=np.uint64)
        for place in reversed(range(len(digits))):
            numbers, digits[place] = np.divmod(numbers, np.uint64(self._counts[place]))
        if self._shuffled:
            self._shuffle(digits)
        return digits.T.astype(np.intp)

    def _shuffle(self, digits: NDArray[np.uint64]) -> None:
        """A Feistel network: adding a hash of the other digits to each digit can be undone, so
        distinct candidates stay distinct."""
        total = (digits * self._weights[:, None]).sum(axis=0)
        for keys in self._keys:
            for place, count in enumerate(map(np.uint64, self._counts)):
                others = total - digits[place] * self._weights[place]
                digits[place] = (digits[place] + _mixed(others + keys[place]) % count) % count
                total = others + digits[place] * self._weights[place]
        for place, options in enumerate(self._options):
            digits[place] = options[digits[place]]


def _mixed(values: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """SplitMix64's finaliser."""
    values = (values ^ (values >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ (values >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return values ^ (values >> np.uint64(31))
