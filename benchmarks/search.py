"""Prints how good the search is. With no arguments it makes every run, which takes some hours.

python -m benchmarks.search [small] [large] [overhead] [--seeds N] [--cache DIR] ...
"""

import argparse
import pickle
import tempfile
import time
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

import optimizer
from benchmarks.search_methods import METHODS
from optimizer.evaluation.scores import Scorer, space_of
from optimizer.search.archive import unbeaten
from optimizer.search.optuna_study import default_budget

HERE = Path(__file__).parent
SMALL = [HERE.parent / "tests/cases/small-search.toml", *sorted(HERE.glob("studies/*.toml"))]
LARGE = HERE.parent / "tests/cases/frame-15-search.toml"
OVERHEAD_BUDGET = 100_000


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def problem(path, scenario=0):
    study = optimizer.load(path)
    score = Scorer(study._document, study._source, scenario, "cpu")
    return space_of(score.evaluator.scenario), score


def cached(path, make, *arguments):
    if not path.exists():
        path.write_bytes(pickle.dumps(make(*arguments)))
    return pickle.loads(path.read_bytes())


def sweep(path):
    space, score = problem(path)
    return space, score(space.rows_at(np.arange(space.size)))


def front_of(scores):
    points = np.c_[scores["cost"], scores["drift"]][scores["violation"] == 0]
    return points[unbeaten(*points.T)]


def hypervolume(front, true_front):
    """Up to a corner a tenth of the true front's extent beyond its ends."""
    corner = true_front.max(axis=0) + 0.1 * np.ptp(true_front, axis=0)
    cost, drift = front[(front < corner).all(axis=1)].T
    return np.diff(np.r_[cost, corner[0]]) @ (corner[1] - drift)


def small(options):
    """The search against each study's whole table of scores."""
    header(
        *("Study", "Candidates", "Passing", "Budget", "Method", "Exact optimum"),
        *("Latest found at", "Worst excess", "Least hypervolume"),
    )
    for path in SMALL:
        space, table = cached(options.cache / f"{path.stem}.sweep", sweep, path)
        true_front, budget = front_of(table), int(options.share * space.size)

        def look_up(rows, space=space, table=table):
            numbers = np.ravel_multi_index(rows.T, space.counts)
            return {name: values[numbers] for name, values in table.items()}

        for method in options.methods or ["rcopt"]:
            runs = [METHODS[method](space, look_up, budget, n) for n in range(options.seeds)]
            fronts = [front_of(run) for run in runs]
            excess = np.array([f[:, 0].min(initial=np.inf) / true_front[0, 0] - 1 for f in fronts])
            volume = min(hypervolume(front, true_front) for front in fronts)
            row(
                *(path.stem, f"{space.size:,}", f"{np.mean(table['violation'] == 0):.1%}"),
                *(f"{budget:,}", method, f"{np.sum(excess == 0)} of {len(runs)}"),
                *(max(run.best() + 1 for run in runs), f"{excess.max():.2%}"),
                f"{volume / hypervolume(true_front, true_front):.2%}",
            )


def measure(scenario, method, budget, seed):
    space, score = problem(LARGE, scenario)
    scoring = 0.0

    def timed(rows):
        nonlocal scoring
        scoring -= time.process_time()
        scores = score(rows)
        scoring += time.process_time()
        return scores

    start = time.process_time()
    archive = METHODS[method](space, timed, budget, seed)
    seconds = time.process_time() - start
    costs = np.where(archive["violation"] == 0, archive["cost"], np.inf)
    single = np.eye(len(space.names), dtype=int)
    steps = archive.rows[archive.best()] + np.vstack([single, -single])
    around = score(np.clip(steps, 0, space.counts - 1))
    return {
        "method": method,
        "budget": budget,
        "seed": seed,
        "least": np.minimum.accumulate(costs),
        "front": front_of(archive),
        "improvable": bool(np.any(around["cost"][around["violation"] == 0] < costs.min())),
        "resolution": archive.resolution,
        "seconds": seconds,
        "overhead": 1 - scoring / seconds,
    }


def large_run(options, scenario, *run):
    name = "-".join(map(str, (scenario, *run)))
    return cached(options.cache / f"{name}.run", measure, scenario, *run)


def large(options):
    """Makes the runs that are asked for, and tabulates all that the cache holds."""
    default = default_budget(problem(LARGE)[0])
    for scenario in options.scenarios:
        for method in options.methods or METHODS:
            budget = options.budget or default * (1 if method == "rcopt" else 10)
            for seed in range(options.seeds):
                large_run(options, scenario, method, budget, seed)

        paths = sorted(options.cache.glob(f"{scenario}-*.run"))
        runs = [pickle.loads(path.read_bytes()) for path in paths]
        best = min(run["least"][-1] for run in runs)
        points = np.vstack([run["front"] for run in runs])
        known = points[unbeaten(*points.T)]
        print(f"\nScenario {scenario}: the least cost of any run is {best:,.0f}")
        header(
            *("Method", "Evaluations", "Seeds", "Least excess", "Median", "Worst"),
            *("A step improves", "Least resolution", "Least hypervolume"),
        )
        for method in METHODS:
            own = [run for run in runs if run["method"] == method]
            for budget in sorted({run["budget"] for run in own} | ({default} if own else set())):
                whole = [run for run in own if run["budget"] == budget]
                # The others ignore their budget, so a longer run also stands for a shorter one.
                counted = whole if method == "rcopt" else [r for r in own if r["budget"] >= budget]
                costs = {run["seed"]: run["least"][:budget][-1] for run in counted}
                if not costs:
                    continue
                excess = np.array(list(costs.values())) / best - 1
                row(
                    *(method, f"{budget:,}", len(costs)),
                    *(f"{of(excess):.2%}" for of in (np.min, np.median, np.max)),
                    *(qualities(whole, known) if method == "rcopt" else [""] * 3),
                )


def qualities(runs, known_front):
    volume = min(hypervolume(run["front"], known_front) for run in runs)
    return (
        f"{sum(run['improvable'] for run in runs)} of {len(runs)}",
        f"{min(run['resolution'] for run in runs):.1%}",
        f"{volume / hypervolume(known_front, known_front):.1%}",
    )


def overhead(options):
    header("Evaluations", "CPU seconds", "Share outside evaluation")
    for budget in (default_budget(problem(LARGE)[0]), OVERHEAD_BUDGET):
        run = large_run(options, 0, "rcopt", budget, 0)
        row(f"{budget:,}", f"{run['seconds']:.0f}", f"{run['overhead']:.1%}")


def main():
    parts = {part.__name__: part for part in (small, overhead, large)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--methods", nargs="+", choices=METHODS)
    parser.add_argument("--share", type=float, default=0.1, help="of a small study's candidates")
    parser.add_argument("--budget", type=int, help="for the large study")
    parser.add_argument("--scenarios", nargs="+", type=int, default=[0, 1], choices=[0, 1])
    parser.add_argument("--cache", type=Path, help="keeps runs; empty it when the code changes")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    with tempfile.TemporaryDirectory() as scratch, threadpool_limits(1):
        options.cache = options.cache or Path(scratch)
        options.cache.mkdir(parents=True, exist_ok=True)
        for name in options.parts or parts:
            parts[name](options)


if __name__ == "__main__":
    main()
