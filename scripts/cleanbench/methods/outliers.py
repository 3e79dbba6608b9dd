"""Scores that single out unusual epochs: EEGLAB's joint probability and kurtosis, and the MAD."""

import numpy as np

from cleanbench.arrays import FloatArray

_BINS = 1000  # EEGLAB's histogram; the last bin holds only the maximum.
_QUICKER_SORTED = 256  # values, up to which a sort finds the median sooner than a partition


def joint_probability(epochs: FloatArray) -> FloatArray:
    """Return -Σ ln p of each row of `epochs`, with p from one histogram of all the rows."""
    span = np.ptp(epochs)
    if span == 0:
        return np.zeros(len(epochs))
    scaled = epochs - epochs.min()
    scaled /= span
    scaled *= _BINS - 1
    bins = scaled.astype(int)
    shares = np.maximum(np.bincount(bins.ravel()), 1) / bins.size  # No sample is in an empty bin.
    return -np.log(shares).take(bins).sum(axis=1)


def kurtosis(epochs: FloatArray) -> FloatArray:
    """Return m4 / m2² along the last axis: 3 for a Gaussian, and 0 for a constant."""
    powers = epochs - epochs.mean(axis=-1, keepdims=True)
    powers *= powers
    variance = powers.mean(axis=-1)
    powers *= powers
    return _ratio(powers.mean(axis=-1), variance**2)


def z_scores(scores: FloatArray) -> FloatArray:
    """Standardise along the last axis. Scores that do not vary give 0."""
    if scores.shape[-1] < 2:
        return np.zeros(scores.shape)
    centred = scores - scores.mean(axis=-1, keepdims=True)
    return _ratio(centred, scores.std(axis=-1, ddof=1, keepdims=True))


def standardised(rows: FloatArray) -> FloatArray:
    """Return float64 rows whose dot products are correlations. A constant row gives NaN."""
    centred = rows - rows.mean(axis=1, keepdims=True, dtype=np.float64)
    with np.errstate(divide="ignore", invalid="ignore"):
        centred /= np.sqrt(np.einsum("ij,ij->i", centred, centred))[:, None]
    return centred


def median(values: FloatArray, axis: int = -1) -> FloatArray:
    """Return what `np.median` does, several times sooner."""
    return _median_in_place(_along_last(values, axis))


def median_and_mad(values: FloatArray, axis: int = -1) -> tuple[FloatArray, FloatArray]:
    """Return the median and the median absolute deviation, without the Gaussian factor."""
    work = _along_last(values, axis)
    middle = _median_in_place(work)
    work -= middle[..., None]
    return middle, _median_in_place(np.abs(work, out=work))


def percentile(values: FloatArray, percent: float) -> float:
    """Return a percentile by MATLAB's rule."""
    return float(np.percentile(values, percent, method="hazen"))


def _along_last(values: FloatArray, axis: int) -> FloatArray:
    return np.array(np.moveaxis(values, axis, -1), np.result_type(values, 0.0), order="C")


def _median_in_place(values: FloatArray) -> FloatArray:
    """Use only a sort, or a partition at one place: NumPy runs these in vector registers."""
    count = values.shape[-1]
    if not count:
        return np.full(values.shape[:-1], np.nan)
    if count <= _QUICKER_SORTED:
        values.sort()
        below, highest = values[..., (count - 1) // 2], values[..., -1]
    else:
        values.partition(count // 2)
        below, highest = values[..., : (count + 1) // 2].max(axis=-1), values.max(axis=-1)
    return np.where(np.isnan(highest), np.nan, (below + values[..., count // 2]) / 2)


def _ratio(numerator: FloatArray, denominator: FloatArray) -> FloatArray:
    return np.divide(numerator, denominator, out=np.zeros(numerator.shape), where=denominator > 0)
