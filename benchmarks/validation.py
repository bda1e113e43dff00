"""Writes docs/validation.md: published, OpenSees and our values for every bundled building.

python -m benchmarks.validation
"""

import json
from pathlib import Path
from typing import NamedTuple

import numpy as np

import optimizer
from benchmarks import shells
from optimizer.export import opensees_script
from optimizer.export.opensees import model_of
from tests import support

PAGE = Path(__file__).parents[1] / "docs" / "validation.md"
TONNE = 9.80665  # kN

ROWS = {
    "Period along X, s": ".3f",
    "Period along Y, s": ".3f",
    "Weight, tonf": ",.0f",
    "Base shear along X, tonf": ",.1f",
    "Base shear along Y, tonf": ",.1f",
    "Peak drift along X, %": ".3f",
    "Peak drift along Y, %": ".3f",
}


class Case(NamedTuple):
    study: str
    scenario: int
    title: str
    published: tuple  # as ROWS, with None where the source gives nothing


BUILDINGS = {
    "Quito, 8 storeys": (
        [
            Case(
                "quito-8-published-28",
                0,
                "28 MPa",
                (1.277, 1.249, 6181.2, 502.5, 502.5, 2.00, 2.00),
            ),
            Case(
                "quito-8-published-45",
                0,
                "45 MPa",
                (1.261, 1.233, 5938.1, 482.8, 482.8, 1.92, 1.99),
            ),
        ],
        "The floor weights are the published ones, above the ground. The source rounds its seismic "
        "coefficient down by 1.5 %, which is the difference in shear. It does not state its rigid zones, "
        "basement restraint or eccentricity: half-rigid joints, held basements and 5 % are inferred as "
        "the usual choices that also suit its periods, so this agreement is not a blind prediction. With "
        "no rigid zones the periods are about 10 % longer.",
    ),
    "Quito, 15 storeys": (
        [
            Case(
                "quito-15-published-28",
                0,
                "28 MPa",
                (1.398, 1.468, 10858.6, 910.0, 910.0, 1.40, 1.60),
            ),
            Case(
                "quito-15-published-45",
                0,
                "45 MPa",
                (1.379, 1.443, 10502.0, 880.1, 880.1, 1.34, 1.52),
            ),
        ],
        "The same modelling choices as for 8 storeys. Ours is softer: the source's walls are shells, "
        "cracked over two storeys where NEC-15's rule of one wall length takes three, and its podium, "
        "whose grid is not given, stiffens the basements. Holding the basements rigidly also puts a "
        "large reversed shear into the walls of the first one, which the source does not check.",
    ),
    "Peru and Japan, 1983": (
        [
            Case(
                "peru-vs-japan-1983", 0, "Frames, Peru", (0.61, 0.63, 1194, 77.0, 77.0, None, None)
            ),
            Case(
                "peru-vs-japan-1983", 1, "Frames, Japan", (None, None, 1220, 244, 244, None, None)
            ),
            Case(
                "peru-vs-japan-1983-walls",
                0,
                "Walls, Peru",
                (0.239, 0.212, 1265, 101.2, 101.2, None, None),
            ),
            Case(
                "peru-vs-japan-1983-walls",
                1,
                "Walls, Japan",
                (None, None, 1292, 258, 258, None, None),
            ),
        ],
        "Weights are computed here, not given. The source's periods are those of a four-mass shear "
        "building. For frames its D-values leave out the columns' axial strain and all shear strain. For "
        "walls it fixes each storey at its foot, and so misses the bending of the storeys below. It makes "
        "no drift check. Its frame shear for Peru is printed as 77.6, from a rounded coefficient.",
    ),
    "School, 3 storeys": (
        [Case("school-3-published", 0, "24 MPa", (None, None, 771.1, 140.3, 140.3, 2.18, 2.75))],
        "The published shear and drifts are corrected ones: the source takes the wrong soil, and divides "
        "its drifts by the storey height twice, and so reports a pass. Its own displacements fail 2 %. "
        "Ours fail by far more, because its model was loaded with only 60.5 tonf and states no cracking, "
        "where ours takes the code's shear, cracked sections, torsion and P-delta. Its weight table gives "
        "the light roof over twice the load of its own model.",
    ),
    "Market, 3 storeys": (
        [Case("market-3-published", 0, "28 MPa", (None, None, 3210.7, 507.3, 507.3, 1.29, 1.12))],
        "The floor weights are the published ones. The published drifts are its elastic ones times "
        "Cd = 5.5, which the source omits. Ours add shear strain, P-delta and 30 % from the other "
        "direction, on an inferred grid that has less beam than the source's take-off and no slab stiffness.",
    ),
    "Tower, 24 storeys": (
        [
            Case(
                "tower-24-published",
                0,
                "Stand-in",
                (2.564, 2.313, 23637.6, 874.2, 1039.9, None, None),
            )
        ],
        "The drawings are lost, so the grid along Y, the core and the columns are invented: this shows "
        "plausibility and validates nothing. The real building is evidently stiffer along Y, which "
        "shortens that period and raises that shear.",
    ),
}

SHELLS = {
    "Planar wall, sway": "A shell is restrained sideways at the base and at each floor.",
    "Planar wall with boundary columns, sway": "The web runs between the columns' centres, so the overlap "
    "bends twice. This is on the unsafe side for drift.",
    "Closed core, sway": "The flanges act through the corners they share.",
    "Closed core, twist": "A wall shears over 5/6 of its area, and bends between its rigid arms, where a "
    "tube shears over all of it and does not bend. This overstates twist.",
}

INTRODUCTION = """# Validation

`python -m benchmarks.validation` writes this page; it needs the `test` and `benchmark` extras.

**OpenSees** is given our idealisation and our earthquake, and finds its own modes and drifts: it tests
the mechanics. **Published** values test the idealisation and the codes, as far as each thesis describes
its model. Each study's comments say which of its inputs are inferred.
Drifts are the ratios that each code limits.
Worked examples of members, slabs and foundations are in `tests/`, and the [pushover](pushover.md) has its own
comparisons.
"""


def table(header, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def measured(case):
    """Our values and OpenSees', as ROWS, and the checks that fail."""
    evaluator = support.evaluator(optimizer.load(case.study), scenario=case.scenario)
    evaluation = evaluator.evaluate(np.zeros((1, 0), dtype=int))
    theirs = opensees_script.analyse(model_of(evaluator.scenario, evaluation))
    dynamics, demand = evaluation.dynamics, evaluation.demand
    modes = dynamics.mass_ratios[0].argmax(axis=1)
    forces = (
        np.r_[
            dynamics.weights.sum(), [earthquake.base_shear[0] for earthquake in demand.earthquakes]
        ]
        / TONNE
    )
    ours = [*dynamics.periods[0, modes], *forces, *100 * demand.drifts[0].max(axis=1)]
    periods, drifts = (
        np.take(theirs["periods"], modes),
        [100 * max(theirs[a]["drifts"]) for a in "xy"],
    )
    failed = [name for name, ratio in support.ratios(evaluation).items() if ratio > 1 + 1e-9]
    return ours, [*periods, None, None, None, *drifts], failed


def building(title, cases, explanation):
    rows, verdicts = [], []
    for case in cases:
        ours, theirs, failed = measured(case)
        verdict = f"fails {', '.join(f'`{name}`' for name in failed)}" if failed else "passes"
        verdicts.append(f"- `{case.study}`, {case.title}: {verdict}.")
        for (name, style), *values in zip(ROWS.items(), case.published, theirs, ours, strict=True):
            cells = ["" if value is None else format(value, style) for value in values]
            difference = f"{100 * (values[2] / values[0] - 1):+.1f} %" if values[0] else ""
            rows.append([case.title * (name == next(iter(ROWS))), name, *cells, difference])
    header = ["", "", "Published", "OpenSees", "Ours", "Ours against published"]
    return "\n\n".join([f"## {title}", table(header, rows), explanation, "\n".join(verdicts)])


def yardsticks():
    rows = []
    for name in ("square-4", "setback-6", "frame-15"):
        expected = json.loads((support.CASES / f"{name}.expected.json").read_text())
        differences = (
            support.worst_difference(
                optimizer.check(support.CASES / f"{name}.toml", backend=backend), expected
            )
            for backend in ("cpu", "reference")
        )
        rows.append([f"`{name}`", *(f"{difference:.0e}" for difference in differences)])
    return (
        "## Yardstick frames\n\nThe largest difference from stored OpenSeesPy 3.7.1 answers "
        "(weight, periods, mass "
        "ratios, shears, drifts and reactions), relative to the largest value of its kind. The answers have "
        "eight digits.\n\n" + table(["`tests/cases/`", "cpu", "reference"], rows)
    )


def walls():
    rows = [[name, f"{ratio:.3f}", SHELLS[name]] for name, ratio in shells.ratios().items()]
    return (
        "## Walls against shells\n\nTen storeys of 3 m, walls 6 m long and 0.25 m thick, "
        "uncracked, under equal floor "
        "loads. The shell model is ShellMITC4, 20 by 8 elements to a wall and storey.\n\n"
        + table(["", "Our roof motion over the shells'", "Why"], rows)
    )


if __name__ == "__main__":
    sections = [building(title, *described) for title, described in BUILDINGS.items()]
    PAGE.write_text(
        "\n".join([INTRODUCTION, "\n\n".join([yardsticks(), *sections, walls()]), ""]),
        encoding="utf-8",
    )
