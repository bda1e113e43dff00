"""A plane's stiffness equations. The joints' unknowns form a narrow band; the floors' come last.

Each member deforms in three ways: it shortens, and it rotates at each of its two hinges. Arrays of
those, or of the forces that go with them, are (3, members).
"""

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from optimizer.core.arrays import Array, Indices, Mask, flags, floats
from optimizer.pushover.members import HELD
from optimizer.pushover.planes import Plane


class Equations:
    def __init__(self, plane: Plane, flexural: Array) -> None:
        members, self.joints, floors = plane.members, plane.joints, len(plane.heights)
        self.size = self.joints + floors
        self._length, self._faces = (
            floats(m.length for m in members),
            floats(m.faces for m in members).T,
        )
        self.clear = np.maximum(self._length - self._faces.sum(axis=0), 0.1)
        axial, _, shear = floats(m.stiffness for m in members).T
        self.axial = axial / self._length
        self.flexibility = self._flexibility(flexural, shear, plane.rigid_share)

        rise, slope, lever, floor = np.array([m.ends for m in members]).T  # each (2, members)
        unknowns = np.concatenate([rise, slope, np.where(floor == HELD, HELD, floor + self.joints)])
        unknowns = self._banded(unknowns.astype(np.intp))
        rows = self._deformations(flags(m.horizontal for m in members), lever) * (unknowns != HELD)
        way, motion, member = np.nonzero(rows)
        self._deform = sparse.csr_array(
            (rows[way, motion, member], (way * len(members) + member, unknowns[motion, member])),
            (3 * len(members), self.size),
        )
        self._resist = sparse.csr_array(self._deform.T)
        self._assemble = self._assembly(rows, unknowns)
        drift = np.eye(floors) - np.eye(floors, k=-1)
        self.geometric_stiffness = drift.T @ (
            drift * (plane.gravity_loads / plane.heights)[:, None]
        )

    def _flexibility(self, flexural: Array, shear: Array, rigid: float) -> Array:
        """Its terms 11, 12 and 22, over all but the rigid share of the joints."""
        beyond = (1 - rigid) * self._faces / self.clear
        low, high = -beyond[0], 1 + beyond[1]
        whole, first, second = ((high**n - low**n) / n for n in (1, 2, 3))
        bending = (
            np.stack([whole - 2 * first + second, first - second, second]) * self.clear / flexural
        )
        return bending + whole / (shear * self.clear) * np.array([[1], [-1], [1]])

    def _deformations(self, is_beam: Mask, lever: Array) -> Array:
        """(3, 6, members), for a unit rise, slope and sway of each end."""
        unit = np.eye(6)[..., None]
        rises = unit[:2] - unit[2:4] * lever[:, None]
        chord = np.where(is_beam, rises[1] - rises[0], unit[5] - unit[4]) / self._length
        turns = unit[2:4] * np.where(is_beam, -1, 1)  # a beam dips as the columns sway forward
        start, end = chord - turns[0], turns[1] - chord
        near, far = self._faces / self.clear
        return np.stack(
            [
                (rises[0] - rises[1]) * ~is_beam,
                start * (1 + near) - end * far,
                end * (1 + far) - start * near,
            ]
        )

    def _banded(self, unknowns: Indices) -> Indices:
        first, second = (v.ravel() for v in np.broadcast_arrays(unknowns[:4, None], unknowns[:4]))
        free = (first != HELD) & (second != HELD)
        links = sparse.csr_array(
            (np.ones(free.sum()), (first[free], second[free])), (self.joints,) * 2
        )
        order = np.argsort(reverse_cuthill_mckee(links, symmetric_mode=True))
        return np.r_[order, np.arange(self.joints, self.size), HELD][unknowns]

    def _assembly(self, rows: Array, unknowns: Indices) -> sparse.csr_array:
        """From the members' four stiffness terms to the band, then the floors' columns."""
        pairs = np.stack([rows[a][:, None] * rows[b] for a, b in ((0, 0), (1, 1), (1, 2), (2, 2))])
        pairs[2] = pairs[2] + pairs[2].transpose(1, 0, 2)
        wanted = (unknowns[:, None] <= unknowns) | (unknowns >= self.joints)
        term, first, second, member = np.nonzero(pairs * wanted)
        i, j = unknowns[first, member], unknowns[second, member]
        self._band = 1 + int((j - i)[j < self.joints].max(initial=0))
        start = self._band * self.joints
        places = np.where(
            j < self.joints, i * self._band + j - i, start + (j - self.joints) * self.size + i
        )
        count = rows.shape[-1]
        return sparse.csr_array(
            (pairs[term, first, second, member], (places, term * count + member)),
            (start + self.size * (self.size - self.joints), 4 * count),
        )

    def deformations(self, motions: Array) -> Array:
        return (self._deform @ motions).reshape(3, -1)

    def resistance(self, forces: Array, motions: Array) -> Array:
        """What the members resist, less the P-delta forces."""
        resisted = self._resist @ forces.ravel()
        resisted[self.joints :] -= self.geometric_stiffness @ motions[self.joints :]
        return resisted

    def solve(
        self, terms: Array, unbalanced: Array, pattern: Array, advance: float
    ) -> tuple[Array, float]:
        """The motions, and the load factor, that take up `unbalanced` while the sways weighted by
        `pattern` grow by `advance`. Holding those sways keeps a mechanism solvable."""
        joints, flat = self.joints, self._assemble @ terms.ravel()
        band = flat[: self._band * joints].reshape(joints, self._band).T
        columns = flat[self._band * joints :].reshape(-1, self.size).T
        factor, failed = lapack.dpbtrf(band, lower=1)
        if failed:
            raise np.linalg.LinAlgError
        reduced = lapack.dtbtrs(factor, np.c_[columns[:joints], unbalanced[:joints]], uplo="L")[0]
        product, floors = reduced[:, :-1].T @ reduced, len(pattern)
        matrix = np.zeros((floors + 1, floors + 1))
        matrix[:-1, :-1] = columns[joints:] - self.geometric_stiffness - product[:, :-1]
        matrix[-1, :-1], matrix[:-1, -1] = pattern, -pattern
        found = np.linalg.solve(matrix, np.append(unbalanced[joints:] - product[:, -1], advance))
        rest = reduced[:, -1:] - reduced[:, :-1] @ found[:-1, None]
        return np.append(lapack.dtbtrs(factor, rest, uplo="L", trans="T")[0], found[:-1]), found[-1]
