"""`rcopt doctor`: show what this machine can run."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from optimizer.cli.init import STARTER

if TYPE_CHECKING:
    from optimizer.model.structure import Structure

_INSTRUCTIONS = {8: "AVX-512", 4: "AVX2"}


def doctor(
    study: Annotated[
        str, typer.Argument(metavar="STUDY", help="The building to run the self-checks on.")
    ] = STARTER,
) -> None:
    """Show the backends, the vector width, the GPUs and their self-checks."""
    import platform
    from importlib import metadata

    from optimizer.api.job import load
    from optimizer.evaluation.scenario import scenarios_of
    from optimizer.model.frame import build_frame

    loaded = load(study)
    structure = scenarios_of(loaded, build_frame(loaded))[0].structure
    machine = f"Python {platform.python_version()}, {platform.system()} {platform.machine()}"
    _show("rcopt", f"{metadata.version('rc-optimizer')} on {machine}")
    _show("study", loaded.name)
    _show("reference", "available")
    sound = _show_cpu(structure)
    for label, text in _gpu_lines(structure):
        _show(label, text)
    raise typer.Exit(int(not sound))


def _show(label: str, text: str) -> None:
    typer.echo(f"{label:<11}{text}")


def _show_cpu(structure: "Structure") -> bool:
    """False if the kernels give wrong answers."""
    from optimizer.backends import choice, cpu
    from optimizer.backends.workload import AGREEMENT, Workload

    if not cpu.libraries():
        _show("cpu", f"not available: {choice.NO_KERNELS}")
        return True
    lanes = max(cpu.libraries())
    _show("cpu", f"available: vector width {lanes} ({_INSTRUCTIONS.get(lanes, 'portable')})")
    backends = (choice.make_backend(name, structure) for name in ("cpu", "reference"))
    difference = Workload(structure, 2).disagreement(*backends)
    verdict = "passed" if difference <= AGREEMENT else "FAILED, so use --backend reference"
    _show("", f"self-check {verdict}: differs from the reference by {difference:.0e}")
    return difference <= AGREEMENT


def _gpu_lines(structure: "Structure") -> Iterator[tuple[str, str]]:
    from optimizer.backends import choice
    from optimizer.backends.cuda import gpus

    try:
        for number, gpu in enumerate(gpus.visible_gpus()):
            yield (
                f"GPU {number}",
                f"{gpu.name}, sm_{gpu.architecture}, {gpu.memory / 2**30:.1f} GiB",
            )
        trial = choice.self_check(structure)
    except gpus.UnusableGpuError as error:
        yield "cuda", f"not available: {error}"
        chosen = choice.without_gpu()
    else:
        yield "cuda", "available"
        yield "", f"self-check passed: differs from the CPU by {trial.disagreement:.0e}"
        times = (
            f"{1e3 * trial.gpu_analysis:.3g} ms, and on one core {1e3 * trial.cpu_analysis:.3g} ms"
        )
        yield "", f"analysing a design takes {times}"
        chosen = choice.faster(trial)
    yield "auto", f"chooses {chosen.name}. {chosen.reason}".strip()
