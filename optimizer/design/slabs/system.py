"""How much of the earthquake falls to columns that only a flat slab frames."""

from collections import Counter

import numpy as np

from optimizer.backends.protocol import ColumnForces
from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.codes.base.seismic import Demand
from optimizer.core.arrays import AXES, Array, floats, indices
from optimizer.core.checks import Check, Place
from optimizer.model.frame import Frame
from optimizer.model.members import NONE


class SlabShare:
    """Of the storeys' shears, each weighted by its height: that is, of their overturning moment.
    A storey with no wall and no beam along an axis counts as all slab."""

    def __init__(self, frame: Frame, storeys: list[int]) -> None:
        grid, marks = frame.grid, frame.column_marks
        counts = Counter(member.mark for member in frame.verticals if not member.is_web)

        def braced(index: int, axis: int) -> bool:
            lines = (frame.lines[n] for n in marks[index].lines[axis] if n != NONE)
            return marks[index].walled[axis] or any(line.position != "gravity" for line in lines)

        self._floors, self._heights = indices(storeys) - grid.basements, grid.heights[storeys]
        self._weights = floats(
            [
                counts[n] * grid.heights[m.storey] * (m.storey in storeys and not braced(n, a))
                for a in (0, 1)
            ]
            for n, m in enumerate(marks)
        )
        resisted = {(pier.storey, pier.axis) for pier in frame.piers}
        resisted |= {(m.storey, a) for n, m in enumerate(marks) for a in (0, 1) if braced(n, a)}
        self._bare = floats(any((n, axis) not in resisted for n in storeys) for axis in (0, 1))
        self._places = [Place("building", f"flat slabs, {axis}") for axis in AXES]

    def check(self, forces: ColumnForces, demand: Demand) -> Check:
        taken: Array = np.einsum("cma,ma->ca", forces.earthquake_shear, self._weights)
        whole = np.stack(
            [(q.shears[:, self._floors] * self._heights).sum(axis=1) for q in demand.earthquakes],
            axis=1,
        )
        share = np.maximum(np.minimum(taken / whole, 1), self._bare)
        return Check(
            "slab_system",
            floors.CLAUSES["slab_system"],
            self._places,
            share,
            floors.MOST_SLAB_SHARE,
        )
