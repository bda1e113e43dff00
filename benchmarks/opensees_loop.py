"""What a competent user would script: the analysis of each candidate in OpenSeesPy, and no more."""

import numpy as np
import openseespy.opensees as ops

from optimizer.backends.reference.spans import Trapezoids
from optimizer.export import opensees_script as script
from optimizer.export.opensees import model_of

# (system, numberer). The benchmark tries each, and keeps the fastest.
SOLVERS = [("ProfileSPD", "Plain"), ("Mumps", "Plain"), ("SuperLU", "AMD"), ("UmfPack", "AMD")]


def prepare(scenario, evaluation):
    """The model and its gravity loads, which are worked out before the clock starts."""
    frame, model = scenario.frame, model_of(scenario, evaluation)
    batch, spans = evaluation.batch, Trapezoids(frame)
    members, verticals = model["members"], len(frame.verticals)
    groups = [member.group for member in (*frame.verticals, *frame.beams)]
    weights = batch.unit_weight[0, groups] * [member["shear_area"] * 6 / 5 for member in members]
    peaks = spans.peaks(batch.dead[0], batch.live[0], weights[verticals:])[:, :2]
    length, ramp = spans.length[:, None], spans.ramp[:, None]
    shears = spans.by_beam(peaks * (length - ramp) / 2)
    moments = spans.by_beam(peaks * (length**3 - 2 * ramp**2 * length + ramp**3) / (12 * length))

    loads = np.zeros((len(model["joints"]) + 1, 6, 2))
    for member, weight in zip(members[:verticals], weights, strict=False):
        loads[np.ravel(member["ends"]), 2, 0] -= weight * member["length"] / 2
    for beam, member, shear, moment in zip(
        frame.beams, members[verticals:], shears, moments, strict=True
    ):
        ends, sense = np.ravel(member["ends"]), -1 if beam.bay.axis else 1
        loads[ends, 2] -= shear
        loads[ends, 4 - beam.bay.axis] += np.outer([sense, -sense], moment)
    return model, [list(enumerate(loads[1:, :, case].tolist(), 1)) for case in (0, 1)]


def analyse(model, gravity, solver):
    """Builds, finds the modes, solves dead and live load, and combines every member's forces."""
    centres = script.build(model, *solver)
    members = range(1, len(model["members"]) + 1)
    periods, motions, participation = script.find_modes(model, centres)

    # One pass under a unit spectrum serves both directions, since modal forces only scale.
    ops.modalProperties()
    ops.timeSeries("Constant", 2)
    modal = []
    for mode in range(len(periods)):
        axis = int(np.abs(participation[:, mode]).argmax())
        ops.responseSpectrumAnalysis(2, axis + 1, "-mode", mode + 1)
        moved = np.array([ops.nodeDisp(node) for node in centres])[:, [0, 1, 5]]
        size = np.vdot(moved, motions[mode]) / np.vdot(motions[mode], motions[mode])
        modal.append(np.array([ops.eleForce(member) for member in members]) / size)
    drifts, earthquakes = [], []
    for axis, earthquake in enumerate(model["earthquakes"]):
        amplitudes = (
            participation[axis]
            * earthquake["ordinates"]
            * script.GRAVITY
            * (periods / (2 * np.pi)) ** 2
        )
        edges = script.edge_drifts(model, motions * amplitudes[:, None, None], axis)
        drifts.append(script.combine(periods, edges).max(axis=1) * earthquake["drift_factors"])
        earthquakes.append(script.combine(periods, modal * amplitudes[:, None, None]))

    gravity_forces = []
    for loads in gravity:
        script.loaded(loads)
        gravity_forces.append(np.array([ops.eleForce(member) for member in members]))
    return {
        "periods": periods,
        "drifts": np.array(drifts),
        "earthquakes": earthquakes,
        "gravity": gravity_forces,
    }
