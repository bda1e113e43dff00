"""When a GPU is chosen, and what the user is told when it is not."""

import subprocess
import sys

import numpy as np
import pytest
import typer
from typer.testing import CliRunner

import optimizer
from optimizer.backends import cpu
from optimizer.backends.choice import Choice, choose, faster, worker_environments
from optimizer.backends.cuda import gpus, self_check
from optimizer.backends.cuda.device import CudaDevice
from optimizer.backends.cuda.self_check import Trial
from optimizer.backends.workload import Workload
from optimizer.cli.doctor import doctor
from optimizer.core.errors import InputError
from tests import support
from tests.backends.standin.buildings import structure
from tests.backends.standin.gpu import needs_host_threads, standing_in

pytestmark = pytest.mark.slow


@pytest.fixture
def gpu(monkeypatch):
    monkeypatch.setattr(self_check, "TIMED_ON_GPU", 1)
    with standing_in() as stand_in:
        yield stand_in


def set_times(monkeypatch, on_gpu, on_cpu):
    def seconds_each(_, backend):
        return on_gpu if isinstance(getattr(backend, "device", None), CudaDevice) else on_cpu

    monkeypatch.setattr(Workload, "seconds_each", seconds_each)


def assert_refused(why):
    chosen = choose("auto", structure("one storey"))
    assert chosen.name == support.FAST
    assert why in chosen.reason
    with pytest.raises(InputError, match=f"^backend: cuda cannot be used: .*{why}"):
        choose("cuda", structure("one storey"))


def diagnose(status=0):
    app = typer.Typer()
    app.command()(doctor)
    done = CliRunner().invoke(app, [str(support.CASES / "square-4.toml")])
    assert done.exit_code == status, done.output
    return done.output


def test_no_driver(monkeypatch):
    monkeypatch.setattr(gpus, "DRIVER", "no-such-library")
    assert_refused("no NVIDIA driver")
    assert "cuda       not available: no NVIDIA driver" in diagnose()


def test_no_cupy(gpu):
    sys.modules["cupy"] = None  # the fixture puts back what was there
    assert_refused("CuPy is not installed")


def test_no_device(gpu):
    gpu.names = ()
    assert_refused("shows no GPU")


def test_a_driver_that_is_too_old(gpu):
    def fail():
        raise RuntimeError("\n=====\ncudaErrorInsufficientDriver\nmore")

    sys.modules["cupy.cuda"].runtime.getDeviceCount = fail
    assert_refused("cudaErrorInsufficientDriver")


def test_kernels_that_do_not_compile(gpu):
    def fail(**_):
        raise RuntimeError("invalid value for --gpu-architecture")

    sys.modules["cupy"].RawModule = fail
    assert_refused("the Mock could not run the kernels")


@needs_host_threads
def test_no_memory(gpu):
    gpu.memory = 20_000
    assert_refused("too little free memory")


@needs_host_threads
@pytest.mark.parametrize("factor", [1.001, np.nan])
@pytest.mark.parametrize(
    ("stage", "output"), [("modal_analysis", 1), ("shear_by_line", 0), ("member_forces", 1)]
)
def test_wrong_answers(gpu, monkeypatch, stage, output, factor):
    launch = CudaDevice.launch

    def spoiled(device, name, *arguments):
        outputs = launch(device, name, *arguments)
        if name == stage:
            outputs[output][-1] *= factor
        return outputs

    monkeypatch.setattr(CudaDevice, "launch", spoiled)
    assert_refused("failed its self-check")


@needs_host_threads
def test_auto_takes_a_gpu_only_if_it_is_faster(gpu, monkeypatch):
    small = structure("one storey")
    set_times(monkeypatch, on_gpu=1.0, on_cpu=2.0)
    assert choose("auto", small, workers=1) == Choice("cuda")
    set_times(monkeypatch, on_gpu=2.0, on_cpu=1.0)
    slower = choose("auto", small, workers=1)
    assert slower.name == support.FAST
    assert "0.5 times the speed of 1 CPU core." in slower.reason
    assert choose("cuda", small) == Choice("cuda")


def test_a_gpu_is_weighed_against_every_core(monkeypatch):
    monkeypatch.setattr("optimizer.backends.choice._cores", lambda: 8)
    one = Trial(gpus=1, disagreement=0, gpu_analysis=1, cpu_analysis=19, remainder=5)
    assert one.gain(cores=8) == pytest.approx((1 / 6) / (8 / 24))
    assert faster(one).name == support.FAST
    assert faster(one, workers=3).name == faster(one._replace(gpus=3)).name == "cuda"


@needs_host_threads
def test_each_model_of_gpu_is_tried_once_and_left_empty(gpu):
    gpu.names = ("Old", "New", "Old")
    choose("cuda", structure("one storey"))
    assert [name for name, *_ in gpu.launches].count("shear_by_line") == 2
    assert gpu.used == 0


def test_one_design_is_not_worth_a_self_check(gpu):
    assert choose("auto", structure("frame"), one_design=True).name == support.FAST
    assert gpu.server is None


@needs_host_threads
def test_a_gpu_serves_where_there_was_no_compiler(gpu, monkeypatch):
    monkeypatch.setattr(cpu, "libraries", dict)
    set_times(monkeypatch, on_gpu=1e-3, on_cpu=1e3)
    assert choose("auto", structure("one storey")) == Choice("cuda")


@needs_host_threads
def test_a_check_on_a_gpu_passes_its_verification(gpu):
    record = optimizer.check(support.study(), backend="cuda").to_dict()
    assert record["backend"] == "cuda"
    assert record["scenarios"][0]["passes"]


def test_cupy_is_not_imported_without_a_driver():
    script = (
        "import sys, optimizer; from optimizer.backends.cuda import gpus;"
        "gpus.DRIVER = 'no-such-library'; optimizer.check(sys.argv[1]);"
        "assert 'cupy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, support.CASES / "square-4.toml"], check=True)


@pytest.mark.parametrize(
    ("listed", "names"),
    [(None, ["0", "1"]), ("3, 1", ["3", "1"]), ("GPU-8f,MIG-2c,-1,0", ["GPU-8f", "MIG-2c"])],
)
def test_one_worker_for_each_visible_gpu(gpu, monkeypatch, listed, names):
    gpu.names = ("A", "B")
    monkeypatch.delenv("CUDA_VISIBLE_DEVICES", raising=False)
    if listed:
        monkeypatch.setenv("CUDA_VISIBLE_DEVICES", listed)
    assert worker_environments("cuda") == [{"CUDA_VISIBLE_DEVICES": name} for name in names]
    assert worker_environments("cpu") is None


@needs_host_threads
@support.needs_kernels
def test_doctor_shows_the_width_the_devices_and_the_self_checks(gpu, monkeypatch):
    set_times(monkeypatch, on_gpu=0.004, on_cpu=0.002)
    shown = diagnose()
    assert f"vector width {max(cpu.libraries())}" in shown
    assert "GPU 0      Mock, sm_86, 1.0 GiB" in shown
    assert shown.count("self-check passed") == 2
    assert "takes 4 ms, and on one core 2 ms" in shown
    assert "auto       chooses cpu. No GPU is used" in shown


@support.needs_kernels
def test_doctor_fails_if_the_cpu_is_wrong(monkeypatch):
    launch = cpu.CpuDevice.launch
    monkeypatch.setattr(gpus, "DRIVER", "no-such-library")
    monkeypatch.setattr(cpu.CpuDevice, "launch", lambda *a: [1.01 * x for x in launch(*a)])
    assert "self-check FAILED" in diagnose(status=1)
