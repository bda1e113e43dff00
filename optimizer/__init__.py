"""RC Optimizer. The names in `__all__` are the public interface; every submodule is private."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from optimizer.api import check, load, run, sweep
    from optimizer.api.result import Result, ScenarioResult
    from optimizer.core.errors import InputError
    from optimizer.study.schema import Study

__all__ = ["InputError", "Result", "ScenarioResult", "Study", "check", "load", "run", "sweep"]

_HOMES = {
    "InputError": "core.errors",
    "Result": "api.result",
    "ScenarioResult": "api.result",
    "Study": "study.schema",
}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that the command line starts quickly.
    if name not in __all__:
        raise AttributeError(f"module 'optimizer' has no attribute '{name}'")
    return getattr(import_module(f"optimizer.{_HOMES.get(name, 'api')}"), name)
