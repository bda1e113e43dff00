"""A code's design earthquakes, as the arrays that a backend takes."""

import numpy as np

from optimizer.backends.protocol import SeismicCases
from optimizer.codes.base.seismic import Demand
from optimizer.core.arrays import Array
from optimizer.core.dynamics import Dynamics


def seismic_cases_of(dynamics: Dynamics, demand: Demand, amplification: Array) -> SeismicCases:
    """`amplification` is that of the column marks and then the beam marks."""
    count, shapes = len(dynamics.weights), dynamics.modal_solution.shapes
    motions = [[m for m in (e.motion, e.twist) if m is not None] for e in demand.earthquakes]
    statics = np.reshape(motions, (2, len(motions[0]), count, shapes.shape[-1]))
    amplitudes = [
        np.zeros((count, 0)) if e.amplitudes is None else e.amplitudes for e in demand.earthquakes
    ]
    modes = amplitudes[0].shape[1]
    return SeismicCases(
        statics=statics.transpose(2, 0, 1, 3),
        shapes=shapes[:, :modes],
        amplitudes=np.stack(amplitudes, axis=1),
        correlation=dynamics.correlation[:, :modes, :modes],
        amplification=amplification,
    )
