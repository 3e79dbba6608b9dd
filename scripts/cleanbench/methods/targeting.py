"""Where in time and in frequency targeted wICA (Bailey et al. 2025) treats a component."""

from collections.abc import Sequence

import numpy as np
from scipy import signal

from cleanbench.arrays import BoolArray, FloatArray
from cleanbench.methods.intervals import Interval, interval_mask, true_intervals

BIN_WIDTH = 0.5  # Hz
_MAD_TO_SD = 1.4826


def excursions(
    trace: FloatArray, usable: BoolArray, runs: Sequence[Interval], mads: float, shortest: int
) -> BoolArray:
    """Return where a trace stays over `mads` scaled MADs from its median for `shortest` samples."""
    distance = np.abs(trace - np.median(trace[usable]))
    beyond = distance > mads * _MAD_TO_SD * np.median(distance[usable])
    long = [(a, b) for a, b in true_intervals(beyond, runs) if b - a >= shortest]
    return interval_mask(long, len(trace))


def time_weight(marked: BoolArray, runs: Sequence[Interval], margin: int) -> FloatArray:
    """Return 1 on the marks, falling linearly to 0 over twice `margin` samples within each run."""
    weight = np.zeros(len(marked))
    for start, stop in runs:
        widened = _moving_mean(marked[start:stop], margin) > 0
        weight[start:stop] = _moving_mean(widened, margin)
    return weight


def _moving_mean(mask: BoolArray, reach: int) -> FloatArray:
    """Average over ± `reach` samples, or as many of them as there are."""
    total, centres = np.concatenate([[0], np.cumsum(mask)]), np.arange(len(mask))
    first, last = np.maximum(centres - reach, 0), np.minimum(centres + reach + 1, len(mask))
    return (total[last] - total[first]) / (last - first)


def slope_frequencies(band: tuple[float, float], gap: tuple[float, float] | None) -> FloatArray:
    """Return the centres of the bins in `band`, in Hz, less those in `gap`, ends included."""
    centres = BIN_WIDTH * np.arange(np.ceil(band[0] / BIN_WIDTH), band[1] // BIN_WIDTH + 1)
    return centres if gap is None else centres[(centres < gap[0]) | (centres > gap[1])]


def periodogram_slope(
    source: FloatArray, stretches: Sequence[Interval], sfreq: float, frequencies: FloatArray
) -> float:
    """Return the log-log slope of a binned Hamming periodogram, or NaN if the source is flat.

    RELAX takes one periodogram of the stretches laid end to end. Here each has its own, and they
    are averaged by length, so that the jumps between them do not enter the spectrum.
    """
    wanted = np.rint(frequencies / BIN_WIDTH).astype(int)
    power = np.zeros(len(wanted))
    for start, stop in stretches:
        n_fft = max(stop - start, int(2 * sfreq / BIN_WIDTH))  # so that no bin is empty
        at, density = signal.periodogram(
            source[start:stop].astype(np.float64), sfreq, "hamming", n_fft
        )
        bins = np.floor(at / BIN_WIDTH + 0.5).astype(int)
        power += (stop - start) * np.bincount(bins, density)[wanted] / np.bincount(bins)[wanted]
    if not power.all():
        return np.nan
    return float(np.polyfit(np.log(frequencies), np.log(power), 1)[0])
