"""The frame as a sway mechanism sees it: at each floor, nodes that turn or stand still as a whole.

A node is a joint, or the whole head of a wall that lies in the plane of the sway. A post is a
column or a wall in one storey. Those that are alike, in any of the four senses of sway, are listed
once, so the work for each candidate grows with the marks and not with the members.
"""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from optimizer.core.arrays import Array, Indices, indices
from optimizer.model.frame import Frame
from optimizer.model.framing import Numbering
from optimizer.model.grid import Point, bays_at
from optimizer.model.members import BeamMark

SWAYS = ((0, 1), (0, -1), (1, 1), (1, -1))  # axis and sense
# What a beam mark brings to a node: its end moments, its shear, and the part of that which does
# not rely on its far end.
HOG, SAG, SHEAR, SURE_SHEAR = range(4)

Terms = tuple[tuple[int, float], ...]  # a sum: indices and their factors


class Post(NamedTuple):
    member: int  # 2 * column mark + plane; wall marks follow those
    pressed: Terms  # by the shears of the beam marks above it


class Node(NamedTuple):
    floor: int  # 0 is the ground
    below: Terms  # posts
    above: Terms
    beams: Terms  # 4 * beam mark + what it brings
    walled: bool
    rooted: bool  # its foundation can take a moment


class Sums:
    """Fixed sums of each candidate's values, which round alike whatever the batch."""

    def __init__(self, rows: Iterable[Iterable[tuple[int, float]]], width: int) -> None:
        listed = [list(row) for row in rows]
        columns, factors = np.reshape([term for row in listed for term in row], (-1, 2)).T
        starts = np.cumsum([0, *map(len, listed)])
        self._matrix = sparse.csr_array(
            (factors, columns.astype(np.intp), starts), shape=(len(listed), width)
        )

    def __call__(self, values: Array) -> Array:
        return (self._matrix @ values.reshape(len(values), -1).T).T


def sways(mark: BeamMark) -> bool:
    """Whether a beam counts: it spans between two supports, and is no strip of a flat slab."""
    return mark.hinges == 2 and not mark.strip


def _terms(pairs: Iterable[tuple[int, float]]) -> Terms:
    sums: dict[int, float] = {}
    for index, factor in pairs:
        sums[index] = sums.get(index, 0.0) + factor
    return tuple(sorted((n, round(factor, 9)) for n, factor in sums.items() if abs(factor) > 1e-9))


class Nodes:
    def __init__(self, frame: Frame, wall_marks: Indices) -> None:
        self._frame = frame
        self.first_wall = 2 * len(frame.column_marks)
        self.posts: Numbering[Post] = Numbering()
        self.nodes: Numbering[Node] = Numbering()
        self.counts: Counter[tuple[int, int]] = Counter()  # by sway and node
        self.neighbours: set[tuple[int, int]] = set()  # members, and the beam marks at their ends
        self._beams = {
            (beam.storey, beam.bay): beam.mark
            for beam in frame.beams
            if sways(frame.beam_marks[beam.mark])
        }
        self._standing: dict[tuple[int, int], dict[tuple[Point, ...], int]] = {}
        for pier, mark in zip(frame.piers, wall_marks.tolist(), strict=True):
            members = self._standing.setdefault((pier.storey, pier.axis), {})
            members[pier.points] = self.first_wall + mark
        for column in (member for member in frame.verticals if not member.is_web):
            for axis in (0, 1):
                if not frame.column_marks[column.mark].walled[axis]:
                    members = self._standing.setdefault((column.storey, axis), {})
                    members[column.points] = 2 * column.mark + axis
        for sway in range(len(SWAYS)):
            above: dict[Point, tuple[Post, float]] = {}
            for storey in range(frame.grid.storeys - 1, -2, -1):
                above = self._floor(sway, storey, above)
        self.members = indices(post.member for post in self.posts)

    def _floor(
        self, sway: int, storey: int, above: dict[Point, tuple[Post, float]]
    ) -> dict[Point, tuple[Post, float]]:
        """Adds the nodes that top a storey. `above` has the posts that stand on them, by their
        first points, with their middles; the same is returned for this storey's."""
        frame, (axis, sense) = self._frame, SWAYS[sway]
        posts = {}
        for points, member in self._standing.get((max(storey, 0), axis), {}).items():
            along = [frame.grid.position(point)[axis] for point in points]
            middle = (along[0] + along[-1]) / 2
            carried = [above[point] for point in points if point in above]
            # Each beam's shear that presses on the node, and where.
            presses = [(mark, n, at) for post, at in carried for mark, n in post.pressed]
            moments = []
            for point, at in zip(points, along, strict=True):
                for side, bay in zip((sense, -sense), bays_at(point, axis), strict=True):
                    if (mark := self._beams.get((storey, bay))) is not None:
                        presses.append((mark, side, at))
                        moments.append((4 * mark + (HOG if side > 0 else SAG), 1.0))
                        self.neighbours |= {(member, mark), *((p.member, mark) for p, _ in carried)}
            # A wall that turns lifts one of its ends and lowers the other.
            levers = _terms((mark, n * sense * (middle - at)) for mark, n, at in presses)
            moments += [(4 * mark + (SURE_SHEAR if x > 0 else SHEAR), x) for mark, x in levers]
            post = Post(member, _terms((mark, n) for mark, n, _ in presses))
            posts[points[0]] = post, middle
            if storey + 1 >= frame.grid.basements:
                walled = member >= self.first_wall
                node = Node(
                    storey + 1 - frame.grid.basements,
                    ((self.posts[post], 1.0),) if storey >= 0 else (),
                    _terms((self.posts[standing], 1.0) for standing, _ in carried),
                    _terms(moments),
                    walled,
                    storey < 0 and (walled or not frame.pinned),
                )
                self.counts[sway, self.nodes[node]] += 1
            self.posts[post]  # a basement's posts have axial loads too
        return posts
