"""A spectrum that the study gives as a table, as site studies do."""

from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, Field

from optimizer.core.arrays import Array, Values

Ordinate = Annotated[float, Field(gt=0, le=4)]  # in g
Period = Annotated[float, Field(gt=0, le=20)]


def _is_a_spectrum(pairs: list[list[float]]) -> list[list[float]]:
    if any(later[0] <= earlier[0] for earlier, later in pairwise(pairs)):
        raise ValueError("the periods must rise. List each [period, ordinate] pair once, in order.")
    if not all(0 < ordinate <= 4 for _, ordinate in pairs):
        raise ValueError("ordinates are in g, above 0 and up to 4. Divide m/s² by 9.81.")
    return pairs


Pairs = Annotated[
    list[Annotated[list[Annotated[float, Field(ge=0)]], Field(min_length=2, max_length=2)]],
    Field(min_length=1, max_length=5000),
    AfterValidator(_is_a_spectrum),
]


class Tabulated:
    """Linear between the pairs, and flat beyond them."""

    def __init__(self, pairs: list[list[float]]) -> None:
        self._periods, self._ordinates = np.transpose(pairs)

    def ordinate(self, period: Values) -> Array:
        return np.asarray(np.interp(period, self._periods, self._ordinates))

    def falling_ordinate(self, period: Values) -> Array:
        """The largest at this period or a longer one."""
        later = np.maximum.accumulate(self._ordinates[::-1])[::-1]
        following = np.minimum(np.searchsorted(self._periods, period), len(later) - 1)
        return np.maximum(self.ordinate(period), later[following])
