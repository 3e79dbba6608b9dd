"""PREP's RANSAC: channels that random subsets of the others cannot predict.

From Bigdely-Shamlo et al. 2015. A seed draws the same subsets as in pyprep, and the tests hold
the correlations to pyprep's.
"""

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray, IntArray
from cleanbench.methods.intervals import blocks
from cleanbench.methods.outliers import standardised
from cleanbench.methods.splines import spline_kernel, spline_weights
from cleanbench.parallel import spread

WINDOW = 5.0  # seconds
_SUBSETS = 50
_SUBSET_SHARE = 0.25
_WINDOWS_AT_ONCE = 4
_ROUNDING = 1e-4  # of a correlation; far more than float32 costs


def subset_size(n_channels: int) -> int:
    """Return from how many channels RANSAC predicts."""
    return round(_SUBSET_SHARE * n_channels)


def draw_predictors(positions: FloatArray, size: int, seed: int) -> FloatArray:
    """Return the splines through random subsets, shape (n_channels, n_subsets, n_channels).

    `positions` are from the centre of the head. The first axis is the channel predicted.
    """
    kernel = spline_kernel(positions)
    predictors = np.zeros((len(positions), _SUBSETS, len(positions)), dtype=np.float32)
    for number, draws in enumerate(np.random.RandomState(seed).random((_SUBSETS, size))):
        left = list(range(len(positions)))
        subset = np.array([left.pop(round(draw * (len(left) - 1))) for draw in draws])
        predictors[:, number, subset] = spline_weights(kernel, subset)
    return predictors


def predicted_correlations(
    window: FloatArray, predictors: FloatArray, rows: IntArray
) -> FloatArray:
    """Return how each of `rows` of the window correlates with the median of its predictions."""
    weights = predictors[rows].reshape(-1, len(window)).T
    medians = np.empty((len(rows), window.shape[1]))
    middle = _SUBSETS // 2
    for start, stop in blocks(window.shape[1], weights.shape[1]):
        # With the subsets on the last axis, NumPy sorts them in vector registers.
        predictions = (window[:, start:stop].T @ weights).reshape(stop - start, len(rows), -1)
        predictions.sort()
        medians[:, start:stop] = (predictions[..., middle - 1] + predictions[..., middle]).T / 2
    return (standardised(window[rows]) * standardised(medians)).sum(axis=1)


def correlation_floors(
    moments: FloatArray, means: FloatArray, predictors: FloatArray
) -> FloatArray:
    """Return a bound that each of `predicted_correlations` cannot fall below, or NaN.

    At every sample, the median of the predictions lies within one SD of their mean. The size of
    that SD over a window follows from the channels' moments, with no prediction made. It limits
    the angle between median and mean, which adds to the angle between mean and channel.

    Parameters
    ----------
    moments : array, shape (n_windows, n_channels, n_channels)
        The mean product of each pair of channels, not centred.
    means : array, shape (n_windows, n_channels)
    predictors : array
        From `draw_predictors`.

    Returns
    -------
    array, shape (n_windows, n_channels)
    """
    floors = np.empty(means.shape)
    flattened = moments.reshape(len(moments), -1)
    for row in range(len(predictors)):
        weights = predictors[row].mean(axis=0, dtype=np.float64)
        deviations = predictors[row] - weights
        scatter = flattened @ (deviations.T @ deviations).ravel() / _SUBSETS
        covariances = moments @ weights - means * (means @ weights)[:, None]
        variance, own = covariances @ weights, moments[:, row, row] - means[:, row] ** 2
        with np.errstate(divide="ignore", invalid="ignore"):
            to_mean = np.arccos(covariances[:, row] / np.sqrt(variance * own))
            to_median = np.arcsin(np.sqrt(scatter / variance))
        floors[:, row] = np.cos(np.minimum(to_mean + to_median, np.pi))
    return floors


def unpredictable(
    signal: FloatArray,
    sound: BoolArray,
    predictors: FloatArray,
    sfreq: float,
    min_correlation: float,
    max_share: float,
) -> BoolArray:
    """Tell which of the `sound` channels are badly predicted in over `max_share` of the windows.

    The medians are costly. They are taken only in windows that `correlation_floors` does not
    clear, and only while the windows that are left can still change a channel's verdict.
    """
    length = int(WINDOW * sfreq)
    n_windows = int(np.ceil(signal.shape[1] / (WINDOW * sfreq))) - 1

    def window(number: int) -> FloatArray:
        return signal[sound, number * length : (number + 1) * length]

    size = len(predictors)
    moments, means = np.empty((n_windows, size, size)), np.empty((n_windows, size))
    for number in range(n_windows):
        precise = window(number).astype(np.float64)
        moments[number], means[number] = precise @ precise.T / length, precise.mean(axis=1)
    doubtful = ~(correlation_floors(moments, means, predictors) > min_correlation + _ROUNDING)

    def failed(task: tuple[int, IntArray]) -> IntArray:
        number, rows = task
        return rows[predicted_correlations(window(number), predictors, rows) < min_correlation]

    failures, left = np.zeros(size, dtype=int), doubtful.sum(axis=0)
    for first in range(0, n_windows, _WINDOWS_AT_ONCE):
        is_open = (failures / n_windows <= max_share) & ((failures + left) / n_windows > max_share)
        batch = doubtful[first : first + _WINDOWS_AT_ONCE] & is_open
        tasks = [(first + n, np.flatnonzero(rows)) for n, rows in enumerate(batch) if rows.any()]
        for rows in spread(failed, tasks):
            failures[rows] += 1
        left -= batch.sum(axis=0)
    return failures / n_windows > max_share
