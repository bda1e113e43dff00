"""report.html: one file, which asks nothing of the network."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import jinja2

from optimizer.report import html_table as tables
from optimizer.report import price_sources
from optimizer.report import script_data as drawings
from optimizer.report.blocks import Group, charts_in
from optimizer.report.charts import svg
from optimizer.report.charts.chart import Chart
from optimizer.report.locale import Locale, Record
from optimizer.report.sections import basis, comparison, design, search
from optimizer.report.sections import summary as answer

if TYPE_CHECKING:
    import pandas as pd

ASSETS = Path(__file__).parent / "assets"
SCRIPTS = ("building.js", "flat.js", "solid.js", "viewer.js", "picking.js", "page.js")


def render(record: Record, candidates: pd.DataFrame | None, language: str = "en") -> str:
    """`candidates` is a sample of those evaluated. The report of a `check` needs none."""
    return written(record, candidates, Locale(record, language))


def charts(record: Record, candidates: pd.DataFrame | None, language: str) -> Iterator[Chart]:
    return charts_in(_sections(record, candidates, Locale(record, language)))


def written(record: Record, candidates: pd.DataFrame | None, say: Locale) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}  # keys keep their order
    return environment.get_template("page.html").render(
        name=record["name"],
        language=say.language.code,
        kicker=say("Structural design report"),
        maker=f"RC Optimizer {record['version']}",
        sections=_sections(record, candidates, say),
        draw=svg.draw,
        table=tables.draw,
        data=drawings.data(record, say),
        style=(ASSETS / "page.css").read_text(encoding="utf-8"),
        script="\n".join((ASSETS / name).read_text(encoding="utf-8") for name in SCRIPTS),
    )


def _sections(record: Record, candidates: pd.DataFrame | None, say: Locale) -> list[Group]:
    sections = (
        answer.section(record, say),
        comparison.section(record, say),
        search.section(record, candidates, say),
        design.section(record, say),
        price_sources.section(record, say),
        basis.limits(record, say),
        basis.assumptions(record, say),
        basis.reproduction(record, say),
    )
    return [section for section in sections if section]
