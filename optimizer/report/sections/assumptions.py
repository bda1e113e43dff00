"""The settings of the model, the live loads, the basis of the prices, and the general assumptions."""

from optimizer.report.assumptions import ASSUMPTIONS
from optimizer.report.blocks import Block, Bullets, Group, Table, Text
from optimizer.report.locale import Locale
from optimizer.report.sections.storey_ranges import storey_range
from optimizer.results.schema.figures import ModelRecord
from optimizer.results.schema.result import ResultRecord
from optimizer.results.schema.scenario import LiveLoadRecord


def section(record: ResultRecord, say: Locale) -> Group:
    blocks: list[Block] = [_settings_by_code(record, say), *_live_loads(record, say)]
    if basis := record.study.get("prices", {}).get(
        "basis"
    ):  # the study is stored as it was written
        blocks.append(Group("part", say("Basis of the prices"), [Text(basis)]))
    blocks += [
        Group("part", say(topic), [Bullets([say(item) for item in items])])
        for topic, items in ASSUMPTIONS.items()
    ]
    return Group("section", say("Assumptions"), blocks)


def _settings_by_code(record: ResultRecord, say: Locale) -> Table:
    columns = {s.code: _settings(s.figures.model, say) for s in record.scenarios}
    titles = next(iter(columns.values()))
    rows = [[title, *(column[title] for column in columns.values())] for title in titles]
    return Table(["", *columns], rows)


def _settings(model: ModelRecord, say: Locale) -> dict[str, str]:
    """By the title of each row."""
    p_delta = {
        "off": say("not included"),
        "geometric": say("in the stiffness matrix"),
        "amplify": say("by the code's factor"),
    }
    cracking = model.cracking
    return {
        say("Supports"): say("pinned") if model.pinned else say("fixed"),
        say("Cracked stiffness: beams / columns / walls / torsion"): " / ".join(
            map(say.number, (cracking.beams, cracking.columns, cracking.walls, cracking.torsion))
        ),
        say("Rigid share of joints"): say.percent(model.rigid_zones, 0),
        say("Accidental eccentricity"): say.percent(model.eccentricity),
        say("P-delta"): p_delta[model.p_delta],
        say("Share of the earthquake across"): (
            model.across if isinstance(model.across, str) else say.percent(model.across, 0)
        ),
        say("Load combinations"): "; ".join(map(say.text, model.combinations)),
        say.titled(say("fy of bars / hoops"), "stress"): " / ".join(
            say.of("stress", fy) for fy in (model.fy, model.fy_hoops)
        ),
        say.titled(say("Cover to the hoops"), "section"): say.of("section", model.cover),
        say("Bars; hoops, mm"): "; ".join(map(say.bar_diameters, (model.bars, model.hoops))),
    }


def _live_loads(record: ResultRecord, say: Locale) -> list[Block]:
    by_code = {s.code: s.live_loads for s in record.scenarios if s.live_loads}
    rows: list[list[str]] = []
    for code, lines in by_code.items():
        if len(by_code) > 1:
            rows.append([code])
        rows += [_live_load_row(line, say) for line in lines]
    head = [
        "",
        say("Storeys"),
        say("In the study"),
        say("On slabs"),
        say("On the frame"),
        say("In the seismic weight"),
    ]
    title = say.titled(say("Live loads that are used"), "load")
    return [Group("part", title, [Table(head, rows, numeric=range(2, 6))])] if rows else []


def _live_load_row(line: LiveLoadRecord, say: Locale) -> list[str]:
    return [
        say("{group} (with nothing above)", group=line.group) if line.roof else line.group,
        storey_range(line.storeys),
        *(say.of("load", load) for load in (line.given, line.slab, line.frame, line.seismic)),
    ]
