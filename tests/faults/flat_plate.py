"""An elastic flat plate of Mindlin elements (MITC4) on columns. It shares nothing with the package."""

from functools import cache
from itertools import pairwise, product

import numpy as np
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import spsolve

POISSON, MESH = 0.2, 0.6
CORNERS = np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]])
BEDDING = np.array([[4, 2, 1, 2], [2, 4, 2, 1], [1, 2, 4, 2], [2, 1, 2, 4]]) / 36


@cache
def _element(a, b, h):
    """For a modulus of one. Each node has a deflection and two rotations."""
    bending = np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, (1 - POISSON) / 2]])
    bending *= h**3 / 12 / (1 - POISSON**2)
    x, y = CORNERS
    stiffness = np.zeros((12, 12))
    for r, s in product((-(3**-0.5), 3**-0.5), repeat=2):
        dx, dy = x * (1 + y * s) / (2 * a), y * (1 + x * r) / (2 * b)
        curves, shears = np.zeros((3, 12)), np.zeros((2, 12))
        curves[0, 1::3], curves[1, 2::3], curves[2, 1::3], curves[2, 2::3] = dx, dy, dy, dx
        shears[0, 0::3], shears[0, 1::3] = dx, -(1 + y * s) / 4
        shears[1, 0::3], shears[1, 2::3] = dy, -(1 + x * r) / 4
        stiffness += curves.T @ bending @ curves + 5 / 12 * h / (1 + POISSON) * shears.T @ shears
    return stiffness * a * b / 4


def _lines(span, bays, side):
    """Closer towards the columns' faces."""
    faces = [n * span + end * side / 2 for n in range(bays + 1) for end in (-1, 1)]
    lines = []
    for start, end in pairwise(faces):
        t = np.linspace(0, 1, max(2, int(np.ceil((end - start) / MESH))), endpoint=False)
        lines += list(start + (end - start) * (t + (1 - np.cos(np.pi * t)) / 2) / 2)
    return np.array([*lines, faces[-1]])


def reactions(spans, bays, column, thickness, height, load):
    """By grid point: the force, and the moments about the column's centre that bend the slab along
    X and along Y. The slab reaches the outer faces, and a column over and under it turns against
    8 E I / height."""
    xs, ys = map(_lines, spans, bays, column)
    entries, seats, forces = [], [], np.zeros(3 * len(xs) * len(ys))
    for i, j in product(range(len(xs) - 1), range(len(ys) - 1)):
        ii, jj = (CORNERS > 0) + np.array([[i], [j]])
        nodes, places = ii * len(ys) + jj, np.stack([xs[ii], ys[jj]], axis=1)
        a, b = np.ptp(places, axis=0).round(9)
        point = np.rint(places.mean(axis=0) / spans)
        levers = places - point * spans
        seated = (np.abs(levers.mean(axis=0)) < np.divide(column, 2)).all()
        stiffness = _element(a, b, thickness * (4 if seated else 1)).copy()
        if seated:
            springs = 8 / height * a * b * BEDDING
            stiffness[0::3, 0::3] += springs
            seats.append((tuple(point.astype(int)), nodes, springs, levers))
        at = (3 * nodes[:, None] + np.arange(3)).ravel()
        entries.append((stiffness.ravel(), np.repeat(at, 12), np.tile(at, 12)))
        forces[3 * nodes] += load * a * b / 4
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    moved = spsolve(csc_matrix((values, (rows, columns))), forces)
    found = {}
    for point, nodes, springs, levers in seats:
        reactions = springs @ moved[3 * nodes]
        found[point] = found.get(point, 0) + np.array([reactions.sum(), *reactions @ levers])
    return found


def punching_stress(reaction, column, d, edges):
    """ACI 318 8.4.4.2, in MPa, by summing along the section. `edges` is by axis: the slab lies on
    the column's positive side only."""
    high = (np.array(column) + d) / 2
    low = np.where(edges, d / 2 - high, -high)
    sides, t = high - low, (np.arange(400) + 0.5) / 400
    faces = [(a, at) for a in (0, 1) for at in (high[a], low[a])[: 2 - edges[a]]]
    points = np.concatenate(
        [np.where(np.arange(2) == a, at, low + t[:, None] * sides) for a, at in faces]
    )
    lengths = np.repeat([sides[1 - a] / len(t) for a, _ in faces], len(t))
    centroid = lengths @ points / lengths.sum()
    polar = d * lengths @ (points - centroid) ** 2 + (2 - np.flip(edges)) * sides * d**3 / 12
    by_shear = 1 - 1 / (1 + 2 / 3 * np.sqrt(sides / sides[::-1]))
    slopes = by_shear * (reaction[1:] - reaction[0] * centroid) / polar
    return (reaction[0] / (lengths.sum() * d) + ((points - centroid) @ slopes).max()) / 1000
