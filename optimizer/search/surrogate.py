"""A local model of the scores, fitted to the archive around one candidate.

Each score's logarithm is a sum of one term a block of variables. That holds well for a few sizes
either way, and makes a move of many variables cost only additions to predict.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_solve, cholesky, solve_triangular

from optimizer.core.arrays import Array, Indices, indices
from optimizer.core.design_space import MARGINS, Space, parts_of
from optimizer.search.archive import Archive
from optimizer.search.moves import blocks_of

REACH = 2  # sizes either way
STEP = 0.05  # every limit is scaled so that one size changes it by roughly this
_WIDEST_MARGIN = 0.6  # beyond this a margin says only that it is far off
_MOST_NEIGHBOURS = 900
_NEARBY = indices(itertools.product((-1, 0, 1), repeat=2))


@dataclass(frozen=True)
class Model:
    """An option sets one block. Tables give its change from the centre, in options x columns."""

    centre: Indices
    moves: Indices  # of each variable
    blocks: list[slice]  # of the options; each block's first is to stay
    costs: Array  # a column for each of several plausible fits, in units of a typical step
    limits: Array
    margins: Array  # of the limits at the centre: above 0 fails
    parts: Array  # of the traded score, if there is one
    heights: Array  # of the parts at the centre, relative to the largest
    scale: float  # of parts and heights, to a unit of the score's logarithm


def fit(
    archive: Archive, place: int, fits: int, rng: np.random.Generator, traded: str | None = None
) -> Model | None:
    """None if too little around that place could be evaluated."""
    space, centre = archive.space, archive.rows[place]
    near, weights = _neighbours(archive, centre)
    if len(near) < 3:
        return None
    moves, blocks = _options(space, centre)
    features = _features(space, centre, np.vstack([archive.rows[near], centre + moves]))
    features = features[:, features.any(axis=0)]
    seen, options = features[: len(near)], features[len(near) :]

    margins, parts = _margins(archive, near), _parts(archive, near, traded)
    cost = _log(archive["cost"][near, None])
    outputs = np.hstack([cost, parts, margins])
    outputs, first = outputs - outputs[0], outputs[0]
    design = np.hstack([np.full((len(near), 1), 100.0), seen])
    weighted = design * weights[:, None]
    factor = cholesky(weighted.T @ weighted + np.eye(design.shape[1]), check_finite=False)
    terms = cho_solve(
        (factor, False), weighted.T @ (outputs * weights[:, None]), check_finite=False
    )
    fitted, changes = design @ terms, options @ terms[1:]

    # Fits drawn from the posterior try the options that little is known of.
    noise = np.sqrt(np.sum(((fitted - outputs)[:, 0] * weights) ** 2) / len(near))
    draws = solve_triangular(factor, rng.normal(0, noise, (len(factor), fits)), check_finite=False)
    single = np.abs(moves).sum(axis=1) == 1
    costs = (changes[:, :1] + options @ draws[1:]) / _typical(changes[single, 0])

    split = 1 + parts.shape[1]
    at_centre = _calibrated(fitted[:, split:] + first[split:], margins)
    limits, at_centre = _with_orders(space, centre, moves, changes[:, split:], at_centre)
    rises = np.sort([limits[block].max(axis=0) for block in blocks], axis=0)
    matters = at_centre + rises[-4:].sum(axis=0) > 0
    scale = STEP / 2 / _typical(changes[single, 1:split])
    return Model(
        centre,
        moves,
        blocks,
        costs,
        limits[:, matters],
        at_centre[matters],
        changes[:, 1:split] * scale,
        (parts[0] - parts[0].max(initial=-np.inf)) * scale,
        scale,
    )


def _neighbours(archive: Archive, centre: Indices) -> tuple[Indices, Array]:
    """The nearest places, nearest first, and the weight of each one's error."""
    distance = np.abs(archive.rows - centre).sum(axis=1, dtype=np.int16)
    near = np.argsort(distance, kind="stable")[: min(30 * len(centre), _MOST_NEIGHBOURS)]
    near = near[np.isfinite(archive["cost"][near])]
    if not len(near):
        return near, np.zeros(0)
    width = max(distance[near[min(3 * len(centre), len(near) - 1)]], 1)
    return near, 1 / (0.5 + (distance[near] / width) ** 2)


def _options(space: Space, centre: Indices) -> tuple[Indices, list[slice]]:
    tables = []
    for block in blocks_of(space):
        steps = [
            sorted(range(max(-REACH, -at), min(REACH + 1, count - at)), key=abs)
            for at, count in zip(centre[block].tolist(), space.counts[block], strict=True)
        ]
        chosen = indices(itertools.product(*steps))
        tables.append(np.zeros((len(chosen), len(centre)), dtype=np.int16))
        tables[-1][:, block] = chosen
    ends = np.cumsum([0, *map(len, tables)]).tolist()
    return np.vstack(tables), [slice(*span) for span in itertools.pairwise(ends)]


def _features(space: Space, centre: Indices, rows: Indices) -> Array:
    """All are 0 at the centre. Each is multiplied by how large its term may be beside the noise."""
    steps = rows - centre
    first, second = indices(space.pairs).reshape(-1, 2).T
    # Ranges may be uneven, so the trend follows the values, in units of their mean step.
    spacing = np.array([np.ptp(values) / max(len(values) - 1, 1) or 1 for values in space.values])
    trend = (space.values_of(rows) - space.values_of(centre[None])) / spacing
    return np.hstack(
        [
            30 * trend,
            trend**2,
            1.5 * trend[:, first] * trend[:, second],
            *(1.5 * (side * steps > far) for side in (-1, 1) for far in range(REACH)),
            *((steps[:, first] == a) & (steps[:, second] == b) for a, b in _NEARBY if a or b),
        ]
    )


def _margins(archive: Archive, near: Indices) -> Array:
    """Those that some neighbour fails or that may be about to."""
    if MARGINS not in archive:
        violation = np.nan_to_num(archive["violation"][near, None], nan=_WIDEST_MARGIN)
        return np.where(violation > 0, np.minimum(violation, _WIDEST_MARGIN), -STEP)
    margins = archive[MARGINS][near].astype(np.float32)
    return np.clip(margins[:, margins.max(axis=0) > 0], -_WIDEST_MARGIN, _WIDEST_MARGIN)


def _parts(archive: Archive, near: Indices, traded: str | None) -> Array:
    if traded is None:
        return np.zeros((len(near), 0))
    table = archive[parts_of(traded) if parts_of(traded) in archive else traded]
    parts = _log(table[near].reshape(len(near), -1))
    parts = np.where(np.isfinite(parts), parts, parts[0])
    return parts[:, parts[0] > parts[0].max() - 0.3]


def _calibrated(fitted: Array, margins: Array) -> Array:
    """The margins at the centre, eased where the fit would condemn neighbours that pass.

    A demand that is met by choosing just enough stays at its limit until it fails, and a smooth
    fit runs above that corner.
    """
    passes = margins <= 0
    ascending = np.sort(np.where(passes, fitted, np.inf), axis=0)
    typical = ascending[(0.9 * passes.sum(axis=0)).astype(int), np.arange(fitted.shape[1])]
    eased = fitted[0] - np.where(passes.any(axis=0), np.maximum(typical, 0), 0)
    return np.where(passes[0], np.minimum(eased, 0), np.maximum(eased, margins[0]))


def _with_orders(
    space: Space, centre: Indices, moves: Indices, limits: Array, margins: Array
) -> tuple[Array, Array]:
    """The orders are limits too, and known exactly."""
    smaller, larger = indices(space.orders).reshape(-1, 2).T
    values = space.values_of(centre + moves)
    spacing = np.array(
        [np.diff(values).min(initial=np.ptp(values) or 1) for values in space.values]
    )
    excess = (values[:, smaller] - values[:, larger]) * (2 * STEP / spacing[smaller])
    return np.hstack([limits, excess - excess[0]]), np.r_[margins, excess[0]]


def _log(values: Array) -> Array:
    return np.log(np.maximum(values.astype(float), 1e-30))


def _typical(changes: Array) -> float:
    return max(float(np.abs(changes).sum()) / max(changes.size, 1), 1e-9)
