"""A continuous elastic plate on rigid lines, by Ritz's method with one polynomial element a cell.

A cell that spans one way is a continuous beam, for which the solution is exact. Loads and
deflections are positive downwards, moments when they sag, and the rigidity is one.
"""

from collections.abc import Hashable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre, Polynomial

from optimizer.core.arrays import Array, Indices, indices
from optimizer.model.framing import Numbering

STATIONS = np.linspace(0, 1, 21)
BUBBLES = 4
# Where ribs' shears are taken: from an edge, in shorter sides; and along it, in its own length.
_FROM_EDGE, _ALONG_EDGE = np.array([0.03, 0.1, 0.17, 0.25]), np.linspace(0.3, 0.7, 5)

_S = Polynomial([0, 1])
# Each is zero at both ends. The first two have a unit slope at one end; the others have none.
_SPANNING = [
    _S * (1 - _S) ** 2,
    -(_S**2) * (1 - _S),
    *(
        _S**2 * (1 - _S) ** 2 * Legendre.basis(k, (0, 1)).convert(kind=Polynomial)
        for k in range(BUBBLES)
    ),
]
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(BUBBLES + 4)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


class Cell(NamedTuple):
    bounds: tuple[tuple[float, float], ...]  # along X, and along Y
    spans: tuple[bool, bool]

    def side(self, axis: int) -> float:
        return round(self.bounds[axis][1] - self.bounds[axis][0], 6)


class Bent(NamedTuple):
    """By (case, cell). Moments and slopes are means over the middle half of the cell's width."""

    moments: Array  # (..., axis, STATIONS)
    slopes: Array  # (..., axis, end)
    deflections: Array  # (..., places) around the middle
    shears: Array  # (..., axis, end, places) in the ribs of a grid: see `shear_places`


def shear_places(sides: Array) -> Array:
    """(cells, places): how far from its edge each of `Bent.shears` is."""
    return np.outer(sides.min(axis=1), np.repeat(_FROM_EDGE, len(_ALONG_EDGE)))


def neighbours(cells: Sequence[Cell]) -> Indices:
    """(cells, axis, end): the cell with which each is continuous there, or -1."""
    ends = {
        (axis, end, cell.bounds[axis][end], cell.bounds[1 - axis], cell.spans): index
        for index, cell in enumerate(cells)
        for axis in (0, 1)
        for end in (0, 1)
        if cell.spans[axis]
    }
    return indices(
        ends.get((axis, 1 - end, cell.bounds[axis][end], cell.bounds[1 - axis], cell.spans), -1)
        for cell in cells
        for axis in (0, 1)
        for end in (0, 1)
    ).reshape(-1, 2, 2)


def bend(
    cells: Sequence[Cell], loads: Array, negative: Array | None = None, *, twists: bool = True
) -> Bent:
    """Under uniform `loads` (cases, cells), and moments applied along edges (cases, cells, axis,
    end). A plate that does not twist is a grid of ribs."""
    from scipy import sparse
    from scipy.sparse.linalg import splu

    numbers: Numbering[Hashable] = Numbering()
    unknowns = [
        indices(numbers[x, y] for x in _names(cell, 0) for y in _names(cell, 1)) for cell in cells
    ]
    elements = [_element(cell.side(0), cell.side(1), cell.spans, twists) for cell in cells]
    forces = np.zeros((len(numbers), len(loads)))
    for index, (own, element) in enumerate(zip(unknowns, elements, strict=True)):
        forces[own] += np.outer(element.load, loads[:, index])
        if negative is not None:
            forces[own] += np.einsum("aek,cae->kc", element.edge_load, negative[:, index])
    rows = np.concatenate([np.repeat(own, len(own)) for own in unknowns])
    columns = np.concatenate([np.tile(own, len(own)) for own in unknowns])
    values = np.concatenate([element.stiffness.ravel() for element in elements])
    matrix = sparse.csc_array((values, (rows, columns)))
    solved = splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True}).solve(forces)
    return Bent(
        *(
            np.stack(
                [
                    np.moveaxis(e.results[n] @ solved[own], -1, 0)
                    for own, e in zip(unknowns, elements, strict=True)
                ],
                axis=1,
            )
            for n in range(len(Bent._fields))
        )
    )


def _names(cell: Cell, axis: int) -> list[Hashable]:
    """Cells that give a shape the same name share its amplitude, which makes them continuous."""
    bounds = cell.bounds[axis]
    if not cell.spans[axis]:
        return [("level", bounds)]
    return [*bounds, *((bounds, k) for k in range(BUBBLES))]


class _Element(NamedTuple):
    stiffness: Array
    load: Array
    edge_load: Array  # (axis, end, shapes)
    results: Bent  # of each shape, along the last axis


@cache
def _shapes(spanning: bool, order: int) -> list[Polynomial]:
    """A derivative of each shape along one side of a cell."""
    return [shape.deriv(order) for shape in (_SPANNING if spanning else [Polynomial([1.0])])]


@cache
def _element(along_x: float, along_y: float, spans: tuple[bool, bool], twists: bool) -> _Element:
    sides = along_x, along_y
    poisson = 0.2 if twists and all(spans) else 0.0

    def line(axis: int, at: Array, order: int) -> Array:
        scale = sides[axis] ** (spans[axis] - order)
        return scale * np.stack([shape(at) for shape in _shapes(spans[axis], order)], axis=1)

    def field(axis: int, along: Array, across: Array, orders: tuple[int, int]) -> Array:
        """(along, across, shapes): a derivative of each shape."""
        product = "ia,jb->ijba" if axis else "ia,jb->ijab"
        values = np.einsum(product, line(axis, along, orders[0]), line(1 - axis, across, orders[1]))
        return values.reshape(len(along), len(across), -1)

    def mean(axis: int, at: Array, orders: tuple[int, int], width: float) -> Array:
        return _WEIGHTS @ field(axis, at, 0.5 + width * (_NODES - 0.5), orders)

    def energy(orders: tuple[int, int]) -> Array:
        values = field(0, _NODES, _NODES, orders)
        return np.einsum("i,j,ijk,ijl->kl", _WEIGHTS, _WEIGHTS, values, values) * along_x * along_y

    ends, middle = np.array([0.0, 1.0]), np.linspace(0.35, 0.65, 7)
    moments = [
        -mean(axis, STATIONS, (2, 0), 0.5) - poisson * mean(axis, STATIONS, (0, 2), 0.5)
        for axis in (0, 1)
    ]
    slopes = [mean(axis, ends, (1, 0), 0.5) for axis in (0, 1)]
    turns = [mean(axis, ends, (1, 0), 1.0) * sides[1 - axis] * [[-1], [1]] for axis in (0, 1)]
    deflections = field(0, middle, middle, (0, 0)).reshape(len(middle) ** 2, -1)
    shears = [
        [
            sign
            * field(axis, end - sign * _FROM_EDGE * min(sides) / sides[axis], _ALONG_EDGE, (3, 0))
            for end, sign in ((0, -1), (1, 1))
        ]
        for axis in (0, 1)
    ]
    softer = 1 - poisson**2  # a plate is stiffer than the beams that its strips would be
    return _Element(
        energy((2, 0)) + energy((0, 2)) + 2 * twists * energy((1, 1)),
        _WEIGHTS @ mean(0, _NODES, (0, 0), 1.0) * along_x * along_y,
        np.stack(turns),
        Bent(
            np.stack(moments),
            softer * np.stack(slopes),
            softer * deflections,
            np.reshape(shears, (2, 2, -1, deflections.shape[-1])),
        ),
    )
