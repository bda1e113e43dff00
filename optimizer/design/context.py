"""What the designer of any element knows of the study."""

from dataclasses import dataclass

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.seismic import SeismicCode
from optimizer.model.structure import Structure
from optimizer.study.schema import Study


@dataclass(frozen=True)
class DesignContext:
    """The same for every candidate."""

    study: Study
    structure: Structure
    seismic: SeismicCode
    code: ConcreteCode
