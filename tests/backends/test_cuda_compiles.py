"""NVRTC compiles every kernel to machine code for each architecture."""

import pytest

from optimizer.backends.cuda import program, resources

pytestmark = pytest.mark.slow


@pytest.fixture
def nvrtc():
    if reason := resources.missing_compiler():
        pytest.skip(reason)


@pytest.mark.parametrize("architecture", resources.ARCHITECTURES)
def test_compiles_without_warnings_or_spills(nvrtc, architecture):
    log = resources.compile_for(architecture)
    found = resources.resources_in(log)
    assert "warning" not in log
    assert f"for 'sm_{architecture}'" in log
    assert found.keys() == set(program.KERNELS)
    for kernel, used in found.items():
        assert (used.stack, used.spill_stores, used.spill_loads) == (0, 0, 0), kernel
        assert 0 < used.registers * program.BLOCK <= 64 * 1024, kernel
        assert used.shared <= 48 * 1024, kernel


def test_spills_and_shared_memory_are_seen(nvrtc, monkeypatch):
    hungry = """extern "C" __global__ void __launch_bounds__(1024, 2) hungry(double* x) {
      __shared__ double common[100];
      double own[40];
      common[threadIdx.x] = x[0];
      _Pragma("unroll") for (int n = 0; n < 40; ++n) own[n] = x[n];
      __syncthreads();
      _Pragma("unroll") for (int n = 0; n < 40; ++n) x[n] = own[39 - n] * common[n];
    }"""
    monkeypatch.setattr(program, "source", lambda: hungry)
    used = resources.resources_in(resources.compile_for(80))["hungry"]
    assert used.shared == 800
    assert min(used.stack, used.spill_stores, used.spill_loads) > 0


def test_an_error_comes_with_the_log(nvrtc, monkeypatch):
    monkeypatch.setattr(program, "source", lambda: "int x = undeclared;")
    with pytest.raises(RuntimeError, match="undeclared"):
        resources.compile_for(80)
