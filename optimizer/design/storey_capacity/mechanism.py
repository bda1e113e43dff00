"""The load at which a frame with rigid floors collapses sideways, from its members' strengths.

In a mechanism a run of storeys leans, and each node either turns or stays, whichever takes less
work. The work is a sum of absolute differences, so no blend of such runs is weaker than the
weakest run, and trying every run gives the rigid-plastic collapse load for those strengths.
"""

from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, Gather, Indices, flags, floats, indices
from optimizer.design.storey_capacity.nodes import SWAYS, Nodes, Sums
from optimizer.model.frame import Frame


class Collapse(NamedTuple):
    """(candidates, axis, storeys)"""

    factors: Array  # on the shears: of the weakest mechanism that each storey leans in
    frame_shears: Array  # about what the columns carry when every floor has yielded

    @property
    def factor(self) -> Array:
        return self.factors.min(axis=-1, keepdims=True)


class Strengths(NamedTuple):
    beams: Array  # `beam_ends`
    posts: Array  # the moments at their faces
    # (candidates, 2, posts): from the foot's and the head's face to its node, over the clear height.
    reach: Array
    pressed: Array  # (candidates, posts): by the beams' shears at collapse
    gravity: Array  # (candidates, members, 2): the least and the most axial load


class Ground(NamedTuple):
    """(candidates, posts), of which only those that stand on foundations count."""

    moment: Array  # at which the pad rocks
    unheld: Array  # the pull at collapse beyond that which lifts it


def beam_ends(hog: Array, sag: Array, simple_moment: Array, clear: Array, face: Array) -> Array:
    """(candidates, marks, 4): what each swaying beam brings to its nodes, in the order that
    `nodes` names. Under a heavy load the sagging hinge forms in the span, which takes less work."""
    both, load = hog + sag, 4 * simple_moment
    both = np.maximum(np.where(both < load, 2 * np.sqrt(both * load) - load, both), 0)
    shear, sag = both / clear, both - hog
    sure = np.maximum(np.minimum(hog, sag), 0) / clear
    return np.stack([hog + shear * face, sag + shear * face, shear, sure], axis=-1)


class Mechanism:
    def __init__(self, frame: Frame, wall_marks: Indices) -> None:
        found = Nodes(frame, wall_marks)
        nodes, posts, beams = list(found.nodes), len(found.posts), len(frame.beam_marks)
        self.members, self._heights = found.members, frame.grid.heights[frame.grid.basements :]
        self.pressed = Sums((post.pressed for post in found.posts), beams)
        self._below, self._above, self._beams = (
            Sums((node.below for node in nodes), posts),
            Sums((node.above for node in nodes), posts),
            Sums((node.beams for node in nodes), 4 * beams),
        )
        self._rooted = floats(node.rooted for node in nodes)
        self.rooted, footed = np.zeros((2, posts), dtype=bool)  # those that stand on such a node
        for base in (node for node in nodes if not node.below):
            for post, _ in base.above:
                self.rooted[post], footed[post] = base.rooted, True
        self.on_pads = np.isin(np.arange(self.members.max() + 1), self.members[footed])
        # A post that lifts turns about the far end of its beams.
        self._lever = footed * floats(
            max((frame.beam_marks[mark].run_length for mark, n in post.pressed if n < 0), default=0)
            for post in found.posts
        )
        self._framed = floats(not node.walled for node in nodes)
        self._on_ground = flags(node.floor == 0 for node in nodes)
        floors = frame.floors + 1
        rows: list[list[tuple[int, float]]] = [[] for _ in range(len(SWAYS) * floors)]
        for (sway, node), count in found.counts.items():
            rows[sway * floors + nodes[node].floor].append((node, count))
        self._by_floor = Sums(rows, len(nodes))

        columns = [pair for pair in sorted(found.neighbours) if pair[0] < found.first_wall]
        self._beside = indices(mark for _, mark in columns)
        self._by_column = Gather((member for member, _ in columns), found.first_wall)

    def beside_columns(self, values: Array) -> Array:
        """From beam marks to the largest at each column's ends: (candidates, marks, plane)."""
        return self._by_column.largest(values[:, self._beside]).reshape(len(values), -1, 2)

    def collapse(
        self, beams: Array, posts: Array, reach: Array, shears: Array, ground: Ground | None = None
    ) -> Collapse:
        """The first three are as in `Strengths`. `shears` are those of the storeys, (candidates,
        axis, storeys). With no `ground` the base is held."""
        base = self._rooted * (self._above(ground.moment) if ground else 1e30)
        turning = self._beams(beams)

        def floors(values: Array) -> Array:
            return self._by_floor(values).reshape(len(values), 2, 2, -1)

        def ends(hinges: int) -> tuple[Array, Array, Array]:
            """The work at a node under the storeys that lean, among them, and over them."""
            above = self._above(posts * (1 + hinges * reach[:, 0]))
            below = self._below(posts * (1 + hinges * reach[:, 1])) + base
            return (
                np.minimum(above, turning + below),
                np.minimum(turning, below + above),
                np.minimum(below, turning + above),
            )

        # A column's shear carries its moment on to the node. The other end adds to that shear for
        # certain only where one storey leans alone.
        foot, inside, head = ends(1)
        alone = ends(2)
        push = (shears * self._heights)[:, :, None]
        pushed, work = np.cumsum(push, axis=-1), np.cumsum(floors(inside), axis=-1)[..., :-1]
        start, stop = floors(foot)[..., :-1] - work, floors(head)[..., 1:] + work
        factors = (floors(alone[0])[..., :-1] + floors(alone[2])[..., 1:]) / push
        for first in range(len(self._heights) - 1):
            runs = (start[..., first, None] + stop[..., first + 1 :]) / (
                pushed[..., first + 1 :] - (pushed - push)[..., first, None]
            )
            reaching = np.minimum.accumulate(runs[..., ::-1], axis=-1)[..., ::-1]
            np.minimum(factors[..., first + 1 :], reaching, out=factors[..., first + 1 :])
            factors[..., first] = np.minimum(factors[..., first], reaching[..., 0])
        if ground:  # the beams over a pad that lifts need not yield
            spared = floors(self._above(ground.unheld * self._lever))[..., :1]
            whole = (start[..., :1] + stop[..., -1:] - spared) / pushed[..., -1:]
            factors = np.where(spared > 0, np.minimum(factors, whole), factors)

        framed = floors(np.where(self._on_ground, foot, inside) * self._framed).min(axis=2)
        framed[..., 1:-1] /= 2
        return Collapse(
            np.maximum(factors.min(axis=2), 0), (framed[..., :-1] + framed[..., 1:]) / self._heights
        )
