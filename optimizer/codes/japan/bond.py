"""Bond splitting along a bar that yields, by art. 16 of the AIJ standard of 2010."""

import numpy as np

from optimizer.codes.base.members import BarLayer
from optimizer.core.arrays import Array

MOST_FACTOR = 2.5  # K, and W / db


def _bond_stress(layer: BarLayer) -> Array:
    """fb"""
    return (layer.fc / 40 + 0.9) * np.where(layer.top, 0.8, 1) * np.where(layer.inner, 0.6, 1)


def _concrete(layer: BarLayer, cover: float) -> Array:
    """C / db"""
    return np.minimum(np.minimum(layer.gap, 3 * cover) / layer.bar, 5)


def length(layer: BarLayer, hoops: Array, fy: float, cover: float) -> Array:
    """ld, from the section that yields. `hoops` is Av / s; a diagonal crack takes the first d."""
    held = np.minimum(80 * hoops / (layer.bars * layer.bar), MOST_FACTOR)
    factor = np.minimum(0.3 * (_concrete(layer, cover) + held) + 0.4, MOST_FACTOR)
    return layer.d + fy * layer.bar / (4 * factor * _bond_stress(layer))


def hoops(layer: BarLayer, available: Array, fy: float, cover: float) -> Array:
    """The Av / s with which that length is enough, or else the most that helps."""
    factor = fy * layer.bar / (4 * np.maximum(available - layer.d, 1e-3) * _bond_stress(layer))
    held = (np.minimum(factor, MOST_FACTOR) - 0.4) / 0.3 - _concrete(layer, cover)
    return np.clip(held, 0, MOST_FACTOR) * layer.bars * layer.bar / 80
