"""The CUDA kernels on host threads have no race or stray access, and a lost barrier would show."""

import itertools
import re

import pytest

from optimizer.backends.choice import make_backend
from optimizer.backends.cuda import program
from optimizer.backends.workload import Workload
from tests.backends.standin.buildings import NAMES, assert_matches_reference, structure
from tests.backends.standin.gpu import needs_host_threads, standing_in
from tests.backends.standin.server import ServerError

pytestmark = [needs_host_threads, pytest.mark.slow]

BARRIER = re.compile(r"team\.sync\(\);")


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("sanitizer", ["thread", "address"])
def test_is_clean(sanitizer, name):
    with standing_in(sanitizer=sanitizer):
        assert_matches_reference(make_backend("cuda", structure(name)), name, 1 + (name != "tall"))


def with_a_barrier_left_out(source):
    """One build serves every case: the environment says which barrier to leave out."""
    numbers = itertools.count()
    edited = BARRIER.sub(lambda found: f"if (left_out != {next(numbers)}) {found[0]}", source)
    return f'const int left_out = atoi(getenv("LEFT_OUT"));\n{edited}'


def run_without(barrier):
    options = {"edit": with_a_barrier_left_out, "environment": {"LEFT_OUT": str(barrier)}}
    with standing_in(sanitizer="thread", **options):
        assert_matches_reference(make_backend("cuda", structure("frame")), "frame", 1)


def test_the_edited_source_is_clean_with_every_barrier_in():
    run_without(-1)


def needed_barriers():
    source = program.source()
    for number, found in enumerate(BARRIER.finditer(source)):
        function = re.findall(r"void (\w+)\(", source[: found.start()])[-1]
        if function != "compute_terms":  # its callers happen to meet another before they read them
            yield pytest.param(number, id=f"{number} in {function}")


@pytest.mark.parametrize("barrier", list(needed_barriers()))
def test_removing_a_barrier_is_caught(barrier):
    with pytest.raises(ServerError, match="ThreadSanitizer: data race"):
        run_without(barrier)


def test_blocks_that_share_their_scratch_are_caught():
    with standing_in(sanitizer="thread"):
        backend = make_backend("cuda", structure("one storey"))
        kernel = backend.device._kernels["modal_analysis"]
        backend.device._kernels["modal_analysis"] = lambda grid, block, args: kernel(
            grid, block, (0, *args[1:])
        )
        with pytest.raises(ServerError, match="ThreadSanitizer: data race"):
            Workload(structure("one storey"), 2).answers(backend)


def test_too_small_a_workspace_is_caught(monkeypatch):
    monkeypatch.setattr("optimizer.backends.kernels.plan.Plan.scratch_size", lambda *_: 500)
    with standing_in(sanitizer="address"):
        backend = make_backend("cuda", structure("one storey"))
        with pytest.raises(ServerError, match="AddressSanitizer: heap-buffer-overflow"):
            Workload(structure("one storey"), 1).answers(backend)
