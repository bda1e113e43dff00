"""Strong column-weak beam: ΣMnc against a multiple of ΣMnb at each joint (18.7.3.2).

`columns/flexure.py` adds bars to the columns until they meet it. Arguments called `columns` are
the columns' nominal moment strengths, (candidates, column marks, plane).
"""

import numpy as np

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.core.arrays import Array
from optimizer.core.checks import Check
from optimizer.design.checks import CheckFactory
from optimizer.design.joints.geometry import JointMarks
from optimizer.design.joints.moments import BeamMoments
from optimizer.design.sizes import Sizes


def required_strength(
    code: ConcreteCode, joints: JointMarks, sizes: Sizes, beams: BeamMoments, axial_ratio: Array
) -> Array:
    """The least ΣMnc: `ConcreteCode.strong_column_factor` times ΣMnb.

    `axial_ratio` is each column's largest Pu / (Ag f'c): 18.7.3.1 exempts a lightly loaded roof.
    """
    system = sizes.system[:, joints.axis]
    factor = code.strong_column_factor(system, joints.continuous, axial_ratio[:, joints.below])
    return beams.nominal * factor


def ratio_by_column(joints: JointMarks, required: Array, columns: Array) -> Array:
    """Required over provided strength, at the worse of each column's two joints."""
    ratios = required / joints.column_sum(columns)
    at_top, at_bottom = (
        joints.at_column_top.largest(ratios),
        joints.at_column_bottom.largest(ratios),
    )
    return np.maximum(at_top, at_bottom).reshape(columns.shape)


def strength_check(
    code: ConcreteCode, joints: JointMarks, required: Array, columns: Array
) -> Check:
    provided = joints.column_sum(columns)
    factory = CheckFactory(code, joints.places)
    return factory.check("strong_column", required, provided, "kN*m", detailing=False)
