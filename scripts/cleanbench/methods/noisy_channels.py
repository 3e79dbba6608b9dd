"""The scores by which PREP finds noisy channels (Bigdely-Shamlo et al. 2015).

Where the paper leaves a choice, such as the rule for a quantile, the last window or the way to
draw a subset, it is pyprep's. The tests hold the scores to pyprep's.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray, IntArray
from cleanbench.methods.intervals import Interval, blocks
from cleanbench.methods.outliers import median_and_mad, percentile
from cleanbench.methods.splines import spline_kernel, spline_weights
from cleanbench.parallel import spread

RANSAC_WINDOW = 5.0  # seconds; the correlation windows of 1 s divide it
_PASSED, _STOPPED = 45.0, 50.0  # Hz, the edges of the low-pass that parts signal from noise
_TAPS = 101
_DESIGN_BINS = 512
_FLAT = 1e-15  # volts
_IQR_TO_SD, _MAD_TO_SD = 0.7413, 1.4826
_BEST_CORRELATION = 0.98  # the quantile of a channel's correlations that stands for the highest
_SUBSETS = 50
_SUBSET_SHARE = 0.25
_WINDOWS_AT_ONCE = 4


@dataclass(frozen=True)
class Split:
    """Channels parted into signal and high-frequency noise. All but `flat` omit the flat ones."""

    flat: BoolArray
    signal: FloatArray  # (n_channels, n_samples), float32, the stretches end to end
    amplitude: FloatArray  # a robust SD of the whole channel
    noisiness: FloatArray | None  # the noise's MAD over the signal's; None if the rate has no noise


def split(traces: Sequence[FloatArray], stretches: Sequence[Interval], sfreq: float) -> Split:
    """Low-pass each stretch of each trace on its own, and measure what passes and what does not."""
    kernel = _lowpass(sfreq) if sfreq > 2 * _STOPPED else None

    def one(trace: FloatArray) -> tuple[FloatArray, float, float] | None:
        pieces = [trace[start:stop].astype(np.float64) for start, stop in stretches]
        whole = np.concatenate(pieces)
        ordered = np.sort(whole)
        if min(median_and_mad(ordered)[1], whole.std()) < _FLAT:
            return None
        amplitude = _IQR_TO_SD * float(_quantile(ordered, 0.75) - _quantile(ordered, 0.25))
        if kernel is None:
            return whole, amplitude, np.nan
        passed = np.concatenate([_smoothed(piece, kernel) for piece in pieces])
        noise, size = (median_and_mad(part)[1] for part in (whole - passed, passed))
        with np.errstate(divide="ignore", invalid="ignore"):
            return passed, amplitude, float(noise / size)

    signal = np.empty((len(traces), sum(b - a for a, b in stretches)), dtype=np.float32)
    flat, amplitudes = [], []
    ratios: list[float] = []
    for found in spread(one, traces):
        flat.append(found is None)
        if found is not None:
            signal[len(ratios)] = found[0]
            amplitudes.append(found[1])
            ratios.append(found[2])
    noisiness = None if kernel is None else np.array(ratios)
    return Split(np.array(flat), signal[: len(ratios)], np.array(amplitudes), noisiness)


def amplitude_z(amplitude: FloatArray) -> FloatArray:
    """Return robust z-scores by the interquartile range. Without one, they are NaN or infinite."""
    robust_sd = _IQR_TO_SD * (percentile(amplitude, 75) - percentile(amplitude, 25))
    with np.errstate(divide="ignore", invalid="ignore"):
        return (amplitude - np.median(amplitude)) / robust_sd


def noise_z(noisiness: FloatArray) -> FloatArray:
    """Return robust z-scores by the MAD. Without one, they are NaN or infinite."""
    with np.errstate(divide="ignore", invalid="ignore"):
        median, mad = median_and_mad(noisiness)
        return (noisiness - median) / (_MAD_TO_SD * mad)


def best_correlations(signal: FloatArray, sfreq: float) -> tuple[FloatArray, BoolArray]:
    """Return each channel's highest correlation with the others, and whether it dropped out.

    Both have shape (n_seconds, n_channels). A channel that dropped out correlates 0.
    """
    length = int(sfreq)
    half = length // 2

    def one(start: int) -> tuple[FloatArray, BoolArray]:
        window = signal[:, start : start + length]
        ordered = np.sort(window)
        # The MAD is zero where more than half of the samples are the same.
        dropped = (ordered[:, half:] == ordered[:, : length - half]).any(axis=1)
        best = np.zeros(len(signal))
        if not dropped.all():
            unit = _standardised(window[~dropped])
            sizes = np.abs(unit @ unit.T)
            np.fill_diagonal(sizes, 0)
            best[~dropped] = _quantile(np.sort(sizes), _BEST_CORRELATION)
        return best, dropped

    best, dropped = zip(*spread(one, range(0, signal.shape[1] - length - 1, length)), strict=True)
    return np.array(best), np.array(dropped)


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
    return (_standardised(window[rows]) * _standardised(medians)).sum(axis=1)


def unpredictable(
    signal: FloatArray,
    sound: BoolArray,
    predictors: FloatArray,
    sfreq: float,
    min_correlation: float,
    max_share: float,
) -> BoolArray:
    """Tell which of the `sound` channels are badly predicted in over `max_share` of the windows.

    A channel is followed only until the windows that are left cannot change its verdict.
    """
    length = int(RANSAC_WINDOW * sfreq)
    n_windows = int(np.ceil(signal.shape[1] / (RANSAC_WINDOW * sfreq))) - 1
    failures = np.zeros(len(predictors), dtype=int)

    def one(number: int) -> FloatArray:
        window = signal[sound, number * length : (number + 1) * length]
        return predicted_correlations(window, predictors, rows)

    for done in range(0, n_windows, _WINDOWS_AT_ONCE):
        at_most = failures + n_windows - done
        rows = np.flatnonzero(
            (failures / n_windows <= max_share) & (at_most / n_windows > max_share)
        )
        if not len(rows):
            break
        for correlations in spread(one, range(done, min(done + _WINDOWS_AT_ONCE, n_windows))):
            failures[rows] += correlations < min_correlation
    return failures / n_windows > max_share


def _lowpass(sfreq: float) -> FloatArray:
    """Return the response, forwards and backwards, of a Hamming-windowed filter."""
    passed, stopped = (round(_DESIGN_BINS * (2 * edge / sfreq)) for edge in (_PASSED, _STOPPED))
    into = np.clip((np.arange(_DESIGN_BINS + 1) - passed) / max(stopped - passed, 1), 0, 1)
    impulse = np.fft.irfft(1 - into**2 * (3 - 2 * into))  # The gain falls along a cubic.
    taps = np.roll(impulse, _TAPS // 2)[:_TAPS] * np.hamming(_TAPS)
    return np.convolve(taps, taps[::-1])


def _smoothed(trace: FloatArray, kernel: FloatArray) -> FloatArray:
    padded = np.pad(trace, len(kernel) // 2, "reflect", reflect_type="odd")
    return np.convolve(padded, kernel, "valid")


def _quantile(ordered: FloatArray, share: float) -> FloatArray:
    """Return a quantile, by MATLAB's rule, of values that are sorted along the last axis."""
    count = ordered.shape[-1]
    place = min(max(share * count - 0.5, 0), count - 1)
    below, above = ordered[..., int(place)], ordered[..., min(int(place) + 1, count - 1)]
    return below + (above - below) * (place % 1)


def _standardised(rows: FloatArray) -> FloatArray:
    """Return float64 rows of mean 0 and length 1. A constant row gives NaN."""
    centred = rows - rows.mean(axis=1, keepdims=True, dtype=np.float64)
    with np.errstate(divide="ignore", invalid="ignore"):
        centred /= np.sqrt(np.einsum("ij,ij->i", centred, centred))[:, None]
    return centred
