"""The CUDA backend's own launch code and kernels: on host threads, and on a GPU if there is one."""

from dataclasses import replace

import numpy as np
import pytest

import optimizer
from optimizer.backends.choice import make_backend
from optimizer.backends.cuda import gpus, program
from optimizer.backends.workload import Workload
from optimizer.core.errors import InputError
from optimizer.evaluation.verification import disagreement
from tests import support
from tests.backends.standin.buildings import NAMES, TOLERANCE, assert_matches_reference, structure
from tests.backends.standin.gpu import needs_host_threads, standing_in

pytestmark = pytest.mark.slow


@pytest.fixture
def real_gpu():
    try:
        gpus.visible_gpus()
    except gpus.UnusableGpuError as error:
        pytest.skip(str(error))


@pytest.fixture
def gpu():
    with standing_in() as stand_in:
        yield stand_in


@pytest.fixture(
    params=[
        pytest.param("gpu", id="stand-in", marks=needs_host_threads),
        pytest.param("real_gpu", id="real", marks=pytest.mark.gpu),
    ]
)
def any_gpu(request):
    request.getfixturevalue(request.param)


def assert_same(found, wanted):
    for kind in wanted:
        np.testing.assert_array_equal(found[kind], wanted[kind], err_msg=kind)


@pytest.mark.parametrize("name", NAMES)
def test_matches_the_reference(any_gpu, name):
    assert_matches_reference(make_backend("cuda", structure(name)), name, 1 + (name != "tall"))


@pytest.mark.parametrize("method", ["modal", "static"])
def test_a_whole_evaluation_matches_the_reference(any_gpu, method):
    code = {"id": "nec-15", "zone_factor": 0.4, "soil": "C", "region": "highlands"}
    study = support.study(codes=[code | {"method": method}])
    found, wanted = support.evaluate(study, "cuda"), support.evaluate(study, "reference")
    assert (found.seismic_cases.shapes.size == 0) == (method == "static")
    assert disagreement(found, wanted) < TOLERANCE
    assert support.ratios(found) == pytest.approx(support.ratios(wanted))


def test_an_unstable_candidate_fails_alone(any_gpu):
    backend, work = make_backend("cuda", structure("frame")), Workload(structure("frame"), 2)
    sound = work.answers(backend)
    work.batch = replace(
        work.batch, geometric_stiffness=work.batch.geometric_stiffness * [[[1e9]], [[1]]]
    )
    found = work.answers(backend)
    assert not (found["periods"][0] > 0).any()
    assert np.isnan(found["cuts"][0]).any()
    for kind in ("periods", "cuts", "column moments"):
        np.testing.assert_array_equal(found[kind][1], sound[kind][1])


@needs_host_threads
def test_the_model_goes_up_once_and_only_results_come_down(gpu):
    backend, work = make_backend("cuda", structure("frame")), Workload(structure("frame"), 2)
    model, factors = gpu.uploaded, 2 * 8 * backend.device.plan.kept_size
    answers = work.answers(backend)
    batch, held = gpu.uploaded - model, gpu.used
    assert gpu.launches == [(kernel, 2, program.BLOCK) for kernel in program.KERNELS]
    assert gpu.downloaded == sum(values.nbytes for values in answers.values())
    assert_same(work.answers(backend), answers)
    assert (gpu.uploaded, gpu.used) == (model + 2 * batch, held)
    assert batch < model / 2
    assert gpu.allocations.count(factors) == 1


@needs_host_threads
def test_a_batch_is_sized_from_the_free_memory(gpu):
    gpu.memory = 2**19
    backend = make_backend("cuda", structure("one storey"))
    size = backend.batch_size
    assert 1 < size < 10
    Workload(structure("one storey"), size).answers(backend)
    assert backend.batch_size == size


@needs_host_threads
@pytest.mark.parametrize("stage", program.KERNELS)
def test_a_batch_under_way_survives_running_out_of_memory(gpu, stage, monkeypatch):
    work = Workload(structure("one storey"), 5)
    wanted = work.answers(make_backend("cuda", structure("one storey")))
    backend = make_backend("cuda", structure("one storey"))
    device, model, proceed = backend.device, gpu.used, getattr(backend, stage)
    each = 8 * (device.plan.kept_size + device.plan.scratch_size(3, 2, program.BLOCK))

    def squeezed(*arguments):
        gpu.memory = model + int(2.5 * each)
        return proceed(*arguments)

    monkeypatch.setattr(backend, stage, squeezed)
    assert_same(work.answers(backend), wanted)
    assert backend.batch_size == 2


@needs_host_threads
@pytest.mark.parametrize("memory", [100, 20_000], ids=["for the model", "for a candidate"])
def test_no_room_is_a_clear_error(gpu, memory):
    gpu.memory = memory
    small = structure("one storey")
    with pytest.raises(InputError, match=r"too little free memory.*--backend cpu"):
        Workload(small, 3).answers(make_backend("cuda", small))


@pytest.mark.gpu
def test_a_real_gpu_survives_running_out_of_memory(real_gpu):
    import cupy

    work, pool = Workload(structure("tall"), 64), cupy.get_default_memory_pool()
    wanted = work.answers(make_backend("cuda", structure("tall")))
    backend, limit = make_backend("cuda", structure("tall")), pool.get_limit()
    pool.set_limit(size=pool.total_bytes() + 32 * 2**20)  # each candidate takes over 1 MiB
    try:
        assert_same(work.answers(backend), wanted)
    finally:
        pool.set_limit(size=limit)
    assert backend.batch_size < 64


@pytest.mark.gpu
def test_a_real_gpu_sweeps_as_the_cpu_does(real_gpu):
    found, wanted = (
        optimizer.sweep(support.CASES / "small-search.toml", sample=600, backend=name).candidates
        for name in ("cuda", support.FAST)
    )
    np.testing.assert_allclose(found["drift"], wanted["drift"], rtol=1e-9)
    np.testing.assert_allclose(found["cost"], wanted["cost"], rtol=1e-6)
