"""What may end a pushover."""

from optimizer.core.messages import Message

HINGE_ROTATION = Message("pushover.hinge_rotation", "hinge rotation")
SHEAR_FAILURE = Message("pushover.shear_failure", "shear failure")
CRUSHING = Message("pushover.crushing", "crushing")
LOSS_OF_STRENGTH = Message("pushover.loss_of_strength", "loss of strength")
DRIFT_LIMIT = Message("pushover.drift_limit", "drift limit")
NO_EQUILIBRIUM = Message("pushover.no_equilibrium", "no equilibrium")

OF_A_MEMBER = (HINGE_ROTATION, SHEAR_FAILURE, CRUSHING)
ENDS = (*OF_A_MEMBER, LOSS_OF_STRENGTH, DRIFT_LIMIT)  # the limits that each step is checked against
BRITTLE = (SHEAR_FAILURE, CRUSHING)
