"""Wide-column walls against OpenSees shell models: the roof's motion under equal floor loads."""

from itertools import pairwise

import numpy as np
import openseespy.opensees as ops

from optimizer.backends.choice import make_backend
from optimizer.evaluation.loads import Loader
from optimizer.evaluation.scenario import Scenario
from optimizer.model.frame import build_frame
from tests import support

SIDE, STOREY, STOREYS, THICKNESS, MODULUS = 6.0, 3.0, 10, 0.25, 25_000.0
COLUMN = 0.6
ALONG, UP = 20, 8  # shell elements in each wall of a storey
WALLS = {"A1-B1": (0, 0), "A2-B2": (0, 1), "A1-A2": (1, 0), "B1-B2": (1, 1)}  # axis, side

# By name: the walls, whether they have boundary columns, and the load (0 along X, 2 a torque).
CASES = {
    "Planar wall, sway": (["A1-B1", "A2-B2"], False, 0),
    "Planar wall with boundary columns, sway": (["A1-B1", "A2-B2"], True, 0),
    "Closed core, sway": (list(WALLS), False, 0),
    "Closed core, twist": (list(WALLS), False, 2),
}


def wide_columns(walls, bounded, load):
    columns = {"name": "C", "bx": COLUMN, "by": COLUMN} if bounded else {"remove": True}
    study = support.study(
        building={"spans_x": [SIDE], "spans_y": [SIDE], "storey_heights": [STOREY] * STOREYS},
        columns=[columns],
        walls=[{"name": "W", "where": walls, "thickness": THICKNESS}],
        concrete=[{"name": "C", "fc": 28, "modulus": MODULUS}],
        analysis={"cracking": {"walls": 1, "columns": 1, "torsion": 1}, "p_delta": False},
    )
    scenario = Scenario(study, build_frame(study), study.codes[0], study.concrete[0])
    batch = Loader(scenario).load(*scenario.decode(np.zeros((1, 0), dtype=int))).batch
    flexibility = (
        make_backend(support.FAST, scenario.structure).modal_analysis(batch, 1).flexibility[0]
    )
    return flexibility[load - 3, load::3].sum()


def shells(walls, bounded, load):
    """A boundary column is a thicker strip of shell, half of it beyond the grid point."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, thickness in ((1, THICKNESS), (2, COLUMN)):
        ops.section("ElasticMembranePlateSection", tag, 1000 * MODULUS, 0.2, thickness, 0.0)
    nodes = {}

    def node(*at):
        key = tuple(round(float(value), 6) for value in at)
        if key not in nodes:
            nodes[key] = len(nodes) + 1
            ops.node(nodes[key], *key)
        return nodes[key]

    step = SIDE / ALONG
    stations = np.arange(-bounded, ALONG + 1 + bounded) * step - SIDE / 2
    levels, elements = np.linspace(0, STOREY * STOREYS, UP * STOREYS + 1), 0
    for axis, side in map(WALLS.get, walls):
        for near, far in pairwise(stations):
            thick = bounded and abs(near + far) / 2 > (SIDE - COLUMN) / 2
            ends = [(along, (side - 0.5) * SIDE)[:: 1 - 2 * axis] for along in (near, far)]
            for low, high in pairwise(levels):
                corners = [node(*ends[n], z) for n, z in ((0, low), (1, low), (1, high), (0, high))]
                elements += 1
                ops.element("ShellMITC4", elements, *corners, 1 + int(thick))

    on_walls = list(nodes.items())
    for (_, _, z), tag in on_walls:
        if z == 0:
            ops.fix(tag, *[1] * 6)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for floor in range(1, STOREYS + 1):
        centre = node(0, 0, floor * STOREY)
        ops.fix(centre, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, centre, *(tag for at, tag in on_walls if at[2] == floor * STOREY))
        ops.load(centre, *np.eye(6)[5 if load else 0].tolist())
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    return ops.nodeDisp(centre, 6 if load else 1)


def ratios():
    """Our motion over the shell model's, by case."""
    return {name: wide_columns(*case) / shells(*case) for name, case in CASES.items()}


if __name__ == "__main__":
    for name, ratio in ratios().items():
        print(f"{name}: {ratio:.3f}")
