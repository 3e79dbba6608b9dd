"""Spherical splines (Perrin et al. 1989), with MNE's stiffness, terms and regularisation."""

import numpy as np
from numpy.polynomial import legendre

from cleanbench.arrays import FloatArray, IntArray

_STIFFNESS = 4
_TERMS = 50
_RIDGE = 1e-5


def spline_kernel(positions: FloatArray) -> FloatArray:
    """Return Perrin's g for each pair of electrodes, given from the centre of the head."""
    directions = positions / np.linalg.norm(positions, axis=1, keepdims=True)
    degree = np.arange(1.0, _TERMS + 1)
    weights = (2 * degree + 1) / (degree * (degree + 1)) ** _STIFFNESS / (4 * np.pi)
    return legendre.legval(directions @ directions.T, np.r_[0, weights])


def spline_weights(kernel: FloatArray, known: IntArray) -> FloatArray:
    """Return the matrix, shape (n_channels, n_known), of the spline through the `known` rows."""
    # The last row and column hold the spline's constant term.
    system = np.ones((len(known) + 1, len(known) + 1))
    system[:-1, :-1] = kernel[np.ix_(known, known)] + _RIDGE * np.eye(len(known))
    system[-1, -1] = 0
    terms = np.column_stack([kernel[:, known], np.ones(len(kernel))])
    return np.linalg.solve(system, terms.T)[:-1].T
