"""Designs under different codes: the measures that they share, and what else differs."""

from optimizer.results.schema.scenario import ScenarioRecord

# The common earthquake: an elastic spectrum, flat up to its corner and falling as 1 / T beyond.
PLATEAU, CORNER = 1.0, 0.6  # g, s


def collapse_strength(scenario: ScenarioRecord, axis: str) -> float | None:
    """The pushover's peak over the seismic weight, along "x" or "y"."""
    peak = scenario.directions[axis].pushover.peak_shear
    return peak / scenario.weight if peak and scenario.weight else None


def differences(*scenarios: ScenarioRecord) -> list[str]:
    """Which of `steel`, `bars`, `cover` and `live_loads` are not the same in them all."""
    first, *rest = map(_inputs, scenarios)
    return [key for key, value in first.items() if any(each[key] != value for each in rest)]


def _inputs(scenario: ScenarioRecord) -> dict[str, object]:
    model = scenario.figures.model
    loads = [load for line in scenario.live_loads for load in (line.slab, line.frame, line.seismic)]
    return {
        "steel": (model.fy, model.fy_hoops),
        "bars": (model.bars, model.hoops),
        "cover": model.cover,
        "live_loads": [round(load, 6) for load in loads],
    }
