"""A design's seismic response, its pushovers and its support reactions."""

from collections.abc import Iterator

from optimizer.report import code_facts
from optimizer.report.blocks import Block, Bullets, Group, Table, Text, row
from optimizer.report.charts import ductility, response
from optimizer.report.cost_totals import total
from optimizer.report.locale import MISSING, Locale
from optimizer.results.schema.response import DirectionRecord, SeismicReaction
from optimizer.results.schema.scenario import ScenarioRecord


def seismic(scenario: ScenarioRecord, say: Locale) -> list[Block]:
    return [
        row(*response.charts(scenario, say)),
        row(_factors(scenario.x, scenario.y, say), _modes(scenario, say)),
        Group("fold", say("Storey by storey"), [_storeys(scenario, say)]),
    ]


def pushovers(scenario: ScenarioRecord, say: Locale) -> list[Block]:
    not_made = [
        f"{axis.upper()}: {say.text(direction.pushover.ended_by)}."
        for axis, direction in scenario.directions.items()
        if not direction.pushover.shears
    ]
    charts = ductility.charts(scenario, say)
    return [Bullets(not_made, "warning"), row(*charts)] if not_made or charts else []


def reactions(scenario: ScenarioRecord, say: Locale) -> list[Block]:
    def seismic_cells(reaction: SeismicReaction) -> list[str]:
        return [
            say.of("force", reaction.axial),
            say.of("force", reaction.shear),
            say.of("moment", reaction.moment),
        ]

    rows = [
        [
            point,
            say.of("force", reaction.dead),
            say.of("force", reaction.live),
            *seismic_cells(reaction.x),
            *seismic_cells(reaction.y),
        ]
        for point, reaction in scenario.reactions.items()
    ]
    head = [say("Point"), "D", "L", *(f"E{axis}: {force}" for axis in "xy" for force in "PVM")]
    legend = say(
        "Unfactored, in {force} and {moment}. Compression is positive; those of the earthquake are "
        "magnitudes in the plane of the load.",
        force=say.unit("force"),
        moment=say.unit("moment"),
    )
    return [Text(legend, "aside"), Table(head, rows, numeric=range(1, len(head)))]


def _fact(fact: code_facts.Fact, say: Locale) -> str:
    return say.text(fact) or MISSING if isinstance(fact, str) else say.number(fact)


def _factors(x: DirectionRecord, y: DirectionRecord, say: Locale) -> Table:
    in_x, in_y = code_facts.building_facts(x), code_facts.building_facts(y)
    rows = [
        [say.titled(say("Base shear"), "force"), *(say.of("force", d.base_shear) for d in (x, y))],
        [say("Drift limit"), *(say.percent(d.drift_limit, 2) for d in (x, y))],
        *([say.term(name), _fact(in_x[name], say), _fact(in_y[name], say)] for name in in_x),
    ]
    return Table(["", "X", "Y"], rows, numeric=(1, 2))


def _modes(scenario: ScenarioRecord, say: Locale) -> Table:
    directions = scenario.directions.values()
    rows = [
        [str(n + 1), say.fixed(period, 3), *(say.percent(d.mass_ratios[n]) for d in directions)]
        for n, period in enumerate(scenario.periods)
    ]
    rows.append([say("Total"), "", *(say.percent(total(d.mass_ratios)) for d in directions)])
    head = [say("Mode"), say("Period, s"), say("Mass in X"), say("Mass in Y")]
    return Table(head, rows, numeric=(1, 2, 3), total=True)


def _storeys(scenario: ScenarioRecord, say: Locale) -> Table:
    columns = {
        say("Storey"): scenario.storeys,
        say.titled(say("Weight"), "force"): [say.of("force", w) for w in scenario.floor_weights],
    }
    for axis, direction in scenario.directions.items():
        columns.update(_storey_columns(direction, axis.upper(), len(scenario.storeys), say))
    from_the_top = list(zip(*columns.values(), strict=True))[::-1]
    return Table(list(columns), from_the_top, numeric=range(1, len(columns)))


def _storey_columns(
    direction: DirectionRecord, axis: str, storeys: int, say: Locale
) -> Iterator[tuple[str, list[str]]]:
    """The title and the cells of each column that is not empty or zero throughout."""

    def forces(name: str, values: list[float | None]) -> Iterator[tuple[str, list[str]]]:
        if any(values):
            yield say.titled(f"{name} {axis}", "force"), [say.of("force", v) for v in values]

    yield from forces(say("Storey shears"), direction.storey_shears)
    yield from forces(say("Static storey shears"), direction.static_storey_shears)
    if any(direction.drifts):
        yield say("Drifts") + f" {axis}", [say.percent(drift, 3) for drift in direction.drifts]
    for name, facts in code_facts.storey_facts(direction).items():
        if name in (code_facts.CAPACITIES, code_facts.REQUIRED_CAPACITIES):
            yield from forces(say.term(name), code_facts.storey_forces(direction, name))
        elif any(facts) and len(facts) == storeys:
            yield f"{say.term(name)} {axis}", [_fact(fact, say) for fact in facts]
