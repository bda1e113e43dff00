"""The summary that a command prints."""

from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table

from optimizer.report import code_comparison as unlike
from optimizer.report import price_sources
from optimizer.report.terminal.conclusions import findings, warnings
from optimizer.report.wording import (
    Display,
    Record,
    brittle_pushovers,
    failures,
    gathered,
    headline,
    label,
    largest_drift,
    number,
)

MOST_FAILURES = 8


def show(record: Record, out: Path | None) -> None:
    console, display, scenarios = (
        Console(markup=False, highlight=False, emoji=False),
        Display(record),
        record["scenarios"],
    )
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column()
    for scenario in scenarios:
        table.add_column(label(scenario), justify="right")
    force = display.unit("force")
    across = unlike.several_codes(scenarios)
    own = ", by its own code" * across
    rows = {
        "Passes": ["yes" if s["passes"] else "NO" for s in scenarios],
        "Cost": [display.money(s["cost"]) for s in scenarios],
        "Governing check": [s["governing"] for s in scenarios],
        **(_like_beside_like(scenarios) if across else {}),
        f"Largest drift{own}": [number(largest_drift(s)) for s in scenarios],
        "First period, s": [number(s["periods"][0]) for s in scenarios],
        f"Seismic weight, {force}": [display.of("force", s["weight"]) for s in scenarios],
        f"Base shear X / Y{own}, {force}": [
            " / ".join(display.of("force", s[a]["base_shear"]) for a in "xy") for s in scenarios
        ],
        "Concrete, m³": [number(s["quantities"]["concrete"]) for s in scenarios],
        "Rebar, kg": [number(s["quantities"]["rebar"]) for s in scenarios],
        "Carbon, kg CO2e": [number(s["carbon"]) for s in scenarios],
        "Columns and walls, m²": [number(s["floor_area"]) for s in scenarios],
        "Evaluations": [f"{s['evaluations']:,}" for s in scenarios],
    }
    for title, cells in rows.items():
        table.add_row(title, *cells)
    table.add_section()
    for group in scenarios[0]["sections"]:
        table.add_row(
            f"{group}, {display.unit('section')}",
            *(display.section(s["sections"][group].values()) for s in scenarios),
        )

    console.print(record["name"], style="bold")
    console.print(headline(record), style="bold")
    warned = gathered(scenarios, "warnings", label)
    for warning, whose in warned.items():
        console.print(f"Warning{whose}: {warning}", style="yellow")
    for scenario in (s for s in scenarios if s["passes"]):
        for axis, push in brittle_pushovers(scenario):
            console.print(
                f"Warning: the pushover of {label(scenario)} in {axis} ends in a brittle way, by "
                f"{push['ended_by']}, at a ductility of {number(push['ductility'])}.",
                style="yellow",
            )
    console.print(table)
    for finding in findings(record):
        console.print(finding)
    for scenario in scenarios:
        for check in failures(scenario)[:MOST_FAILURES]:
            console.print(
                f"{label(scenario)} fails {check['name']} at {check['where']}: "
                f"{check['ratio']:.3f} ({check['clause']})",
                style="red",
            )
    for warning in warnings(record):
        console.print(warning, style="yellow")
    for line in price_sources.terminal_lines(record):
        console.print(line, soft_wrap=True)
    for note in dict.fromkeys(note for scenario in scenarios for note in scenario["notes"]):
        if note not in warned:
            console.print(f"Note: {note}", style="dim")
    console.print("Not checked: " + " ".join(record["not_checked"]), style="dim")
    if warned:  # the top has scrolled away by now
        console.print("Read the warnings above the table.", style="yellow")
    if out:
        console.print(f"Report: {out / 'report.html'}", soft_wrap=True)


def _like_beside_like(scenarios: list[Record]) -> dict[str, list[str]]:
    """What can be compared across codes, and then the level of each code's own figures."""
    return {
        "Strength at collapse / weight, X / Y": [
            " / ".join(number(unlike.collapse_strength(s, axis)) for axis in "xy")
            for s in scenarios
        ],
        "Drift under one earthquake": [number(s.get("common_drift")) for s in scenarios],
        "Its code's shear and drift are": [unlike.level(s) for s in scenarios],
    }
