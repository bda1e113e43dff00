"""The few candidates that the answers need, kept while the rest go to disk."""

from collections.abc import Callable, Sequence

import numpy as np

from optimizer.core.arrays import Array, Indices
from optimizer.core.design_space import Scores
from optimizer.results.candidates.journal import ScoredRows

MOST_RANKED = 200
_MOST_WAITING = 20_000

PricedQuantity = Callable[[Scores], Array]  # how much of something each candidate buys


class Shortlist:
    """Keeps the best ranked, each front, and whatever would win if one price changed."""

    def __init__(self, fronts: Sequence[str], quantities: Sequence[PricedQuantity]) -> None:
        self.fronts, self._quantities = fronts, quantities
        self._batches: list[ScoredRows] = []
        self._waiting = 0
        self.seen = 0

    def add(self, batch: ScoredRows) -> None:
        """The scores gain `candidate`: each one's number, counting in the order of evaluation."""
        count = len(batch.rows)
        columns = {name: values for name, values in batch.scores.items() if values.ndim == 1}
        self._batches.append(
            ScoredRows(batch.rows, columns | {"candidate": self.seen + np.arange(count)})
        )
        self.seen += count
        self._waiting += count
        if self._waiting > _MOST_WAITING:
            self.kept()

    def kept(self) -> ScoredRows:
        if self._waiting:
            rows, scores = concatenated(self._batches)
            keep = np.unique(
                np.concatenate(
                    [
                        ranked(scores)[:MOST_RANKED],
                        *(front(scores, measure) for measure in self.fronts),
                        *(_lower_hull(scores, quantity(scores)) for quantity in self._quantities),
                    ]
                )
            )
            self._batches = [ScoredRows(rows[keep], {name: v[keep] for name, v in scores.items()})]
            self._waiting = 0
        return self._batches[0]


def concatenated(batches: Sequence[ScoredRows]) -> ScoredRows:
    return ScoredRows(
        np.concatenate([batch.rows for batch in batches]),
        {name: np.concatenate([p.scores[name] for p in batches]) for name in batches[0].scores},
    )


def passing(scores: Scores) -> Indices:
    return np.flatnonzero((scores["violation"] == 0) & np.isfinite(scores["cost"]))


def ranked(scores: Scores) -> Indices:
    """Those that pass, cheapest first, and then the rest, nearest to passing first."""
    return np.lexsort((scores["cost"], scores["violation"]))


def front(scores: Scores, measure: str) -> Indices:
    """The passing candidates that no other beats on both cost and `measure`, cheapest first."""
    places = passing(scores)
    places = places[np.isfinite(scores[measure][places])]
    places = places[np.lexsort((scores[measure][places], scores["cost"][places]))]
    values = scores[measure][places]
    return places[values < np.minimum.accumulate(np.r_[np.inf, values])[:-1]]


def _lower_hull(scores: Scores, quantity: Array) -> Indices:
    """The lower convex hull of cost against quantity: each is the cheapest at some price."""
    places = passing(scores)
    places = places[np.lexsort((scores["cost"][places], quantity[places]))]
    places = places[np.unique(quantity[places], return_index=True)[1]]
    while len(places) > 2:
        slopes = np.diff(scores["cost"][places]) / np.diff(quantity[places])
        convex = np.r_[True, np.diff(slopes) > 0, True]
        if convex.all():
            break
        places = places[convex]
    return places
