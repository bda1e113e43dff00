"""Prints what the kernels take of each GPU architecture and, where there is a GPU, their speed.

python benchmarks/gpu.py [STUDY ...]
"""

import sys
import time
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

import optimizer
from optimizer.backends import choice
from optimizer.backends.cuda import gpus, program, resources, self_check
from optimizer.backends.workload import Workload
from optimizer.evaluation.evaluator import Evaluator
from optimizer.evaluation.scenario import scenarios_of
from optimizer.evaluation.scores import scores_of, space_of
from optimizer.model.frame import build_frame

STUDIES = ["starter", "quito-8", Path(__file__).parents[1] / "tests/cases/frame-15-search.toml"]


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells):
    row(*cells)
    print("|" + "---|" * len(cells))


def print_resources():
    if reason := resources.missing_compiler():
        print(f"Resources skipped: {reason}.")
        return
    from cupy.cuda import nvrtc

    print("NVRTC {}.{}, {} threads a block\n".format(*nvrtc.getVersion(), program.BLOCK))
    sizes = (f"{name}, B" for name in ("Stack", "Spill stores", "Spill loads", "Shared"))
    header("Architecture", "Kernel", "Registers", *sizes)
    for architecture in resources.ARCHITECTURES:
        found = resources.resources_in(resources.compile_for(architecture))
        for kernel in program.KERNELS:
            row(f"sm_{architecture}", kernel, *found[kernel])


def evaluation_seconds(evaluator):
    """For each design of a full batch, at the best of three."""
    space = space_of(evaluator.scenario)
    rows = space.sample(min(evaluator.backend.batch_size, space.size), np.random.default_rng(0))
    times = []
    for _ in range(3):
        start = time.perf_counter()
        scores_of(evaluator.evaluate(rows))
        times.append(time.perf_counter() - start)
    return min(times) / len(rows)


def print_speeds(studies):
    backends = [choice.without_gpu().name]
    try:
        print(f"\nOne core, and one {gpus.visible_gpus()[0].name}\n")
        backends.append("cuda")
    except gpus.UnusableGpuError as error:
        print(f"\nGPU timings skipped: {error}.\n")
    times = ("Analysis, ms", "Evaluation, ms", "Remainder a mark, µs")
    header("Study", "Backend", "Batch", "Differs from reference", *times, "Designs a second")
    for name in studies:
        study = optimizer.load(name)
        scenario = scenarios_of(study, build_frame(study))[0]
        structure, frame = scenario.structure, scenario.frame
        marks = len(frame.column_marks) + len(frame.beam_marks)
        reference = choice.make_backend("reference", structure)
        for kind in backends:
            backend = choice.make_backend(kind, structure)
            difference = Workload(structure, 2).disagreement(backend, reference)
            analysis = Workload(structure, backend.batch_size).seconds_each(backend)
            whole = evaluation_seconds(Evaluator(scenario, backend))
            figures = (1e3 * analysis, 1e3 * whole, 1e6 * (whole - analysis) / marks)
            shown = (f"{difference:.0e}", *(f"{n:.3g}" for n in figures), f"{1 / whole:,.0f}")
            row(Path(name).stem, kind, backend.batch_size, *shown)
    print(
        f"\nThe self-check takes the remainder as {1e6 * self_check.HOST_SECONDS_A_MARK:g} µs a mark."
    )


if __name__ == "__main__":
    print_resources()
    with threadpool_limits(1):
        print_speeds(sys.argv[1:] or STUDIES)
