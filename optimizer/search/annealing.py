"""Finds the candidates that a model likes best, by annealing many chains on it at once."""

import numpy as np

from optimizer.core.arrays import Array, Indices
from optimizer.search.surrogate import STEP, Model

SWEEPS = 8
_HOT, _COLD = 0.5, 0.03  # in typical steps of cost
_LENIENT, _STRICT = 0.7 / STEP, 25 / STEP  # what a unit of excess costs, at first and at last


def anneal(model: Model, caps: Array, runners_up: int, rng: np.random.Generator) -> Indices:
    """(1 + runners_up, chains, variables): where each chain ends, then its best neighbours.

    A chain minimises one of the model's fits of cost. Its cap is on the traded score, as the
    logarithm of its ratio to the centre's.
    """
    chains = np.arange(model.costs.shape[1])
    costs = model.costs.T.astype(np.float32)
    # A cap weighs less than a limit, so that one out of reach is approached by passing candidates.
    table = np.hstack([model.limits, 0.3 * model.parts]).astype(np.float32)
    daring = rng.normal(0, 0.05 * STEP, (len(chains), 1))
    over_cap = model.heights - caps[:, None] * model.scale
    state = np.hstack([model.margins + daring, 0.3 * over_cap]).astype(np.float32)
    chosen = np.repeat([[block.start] for block in model.blocks], len(chains), axis=1)
    ones = np.ones(table.shape[1], np.float32)

    def energies(block: slice, without: Array, penalty: float) -> Array:
        excess = without[:, None] + table[block]
        return costs[:, block] + penalty * (np.maximum(excess, 0, out=excess) @ ones)

    # Chains that start cold stay near the centre, where the model is at its best.
    boldness = rng.random((len(chains), 1))
    for progress in np.linspace(0, 1, SWEEPS):
        stage = 1 - boldness * (1 - progress)
        heat = _HOT * (_COLD / _HOT) ** stage
        penalty = _LENIENT * (_STRICT / _LENIENT) ** stage
        luck = heat * rng.gumbel(size=costs.shape)
        for index in rng.permutation(len(model.blocks)):
            block = model.blocks[index]
            state -= table[chosen[index]]
            energy = energies(block, state, penalty) - luck[:, block]
            chosen[index] = block.start + energy.argmin(axis=1)
            state += table[chosen[index]]

    regret, replaced = np.zeros(costs.shape), np.zeros(costs.shape, dtype=np.intp)
    for block, own in zip(model.blocks, chosen, strict=True):
        energy = energies(block, state - table[own], _STRICT / 4)
        regret[:, block] = energy - energy[chains, own - block.start, None]
        regret[chains, own], replaced[:, block] = -np.inf, own[:, None]
    # Staying comes first, once for each block.
    best = np.argsort(regret, axis=1, kind="stable")[:, len(model.blocks) - 1 :]
    best = best[:, : 1 + runners_up].T
    ends = model.centre + model.moves[chosen].sum(axis=0)
    return ends + model.moves[best] - model.moves[replaced[chains, best]]
