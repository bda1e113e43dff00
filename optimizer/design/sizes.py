"""The sizes and the concrete grades of a batch of candidates."""

from dataclasses import dataclass

from optimizer.core.arrays import Array, Indices, Values
from optimizer.design.checks import as_checks  # noqa: F401
from optimizer.design.places import place  # noqa: F401


@dataclass(frozen=True)
class SlabSizes:
    """(candidates, storeys + 1). The last is the base, which has none, so storey -1 finds it."""

    thickness: Array
    flange: Array  # the solid part at the top
    concrete: Array  # m³ a m²
    fc: Array
    rim: Array  # m² of flat slab outside the grid lines, to the supports' outer faces. It is solid
    clear_rim: Array  # the part of that which no column, beam or wall takes


@dataclass(frozen=True)
class Sizes:
    dimensions: Array  # (candidates, dimensions)
    grades: Indices  # (candidates, groups): among the study's concretes
    fc: Array  # (candidates, groups), MPa
    modulus: Array
    slabs: SlabSizes
    system: Array  # (candidates, axis): see `Demand.system`
    flanged: Values = 1.0  # see `Batch.flanged`
    # (candidates, storeys + 1, 3, axis), m² a metre: the most slab steel that runs over a support,
    # at the top, at the bottom, and at the top of an outer edge. None until the slabs are designed.
    slab_bars: Array | None = None

    def __len__(self) -> int:
        return len(self.dimensions)
