"""How a budget is spent: a survey, walks towards the cheapest, the fronts, and a last descent."""

import itertools
from collections.abc import Generator, Iterator, Sequence

import numpy as np

from optimizer.core.arrays import Array, Indices, indices
from optimizer.search import moves
from optimizer.search.annealing import anneal
from optimizer.search.archive import Archive
from optimizer.search.surrogate import fit

FRONT_SHARE = 0.4  # of the budget
PATIENCE = 3  # steps without a gain, after which a walk ends
PARENTS = 4
MOST_IDLE_ROUNDS = 10  # without a new candidate
MOST_TRIALS_A_FRONT = 30
_GOLDEN = (5**0.5 - 1) / 2

# Yields where it stands and the rows that it wants evaluated, and is sent their places.
Walk = Generator[tuple[int, Indices], Indices, None]


class Strategy:
    def __init__(self, archive: Archive, front: Sequence[str], rng: np.random.Generator) -> None:
        self._archive, self._space, self._front, self._rng = archive, archive.space, front, rng
        budget, variables = archive.budget, len(archive.space.names)
        self._width = int(np.clip(budget // 1500, 1, 4))  # steps that share a batch
        self._count = int(np.clip(budget // (50 * self._width), min(variables + 2, 16), 400))
        self._spare = min(6 * variables, budget // 5)  # for the last descent
        self._ends: list[int] = []
        self.restarts: list[int] = []  # the ends of the walks that began from the survey

    def findings(self) -> Iterator[Indices]:
        """Searches, and at each stage yields the places of what it arrived at."""
        archive = self._archive
        if archive.budget == self._space.size:
            archive.visit(self._space.rows_at(np.arange(archive.budget)))
        else:
            count = int(np.clip(archive.budget // 12, 1, 12 * len(self._space.names)))
            starts = archive.ranked(archive.visit(moves.survey(self._space, count, self._rng)))
            yield starts[:1]
            kept = int(FRONT_SHARE * archive.budget) if self._front else 0
            yield from self._walks(starts[:6].tolist(), self._spare + kept)
            self._descend()
            self._widen_fronts()
            yield from self._walks([], self._spare)  # with whatever the fronts did not need
            self._descend()
        for name in self._front:
            front = archive.front(name)
            yield front[:: 1 + len(front) // MOST_TRIALS_A_FRONT]
        yield indices([archive.best()])

    def _walks(self, starts: list[int], reserve: int) -> Iterator[Indices]:
        """Several at a time; first from the starts, and then from blends of the best ends."""
        archive = self._archive
        wanted: dict[Walk, tuple[int, Indices]] = {}
        independent: set[Walk] = set()
        for _ in self._rounds(reserve):
            while len(wanted) < self._width:
                walk = self._walk(archive.rows[starts[0]] if starts else self._blend())
                if starts:
                    independent.add(walk)
                    del starts[0]
                wanted[walk] = next(walk)
            batches = [rows for _, rows in wanted.values()]
            places = archive.visit(np.vstack(batches), reserve)
            cuts = np.cumsum([len(rows) for rows in batches])[:-1]
            for walk, own in zip(list(wanted), np.split(places, cuts), strict=True):
                here = wanted[walk][0]
                try:
                    wanted[walk] = walk.send(own)
                except StopIteration:
                    del wanted[walk]
                    yield self._ended([here], walk in independent)
        for walk, (here, _) in wanted.items():
            yield self._ended([here], walk in independent)

    def _ended(self, places: list[int], independent: bool) -> Indices:
        places = [place for place in places if place >= 0]
        self._ends += places
        self.restarts += places * independent
        return indices(places)

    def _walk(self, start: Indices) -> Walk:
        archive, space = self._archive, self._space
        around = moves.cloud(space, start, min(self._count, 2 * len(start)), self._rng)
        places = yield -1, np.vstack([start, around])
        here, failures = int(places[0]), 0
        while here >= 0 and failures < PATIENCE:
            places = yield here, self._proposals(here)
            best = int(archive.ranked(np.r_[places, here])[0])
            here, failures = best, failures + 1 if best == here else 0
            if failures and here in self._ends:
                return

    def _blend(self) -> Indices:
        archive, rng = self._archive, self._rng
        parents = archive.ranked(indices([*self._ends, archive.best()]))[:PARENTS]
        return moves.blend(
            self._space, archive.rows[parents[0]], archive.rows[rng.choice(parents)], rng
        )

    def _widen_fronts(self) -> None:
        """Each step seeks the cheapest candidates under caps, and the caps cover a front evenly."""
        archive, turns = self._archive, itertools.count()
        for _ in self._rounds(self._spare):
            fronts = [(name, own) for name in self._front if len(own := archive.front(name))]
            if not fronts:
                return
            batches = []
            for turn in itertools.islice(turns, self._width):
                name, front = fronts[turn % len(fronts)]
                values = np.log(np.maximum(archive[name][front].astype(float), 1e-30))
                span = max(values[0] - values[-1], 0.01)
                cap = values[0] - span * (1.15 * (turn // len(fronts) * _GOLDEN % 1) - 0.05)
                at = int(np.abs(values - cap).argmin())
                caps = cap - values[at] + self._rng.normal(0, span / 12, self._chains)
                batches.append(self._proposals(int(front[at]), name, caps))
            archive.visit(np.vstack(batches), self._spare)

    def _descend(self) -> None:
        """Until no single step improves on the best."""
        archive = self._archive
        while archive.left:
            before = len(archive)
            archive.visit(moves.single_steps(self._space, archive.rows[archive.best()]))
            if len(archive) == before:
                return

    def _rounds(self, reserve: int) -> Iterator[None]:
        """Until only `reserve` is left of the budget, or nothing new turns up."""
        archive, idle = self._archive, 0
        while archive.left > reserve and idle < MOST_IDLE_ROUNDS:
            before = len(archive)
            yield
            idle = idle + 1 if len(archive) == before else 0

    @property
    def _chains(self) -> int:
        return int(np.clip(self._count // 3, 8, 48))

    def _proposals(
        self, here: int, traded: str | None = None, caps: Array | None = None
    ) -> Indices:
        """What the model likes best around a place, and some at random for it to learn from."""
        archive, space, rng = self._archive, self._space, self._rng
        model = fit(archive, here, self._chains, rng, traded)
        if model is None:
            return moves.cloud(space, archive.rows[here], self._count, rng)
        caps = np.zeros(self._chains) if caps is None else caps
        liked = anneal(model, caps, 8 + 2 * self._count // self._chains, rng)
        rows = np.vstack([*liked])
        rows = _distinct(rows[space.allows(rows)])
        new = archive.unseen(rows)
        kept = np.cumsum(new) <= self._count - 1 - self._count // 8
        missing = self._count - int(new[kept].sum())
        cloud = _distinct(moves.cloud(space, archive.rows[here], 4 * missing, rng))
        return np.vstack([rows[kept], cloud[archive.unseen(cloud)][:missing]])


def _distinct(rows: Indices) -> Indices:
    """In their first order."""
    return rows[indices({row.tobytes(): index for index, row in enumerate(rows)}.values())]
