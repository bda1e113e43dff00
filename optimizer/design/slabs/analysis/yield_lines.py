"""Johansen's collapse loads, from the moments that a metre of slab resists."""

import numpy as np

from optimizer.core.arrays import Array, Values


def reduced_span(span: Values, positive: Values, negative: tuple[Values, Values]) -> Array:
    """The simple span that collapses under the same load."""
    return 2 * np.asarray(span) / sum(np.sqrt(1 + np.divide(end, positive)) for end in negative)


def one_way_collapse(span: Values, positive: Values) -> Array:
    """Of a simple, or reduced, span."""
    return 8 * np.asarray(positive) / np.square(span)


def two_way_collapse(spans: tuple[Values, Values], positive: tuple[Values, Values]) -> Array:
    """Of a rectangle on four supports, from its reduced spans and its strength along each."""
    first, second = (span / np.sqrt(m) for span, m in zip(spans, positive, strict=True))
    short = np.minimum(first, second)  # of the isotropic slab of unit strength that it is affine to
    shape = short / np.maximum(first, second)
    return 24 / np.square(short * (np.sqrt(3 + shape**2) - shape))
