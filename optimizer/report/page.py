"""report.html: one file, which works offline."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import jinja2

from optimizer.report import html_table
from optimizer.report.blocks import Group, charts_in
from optimizer.report.charts import svg
from optimizer.report.charts.chart import Chart
from optimizer.report.locale import Locale
from optimizer.report.script_data import script_data
from optimizer.report.sections import (
    assumptions,
    comparison,
    limits,
    prices,
    reproduction,
    search,
    summary,
)
from optimizer.report.sections.design import tabs
from optimizer.results.schema.result import ResultRecord

if TYPE_CHECKING:
    import pandas as pd

ASSETS = Path(__file__).parent / "assets"
SCRIPTS = (
    "building.js",
    "plans_and_elevations.js",
    "view_3d.js",
    "viewer.js",
    "front_picker.js",
    "page.js",
)


def render(record: ResultRecord, candidates: pd.DataFrame | None, language: str = "en") -> str:
    """`candidates` is a sample of those evaluated. The report of a `check` needs none."""
    return written(record, candidates, Locale(record, language))


def charts(record: ResultRecord, candidates: pd.DataFrame | None, language: str) -> Iterator[Chart]:
    return charts_in(_sections(record, candidates, Locale(record, language)))


def written(record: ResultRecord, candidates: pd.DataFrame | None, say: Locale) -> str:
    """The page in a given locale, whose translator then knows what it left in English."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(ASSETS),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}  # keys keep their order
    return environment.get_template("page.html").render(
        name=record.name,
        language=say.language.code.replace("_", "-"),  # HTML writes pt_BR as pt-BR
        kicker=say("Structural design report"),
        maker=f"RC Optimizer {record.version}",
        sections=_sections(record, candidates, say),
        draw=svg.draw,
        table=html_table.draw,
        data=script_data(record, say),
        style=(ASSETS / "page.css").read_text(encoding="utf-8"),
        script="\n".join((ASSETS / name).read_text(encoding="utf-8") for name in SCRIPTS),
    )


def _sections(record: ResultRecord, candidates: pd.DataFrame | None, say: Locale) -> list[Group]:
    sections = (
        summary.section(record, say),
        comparison.section(record, say),
        search.section(record, candidates, say),
        tabs.section(record, say),
        prices.section(record, say),
        limits.section(record, say),
        assumptions.section(record, say),
        reproduction.section(record, say),
    )
    return [section for section in sections if section]
