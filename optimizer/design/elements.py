"""What the designer of any element is given, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from optimizer.codes.base.concrete import ConcreteCode
from optimizer.codes.base.seismic import SeismicCode
from optimizer.core.arrays import Array, Indices, Values
from optimizer.core.checks import Check
from optimizer.model.structure import Structure
from optimizer.study.schema import Study

STEEL_DENSITY = 7850.0

Schedules = dict[str, list[dict[str, Any]]]  # lines, by element


@dataclass(frozen=True)
class Setting:
    study: Study
    structure: Structure
    seismic: SeismicCode
    code: ConcreteCode


@dataclass(frozen=True)
class Items:
    """One element's quantities, (candidates, items), and whose each item is."""

    element: str
    group: Indices
    storey: Indices
    concrete: Array  # m³
    rebar: Array  # kg
    formwork: Array  # m²
    footprint: Array  # m² of the slab's plan that it takes up
    tendons: Values = 0.0  # kg
    groundwork: Values = 0.0  # the money for digging and boring, which counts with the concrete


@dataclass(frozen=True)
class Element:
    items: list[Items]
    checks: list[Check]
    # Called only for a design that is reported, which is the first of its batch.
    schedules: Callable[[], Schedules] = dict
    notes: Callable[[], list[str]] = field(default=list)
