"""The steel that a bar catalogue has for slabs alone, and the grade of thin bars."""

from copy import copy
from dataclasses import replace
from typing import Any, NamedTuple, Self

from optimizer.codes.base.concrete import ConcreteCode


class WeldedMesh(NamedTuple):
    wire: float  # diameter
    spacing: float


class SlabCatalogue(NamedTuple):
    bars: tuple[float, ...] = ()  # diameters
    meshes: tuple[WeldedMesh, ...] = ()

    @classmethod
    def of(cls, catalogue: dict[str, Any]) -> Self:
        meshes = (WeldedMesh(wire, spacing) for wire, spacing in catalogue.get("meshes", ()))
        return cls(tuple(catalogue.get("slab_bars", ())), tuple(meshes))


def for_thin_bars(code: ConcreteCode) -> ConcreteCode:
    """Bars thinner than any main bar are of the hoops' steel, where that is the weaker."""
    if code.steel.fy_hoops >= code.steel.fy:
        return code
    weaker = copy(code)
    weaker.steel = replace(code.steel, fy=code.steel.fy_hoops)
    return weaker
