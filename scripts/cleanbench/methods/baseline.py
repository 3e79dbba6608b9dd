"""Baseline correction of epochs, by regression (Alday 2019, as RELAX has it)."""

import numpy as np

from cleanbench.arrays import FloatArray


def baseline_weights(
    epochs: FloatArray, means: FloatArray, factors: FloatArray | None
) -> FloatArray:
    """Return, for each channel and sample, how much of an epoch's baseline mean to subtract.

    Parameters
    ----------
    epochs : array, shape (n_epochs, n_channels, n_samples)
    means : array, shape (n_epochs, n_channels)
        Each epoch's mean over the baseline window.
    factors : array, shape (n_epochs, n_factors)
        Codes of the conditions. Their effects and the constant are fitted but stay in the data.
    """
    constant = np.ones((len(epochs), 1))
    others = constant if factors is None else np.hstack([constant, factors])
    # The baseline's coefficient is that of its part which the other terms cannot explain.
    own = means - others @ np.linalg.lstsq(others, means)[0]
    power = (own**2).sum(axis=0)
    known = power > 1e-20 * (means**2).sum(axis=0)
    weights = np.ones(epochs.shape[1:])  # Where the fit is undetermined, this is subtraction.
    weights[known] = np.einsum("ec,ect->ct", own, epochs)[known] / power[known, None]
    return weights
