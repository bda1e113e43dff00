"""Holds a structure on the current GPU, and launches the kernels on its batches."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.backends.cuda import program
from optimizer.backends.kernels.abi import plan_struct
from optimizer.backends.kernels.driver import MOST_STATICS, Shape
from optimizer.backends.kernels.plan import build_plan
from optimizer.core.arrays import Array
from optimizer.core.errors import InputError
from optimizer.model.structure import Structure

LARGEST_BATCH = 512  # a few blocks for each multiprocessor; the host's arrays grow with it
MEMORY_SHARE = 0.5  # of what is free, for a batch's factors and scratch
_USUAL_MODES = 12  # only to guess at the scratch before the first batch

_TOO_LARGE = (
    "backend: the GPU has too little free memory for one design of this building. "
    "Close other programs that use it, or use --backend cpu."
)


class CudaDevice:
    """A batch that does not fit is run in parts. Only one part's factors are then on the GPU at a
    time, so each later stage factorises its part again: slower, and to the same result."""

    _resident: Any  # the inputs of the rows in `_held`
    _kept: Any
    _scratch: Any
    _held: slice | None  # the rows whose factors are on the GPU

    def __init__(self, structure: Structure) -> None:
        import cupy

        self._cupy = cupy
        self.plan = build_plan(structure, coalesced=True)
        module = cupy.RawModule(code=program.source(), options=program.OPTIONS)
        self._kernels = {name: module.get_function(name) for name in program.KERNELS}
        self._shared: list[Any] = []
        try:
            self._struct = self._upload(plan_struct(self.plan, self._keep))
        except cupy.cuda.memory.OutOfMemoryError:
            raise InputError(_TOO_LARGE) from None

        self._inputs: Array = np.empty((0, 0))
        self._scratch_size = self.plan.scratch_size(_USUAL_MODES, MOST_STATICS, program.BLOCK)
        self._factorising: tuple[Sequence[Array | int], Sequence[Shape]] = (), ()
        self._release()
        free = cupy.cuda.runtime.memGetInfo()[0]
        fitting = int(MEMORY_SHARE * free) // (8 * (self.plan.kept_size + self._scratch_size))
        self.batch_size = max(1, min(fitting, LARGEST_BATCH))

    def load(self, inputs: Array, modes: int) -> None:
        self._inputs, self._held = inputs, None
        self._scratch_size = self.plan.scratch_size(modes, MOST_STATICS, program.BLOCK)

    def launch(
        self, stage: str, arguments: Sequence[Array | int], results: Sequence[Shape]
    ) -> list[Array]:
        if stage == "modal_analysis":
            self._factorising = arguments, results
        parts: list[list[Array]] = []
        start, count = 0, len(self._inputs)
        while start < count:
            rows = slice(start, min(start + self.batch_size, count))
            try:
                parts.append(
                    [output.get() for output in self._run(stage, rows, arguments, results)]
                )
                start = rows.stop
                continue
            except self._cupy.cuda.memory.OutOfMemoryError:
                pass  # its traceback holds the attempt's arrays, so they are freed only after this
            self._release()
            if rows.stop - start == 1:
                raise InputError(_TOO_LARGE)
            self.batch_size = (rows.stop - start + 1) // 2
        return parts[0] if len(parts) == 1 else [*map(np.concatenate, zip(*parts, strict=True))]

    def _run(
        self, stage: str, rows: slice, arguments: Sequence[Array | int], results: Sequence[Shape]
    ) -> list[Any]:
        count = rows.stop - rows.start
        if stage == "modal_analysis":
            self._reserve(count)
            self._resident, self._held = self._upload(self._inputs[rows]), rows
        elif self._held != rows:
            self._run("modal_analysis", rows, *self._factorising)
        # CuPy converts no argument to its parameter's type: a Python int would arrive as 64 bits.
        given = [np.int32(v) if isinstance(v, int) else self._upload(v[rows]) for v in arguments]
        outputs = [self._cupy.empty((count, *shape), np.float64) for shape in results]
        batch = (self._struct, self._resident, self._kept, self._scratch)
        self._kernels[stage](
            (count,), (program.BLOCK,), (np.int64(self._scratch_size), *batch, *given, *outputs)
        )
        return outputs

    def _reserve(self, count: int) -> None:
        kept, scratch = count * self.plan.kept_size, count * self._scratch_size
        if kept > self._kept.size or scratch > self._scratch.size:
            self._release()
            self._kept = self._cupy.empty(kept, np.float64)
            self._scratch = self._cupy.empty(scratch, np.float64)

    def _release(self) -> None:
        """Gives the workspace back to the driver, and not just to CuPy's pool."""
        self._resident = self._kept = self._scratch = self._cupy.empty(0, np.float64)
        self._held = None
        self._cupy.get_default_memory_pool().free_all_blocks()

    def _upload(self, values: NDArray[Any]) -> Any:
        return self._cupy.asarray(np.ascontiguousarray(values))  # a kernel sees no strides

    def _keep(self, array: NDArray[Any]) -> int:
        self._shared.append(self._upload(array))
        return int(self._shared[-1].data.ptr)
