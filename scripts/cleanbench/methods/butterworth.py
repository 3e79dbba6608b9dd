"""Zero-phase Butterworth filters, designed and padded as RELAX does."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.methods.intervals import Interval, blocks
from cleanbench.parallel import spread


def design(sfreq: float, low: float | None, high: float | None, order: int) -> FloatArray:
    """Return the sections of a filter that passes `low` to `high` Hz; None leaves a side open."""
    from scipy import signal

    if low is not None and high is not None:
        return signal.butter(order, [low, high], "bandpass", fs=sfreq, output="sos")
    if low is not None:
        return signal.butter(order, low, "highpass", fs=sfreq, output="sos")
    return signal.butter(order, high, "lowpass", fs=sfreq, output="sos")


def design_notch(sfreq: float, low: float, high: float, order: int) -> FloatArray:
    """Return the sections of a filter that stops `low` to `high` Hz."""
    from scipy import signal

    return signal.butter(order, [low, high], "bandstop", fs=sfreq, output="sos")


def zero_phase(
    data: FloatArray,
    sections: FloatArray,
    runs: Sequence[Interval],
    dtype: type[np.floating[Any]] = np.float64,
) -> FloatArray:
    """Filter each run forwards and backwards, on its own.

    Parameters
    ----------
    data : array, shape (..., n_samples)
        Samples that lie in no run come back as zeros.
    sections : array, shape (n_sections, 6)
        From `design` or `design_notch`.
    runs : sequence of (start, stop)
        The continuous stretches.
    dtype : type
        Of the result. The filter itself runs in float64.
    """
    from scipy import signal

    n_poles = 2 * len(sections) - np.count_nonzero(sections[:, 5] == 0)
    traces = data.reshape(math.prod(data.shape[:-1]), data.shape[-1])
    filtered = np.zeros(traces.shape, dtype)

    def one(piece: tuple[slice, slice]) -> None:
        run = traces[piece].astype(np.float64)
        padding = min(3 * n_poles, run.shape[1] - 1)  # MATLAB's; SciPy's default is longer
        filtered[piece] = signal.sosfiltfilt(sections, run, padlen=padding)

    pieces = [np.s_[i:j, a:b] for a, b in runs for i, j in blocks(len(traces), b - a)]
    list(spread(one, pieces))
    return filtered.reshape(data.shape)


def settling_time(sections: FloatArray, sfreq: float) -> float:
    """Return the seconds in which the filter's slowest mode falls to 5% (three time constants)."""
    radius = max(np.abs(np.roots(section[3:])).max() for section in sections)
    return float(-3 / (np.log(radius) * sfreq))
