"""What the reader must know before comparing designs under different codes."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from optimizer.report.code_facts import uses_allowable_stresses
from optimizer.report.locale import Locale
from optimizer.results.findings.code_differences import CORNER, PLATEAU, differences
from optimizer.results.schema.scenario import ScenarioRecord


def several_codes(scenarios: Iterable[ScenarioRecord]) -> bool:
    return len({scenario.code for scenario in scenarios}) > 1


def design_level(scenario: ScenarioRecord, say: Locale) -> str:
    """Of its code's base shear and drift."""
    if uses_allowable_stresses(scenario.x):
        return say("allowable stress, elastic")
    return say("ultimate, inelastic")


def common_measures_note(say: Locale) -> str:
    return say(
        "Each code sets its own level of earthquake, so its drifts, base shears and overstrengths "
        "are not on the scale of another's. Strength at collapse is the pushover's peak. The one "
        "earthquake is an elastic spectrum of {plateau:g} g up to {corner:g} s, falling as 1/T "
        "beyond, on one cracked model of each design's sizes.",
        plateau=PLATEAU,
        corner=CORNER,
    )


def caveats(scenarios: Iterable[ScenarioRecord], say: Locale) -> Iterator[str]:
    """What a summary of several codes must say."""
    codes = list({scenario.code: scenario for scenario in scenarios}.values())
    if len(codes) > 1:
        yield from other_differences(codes, say)
    allowable = [scenario.code for scenario in codes if uses_allowable_stresses(scenario.x)]
    if 0 < len(allowable) < len(codes):
        yield say(
            "Under {codes}, base shears are for allowable stresses and drifts are elastic, so they "
            "cannot be set beside the ultimate shears and inelastic drifts of the rest. Compare "
            "strength at collapse, and drift under one earthquake.",
            codes=say.listed(allowable),
        )


def other_differences(scenarios: Sequence[ScenarioRecord], say: Locale) -> Iterator[str]:
    """The inputs that differ besides the code, given one scenario for each code."""

    def each(described: Callable[[ScenarioRecord, Locale], str]) -> str:
        return "; ".join(f"{described(s, say)} ({s.code})" for s in scenarios)

    found = differences(*scenarios)
    if "steel" in found:
        yield say("The steel grade differs too. fy of bars / hoops: {each}.", each=each(_steel))
    if "bars" in found:
        yield say("The bar sizes differ too. Bars / hoops: {each}.", each=each(_bars))
    if "cover" in found:
        yield say("The cover differs too: {each}.", each=each(_cover))
    if "live_loads" in found:
        yield say(
            "The live loads differ too. On slabs / on the frame / in the seismic weight: {each}.",
            each=each(_live_loads),
        )
    if not found and all(scenario.live_loads for scenario in scenarios):
        yield say("Steel, bar sizes, cover and live loads are the same under each code.")


def _steel(scenario: ScenarioRecord, say: Locale) -> str:
    model = scenario.figures.model
    return f"{say.of('stress', model.fy)} / {say.with_unit('stress', model.fy_hoops)}"


def _bars(scenario: ScenarioRecord, say: Locale) -> str:
    model = scenario.figures.model
    return f"{say.bar_diameters(model.bars)} / {say.bar_diameters(model.hoops)}\u00a0mm"


def _cover(scenario: ScenarioRecord, say: Locale) -> str:
    return say.with_unit("section", scenario.figures.model.cover)


def _live_loads(scenario: ScenarioRecord, say: Locale) -> str:
    def load_range(loads: Sequence[float]) -> str:
        return "–".join(dict.fromkeys(say.of("load", end, 3) for end in (min(loads), max(loads))))

    by_use = zip(*((n.slab, n.frame, n.seismic) for n in scenario.live_loads), strict=True)
    return f"{' / '.join(map(load_range, by_use))}\u00a0{say.unit('load')}"
