"""Goes over one design again, with another solver and exact sections, before it may pass."""

from contextlib import suppress
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np

from optimizer.backends.reference.backend import ReferenceBackend
from optimizer.backends.reference.solution import Members, Solution
from optimizer.codes.base.lateral import BUILDING, DIRECTIONS
from optimizer.core.arrays import Array, Indices, floats
from optimizer.core.checks import Check, Clause
from optimizer.core.dynamics import ModalSolution
from optimizer.design.columns.fibres import verify_columns
from optimizer.design.foundations.designer import Foundations
from optimizer.evaluation.evaluator import Evaluation, Evaluator
from optimizer.evaluation.scenario import Scenario
from optimizer.model.structure import Batch, Structure
from optimizer.pushover.analysis import Building, PushoverError
from optimizer.pushover.member_sections import MemberSections
from optimizer.pushover.planes import Gravity
from optimizer.pushover.solver import PushoverResult

AGREEMENT = 1e-5
CAPACITY_DRIFT = 0.02

_AGREES = Clause(f"the SciPy solver gives the same periods, drifts and forces within {AGREEMENT:g}")
_EXACT = Clause("exact biaxial strength of a fibre section")
_PUSHED = Clause(
    f"a pushover each way, with P-delta and the code's ultimate moments, reaches the required "
    f"capacity before a hinge is spent or a storey drifts 1/{1 / CAPACITY_DRIFT:g}",
    confirmed=False,
)
_REACHES = Clause("a pushover each way, with P-delta, reaches the design base shear")


class Pushovers(NamedTuple):
    building: Building | None
    axes: list[list[PushoverResult] | PushoverError]  # one push for each sense that differs


@dataclass(frozen=True, kw_only=True)
class VerifiedEvaluation(Evaluation):
    pushed: Pushovers


class _Second(ReferenceBackend):
    """Solves one candidate again, and keeps its solution."""

    def __init__(self, structure: Structure, first: ModalSolution) -> None:
        super().__init__(structure)
        self._first = first

    def modal_analysis(self, batch: Batch, modes: int) -> ModalSolution:
        """A square plan has pairs of modes with one period, and the last mode kept may be any
        blend of such a pair. This takes the blend of its own modes that the first solver chose."""
        more = min(modes + 2, self._first.shapes.shape[-1])
        flexibility, periods, shapes = super().modal_analysis(batch, more)
        equal = np.flatnonzero(np.isclose(periods[0], periods[0, modes - 1], rtol=1e-6, atol=0))
        if (equal >= modes).any() and np.isfinite(self._first.shapes).all():
            kept = equal[equal < modes]
            blends = np.linalg.lstsq(shapes[0, equal].T, self._first.shapes[0, kept].T)[0]
            shapes[0, kept] = np.linalg.qr(blends).Q.T @ shapes[0, equal]
        return ModalSolution(flexibility, periods[:, :modes], shapes[:, :modes])

    @property
    def solution(self) -> Solution | None:
        return self._stable.get(0)


def verified(evaluator: Evaluator, row: Indices) -> VerifiedEvaluation:
    """The candidate's evaluation, with the verification among its checks."""
    evaluation, scenario = evaluator.evaluate(row[None]), evaluator.scenario
    with np.errstate(all="ignore"):
        exact = verify_columns(scenario.concrete_code, evaluation.design.columns)
        checks = [
            Check(
                "verified_section",
                _EXACT,
                evaluator.designer.columns.places,
                exact[None],
                1.0,
                detailing=True,
            )
        ]
        if not isinstance(evaluator.backend, ReferenceBackend):
            reference = _Second(scenario.structure, evaluation.dynamics.modal_solution)
            again = evaluator.evaluate(row[None], reference)
            evaluation = replace(evaluation, solution=reference.solution)
            difference = np.array([[disagreement(evaluation, again)]])
            checks.append(
                Check("verified_analysis", _AGREES, BUILDING, difference, AGREEMENT, detailing=True)
            )
        pushed = push(scenario, evaluation)
        checks += [_reaches(evaluation, pushed), *_capacities(evaluation, pushed.building)]
    evaluation = replace(evaluation, checks=[*evaluation.checks, *checks])
    parts = {field.name: getattr(evaluation, field.name) for field in fields(evaluation)}
    return VerifiedEvaluation(**parts, pushed=pushed)


def pushover_model(scenario: Scenario, evaluation: Evaluation) -> Building:
    """The first candidate, ready to push. Raises `PushoverError`."""
    solution, sizes, design = evaluation.solution, evaluation.sizes, evaluation.design
    with suppress(np.linalg.LinAlgError):
        solution = solution or Solution(Members(scenario.structure), evaluation.batch, 0)
    bars = design.beams.top, design.beams.hoops.diameter, design.columns.hoops.diameter
    if solution is None or not all(np.isfinite(values[0]).all() for values in bars):
        raise PushoverError("the structure does not stand under its own load")
    code = scenario.concrete_code
    return Building.of(
        Gravity(solution, sizes.dimensions[0], sizes.modulus[0]),
        MemberSections(
            scenario.frame, design, evaluation.forces.beams, code, evaluation.demand.routes
        ),
        next((e.rocking for e in evaluation.elements if isinstance(e, Foundations)), None),
        code.steel.fy,
        evaluation.dynamics.weights[0],
    )


def storey_shears(evaluation: Evaluation, axis: int) -> Array:
    """Those that the members were designed for, so that all storeys reach theirs together. Where
    modes give them, the code's static pattern would overturn the building sooner."""
    return evaluation.demand.earthquakes[axis].shears[0]


def push(scenario: Scenario, evaluation: Evaluation) -> Pushovers:
    """The first candidate, both ways along each axis."""
    try:
        building = pushover_model(scenario, evaluation)
    except PushoverError as reason:
        return Pushovers(None, [reason, reason])

    def along(axis: int) -> list[PushoverResult] | PushoverError:
        try:
            return list(building.pushes(axis, storey_shears(evaluation, axis)))
        except PushoverError as reason:
            return reason

    return Pushovers(building, [along(0), along(1)])


def _reaches(evaluation: Evaluation, pushed: Pushovers) -> Check:
    """What cannot be pushed has no strength, and its record says why."""
    peaks = floats(
        0.0 if isinstance(pushes, PushoverError) else min(push.peak for push in pushes)
        for pushes in pushed.axes
    )
    design = np.stack(
        [earthquake.base_shear for earthquake in evaluation.demand.earthquakes], axis=1
    )
    return Check("verified_pushover", _REACHES, DIRECTIONS, design, peaks[None], "kN", True)


def _capacities(evaluation: Evaluation, building: Building | None) -> list[Check]:
    """Along each axis whose route asks for a strength at collapse."""
    required = evaluation.design.facts.get("required_capacities")
    if required is None or not (routes := evaluation.demand.routes):
        return []
    checks = []
    for axis in np.flatnonzero(np.isfinite(required[0]).any(axis=1)).tolist():
        shears, peak = routes.shears[0, axis], 0.0
        if building:
            pushes = building.pushes(axis, shears, by_code=True, most_drift=CAPACITY_DRIFT)
            with suppress(PushoverError):
                peak = min(push.peak for push in pushes)
        places, reached = evaluation.dynamics.outline.places(axis), peak * shears / shears[0]
        checks.append(
            Check("verified_capacity", _PUSHED, places, required[:1, axis], reached[None], "kN")
        )
    return checks


def disagreement(first: Evaluation, second: Evaluation) -> float:
    """The largest difference, relative to the largest value of its kind."""

    def kinds(evaluation: Evaluation) -> list[Array]:
        forces = evaluation.forces
        members = (*forces.columns, *forces.beams._replace(tip_deflection=np.zeros(1)))
        flat = np.concatenate([values.ravel() for values in members])
        return [
            evaluation.dynamics.periods,
            evaluation.demand.drifts,
            forces.cuts,
            forces.beams.tip_deflection,
            flat,
        ]

    pairs = zip(kinds(first), kinds(second), strict=True)
    return float(
        np.max([np.abs(a - b).max(initial=0) / np.abs(b).max(initial=1e-9) for a, b in pairs])
    )
