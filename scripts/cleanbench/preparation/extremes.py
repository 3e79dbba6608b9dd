"""RELAX's six criteria for a second of one channel that is too bad to clean."""

from dataclasses import dataclass

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray, IntArray
from cleanbench.methods import outliers
from cleanbench.methods.intervals import samples, windows, windows_inside
from cleanbench.preparation.epochs import Grid
from cleanbench.preparation.measures import Measures, measure
from cleanbench.preparation.settings import Extremes
from cleanbench.recordings.recording import Recording

_UV = 1e-6
_STAND_IN_PERCENTILE = 80  # Without blinks, the epochs of largest range stand in for them.


@dataclass(frozen=True)
class Flags:
    """Flags of shape (n_good_channels, n_epochs)."""

    too_much: BoolArray  # fails a criterion
    too_little: BoolArray  # joint probability or kurtosis as far *below* the mean


def flag_extremes(
    recording: Recording,
    grid: Grid,
    peaks: IntArray,
    settings: Extremes,
    measures: Measures | None = None,
) -> Flags:
    """Apply the criteria to every good channel and epoch, given the blinks' peaks."""
    measures = measures or measure(recording, grid, settings, None)
    good, half = recording.good, samples(0.5, recording.sfreq)
    starts = peaks[windows_inside(peaks - half, 2 * half + 1, recording.runs)] - half
    too_much, too_little = np.zeros((2, good.sum(), len(grid.starts)), dtype=bool)
    for place, row in enumerate(np.flatnonzero(good)):
        blink_ranges = np.ptp(windows(recording.data[row], starts, 2 * half + 1), axis=1)
        too_much[place] = _amplitude_flags(
            measures.lowest[row], measures.highest[row], blink_ranges, settings
        )
    for z, limit in (
        (measures.improbable_z, settings.improbable_z),
        (measures.kurtosis_z, settings.kurtosis_z),
    ):
        if limit is not None:
            too_much |= z[good] > limit
            too_little |= z[good] < -limit
    if settings.drift_slope is not None:
        too_much |= measures.drift_slope[good] < settings.drift_slope
    return Flags(too_much, too_little)


def extreme_epochs(
    recording: Recording,
    grid: Grid,
    peaks: IntArray,
    settings: Extremes,
    measures: Measures | None = None,
) -> BoolArray:
    """Return the epochs in which one channel is extreme, or the kurtosis of all together."""
    if not settings.enabled:
        return np.zeros(len(grid.starts), dtype=bool)
    extreme = flag_extremes(recording, grid, peaks, settings, measures).too_much.sum(axis=0) > 0
    if settings.kurtosis_z is not None:
        good = recording.good

        def pooled(start: int) -> FloatArray:
            epoch = recording.data[good, start : start + grid.length]
            return outliers.kurtosis(epoch.astype(np.float64).ravel())

        z = outliers.z_scores(np.array(list(map(pooled, grid.starts))))
        extreme = extreme | (z > settings.kurtosis_z)
    return extreme


def _amplitude_flags(
    lowest: FloatArray, highest: FloatArray, blink_ranges: FloatArray, settings: Extremes
) -> BoolArray:
    ranges = highest - lowest
    flags = np.zeros(len(ranges), dtype=bool)
    if settings.shift_mads is not None:
        if not len(blink_ranges):
            blink_ranges = ranges[ranges >= outliers.percentile(ranges, _STAND_IN_PERCENTILE)]
        flags |= ranges > max(
            _mads_above(ranges, settings.shift_mads),
            _mads_above(blink_ranges, settings.blink_shift_mads),
        )
    if settings.min_range_uv is not None:
        flags |= ranges < settings.min_range_uv * _UV
    if settings.max_amplitude_uv is not None:
        flags |= np.maximum(highest, -lowest) > settings.max_amplitude_uv * _UV
    return flags


def _mads_above(values: FloatArray, mads: float) -> float:
    median, mad = outliers.median_and_mad(values)
    return float(median + mads * mad)
