"""The self-check: whether the GPUs give the CPU's answers on a structure, and give them sooner."""

from typing import NamedTuple

from optimizer.backends.cuda.device import CudaDevice
from optimizer.backends.cuda.gpus import Gpu, UnusableGpuError, summary
from optimizer.backends.kernels.driver import KernelBackend
from optimizer.backends.protocol import Backend
from optimizer.backends.workload import AGREEMENT, Workload
from optimizer.core.errors import InputError
from optimizer.model.structure import Structure

COMPARED = 2  # candidates
TIMED_ON_GPU, TIMED_ON_CPU = 256, 8
# An estimate of what reinforcing, checking and pricing a mark takes, on a core, whichever backend
# analysed it. benchmarks/gpu.py measures it.
HOST_SECONDS_A_MARK = 3e-6


class Trial(NamedTuple):
    """Times are in seconds for one design."""

    gpus: int
    disagreement: float
    gpu_analysis: float  # on the slowest
    cpu_analysis: float  # on one core
    remainder: float

    def gain(self, cores: int) -> float:
        """How many times faster the GPUs search than the cores. Each GPU has one worker, and so one
        core for all but the analysis."""
        on_gpus = self.gpus / (self.gpu_analysis + self.remainder)
        return on_gpus / (cores / (self.cpu_analysis + self.remainder))


def try_out(structure: Structure, gpus: list[Gpu], cpu: Backend) -> Trial:
    """Tries one GPU of each model. Raises `UnusableGpuError` if any fails or disagrees."""
    import cupy

    results = []
    for gpu in dict.fromkeys(gpus):
        try:
            with cupy.cuda.Device(gpus.index(gpu)):
                results.append(_try_current(structure, gpu, cpu))
                cupy.get_default_memory_pool().free_all_blocks()  # a worker will want the room
        except UnusableGpuError:
            raise
        except InputError as error:
            raise UnusableGpuError(f"the {gpu.name} has too little free memory") from error
        except Exception as error:  # CuPy's errors share no base class
            raise UnusableGpuError(
                f"the {gpu.name} could not run the kernels ({summary(error)})"
            ) from error
    disagreement, slowest = map(max, zip(*results, strict=True))
    on_core = Workload(structure, min(cpu.batch_size, TIMED_ON_CPU)).seconds_each(cpu)
    marks = len(structure.frame.column_marks) + len(structure.frame.beam_marks)
    return Trial(len(gpus), disagreement, slowest, on_core, marks * HOST_SECONDS_A_MARK)


def _try_current(structure: Structure, gpu: Gpu, cpu: Backend) -> tuple[float, float]:
    backend = KernelBackend(CudaDevice(structure))
    disagreement = Workload(structure, COMPARED).disagreement(backend, cpu)
    if disagreement > AGREEMENT:
        raise UnusableGpuError(
            f"the {gpu.name} failed its self-check, with answers that differ from the CPU's by "
            f"{disagreement:.1e} where {AGREEMENT:g} is allowed"
        )
    timed = Workload(structure, min(backend.batch_size, TIMED_ON_GPU))
    return disagreement, timed.seconds_each(backend)
