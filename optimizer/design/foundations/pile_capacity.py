"""The allowable loads of one bored pile, from the layers of soil."""

import math
from typing import NamedTuple

import numpy as np

from optimizer.core.arrays import Array, floats
from optimizer.study.foundations import Layer, Piles

ATMOSPHERE = 100.0  # kPa
CRITICAL_DEPTH = 15  # diameters: friction grows no more below it
UPLIFT_SHARE = 0.7  # of the shaft's friction in compression
WEAK_LAYER_REACH = 10  # diameters: the tip punches into a weaker layer that is nearer (Meyerhof)
EMBEDMENT = 1.5  # diameters: half of the tip's strength comes from the soil this far above it
# kPa. Meyerhof's factors are those of driven piles; boring loosens sand (O'Neill and Reese, 1999).
MOST_BORED_TIP = 2900.0
# Meyerhof's Nq*, by angle of friction.
_ANGLES, _TIP_FACTORS = (0, 20, 25, 30, 35, 40, 45), (1.0, 12.4, 26.0, 56.7, 143.0, 346.0, 930.0)


class Resistance(NamedTuple):
    """Ultimate, in kN."""

    shafts: list[float]  # by layer
    tip: float


class AllowableLoads(NamedTuple):
    """On one pile, in kN."""

    compression: float
    tension: float


def resistance(piles: Piles) -> Resistance:
    levels = np.cumsum([0.0, *(layer.thickness for layer in piles.layers)])
    stresses = np.cumsum([0.0, *(layer.thickness * layer.unit_weight for layer in piles.layers)])
    shafts = []
    for layer, top in zip(piles.layers, levels.tolist(), strict=False):
        if top >= piles.length - 1e-9:
            break
        bottom, angle = min(top + layer.thickness, piles.length), math.radians(layer.friction_angle)
        slices = top + (bottom - top) * (np.arange(50) + 0.5) / 50
        depths = np.minimum(slices, CRITICAL_DEPTH * piles.diameter)
        vertical = float(np.interp(depths, levels, stresses).mean())
        pressure = 1 - math.sin(angle) if layer.earth_pressure is None else layer.earth_pressure
        friction = layer.adhesion * layer.cohesion + pressure * vertical * math.tan(angle)
        shafts.append(
            friction * math.pi * piles.diameter * (bottom - top) * (not layer.liquefiable)
        )

    return Resistance(shafts, _tip(piles, levels, stresses) * math.pi / 4 * piles.diameter**2)


def _bearing(layer: Layer, stress: float) -> float:
    """kPa under a tip that is deep within the layer, by Meyerhof."""
    factor = math.exp(np.interp(layer.friction_angle, _ANGLES, np.log(_TIP_FACTORS)))
    limit = ATMOSPHERE / 2 * math.tan(math.radians(layer.friction_angle))
    return max(factor * min(stress, limit), 9 * layer.cohesion) * (not layer.liquefiable)


def _tip(piles: Piles, levels: Array, stresses: Array) -> float:
    """kPa: the least of what its own layer, those below and those just above allow."""
    length, diameter = piles.length, piles.diameter
    over = np.interp(np.maximum(levels[:-1], length), levels, stresses)
    deep = floats(map(_bearing, piles.layers, over))
    # A tip at the boundary of two layers bears on the lower one.
    own = min(int(np.searchsorted(levels, length + 1e-6)), len(deep)) - 1

    between = np.clip((levels[own + 1 : -1] - length) / (WEAK_LAYER_REACH * diameter), 0, 1)
    punched = deep[own + 1 :] + (deep[own] - deep[own + 1 :]) * between

    bored = np.minimum(deep, [max(MOST_BORED_TIP, 9 * layer.cohesion) for layer in piles.layers])
    beside = np.diff(np.clip(levels, length - EMBEDMENT * diameter, length))
    embedded = (bored[own] + np.average(bored, weights=beside)) / 2
    return float(min(bored[own], embedded, *punched))


def is_explored(piles: Piles) -> bool:
    """Whether the layers go as far below the tip as a weak one would matter."""
    reached = sum(layer.thickness for layer in piles.layers)
    return reached >= piles.length + WEAK_LAYER_REACH * piles.diameter - 1e-9


def allowable(piles: Piles) -> AllowableLoads:
    """Those that the study gives, or else the resistance of the layers over the safety factor."""
    if not piles.layers:
        return AllowableLoads(compression=piles.capacity or 0.0, tension=piles.uplift or 0.0)
    shafts, tip = resistance(piles)
    uplift = UPLIFT_SHARE * sum(shafts) / piles.safety_factor
    return AllowableLoads(
        compression=(sum(shafts) + tip) / piles.safety_factor,
        tension=uplift if piles.uplift is None else piles.uplift,
    )
