"""Every vector width against the reference: natively, and on emulated ARM and older x86."""

import ctypes
import platform
import shutil
from contextlib import closing

import numpy as np
import pytest

import optimizer
from optimizer.backends import cpu
from optimizer.backends.kernels.abi import SOURCE
from optimizer.backends.kernels.driver import KernelBackend
from optimizer.backends.workload import Workload
from optimizer.evaluation.scores import space_of
from tests import support
from tests.backends.standin.buildings import NAMES, assert_matches_reference, structure
from tests.backends.standin.server import HERE, Server, build

pytestmark = pytest.mark.slow

FLAGS = ("-O3", "-fno-math-errno", "-fno-trapping-math")  # as in CMakeLists.txt


def require(*programs):
    if missing := [name for name in programs if not shutil.which(name)]:
        pytest.skip(f"{' and '.join(missing)} not installed")


@pytest.fixture(params=[1, 2, 4, 8])
def lanes(request, monkeypatch):
    """A width that is not installed, or is too wide for this processor, is built as portable code."""
    if request.param not in cpu.libraries():
        require("g++")
        flags = (*FLAGS, f"-DRC_LANES={request.param}", "-Wno-psabi", "-shared", "-fPIC")
        library = ctypes.CDLL(str(build("g++", SOURCE / "cpu" / "library.cpp", flags)))
        widths = {**cpu.libraries(), request.param: library}
        monkeypatch.setattr(cpu, "libraries", lambda: widths)
    assert cpu.libraries()[request.param].lanes() == request.param
    return request.param


@pytest.mark.parametrize("name", NAMES)
def test_each_width_matches_the_reference(lanes, name):
    backend = KernelBackend(cpu.CpuDevice(structure(name), lanes))
    assert_matches_reference(backend, name, 1 if name == "tall" else lanes + 1)


def test_an_unstable_candidate_leaves_its_lane_mates_alone(lanes):
    backend = KernelBackend(cpu.CpuDevice(structure("walls"), lanes))
    work = Workload(structure("walls"), 9)
    sound = work.answers(backend)
    work.batch.geometric_stiffness[0] *= 1e9
    found = work.answers(backend)
    assert not (found["periods"][0] > 0).any()
    for kind in ("periods", "shapes", "cuts", "column moments"):
        np.testing.assert_array_equal(found[kind][1:], sound[kind][1:])


def test_rounding_chooses_no_bars(lanes):
    """Where shear governs, hoops of every diameter weigh the same. Workers may differ in width."""
    study = optimizer.load(support.CASES / "frame-15-search.toml")
    evaluator = support.evaluator(study, "reference")
    rows = space_of(evaluator.scenario).sample(8, np.random.default_rng(0))
    backend = KernelBackend(cpu.CpuDevice(evaluator.scenario.structure, lanes))
    expected = evaluator.evaluate(rows).cost
    np.testing.assert_allclose(evaluator.evaluate(rows, backend).cost, expected, rtol=1e-9)


class EmulatedDevice(cpu.CpuDevice):
    """Copies every array to the emulated process before a call, and back after it."""

    def __init__(self, structure, server):
        self._server = server
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(cpu, "libraries", lambda: {2: None})
            super().__init__(structure)

    def _keep(self, array):
        address = self._server.allocate(array.nbytes)
        self._server.write(address, array)
        return address

    def _call(self, stage, values):
        words = [value if isinstance(value, int) else self._keep(value) for value in values]
        self._server.call(stage, words)
        for value, address in zip(values, words, strict=True):
            if not isinstance(value, int):
                value[...] = self._server.read(address, value.shape, value.dtype)
                self._server.release(address)


def emulating(compiler, *emulator):
    require(compiler, emulator[0])
    built = build(compiler, HERE / "cpu.cpp", (*FLAGS, "-DRC_LANES=2", "-static", f"-I{SOURCE}"))
    return closing(Server([*emulator, built]))


def widest_lanes(server):
    answer = server.allocate(4)
    server.call("widest_lanes", [answer])
    return server.read(answer, (), np.int32)


@pytest.mark.parametrize("name", NAMES)
def test_the_portable_build_is_right_on_arm(name):
    with emulating("aarch64-linux-gnu-g++", "qemu-aarch64") as server:
        backend = KernelBackend(EmulatedDevice(structure(name), server))
        assert_matches_reference(backend, name, 1 if name == "tall" else 3)
        assert widest_lanes(server) == 2


@pytest.mark.skipif(platform.machine() != "x86_64", reason="g++ does not build for x86 here")
@pytest.mark.parametrize(
    ("processor", "widest"), [("Nehalem", 2), ("SandyBridge", 2), ("Haswell", 4)]
)
def test_older_x86_is_given_a_width_that_it_can_run(processor, widest):
    with emulating("g++", "qemu-x86_64", "-cpu", processor) as server:
        assert widest_lanes(server) == widest
        assert_matches_reference(
            KernelBackend(EmulatedDevice(structure("walls"), server)), "walls", 3
        )
