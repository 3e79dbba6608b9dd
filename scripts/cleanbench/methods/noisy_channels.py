"""The scores by which PREP finds noisy channels (Bigdely-Shamlo et al. 2015).

Where the paper leaves a choice, such as the rule for a quantile or the last window, it is
pyprep's. The tests hold the scores to pyprep's.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray
from cleanbench.methods.intervals import Interval
from cleanbench.methods.outliers import median_and_mad, percentile, standardised
from cleanbench.parallel import spread

_PASSED, _STOPPED = 45.0, 50.0  # Hz, the edges of the low-pass that parts signal from noise
_TAPS = 101
_DESIGN_BINS = 512
_FLAT = 1e-15  # volts
_IQR_TO_SD, _MAD_TO_SD = 0.7413, 1.4826
_BEST_CORRELATION = 0.98  # the quantile of a channel's correlations that stands for the highest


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
        pieces = [trace[start:stop] for start, stop in stretches]
        whole = np.concatenate(pieces)
        ordered = np.sort(whole).astype(np.float64)
        first, last = ordered.searchsorted(_quantile(ordered, 0.5) + np.array([-_FLAT, _FLAT]))
        if 2 * (last - first) > len(ordered) or ordered.std() < _FLAT:  # by the MAD, or the SD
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
            unit = standardised(window[~dropped])
            sizes = np.abs(unit @ unit.T)
            np.fill_diagonal(sizes, 0)
            best[~dropped] = _quantile(np.sort(sizes), _BEST_CORRELATION)
        return best, dropped

    best, dropped = zip(*spread(one, range(0, signal.shape[1] - length - 1, length)), strict=True)
    return np.array(best), np.array(dropped)


def _lowpass(sfreq: float) -> FloatArray:
    """Return the response, forwards and backwards, of a Hamming-windowed filter."""
    passed, stopped = (round(_DESIGN_BINS * (2 * edge / sfreq)) for edge in (_PASSED, _STOPPED))
    into = np.clip((np.arange(_DESIGN_BINS + 1) - passed) / max(stopped - passed, 1), 0, 1)
    impulse = np.fft.irfft(1 - into**2 * (3 - 2 * into))  # The gain falls along a cubic.
    taps = np.roll(impulse, _TAPS // 2)[:_TAPS] * np.hamming(_TAPS)
    return np.convolve(taps, taps[::-1])


def _smoothed(trace: FloatArray, kernel: FloatArray) -> FloatArray:
    padded = np.pad(trace.astype(np.float64), len(kernel) // 2, "reflect", reflect_type="odd")
    return np.convolve(padded, kernel, "valid")


def _quantile(ordered: FloatArray, share: float) -> FloatArray:
    """Return a quantile, by MATLAB's rule, of values that are sorted along the last axis."""
    count = ordered.shape[-1]
    place = min(max(share * count - 0.5, 0), count - 1)
    below, above = ordered[..., int(place)], ordered[..., min(int(place) + 1, count - 1)]
    return below + (above - below) * (place % 1)
