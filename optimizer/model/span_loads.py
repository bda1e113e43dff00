"""A load that is symmetric about midspan, and its statics on a simple span."""

from math import factorial
from typing import NamedTuple, Self

import numpy as np

from optimizer.core.arrays import Array, Values

STATIONS = 120  # along a span; every secondary beam falls on one


class SpanLoad(NamedTuple):
    """The load on a span, for a unit of a patch's intensity: on each of `cells` equal
    stretches a trapezoid that rises over `ramp` from each end to `peak`, and forces between them."""

    patch: int
    peak: float
    ramp: float  # 0 for a uniform load
    cells: int = 1
    points: tuple[float, ...] = ()  # one fewer than the cells, or none

    def total(self, length: float) -> float:
        return self.peak * (length - self.cells * self.ramp) + sum(self.points)

    def scaled(self, factor: float) -> Self:
        return self._replace(peak=factor * self.peak, points=tuple(factor * p for p in self.points))

    def moment(self, length: float, x: Values) -> Array:
        return self.total(length) / 2 * x - self._integral(length, x, 2)

    def fixed_moment(self, length: float) -> float:
        """The fixed-end moment: the mean of the simple span's moment."""
        return self.total(length) * length / 4 - float(self._integral(length, length, 3)) / length

    def bounding_moment(self, length: float) -> float:
        """The peak of the least parabola that bounds the simple span's moment."""
        s = np.arange(1, STATIONS // 2 + 1) / STATIONS
        peaks = self.moment(length, s * length) / (4 * s * (1 - s))
        return float(peaks.max() if self.total(length) >= 0 else peaks.min())

    def deflection(self, length: float, x: Values) -> Array:
        """Times EI."""
        rotation = self.fixed_moment(length) * length / 2
        return rotation * x - self.total(length) * x**3 / 12 + self._integral(length, x, 4)

    def _integral(self, length: float, x: Values, times: int) -> Array:
        """The load integrated that many times from the support, by Macaulay's brackets."""

        def brackets(starts: Array, power: int) -> Array:
            return np.maximum(np.subtract.outer(x, starts), 0) ** power / factorial(power)

        edges = np.linspace(0, length, self.cells + 1)
        spread: Array
        if self.ramp:
            rising = np.r_[edges[:-1], edges[1:]]
            falling = np.r_[edges[:-1] + self.ramp, edges[1:] - self.ramp]
            spread = (brackets(rising, times + 1) - brackets(falling, times + 1)) / self.ramp
        else:
            spread = brackets(edges[:1], times)
        points = brackets(edges[1 : len(self.points) + 1], times - 1) * self.points
        return self.peak * spread.sum(axis=-1) + points.sum(axis=-1)
