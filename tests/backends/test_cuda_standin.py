"""The stand-in refuses what would go wrong on a GPU, and offers nothing that CuPy lacks."""

import inspect
import re
import types

import numpy as np
import pytest

from tests.backends.standin.gpu import DeviceArray, Gpu, Kernel, needs_host_threads, standing_in
from tests.backends.standin.server import ServerError

pytestmark = pytest.mark.slow

SOURCE = """
#define RC_KERNEL extern "C" __global__ void __launch_bounds__(64)
RC_KERNEL reverse(int waiting, double* x) {
  double* own = x + 64 * blockIdx.x;
  const double mirrored = own[63 - threadIdx.x];
  if (threadIdx.x < waiting) __syncthreads();
  own[threadIdx.x] = mirrored;
}
"""
ROWS = np.arange(192.0).reshape(3, 64)


@pytest.fixture
def gpu():
    with standing_in() as stand_in:
        stand_in.reverse = stand_in.raw_module(SOURCE).get_function("reverse")
        yield stand_in


@needs_host_threads
def test_runs_every_thread_of_every_block(gpu):
    rows = gpu.asarray(ROWS)
    gpu.reverse((3,), (64,), (np.int32(64), rows))
    np.testing.assert_array_equal(rows.get(), ROWS[:, ::-1])


@needs_host_threads
def test_refuses_wrong_arguments(gpu):
    count, rows = np.int32(64), gpu.asarray(ROWS)
    arrays = ROWS, gpu.asarray(ROWS.astype(np.float32)), gpu.asarray(np.asfortranarray(ROWS))
    for arguments in [(64, rows), (64.0, rows), (count,), *((count, array) for array in arrays)]:
        with pytest.raises(TypeError, match="reverse takes"):
            gpu.reverse((3,), (64,), arguments)


@needs_host_threads
@pytest.mark.parametrize(
    ("blocks", "threads", "shared"), [(0, 64, 0), (2**31, 64, 0), (1, 65, 0), (1, 64, 49153)]
)
def test_refuses_a_launch_beyond_the_limits(gpu, blocks, threads, shared):
    with pytest.raises(ValueError, match="reverse cannot"):
        gpu.reverse((blocks,), (threads,), (np.int32(64), gpu.asarray(ROWS)), shared_mem=shared)


@needs_host_threads
def test_refuses_a_barrier_that_some_threads_miss(gpu):
    with pytest.raises(ServerError, match="missed a barrier"):
        gpu.reverse((1,), (64,), (np.int32(32), gpu.asarray(ROWS)))


def assert_offered(ours, real, path="cupy"):
    for name, value in vars(ours).items():
        assert hasattr(real, name), f"{path}.{name}"
        if isinstance(value, types.SimpleNamespace):
            assert_offered(value, getattr(real, name), f"{path}.{name}")


def test_has_only_names_and_parameters_that_cupy_has():
    cupy = pytest.importorskip("cupy")
    ours = Gpu().modules()["cupy"]
    assert_offered(ours, cupy)
    assert_offered(ours.get_default_memory_pool(), cupy.get_default_memory_pool())
    assert issubclass(cupy.cuda.memory.OutOfMemoryError, MemoryError)
    assert hasattr(cupy.cuda.Device, "__enter__")
    assert hasattr(cupy.cuda.MemoryPointer, "ptr")
    assert hasattr(cupy.RawModule, "get_function")
    assert all(hasattr(cupy.ndarray, name) for name in ("shape", "dtype", "size", "data"))
    for name in ("empty", "asarray"):
        parameters = list(inspect.signature(getattr(ours, name)).parameters)
        real = list(inspect.signature(getattr(cupy, name)).parameters)
        assert parameters == real[: len(parameters)]
    for function, real in [  # compiled, so their docstrings are all that shows their parameters
        (ours.RawModule, cupy.RawModule),
        (Kernel.__call__, cupy.RawKernel.__call__),
        (DeviceArray.get, cupy.ndarray.get),
    ]:
        documented = re.findall(r"\w+", real.__doc__.partition("Args:")[0])
        assert set(inspect.signature(function).parameters) <= set(documented)
