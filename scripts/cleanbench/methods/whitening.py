"""Whitening within the numerical range of a covariance, so that rank is measured, not assumed."""

import numpy as np

from cleanbench.arrays import FloatArray

# Rounding to float32 leaves variances near 1e-15 of the largest in directions that hold no signal.
RANK_TOLERANCE = 1e-12


def whitener(covariance: FloatArray) -> FloatArray:
    """Return P, shape (rank, n), such that P @ covariance @ P.T is the identity."""
    variances, directions = np.linalg.eigh(covariance)
    kept = np.flatnonzero(variances > RANK_TOLERANCE * variances[-1])[::-1]
    return (directions[:, kept] / np.sqrt(variances[kept])).T
