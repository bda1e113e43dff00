"""Designs under different codes: what can be set side by side, and what else differs."""

from collections.abc import Iterator

from optimizer.report.locale import MISSING, Locale, Record

ALLOWABLE, ULTIMATE = "allowable stress, elastic", "ultimate, inelastic"
# The one earthquake: an elastic spectrum, flat up to its corner and falling as 1 / T beyond.
PLATEAU, CORNER = 1.0, 0.6  # g, s

_OF_MODEL = {"steel": ("fy", "fy_hoops"), "bars": ("bars", "hoops"), "cover": ("cover",)}


def several_codes(scenarios: list[Record]) -> bool:
    return len({scenario["code"] for scenario in scenarios}) > 1


def level(scenario: Record) -> str:
    """Of its code's base shear and drift. The codes that have routes are Japan's."""
    return ALLOWABLE if "route" in scenario["x"] else ULTIMATE


def collapse_strength(scenario: Record, axis: str) -> float | None:
    """The pushover's peak over the seismic weight."""
    peak = scenario[axis].get("pushover", {}).get("peak_shear")
    return peak / scenario["weight"] if peak and scenario["weight"] else None


def differences(*scenarios: Record) -> list[str]:
    """Which of `steel`, `bars`, `cover` and `live_loads` are not the same in them all."""
    found = [_given(scenario) for scenario in scenarios]
    return [key for key, first in found[0].items() if any(each[key] != first for each in found)]


def _given(scenario: Record) -> Record:
    model, lines = scenario["figures"]["model"], scenario.get("live_loads", [])
    loads = [round(line[key], 6) for line in lines for key in ("slab", "frame", "seismic")]
    steel = {name: [model.get(key) for key in keys] for name, keys in _OF_MODEL.items()}
    return steel | {"live_loads": loads}


def caveats(scenarios: list[Record], say: Locale) -> Iterator[str]:
    """What a summary of several codes must say."""
    codes = list({scenario["code"]: scenario for scenario in scenarios}.values())
    if len(codes) > 1:
        yield from what_else(codes, say)
    allowable = [scenario["code"] for scenario in codes if level(scenario) == ALLOWABLE]
    if 0 < len(allowable) < len(codes):
        yield say(
            "Under {codes}, base shears are for allowable stresses and drifts are elastic, so they "
            "cannot be set beside the ultimate shears and inelastic drifts of the rest. Compare "
            "strength at collapse, and drift under one earthquake.",
            codes=say.listed(allowable),
        )


def what_else(scenarios: list[Record], say: Locale) -> Iterator[str]:
    """Of one scenario for each code."""

    def each(key: str) -> str:
        return "; ".join(f"{_described(key, s, say)} ({s['code']})" for s in scenarios)

    found = differences(*scenarios)
    if "steel" in found:
        yield say("The steel grade differs too. fy of bars / hoops: {each}.", each=each("steel"))
    if "bars" in found:
        yield say("The bar sizes differ too. Bars / hoops: {each}.", each=each("bars"))
    if "cover" in found:
        yield say("The cover differs too: {each}.", each=each("cover"))
    if "live_loads" in found:
        yield say(
            "The live loads differ too. On slabs / on the frame / in the seismic weight: {each}.",
            each=each("live_loads"),
        )
    if not found and all("live_loads" in scenario for scenario in scenarios):
        yield say("Steel, bar sizes, cover and live loads are the same under each code.")


def _described(key: str, scenario: Record, say: Locale) -> str:
    model = scenario["figures"]["model"]
    if key == "bars":
        return " / ".join(diameters(model[kind], say) for kind in _OF_MODEL[key]) + "\u00a0mm"
    if key == "cover":
        return say.with_unit("section", model["cover"])
    if key == "steel":
        grades = " / ".join(say.of("stress", model[kind]) for kind in _OF_MODEL[key])
        return f"{grades}\u00a0{say.unit('stress')}"
    loads = (
        _span([say.of("load", v, 3) for v in sorted(line[kind] for line in scenario["live_loads"])])
        for kind in ("slab", "frame", "seismic")
    )
    return f"{' / '.join(loads)}\u00a0{say.unit('load')}"


def _span(ascending: list[str]) -> str:
    return "–".join(dict.fromkeys((ascending[0], ascending[-1])))


def diameters(bars: list[float], say: Locale) -> str:
    """In mm."""
    return ", ".join(say.number(1000 * bar) for bar in bars) or MISSING


def measures(say: Locale) -> str:
    return say(
        "Each code sets its own level of earthquake, so its drifts, base shears and overstrengths "
        "are not on the scale of another's. Strength at collapse is the pushover's peak. The one "
        "earthquake is an elastic spectrum of {plateau:g} g up to {corner:g} s, falling as 1/T "
        "beyond, on one cracked model of each design's sizes.",
        plateau=PLATEAU,
        corner=CORNER,
    )
