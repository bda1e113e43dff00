"""E.060's slabs, which stand in for those of 1977."""

from collections.abc import Mapping

from optimizer.codes.peru.slabs import E060Slabs
from optimizer.core.checks import Clause


class SlabsOf1977(E060Slabs):
    @property
    def clauses(self) -> Mapping[str, Clause]:
        borrowed = self.code.clauses["slab_deflection"]
        return {"slab_deflection": borrowed, "slab_beam_deflection": borrowed}
