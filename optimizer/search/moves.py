"""Ways to get from a candidate to others that need no model."""

import numpy as np

from optimizer.core.arrays import Indices
from optimizer.core.design_space import Space


def blocks_of(space: Space) -> list[list[int]]:
    """The variables that change together: each pair, and each of the rest alone."""
    paired = {variable for pair in space.pairs for variable in pair}
    alone = [[variable] for variable in range(len(space.names)) if variable not in paired]
    return [*map(list, space.pairs), *alone]


def single_steps(space: Space, row: Indices) -> Indices:
    """One variable one size down or up."""
    single = np.eye(len(row), dtype=int)
    rows = np.vstack([row - single, row + single])
    return rows[space.allows(rows)]


def survey(space: Space, count: int, rng: np.random.Generator) -> Indices:
    """The largest candidate, and others whose variables of one kind stand at about one height."""
    kinds = np.unique(space.kinds, return_inverse=True)[1]
    heights = rng.random((count, kinds.max() + 1))[:, kinds] ** 0.7  # large sizes pass more often
    heights += rng.normal(0, 0.1, heights.shape)
    heights[0] = 1.0
    return _in_order(space, (heights * space.counts).astype(int), rng)


def cloud(space: Space, row: Indices, count: int, rng: np.random.Generator) -> Indices:
    """Random neighbours, which differ in a few variables."""
    shape = (count, len(row))
    changed = rng.random(shape) < max(0.2, 1.5 / len(row))
    return _in_order(space, row + changed * rng.choice([-2, -1, -1, 1, 1, 2], shape), rng)


def blend(space: Space, first: Indices, second: Indices, rng: np.random.Generator) -> Indices:
    """Blocks from either parent, with a few of them, or all of one kind, thrown well aside."""
    row, kinds = first.astype(int), np.array(space.kinds)
    blocks = blocks_of(space)
    for block in blocks:
        if rng.random() < 0.5:
            row[block] = second[block]
    if rng.random() < 0.5:
        row[kinds == rng.choice(kinds)] += rng.choice([-3, -2, 2, 3])
    else:
        for index in rng.choice(len(blocks), 1 + len(blocks) // 4):
            row[blocks[index]] += rng.integers(-4, 5, len(blocks[index]))
    return _in_order(space, row[None], rng)[0]


def _in_order(space: Space, rows: Indices, rng: np.random.Generator) -> Indices:
    raised = space.repaired(rows, upwards=True)
    mixed = np.where(rng.random((len(rows), 1)) < 0.5, raised, np.clip(rows, 0, space.counts - 1))
    return space.repaired(mixed, upwards=False)
