"""Our full evaluation against an OpenSeesPy loop and our SciPy backend, on one core each.

python -m benchmarks.speed [NAME ...]
"""

import cProfile
import multiprocessing
import pstats
import resource
import subprocess
import sys
import tempfile
import time
import tomllib

import numpy as np
from threadpoolctl import threadpool_limits

from optimizer.api import stored_result
from optimizer.core import bundled_files
from optimizer.evaluation.scores import Scorer, space_of
from optimizer.evaluation.verification import disagreement
from optimizer.study.reader import validate
from tests import support

YARDSTICK = support.CASES / "frame-15-search.toml"
SECONDS = 4  # for each timing

STAGES = {
    "assemble, factorise, modes": ("driver.py", "modal_analysis"),
    "member forces": ("driver.py", "member_forces"),
    "the code's demand": ("custom.py", "demand"),
    "bars, checks, take-off": ("designer.py", "design"),
}


def building(storeys, bays=None):
    """The yardstick, stretched: its three tiers of groups each take a third of the storeys."""
    document = tomllib.loads(YARDSTICK.read_text())
    tops = [0, storeys // 3, 2 * storeys // 3, storeys]
    tiers = {old: f"{tops[n] + 1}-{tops[n + 1]}" for n, old in enumerate(("1-5", "6-10", "11-15"))}
    document["building"]["storey_heights"] = [4.0] + [3.2] * (storeys - 1)
    if bays:
        document["building"] |= {"spans_x": [6.0] * bays, "spans_y": [5.5] * bays}
    document["floors"][1]["storeys"] = str(storeys)
    for group in (*document["columns"], *document["beams"]):
        group["storeys"] = tiers[group["storeys"]]
    return document


SIZES = {
    "4 storeys, 3 x 3 bays": building(4, 3),
    "frame-15-search": building(15),
    "40 storeys, 9 x 9 bays": building(40, 9),
}


def timed(work):
    """The median seconds of a call."""
    times, start = [], time.perf_counter()
    while not times or time.perf_counter() - start < SECONDS:
        before = time.perf_counter()
        work()
        times.append(time.perf_counter() - before)
    return float(np.median(times))


def dgemm_rate():
    matrix = np.random.default_rng(0).random((1500, 1500))
    return 2 * len(matrix) ** 3 / timed(lambda: matrix @ matrix) / 1e9


def apart(work, *arguments):
    """In a new process, so that its peak memory is its own."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_with_peak, (work, *arguments))


def _with_peak(work, *arguments):
    with threadpool_limits(1):
        return work(*arguments) | {
            "peak": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        }


def ours(document, backend="cpu"):
    """Once the column tables are filled, as they are for all but the start of a search."""
    scorer = Scorer(document, "benchmark", 0, backend)
    evaluator = scorer.evaluator
    count = (
        evaluator.backend.batch_size if backend == "cpu" else min(evaluator.backend.batch_size, 4)
    )
    rows = space_of(evaluator.scenario).sample(count, np.random.default_rng(0))
    scorer(rows)
    found = {"seconds": timed(lambda: scorer(rows)) / count}
    if backend == "cpu":
        profile = cProfile.Profile()
        timed(lambda: profile.runcall(scorer, rows))
        stats = pstats.Stats(profile)
        totals = {
            (key[0].rpartition("/")[2], key[2]): value[3] for key, value in stats.stats.items()
        }
        plan = evaluator.backend.device.plan
        found |= {
            "stages": {
                name: totals.get(key, 0) / stats.total_tt * found["seconds"]
                for name, key in STAGES.items()
            },
            "operations": plan.operations,
            "factor": 8 * plan.kept_size,
        }
    return found


def opensees(document):
    """With no P-delta or accidental torsion, which leaves OpenSees less to do than we have."""
    from benchmarks import opensees_loop as loop

    analysis = document["analysis"] | {"p_delta": False, "accidental_eccentricity": 0.0}
    study = validate(document | {"analysis": analysis}, "benchmark")
    evaluator = support.evaluator(study, "cpu")
    row = space_of(evaluator.scenario).sample(1, np.random.default_rng(0))[0]
    evaluation = evaluator.evaluate(row[None])
    model, gravity = loop.prepare(evaluator.scenario, evaluation)

    trials = {}
    for solver in loop.SOLVERS:
        start = time.perf_counter()
        answer = loop.analyse(model, gravity, solver)
        trials[solver] = time.perf_counter() - start
    solver = min(trials, key=trials.get)

    frame = evaluator.scenario.frame
    reactions = evaluation.forces.cuts[0, : 5 * len(frame.cuts.supports)].reshape(-1, 5, 5)
    feet = slice(len(reactions))
    pairs = [
        (answer["periods"], evaluation.dynamics.periods[0]),
        (answer["drifts"], evaluation.demand.drifts[0]),
        (answer["gravity"][1][feet, 2], reactions[:, 0, 1]),
        (answer["earthquakes"][0][feet, 4], reactions[:, 2, 3]),
        (answer["earthquakes"][1][feet, 2], reactions[:, 0, 4]),
    ]
    again = support.evaluator(study, "reference").evaluate(row[None])
    return {
        "seconds": min(trials[solver], timed(lambda: loop.analyse(model, gravity, solver))),
        "solver": " with ".join(solver),
        "difference": max(np.abs(a - b).max() / np.abs(b).max() for a, b in pairs),
        "reference_difference": disagreement(evaluation, again),
    }


def side_by_side():
    with threadpool_limits(1):
        print(f"DGEMM on this core: {dgemm_rate():.0f} GFLOP/s\n")
    for name, document in SIZES.items():
        fast, scipy, loop = (
            apart(ours, document),
            apart(ours, document, "reference"),
            apart(opensees, document),
        )
        if max(loop["difference"], loop["reference_difference"]) > 1e-5:
            raise SystemExit(f"{name}: the answers disagree: {loop}")
        print(
            f"{name}: within {loop['difference']:.0e} of OpenSees "
            f"and {loop['reference_difference']:.0e} of SciPy"
        )
        for title, found in (
            ("ours, cpu", fast),
            ("ours, reference", scipy),
            (f"OpenSeesPy, {loop['solver']}", loop),
        ):
            seconds = found["seconds"]
            print(
                f"  {title:<36}{1e3 * seconds:>10.3f} ms{1 / seconds:>10.1f} /s"
                f"{loop['seconds'] / seconds:>8.1f} x{found['peak']:>7.0f} MB"
            )
        rest = fast["seconds"] - sum(fast["stages"].values())
        for stage, seconds in (*fast["stages"].items(), ("the rest", rest)):
            print(f"    {stage:<34}{1e3 * seconds:>10.3f} ms")
        rate = fast["operations"] / next(iter(fast["stages"].values())) / 1e9
        print(
            f"    {fast['operations'] / 1e6:.1f} MFLOP to factorise: "
            f"{rate:.1f} GFLOP/s over the whole first stage\n"
        )


def growth():
    print("storeys, ms, MFLOP to factorise, ms an MFLOP, factor MB, peak MB")
    for storeys in (6, 15, 30, 60):
        found = apart(ours, building(storeys))
        ms, work = 1e3 * found["seconds"], found["operations"] / 1e6
        print(
            f"{storeys:>7}{ms:>8.2f}{work:>8.1f}{ms / work:>8.3f}"
            f"{found['factor'] / 2**20:>8.2f}{found['peak']:>8.0f}"
        )


CODES = [
    {"id": "nec-15", "zone_factor": 0.4, "soil": "C", "region": "highlands"},
    {"id": "e030-2018", "zone": 4, "soil": "S1", "category": "C"},
    {"id": "e030-2026", "zone": 4, "vs30": 600, "category": "C"},
    {"id": "japan-bsl", "zone_factor": 1.0, "soil": 2},
    {"id": "agies-2020", "scr": 1.58, "s1r": 1.98, "tl": 4.34, "category": "important"},
    {
        "id": "ntc-2017",
        "a0": 0.119,
        "c": 0.326,
        "ta": 0.35,
        "tb": 1.383,
        "k": 1.5,
        "ts": 0.49,
        "ductility": "low",
    },
]


def by_turns(*documents):
    """The median seconds of a design of each, timed alternately."""
    scorers = [Scorer(document, "benchmark", 0, "cpu") for document in documents]
    batches = [
        space_of(each.evaluator.scenario).sample(
            each.evaluator.backend.batch_size, np.random.default_rng(0)
        )
        for each in scorers
    ]
    times = []
    for _ in range(7):
        for scorer, rows in zip(scorers, batches, strict=True):
            start = time.perf_counter()
            scorer(rows)
            times.append((time.perf_counter() - start) / len(rows))
    return {"seconds": np.median(np.reshape(times, (7, -1))[1:], axis=0)}


def walls():
    """The yardstick with six walls, against the same grid as a frame."""
    frame = building(15)
    bays = ["A1-B1", "E1-F1", "A5-B5", "E5-F5", "A2-A3", "F2-F3"]
    groups = [
        {
            "name": f"W{tier}",
            "storeys": tier,
            "where": bays,
            "thickness": {"min": 0.2, "max": 0.5, "step": 0.05},
        }
        for tier in ("1-5", "6-10", "11-15")
    ]
    print("code, ms as a frame, ms with walls, ratio")
    for code in (*frame["codes"], *CODES):
        plain, walled = apart(
            by_turns, *(frame | {"codes": [code], "walls": w} for w in ([], groups))
        )["seconds"]
        print(f"{code['id']:<12}{1e3 * plain:>8.2f}{1e3 * walled:>8.2f}{walled / plain:>8.2f}")


def command(*arguments):
    """The seconds of a whole command, from start to exit."""
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "optimizer", *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def start_up():
    frame = support.CASES / "frame-15.toml"
    with tempfile.TemporaryDirectory() as out:
        for name, arguments in (
            ("--help", ["--help"]),
            ("check", ["check", frame]),
            ("check --out", ["check", frame, "--out", out]),
        ):
            print(f"rcopt {name:<12}{np.median([command(*arguments) for _ in range(5)]):>6.2f} s")


def sweeps():
    """OpenSees is timed before and after each, because a shared machine's speed wanders."""
    print("designs, s, ms a design, OpenSeesPy's ms before and after, ratio")
    before = apart(opensees, building(15))["seconds"]
    for sample in (10_000, 50_000):  # in each of two scenarios
        with tempfile.TemporaryDirectory() as out:
            seconds = command("sweep", YARDSTICK, f"--sample={sample}", "--workers=1", "--out", out)
        after, each = apart(opensees, building(15))["seconds"], seconds / (2 * sample)
        print(
            f"{2 * sample:>8,}{seconds:>8.1f}{1e3 * each:>8.2f}{1e3 * before:>8.0f}{1e3 * after:>8.0f}"
            f"{(before + after) / 2 / each:>8.0f}"
        )
        before = after


def studies():
    """Each bundled study that has free sizes, with the default budget and workers."""
    print("study, s, evaluations a scenario, and each winner's cost and kg of rebar a m³")
    for name in bundled_files.named_files("studies"):
        if "published" not in name and "1983" not in name:
            with tempfile.TemporaryDirectory() as out:
                seconds = command("run", name, "--out", out)
                found = stored_result.read(out).scenarios
            winners = (
                f"{s.cost:,.0f} ({s.quantities['rebar'] / s.quantities['concrete']:.0f})"
                for s in found
            )
            print(f"{name:<22}{seconds:>6.0f}{found[0].evaluations:>8,}  {', '.join(winners)}")


PARTS = {
    "side-by-side": side_by_side,
    "growth": growth,
    "walls": walls,
    "start-up": start_up,
    "sweeps": sweeps,
    "studies": studies,
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
