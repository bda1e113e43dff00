"""Picks a backend by name."""

import os
from typing import Literal, NamedTuple, get_args

from optimizer.backends import cpu
from optimizer.backends.cuda import gpus
from optimizer.backends.cuda.device import CudaDevice
from optimizer.backends.cuda.self_check import Trial, try_out
from optimizer.backends.kernels.driver import KernelBackend
from optimizer.backends.protocol import Backend
from optimizer.core.errors import InputError, suggestion
from optimizer.model.structure import Structure

BackendName = Literal["auto", "cuda", "cpu", "reference"]

NO_KERNELS = (
    "the fast kernels were not built, because the install found no C++ compiler. "
    "Install one, then install rcopt again"
)


class Choice(NamedTuple):
    name: str
    reason: str = ""  # why `auto` fell back


def choose(
    wanted: str, structure: Structure, *, workers: int | None = None, one_design: bool = False
) -> Choice:
    """`auto` weighs the GPUs against `workers` cores, or all. One design repays no self-check."""
    if wanted not in get_args(BackendName):
        raise InputError(
            f"backend: '{wanted}' is not known. {suggestion(wanted, get_args(BackendName))}"
        )
    if wanted == "cpu" and not cpu.libraries():
        raise InputError(f"backend: {NO_KERNELS}, or use --backend reference.")
    if wanted in ("cpu", "reference"):
        return Choice(wanted)
    if wanted == "auto" and one_design:
        return without_gpu()
    try:
        trial = self_check(structure)
    except gpus.UnusableGpuError as error:
        if wanted == "cuda":
            raise InputError(
                f"backend: cuda cannot be used: {error}. Use --backend auto, or see `rcopt doctor`."
            ) from None
        return without_gpu(f"No GPU is used: {error}.")
    return Choice("cuda") if wanted == "cuda" else faster(trial, workers)


def self_check(structure: Structure) -> Trial:
    """Raises `UnusableGpuError` unless there are GPUs, and they give the CPU's answers."""
    found = gpus.visible_gpus()
    return try_out(structure, found, make_backend(without_gpu().name, structure))


def faster(trial: Trial, workers: int | None = None) -> Choice:
    cores = min(workers or _cores(), _cores())
    if (gain := trial.gain(cores)) > 1:
        return Choice("cuda")
    return without_gpu(
        f"No GPU is used: by the self-check, it would search at {gain:.2g} times the speed of "
        f"{cores} CPU core{'s' * (cores > 1)}."
    )


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def without_gpu(reason: str = "") -> Choice:
    if cpu.libraries():
        return Choice("cpu", reason)
    return Choice("reference", f"Running on SciPy: {NO_KERNELS}. {reason}".strip())


def make_backend(name: str, structure: Structure) -> Backend:
    if name == "cuda":
        return KernelBackend(CudaDevice(structure))
    if name == "cpu":
        return KernelBackend(cpu.CpuDevice(structure))
    from optimizer.backends.reference.backend import ReferenceBackend

    return ReferenceBackend(structure)


def worker_environments(name: str) -> list[dict[str, str]] | None:
    """One for each worker, where a backend decides their number: `cuda` wants one a GPU."""
    return gpus.environments() if name == "cuda" else None
