"""The answers in a result, as the terminal's sentences."""

from collections.abc import Iterator

from optimizer.report import code_comparison as unlike
from optimizer.report.group_conflicts import conflict
from optimizer.report.locale import Locale
from optimizer.report.wording import Display, Record, fell_short, label, number

MOST_COMPARISONS = 6
MOST_NAMED = 6

_MEASURES = {
    "drift": ("drift", ""),
    "carbon": ("carbon", " kg CO2e"),
    "floor_area": ("floor area", " m²"),
}
_SEARCH = "a sample may miss the few designs that pass. Search with `rcopt run`."
_BASELINES = {"given": "your own sections", "conventional": "a conventional design"}


def findings(record: Record) -> Iterator[str]:
    display, scenarios = Display(record), record["scenarios"]
    if record["ranking"]["too_close"]:
        yield "That is too close to call: the difference is smaller than the search can resolve."
    if "repriced_from" in record:
        yield from _repricing(record, display)
    for comparison in record["comparisons"][:MOST_COMPARISONS]:
        yield _comparison(comparison, scenarios, display)
    if (more := len(record["comparisons"]) - MOST_COMPARISONS) > 0:
        yield f"{more} more comparisons are in result.json."
    yield from unlike.caveats(scenarios, Locale(record, "en"))
    for scenario in scenarios:
        said = [*_savings(scenario, display), *_knees(scenario, display)]
        if said:
            yield f"{label(scenario)}: {' '.join(said)}"


def warnings(record: Record) -> Iterator[str]:
    display = Display(record)
    for scenario in record["scenarios"]:
        for side, word in (("max", "largest"), ("min", "smallest")):
            if names := [e["variable"] for e in scenario.get("edges", []) if e["side"] == side]:
                yield (
                    f"{label(scenario)}: the winner has the {word} size allowed for {_listed(names)}. "
                    "A wider range may hold a cheaper design."
                )
        if not scenario["passes"] and "widen" in scenario:
            sampled = scenario["resolution"] is None
            conflicts = [
                conflict(each, Locale(record, "en")) for each in scenario.get("conflicts", [])
            ]
            advice = _SEARCH if sampled else _widening(scenario["widen"], display)
            for said in [advice] * bool(scenario["widen"] or not conflicts) + conflicts:
                yield f"{label(scenario)}: {said}"


def _listed(names: list[str]) -> str:
    more = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + f" and {more} more" * (more > 0)


def _widening(options: list[Record], display: Display) -> str:
    if not options:
        return (
            "no step beyond the ranges helps. Raise the budget, or change the layout or concrete."
        )
    best = options[0]
    ranges = [
        f"{r['variable']} {'above' if r['side'] == 'max' else 'below'} "
        f"{display.of('section', r['value'])} {display.unit('section')}"
        for r in best["ranges"]
    ]
    effect = (
        "makes it pass" if best["mends"] >= 1 else f"mends {best['mends']:.0%} of the shortfall"
    )
    return f"widen {_listed(ranges)}. One step beyond {effect}."


def _repricing(record: Record, display: Display) -> Iterator[str]:
    scenarios = record["scenarios"]
    before, now = record["repriced_from"]["ranking"]["order"][:1], record["ranking"]["order"][:1]
    if before and now and before != now:
        yield f"The cheapest scenario has changed: it was {label(scenarios[before[0]])}."
    for scenario in (s for s in scenarios if s["passes"]):
        previous = scenario["previous"]
        yield (
            f"{label(scenario)}: the winner has changed; the earlier one would now cost "
            f"{display.money(previous['repriced'])}."
            if previous["changed"]
            else f"{label(scenario)}: the winner is the same; it cost {display.money(previous['cost'])}."
        )
    if record["settings"].get("budget"):
        yield "The stored candidates were found at the old prices: a new run may find a cheaper one."


def _signed(change: Record | None) -> str:
    return "–" if change is None or change["share"] is None else f"{change['share']:+.1%}"


def _comparison(found: Record, scenarios: list[Record], display: Display) -> str:
    cost, amounts = found["cost"], found["quantities"]
    of_codes = found["differs"] == "code"
    key, name = (
        ("collapse_strength", "strength at collapse over weight")
        if of_codes
        else ("base_shear", "base shear")
    )
    response = f"{name} {' / '.join(_signed(found.get(key, {}).get(axis)) for axis in 'xy')}"
    if of_codes:
        response += f", drift under one earthquake {_signed(found.get('common_drift'))}"
    said = [
        f"{label(scenarios[found['other']])} against {label(scenarios[found['base']])}: "
        f"cost {_signed(cost)}{' (too close to call)' * bool(found['too_close'])}, "
        f"concrete {_signed(amounts['concrete'])}, rebar {_signed(amounts['rebar'])}, "
        f"weight {_signed(found['weight'])}, {response}, carbon {_signed(found['carbon'])}."
    ]
    if gained := found["floor_area_gained"]:
        worth = found["floor_area_value"]
        said.append(
            f"It {'gains' if gained > 0 else 'loses'} {number(abs(gained))} m² of floor"
            + (f", worth {display.money(abs(worth))}." if worth else ".")
        )
    if of_codes:
        base, other = (
            ", ".join(c["name"] for c in found["governing"][s][:3]) for s in ("base", "other")
        )
        said.append(f"It is governed by {other}, against {base}.")
    if (even := found["break_even"]) and even["price"] is not None:
        said.append(
            f"{even['grade']} breaks even at {display.money(even['price'])} a m³, and costs "
            f"{display.money(even['current_price'])}."
        )
    steps = found["rebar_sensitivity"]
    least, most = steps[0]["factor"], steps[-1]["factor"]
    flips = [s["factor"] for s in steps if s["difference"] * cost["difference"] < 0]
    said.append(
        f"The order turns with rebar at {min(flips, key=lambda f: abs(f - 1)):g} times its price."
        if flips
        else f"The order holds with rebar at {least:g} to {most:g} times its price."
    )
    return " ".join(said)


def _savings(scenario: Record, display: Display) -> Iterator[str]:
    for baseline in scenario.get("baselines", []):
        if (share := baseline["saving_share"]) is None:
            continue
        fails = "" if baseline["passes"] else f", failing {baseline['governing']}"
        yield (
            f"{display.money(abs(baseline['saving']))} ({abs(share):.1%}) "
            f"{'less' if share >= 0 else 'more'} than {_BASELINES[baseline['kind']]} "
            f"({display.money(baseline['cost'])}{fails})."
        )
        if fell_short(baseline):
            yield "The search fell short of it: raise the budget."


def _knees(scenario: Record, display: Display) -> Iterator[str]:
    for measure, front in scenario.get("fronts", {}).items():
        if front["knee"]:
            (name, unit), first, knee = (
                _MEASURES[measure],
                front["points"][0],
                front["points"][front["knee"]],
            )
            yield (
                f"At the knee of its front, {display.money(knee['cost'] - first['cost'])} more takes "
                f"{name} from {number(first['value'])} to {number(knee['value'])}{unit}."
            )
