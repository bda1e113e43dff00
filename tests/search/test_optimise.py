"""The search, on a toy whose optimum and front are known by enumeration."""

import json
from concurrent.futures import ThreadPoolExecutor
from wsgiref.util import setup_testing_defaults

import numpy as np
import optuna
import pytest
from optuna.storages.journal import JournalFileBackend, JournalStorage

from optimizer.core.design_space import MARGINS, Order, Space
from optimizer.core.errors import InputError
from optimizer.search.optuna_study import SAMPLERS, default_budget, optimise

SIZES = np.linspace(0.3, 0.9, 7)


def column(storeys=3):
    """A stack of rectangles, none wider than the one below."""
    names = [f"{side}{n}" for n in range(storeys) for side in "bh"]
    return Space(
        names,
        [SIZES] * len(names),
        [name[0] for name in names],
        [Order(n + 2, n) for n in range(len(names) - 2)],
        [(n, n + 1) for n in range(0, len(names), 2)],
    )


class Toy:
    def __init__(self, space, limit=1.0, guided=True):
        self.space, self.limit, self.guided, self.calls = space, limit, guided, []

    def __call__(self, rows):
        self.calls.append(rows.copy())
        sizes = SIZES[rows]
        b, h = sizes[:, ::2], sizes[:, 1::2]
        load = np.linspace(1, 0.3, b.shape[1])
        sway = (0.03 * load / (b * h**3)).mean(axis=1)
        ratios = np.c_[0.2 * load / (b * h), h / b / 2, sway / 0.3] / self.limit
        ratios = np.c_[ratios, sizes[:, 2:] / sizes[:, :-2]]
        cost = (b * h + 0.1 * b + 0.13 * h + 0.004 * np.sin(90 * b * h)).sum(axis=1)
        scores = {"cost": cost, "violation": np.maximum(ratios - 1, 0).sum(axis=1), "drift": sway}
        return scores | ({MARGINS: np.log(ratios)} if self.guided else {})

    def everything(self):
        return self(self.space.rows_at(np.arange(self.space.size)))


def run(toy, budget, seed=0, **options):
    return optimise(toy.space, toy, **{"name": "toy"} | options, budget=budget, seed=seed)


def stored(path, name):
    return optuna.load_study(study_name=name, storage=JournalStorage(JournalFileBackend(str(path))))


def winner(archive, name="cost"):
    return archive.scores()[name][archive.ranked()[0]]


def least(scores, name="cost", cap=np.inf):
    return scores[name][(scores["violation"] == 0) & (scores["drift"] <= cap)].min()


@pytest.fixture(scope="module")
def truth():
    return Toy(column()).everything()


@pytest.mark.parametrize("seed", range(3))
def test_the_optimum_of_117649_is_found_in_600(truth, seed):
    assert winner(run(Toy(column()), 600, seed)) == least(truth)


def test_a_score_without_margins_is_searched_too(truth):
    assert winner(run(Toy(column(), guided=False), 1500, front=())) <= 1.01 * least(truth)


def test_the_front_is_searched_for(truth):
    caps = np.geomspace(least(truth, "drift") * 1.01, 0.25, 8)
    found = run(Toy(column()), 1200).scores()
    assert all(least(found, cap=cap) <= 1.01 * least(truth, cap=cap) for cap in caps)


@pytest.mark.parametrize("budget", [600, 1500])
def test_no_single_step_improves_the_winner(budget):
    toy = Toy(column(8))
    archive = run(toy, budget)
    steps = archive.rows[archive.ranked()[0]] + np.vstack([np.eye(16), -np.eye(16)]).astype(int)
    assert winner(archive, "violation") == 0
    assert winner(archive) <= least(toy(np.clip(steps, 0, 6)))


@pytest.mark.parametrize("sampler", SAMPLERS)
@pytest.mark.parametrize("budget", [1, 2, 3, 7, 60])
def test_a_budget_is_kept_and_nothing_is_evaluated_twice(sampler, budget):
    toy = Toy(column())
    archive = run(toy, budget, sampler=sampler)
    asked = np.vstack(toy.calls)
    assert np.array_equal(asked, archive.rows)
    assert 0.8 * budget <= len(asked) == len(np.unique(asked, axis=0)) <= budget
    assert 0.1 < archive.resolution <= 1
    assert set(archive.scores()) == {"cost", "violation", "drift"}


@pytest.mark.parametrize("sampler", SAMPLERS)
def test_a_space_without_variables_has_one_candidate(sampler, tmp_path):
    scores = {"cost": np.ones(1), "violation": np.zeros(1), "drift": np.ones(1)}
    options = {"name": "x", "budget": 9, "seed": 0, "storage": tmp_path / "optuna.log"}
    archive = optimise(Space([], [], [], []), lambda rows: scores, sampler=sampler, **options)
    assert (archive.rows.shape, archive.resolution) == ((1, 0), 0)


def test_a_small_space_is_enumerated():
    toy = Toy(column(2))
    archive = run(toy, default_budget(toy.space))
    assert (len(archive), archive.resolution) == (7**4, 0)


def test_the_resolution_covers_the_true_gap(truth):
    for budget in (10, 40, 150):
        archive = run(Toy(column()), budget)
        assert 1 - least(truth) / winner(archive) <= archive.resolution


def test_when_nothing_passes_the_nearest_comes_first():
    toy = Toy(column(), limit=0.2)
    assert winner(run(toy, 500), "violation") == toy.everything()["violation"].min() > 0


@pytest.mark.parametrize("widest_unstable", [1, 6])
def test_candidates_that_cannot_be_evaluated_fail_alone(widest_unstable):
    toy = Toy(column())

    def score(rows):
        scores, lost = toy(rows), rows[:, 0] <= widest_unstable
        scores["cost"][lost] = scores["drift"][lost] = np.nan
        scores["violation"][lost], scores[MARGINS][lost] = 50, np.log(100)
        return scores

    archive = optimise(toy.space, score, name="toy", budget=500, seed=0)
    if widest_unstable == 6:
        assert winner(archive, "violation") == 50
    else:
        assert winner(archive) == least(score(toy.space.rows_at(np.arange(toy.space.size))))


def test_searches_side_by_side_repeat_themselves_and_share_a_storage(tmp_path):
    path = tmp_path / "a b%20?#" / "optuna.log"
    alone = run(Toy(column()), 300, name="0", storage=path)
    with ThreadPoolExecutor(3) as pool:
        archives = list(pool.map(lambda n: run(Toy(column()), 300, name=n, storage=path), "012"))
    assert all(np.array_equal(archive.rows, alone.rows) for archive in archives)
    assert not np.array_equal(run(Toy(column()), 300, seed=1).rows[:50], alone.rows[:50])

    first, second, _ = (stored(path, name) for name in "012")
    assert len(first.trials) == len(second.trials) > 3  # replaced, not added to
    best = min(first.best_trials, key=lambda trial: trial.values)
    assert list(best.params.values()) == alone.rows[alone.ranked()[0]].tolist()
    assert best.values == [winner(alone), winner(alone, "drift")]
    assert best.constraints == {"violation": 0}
    assert first.metric_names == ["cost", "drift"]


def test_a_failing_trial_is_never_among_optunas_best(tmp_path):
    run(Toy(column()), 40, sampler="random", front=(), storage=tmp_path / "optuna.log")
    study = stored(tmp_path / "optuna.log", "toy")
    cheapest = min(study.trials, key=lambda trial: trial.value)
    assert cheapest.constraints["violation"] > 0
    assert cheapest.number not in [trial.number for trial in study.best_trials]


def test_the_dashboard_shows_a_stored_study(tmp_path):
    dashboard = pytest.importorskip("optuna_dashboard")
    archive = run(Toy(column()), 200, storage=tmp_path / "optuna.log")
    request = {"PATH_INFO": "/api/studies/0"}
    setup_testing_defaults(request)
    application = dashboard.wsgi(str(tmp_path / "optuna.log"))  # called directly: no socket
    shown = json.loads(b"".join(application(request, lambda *response: None)))
    assert (shown["name"], shown["objective_names"]) == ("toy", ["cost", "drift"])
    assert min(trial["values"][0] for trial in shown["best_trials"]) == winner(archive)


def test_a_file_that_is_no_journal_is_left_alone(tmp_path):
    (path := tmp_path / "optuna.log").write_text("notes")
    with pytest.raises(InputError, match="not an Optuna journal"):
        run(Toy(column()), 5, storage=path)
    assert path.read_text() == "notes"


def test_an_unknown_sampler_is_refused():
    with pytest.raises(InputError, match="rcopt, nsga2"):
        run(Toy(column()), 5, sampler="simplex")
