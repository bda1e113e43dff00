"""One design of RC Optimizer as an OpenSeesPy model, in m, kN and tonnes.

Run it to print the periods and storey drifts as JSON. It needs openseespy and numpy.
`build` leaves the elastic model in OpenSees for any further analysis.
"""

import json
from itertools import count, pairwise
from typing import Any

import numpy as np
import openseespy.opensees as ops

MODEL: dict[str, Any] = {}

GRAVITY = 9.80665
DAMPING = 0.05
STIFF = 1e4  # times a member's own stiffness, within a joint
ARM = 1e5  # m⁴, for a wall's rigid arms
TRACE_OF_MASS = 1e-9  # on every joint, so that ARPACK can find as many modes as there are


class Builder:
    """Joints are numbered from 1 in the order of `model["joints"]`; members from 1 as listed."""

    def __init__(self, model: dict[str, Any]) -> None:
        self.model = model
        self.nodes, self.elements = count(1), count(1)
        self.on_level: dict[int, list[int]] = {}
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)  # verticals: local z along X
        ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)  # beams: local z upwards

    def joint(self, level: int, x: float, y: float) -> int:
        node, model = next(self.nodes), self.model
        ops.node(node, x, y, model["levels"][level])
        if level == 0:
            ops.fix(node, 1, 1, 1, *[int(not model["pinned"])] * 2, 1)
        elif level <= model["basements"]:
            ops.fix(node, 1, 1, 0, 0, 0, 1)
        else:
            self.on_level.setdefault(level, []).append(node)
            if model["modes"] > len(model["floors"]):
                ops.mass(node, 0.0, 0.0, TRACE_OF_MASS, TRACE_OF_MASS, TRACE_OF_MASS, 0.0)
        return node

    def member(self, start: int, end: int, transform: int, member: dict[str, Any]) -> None:
        """In pieces if it has rigid ends, each piece stiff in the planes in which it is rigid."""
        length, rigid = member["length"], member["rigid"]
        stops = sorted({0.0, length, *(r[0] for r in rigid), *(length - r[1] for r in rigid)})
        nodes = [start, *(next(self.nodes) for _ in stops[2:]), end]
        for node, stop in zip(nodes[1:-1], stops[1:-1], strict=True):
            first, last = np.array(ops.nodeCoord(start)), np.array(ops.nodeCoord(end))
            ops.node(node, *(first + (last - first) * stop / length).tolist())
        for ends, (near, far) in zip(pairwise(nodes), pairwise(stops), strict=True):
            y, z = (1.0 if r[0] < (near + far) / 2 < length - r[1] else STIFF for r in rigid)
            (iy, iz), shear, modulus = member["inertia"], member["shear_area"], member["modulus"]
            section = (member["area"], member["torsion"], iy * y, iz * z, shear * z, shear * y)
            ops.element(
                "ElasticTimoshenkoBeam",
                next(self.elements),
                *ends,
                modulus,
                modulus / 2.4,
                *section,
                transform,
            )

    def arms(self, level: int, start: int, end: int) -> int:
        """The middle of a wall's rigid arm. Out of its plane it turns by the mean of its ends."""
        first, last = ops.nodeCoord(start), ops.nodeCoord(end)
        middle = next(self.nodes)
        ops.node(middle, *((a + b) / 2 for a, b in zip(first, last, strict=True)))
        if level <= self.model["basements"]:
            ops.fix(middle, 1, 1, 0, 0, 0, 1)
        else:
            self.on_level[level].append(middle)
        # The third bar cancels the torsion that the two arms would pass from end to end.
        for ends, bending, torsion in (
            ((start, middle), ARM, ARM),
            ((end, middle), ARM, ARM),
            ((start, end), 1e-12, -ARM),
        ):
            ops.element(
                "elasticBeamColumn",
                next(self.elements),
                *ends,
                1e-9,
                3e7,
                1e7,
                torsion,
                bending,
                1e-12,
                2,
            )
        return middle

    def in_floor(self, level: int, x: float, y: float) -> int:
        """A point that only moves with a floor."""
        node, held = next(self.nodes), int(level <= self.model["basements"])
        ops.node(node, x, y, self.model["levels"][level])
        ops.fix(node, held, held, 1, 1, 1, held)
        return node

    def lean(self, level: int, x: float, y: float, sway: float, twist: float) -> None:
        """P-delta, as negative springs across a storey at the centre of its load."""
        ends = [self.in_floor(n, x, y) for n in (level - 1, level)]
        for n, node in zip((level - 1, level), ends, strict=True):
            self.on_level.setdefault(n, []).append(node)
        ops.uniaxialMaterial("Elastic", 2 * level, -sway)
        ops.uniaxialMaterial("Elastic", 2 * level + 1, -twist)
        materials = (2 * level, 2 * level, 2 * level + 1)
        ops.element(
            "twoNodeLink",
            next(self.elements),
            *ends,
            "-mat",
            *materials,
            "-dir",
            2,
            3,
            4,
            "-orient",
            1.0,
            0.0,
            0.0,
        )


def build(model: dict[str, Any], system: str = "UmfPack", numberer: str = "AMD") -> list[int]:
    """Returns the node at each floor's centre of mass."""
    builder = Builder(model)
    for joint in model["joints"]:
        builder.joint(*joint)
    middles: dict[tuple[int, ...], int] = {}
    for member in model["members"]:
        ends = [tuple(end) for end in member["ends"]]
        for end in ends:
            if end not in middles:
                middles[end] = (
                    end[0] if len(end) == 1 else builder.arms(model["joints"][end[0] - 1][0], *end)
                )
        builder.member(middles[ends[0]], middles[ends[1]], 1 if member["vertical"] else 2, member)

    centres = []
    floors = list(enumerate(model["floors"], model["basements"] + 1))
    for level, floor in floors:
        centres.append(builder.in_floor(level, *floor["centre"]))
        ops.mass(centres[-1], floor["mass"], floor["mass"], 0.0, 0.0, 0.0, floor["rotary_inertia"])
        if floor["leaning_column"]:
            builder.lean(level, *floor["leaning_column"])
    for (level, _), centre in zip(floors, centres, strict=True):
        ops.rigidDiaphragm(3, centre, *builder.on_level[level])

    ops.constraints("Transformation")
    ops.numberer(numberer)
    ops.system(system)
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    return centres


def loaded(loads: list[tuple[int, list[float]]]) -> None:
    """Analyses one set of joint loads, in place of the last."""
    ops.remove("loadPattern", 1)
    ops.remove("timeSeries", 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node, load in loads:
        ops.load(node, *load)
    ops.analyze(1)


def find_modes(model: dict[str, Any], centres: list[int]) -> tuple[Any, Any, Any]:
    """Periods, each mode's floor motions, and each mode's participation along X and Y."""
    periods = 2 * np.pi / np.sqrt(ops.eigen(model["modes"]))
    shapes = np.array(
        [[ops.nodeEigenvector(node, n + 1) for node in centres] for n in range(len(periods))]
    )
    masses = np.array([[f["mass"], f["mass"], f["rotary_inertia"]] for f in model["floors"]])
    motions = shapes[..., [0, 1, 5]]
    return (
        periods,
        motions,
        (motions * masses).sum(axis=1)[:, :2].T / (motions**2 * masses).sum(axis=(1, 2)),
    )


def combine(periods: Any, modal: Any) -> Any:
    """CQC along the first axis."""
    r = periods[:, None] / periods
    correlation = (
        8 * DAMPING**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * DAMPING**2 * r * (1 + r) ** 2)
    )
    return np.sqrt(np.maximum((np.tensordot(correlation, modal, 1) * modal).sum(axis=0), 0))


def edge_drifts(model: dict[str, Any], motions: Any, axis: int) -> Any:
    """From (..., floors, 3) at the centres of mass to (..., storeys, 2) at the outermost lines."""
    floors, sign = model["floors"], 1 if axis else -1
    turn = motions[..., 2]
    sway = motions[..., axis] - sign * turn * [floor["centre"][1 - axis] for floor in floors]
    edges = np.array([floor["edges"][axis] for floor in floors])
    heights = np.diff(model["levels"][model["basements"] :])
    sway, turn = (np.diff(values, prepend=0.0)[..., None] for values in (sway, turn))
    return (sway + sign * turn * edges) / heights[:, None]


def analyse(model: dict[str, Any]) -> dict[str, Any]:
    centres = build(model)
    periods, motions, participation = find_modes(model, centres)
    result: dict[str, Any] = {"name": model["name"], "periods": periods.tolist()}
    for axis, (name, earthquake) in enumerate(zip("xy", model["earthquakes"], strict=True)):
        amplitudes = (
            participation[axis] * earthquake["ordinates"] * GRAVITY * (periods / (2 * np.pi)) ** 2
        )
        drifts = combine(periods, edge_drifts(model, motions * amplitudes[:, None, None], axis))
        for case in earthquake["static_cases"]:
            loaded(
                [
                    (node, [fx, fy, 0, 0, 0, mz])
                    for node, (fx, fy, mz) in zip(centres, case, strict=True)
                ]
            )
            moved = np.array([ops.nodeDisp(node) for node in centres])[:, [0, 1, 5]]
            drifts = drifts + np.abs(edge_drifts(model, moved, axis))
        elastic = drifts.max(axis=1)
        result[name] = {
            "elastic_drifts": elastic.tolist(),
            "drifts": (elastic * earthquake["drift_factors"]).tolist(),
        }
    return result


if __name__ == "__main__":
    print(json.dumps(analyse(MODEL), indent=1))
