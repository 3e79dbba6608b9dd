"""Baseline correction of epochs, by subtraction or by regression (Alday 2019, as RELAX has it)."""

import numpy as np

from cleanbench.arrays import FloatArray


def subtract_baseline(epochs: FloatArray, baseline: slice) -> FloatArray:
    """Subtract from each epoch and channel its mean over the `baseline` samples."""
    return epochs - epochs[..., baseline].mean(axis=-1, keepdims=True)


def regress_baseline(
    epochs: FloatArray, baseline: slice, factors: FloatArray | None = None
) -> FloatArray:
    """Subtract from each sample the part that the epoch's baseline mean predicts.

    Parameters
    ----------
    epochs : array, shape (n_epochs, n_channels, n_samples)
    baseline : slice
        The samples of the baseline window.
    factors : array, shape (n_epochs, n_factors)
        Codes of the conditions. Their effects and the constant are fitted but stay in the data.
    """
    means = epochs[..., baseline].mean(axis=-1)
    return epochs - means[..., None] * baseline_weights(epochs, means, factors)


def baseline_weights(
    epochs: FloatArray, means: FloatArray, factors: FloatArray | None
) -> FloatArray:
    """Return the coefficient of the baselines' `means` at each channel and sample."""
    constant = np.ones((len(epochs), 1))
    others = constant if factors is None else np.hstack([constant, factors])
    # The baseline's coefficient is that of its part which the other terms cannot explain.
    own = means - others @ np.linalg.lstsq(others, means)[0]
    power = (own**2).sum(axis=0)
    known = power > 1e-20 * (means**2).sum(axis=0)
    weights = np.ones(epochs.shape[1:])  # Where the fit is undetermined, this is subtraction.
    weights[known] = np.einsum("ec,ect->ct", own, epochs)[known] / power[known, None]
    return weights
