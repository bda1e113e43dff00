"""Joint shear (18.8.4), and a joint's least depth (18.8.2.3).

This file gathers the joint's sizes and the beams' steel. Each code gives the demand and the design
strength in its `joint_rules`, in the `concrete.py` of its folder under `codes/`.
"""

import numpy as np

from optimizer.backends.protocol import ColumnForces
from optimizer.codes.base.members import Joint
from optimizer.core.arrays import Array
from optimizer.core.checks import Check
from optimizer.design.beams.strengths import LineStrengths, at_lines
from optimizer.design.checks import CheckFactory
from optimizer.design.joints.geometry import JointMarks
from optimizer.design.joints.moments import BeamMoments, tension_steel
from optimizer.design.sizes import Sizes


def loaded_joint(
    joints: JointMarks,
    sizes: Sizes,
    forces: ColumnForces,
    lines: LineStrengths,
    moments: BeamMoments,
) -> Joint:
    """The joint with its beams at their probable strengths."""
    beam = lines.beam

    def least_of_beams(values: Array) -> Array:
        return at_lines(values, joints.lines, missing=np.inf).min(axis=1)

    def mean_of_columns(shears: Array) -> Array:
        return joints.column_sum(shears) / (1 + joints.continuous)

    return Joint(
        depth=sizes.dimensions[:, joints.depth],
        width=sizes.dimensions[:, joints.width],
        beam_width=least_of_beams(beam.b),
        beam_depth=at_lines(beam.h, joints.lines).max(axis=1),
        beam_lever=least_of_beams(beam.d),
        cross_width=at_lines(beam.b, joints.crossing_lines).min(axis=1),
        # A joint is cast with its floor, so it has the weaker of the two concretes.
        fc=np.minimum(sizes.fc[:, joints.group], least_of_beams(beam.fc)),
        system=sizes.system[:, joints.axis],
        through=joints.beams_on_both_sides,
        continuous=joints.continuous,
        bar_area=tension_steel(joints, lines),
        probable_moment=moments.probable,
        storey_height=joints.inflection_height,
        column_shears=(
            mean_of_columns(forces.gravity_shear),
            mean_of_columns(forces.earthquake_shear),
        ),
    )


def shear_checks(factory: CheckFactory, joint: Joint) -> list[Check]:
    return factory.from_rules(factory.code.joint_rules(joint))
