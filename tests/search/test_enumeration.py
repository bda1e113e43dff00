import itertools

import numpy as np
import pytest

from optimizer.core.design_space import Space
from optimizer.search.enumeration import Enumeration


def space(*counts):
    names = [str(n) for n in range(len(counts))]
    return Space(names, [np.arange(float(count)) for count in counts], names, [])


@pytest.mark.parametrize("counts", [(), (7,), (2, 2), (5, 3, 4), (30, 20, 17)])
def test_every_candidate_comes_once(counts):
    every = [list(row) for row in itertools.product(*map(range, counts))]
    assert Enumeration(space(*counts), None)(0, len(every)).tolist() == every
    assert sorted(Enumeration(space(*counts), 3)(0, len(every)).tolist()) == every


def test_a_sample_of_a_vast_space_is_even_and_repeatable():
    vast = space(*[17] * 30)
    rows = Enumeration(vast, 0)(0, 17_000)
    for column in rows.T:  # five standard deviations
        assert np.abs(np.bincount(column) - 1000).max() < 155
    assert np.abs(np.corrcoef(np.hstack([rows[1:], rows[:-1]]).T) - np.eye(60)).max() < 0.04
    assert np.array_equal(Enumeration(vast, 0)(9000, 9010), rows[9000:9010])
    assert not np.array_equal(Enumeration(vast, 1)(0, 10), rows[:10])
