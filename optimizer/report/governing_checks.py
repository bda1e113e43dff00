"""Selects the checks that the reader needs to see first."""

from collections.abc import Callable, Iterable

from optimizer.results.schema.checks import CheckRecord
from optimizer.results.schema.scenario import ScenarioRecord

GRAVITY_STABILITY = "analysis"  # the name of the check


def failures(scenario: ScenarioRecord) -> list[CheckRecord]:
    """An unstable structure fails every other check for that reason alone, so they are left out."""
    failed = [check for check in scenario.checks if check.ratio > 1]
    return [check for check in failed if check.name == GRAVITY_STABILITY] or failed


def can_govern(check: CheckRecord) -> bool:
    """A detailing check is near its limit by design, so it governs only if it fails."""
    return check.ratio > 1 or not check.detailing


def worst_by_name(checks: Iterable[CheckRecord]) -> list[CheckRecord]:
    return _first_of_each(checks, lambda check: check.name)


def worst_by_group(checks: Iterable[CheckRecord]) -> list[CheckRecord]:
    return _first_of_each(checks, lambda check: check.group)


def _first_of_each(
    checks: Iterable[CheckRecord], key: Callable[[CheckRecord], str]
) -> list[CheckRecord]:
    """Checks are stored with the highest ratio first."""
    first: dict[str, CheckRecord] = {}
    for check in checks:
        first.setdefault(key(check), check)
    return list(first.values())
