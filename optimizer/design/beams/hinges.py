"""Where a swaying beam yields in sagging: at the face, or within the span under a heavy load."""

import numpy as np

from optimizer.core.arrays import Array, Mask


def span_hinge_distance(strengths: Array, shear: Array, span: Array, point_loads: Mask) -> Array:
    """From the face, for the hogging and sagging strengths together, and the simple span's shear.

    The hinge is where the shear vanishes: M0(x) + V0(x) (l - x) equals the strengths. Of the loads
    that a slab gives, a triangle puts it furthest in, at 3 s² - 2 s³ = 0.75 (1 - strengths / V l).
    Under another beam it may be as far as midspan.
    """
    lacking = np.clip(0.75 * (1 - strengths / np.maximum(shear * span, 1e-9)), 0, 0.5)
    share = 0.5 - np.sin(np.arcsin(1 - 2 * lacking) / 3)
    return span * np.where(point_loads, 0.5, share) * (lacking > 0)
