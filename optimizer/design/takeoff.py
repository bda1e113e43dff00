"""The take-off of the beams and the columns together."""

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.design.beams.takeoff import BeamTakeoff
from optimizer.design.columns.takeoff import ColumnTakeoff
from optimizer.model.frame import Frame


class Takeoff:  # SHIM
    def __init__(self, frame: Frame, code: ConcreteCode) -> None:
        self.beams = BeamTakeoff(frame, code).quantities
        self.columns = ColumnTakeoff(frame, code).quantities
