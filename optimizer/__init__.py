"""RC Optimizer. The names in `__all__` are the public interface; every submodule is private."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from optimizer.api.check import check
    from optimizer.api.job import load
    from optimizer.api.result import Result, ScenarioResult
    from optimizer.api.run import run
    from optimizer.api.sweep import sweep
    from optimizer.core.errors import InputError
    from optimizer.study.schema import Study

__all__ = ["InputError", "Result", "ScenarioResult", "Study", "check", "load", "run", "sweep"]

_HOMES = {
    "InputError": "core.errors",
    "Result": "api.result",
    "ScenarioResult": "api.result",
    "Study": "study.schema",
    "check": "api.check",
    "load": "api.job",
    "run": "api.run",
    "sweep": "api.sweep",
}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that the command line starts quickly.
    if name not in __all__:
        raise AttributeError(f"module 'optimizer' has no attribute '{name}'")
    return getattr(import_module(f"optimizer.{_HOMES[name]}"), name)
