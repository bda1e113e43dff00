"""The kernels on one core, with a candidate in each SIMD lane."""

import ctypes
import math
from collections.abc import Sequence
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.backends.kernels.abi import plan_struct
from optimizer.backends.kernels.driver import MOST_STATICS, Shape
from optimizer.backends.kernels.plan import build_plan
from optimizer.core.arrays import Array
from optimizer.model.structure import Structure

MEMORY_BUDGET = 192 * 2**20  # for a batch's factors
LARGEST_BATCH = 256  # beyond this, NumPy's arrays for a batch leave the cache
_ALIGNMENT = 64


@cache
def libraries() -> dict[int, ctypes.CDLL]:
    """The compiled kernels that this processor can run, by lanes; none if no compiler was found."""
    folder = Path(__file__).parents[1] / "_native"
    if not folder.is_dir():  # an editable install keeps what it built apart from the sources
        folders = (
            found.locate_file("optimizer/_native")
            for found in metadata.distributions(name="rc-optimizer")
        )
        folder = Path(str(next(folders, folder)))
    built = {
        int(path.stem.removeprefix("rcopt_lanes")): path for path in folder.glob("rcopt_lanes*.bin")
    }
    if not built:
        return {}
    widest = ctypes.CDLL(str(built[min(built)])).widest_lanes()
    return {lanes: ctypes.CDLL(str(built[lanes])) for lanes in sorted(built) if lanes <= widest}


def _aligned(*shape: int) -> Array:
    size = math.prod(shape)
    raw = np.empty(size + _ALIGNMENT // 8)
    start = -raw.ctypes.data % _ALIGNMENT // 8
    return raw[start : start + size].reshape(shape)


def _one_by_one(packed: Array, shape: Shape) -> Array:
    """(candidates, *shape), from (packs, values, lanes)."""
    return packed.swapaxes(1, 2).copy().reshape(len(packed) * packed.shape[2], *shape)


def _side_by_side(packed: Array, shape: Shape) -> Array:
    """The same, but with candidates next to each other in memory, which speeds the member design."""
    packs, _, lanes = packed.shape
    whole = packed.view(f"V{8 * lanes}")[..., 0]  # NumPy moves a pack faster as one item
    return np.moveaxis(whole.T.copy().view(float).reshape(*shape, packs * lanes), -1, 0)


class CpuDevice:
    def __init__(self, structure: Structure, lanes: int | None = None) -> None:
        self.plan = build_plan(structure, coalesced=False)
        self.lanes = lanes or max(libraries())
        self._library = libraries()[self.lanes]
        self._shared: list[NDArray[Any]] = []
        self._struct = plan_struct(self.plan, self._keep)
        self._inputs = self._kept = self._scratch = _aligned(0)
        self._count = 0

    def _keep(self, array: NDArray[Any]) -> int:
        self._shared.append(array)
        return int(array.ctypes.data)

    @property
    def batch_size(self) -> int:
        fitting = min(MEMORY_BUDGET // (8 * self.plan.kept_size), LARGEST_BATCH)
        return max(fitting // self.lanes, 1) * self.lanes

    def load(self, inputs: Array, modes: int) -> None:
        self._count, self._inputs = len(inputs), self._packed(inputs)
        kept = len(self._inputs) * self.plan.kept_size * self.lanes
        scratch = self.plan.scratch_size(modes, MOST_STATICS, team=1) * self.lanes
        if kept > self._kept.size:
            self._kept = _aligned(kept)
        if scratch > self._scratch.size:
            self._scratch = _aligned(scratch)

    def launch(
        self, stage: str, arguments: Sequence[Array | int], results: Sequence[Shape]
    ) -> list[Array]:
        packs = len(self._inputs)
        given = [value if isinstance(value, int) else self._packed(value) for value in arguments]
        outputs = [_aligned(packs, math.prod(shape), self.lanes) for shape in results]
        values = (packs, self._struct, self._inputs, self._kept, self._scratch, *given, *outputs)
        self._call(stage, values)
        unpacked = _side_by_side if stage == "member_forces" else _one_by_one
        return [unpacked(*each)[: self._count] for each in zip(outputs, results, strict=True)]

    def _call(self, stage: str, values: Sequence[NDArray[Any] | int]) -> None:
        call = getattr(self._library, stage)  # ctypes releases the GIL
        call(*(v if isinstance(v, int) else ctypes.c_void_p(v.ctypes.data) for v in values))

    def _packed(self, values: Array) -> Array:
        """(packs, values, lanes), with the last candidate repeated to fill the last pack."""
        rows, packs = values.reshape(len(values), -1), -(-len(values) // self.lanes)
        if spare := packs * self.lanes - len(values):
            rows = np.concatenate([rows, rows[[-1] * spare]])
        packed = _aligned(packs, rows.shape[1], self.lanes)
        packed[:] = rows.reshape(packs, self.lanes, rows.shape[1]).transpose(0, 2, 1)
        return packed
