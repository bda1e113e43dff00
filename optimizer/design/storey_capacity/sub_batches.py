"""Takes some candidates out of a batch's results, and puts them back once they are redesigned.

The results are trees of tuples, dataclasses and dictionaries, with arrays as their leaves.
"""

from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

import numpy as np

from optimizer.backends.protocol import BeamForces
from optimizer.core.arrays import Array, Indices
from optimizer.core.checks import Check

Tree = TypeVar("Tree")


def take(tree: Tree, candidates: Indices, count: int) -> Tree:
    """Those candidates of a batch of `count`."""
    if len(candidates) == count:
        return tree

    def leaf(values: Array, axis: int) -> Array:
        return values.take(candidates, axis=axis)

    return _mapped(leaf, count, tree)


def put(tree: Tree, part: Tree, candidates: Indices, count: int) -> Tree:
    """With `part` in place of those candidates."""
    if len(candidates) == count:
        return part

    def leaf(values: Array, new: Array, axis: int) -> Array:
        values = values.copy()
        values.swapaxes(0, axis)[candidates] = new.swapaxes(0, axis)
        return values

    return _mapped(leaf, count, tree, part)


def _mapped(leaf: Any, count: int, *trees: Any, axis: int = 0) -> Any:
    """Applies `leaf` to the arrays that run over the candidates, all of which have two axes or more."""
    first = trees[0]
    if isinstance(first, np.ndarray):
        batched = first.ndim > 1 and first.shape[axis] == count
        return leaf(*trees, axis) if batched else first

    def inner(*parts: Any) -> Any:
        by_kind = isinstance(first, BeamForces) and parts[0].ndim == 3
        return _mapped(leaf, count, *parts, axis=int(by_kind))

    if isinstance(first, dict):
        return {key: inner(*(tree[key] for tree in trees)) for key in first}
    if isinstance(first, list | tuple):
        parts = map(inner, *trees)
        return first._make(parts) if hasattr(first, "_make") else type(first)(parts)
    if is_dataclass(first) and not isinstance(first, type):
        names = [field.name for field in fields(first)]
        if isinstance(first, Check):  # its places are many, and the same for all
            names = ["demand", "capacity", "combination"]
        return replace(first, **{n: inner(*(getattr(tree, n) for tree in trees)) for n in names})
    return first
