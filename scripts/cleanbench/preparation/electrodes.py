"""RELAX's rejection of electrodes that are often extreme or often show muscle, up to a cap."""

import math

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray, IntArray
from cleanbench.methods.outliers import percentile
from cleanbench.preparation.epochs import Grid
from cleanbench.preparation.extremes import flag_extremes
from cleanbench.preparation.measures import Measures
from cleanbench.preparation.muscle import muscle_excess
from cleanbench.preparation.settings import Electrodes, Preparation
from cleanbench.recordings.recording import Recording


def budget(recording: Recording, settings: Electrodes) -> int:
    """Return how many more electrodes may be rejected."""
    cap = math.floor(settings.max_rejected * len(recording.channels) + 1e-9)
    return cap - len(recording.rejected)


def reject_electrodes(
    recording: Recording,
    grid: Grid,
    peaks: IntArray,
    settings: Preparation,
    measures: Measures | None = None,
) -> Recording:
    """Return the recording with its worst electrodes rejected, given the blinks' peaks."""
    limits = settings.electrodes
    allowed = budget(recording, limits)
    if not limits.enabled or allowed < 1:
        return recording
    found = flag_extremes(recording, grid, peaks, settings.extremes, measures)
    flags = found.too_much | found.too_little
    # Where too many channels fail at once, the period is at fault and not an electrode.
    own = flags & (flags.sum(axis=0) <= allowed)
    shares = np.array([grid.covered(row).sum() for row in own]) / grid.covered().sum()
    often_extreme = worst_by_extremes(shares, limits.max_extreme, allowed)
    recording = recording.with_rejected(_names(recording, often_extreme), "often extreme")

    calm = ~own[~often_extreme].any(axis=0)
    excess = muscle_excess(recording, grid, settings.muscle, measures)
    shares = ((excess > 0) & calm).mean(axis=1)
    often_muscle = worst_by_muscle(shares, limits.max_muscle, budget(recording, limits))
    return recording.with_rejected(_names(recording, often_muscle), "often muscle")


def worst_by_extremes(shares: FloatArray, limit: float, allowed: int) -> BoolArray:
    """Choose the channels over `limit`; if too many, those over the percentile the cap sets."""
    if (shares > limit).sum() > allowed:
        limit = percentile(shares, 100 * (1 - allowed / len(shares)))
    return shares > limit


def worst_by_muscle(shares: FloatArray, limit: float, allowed: int) -> BoolArray:
    """Choose the channels at or over `limit`, worst first. A tie that overruns the cap stays."""
    if not (shares > limit).any():
        return np.zeros(len(shares), dtype=bool)
    if (shares >= limit).sum() > allowed:
        return shares > np.sort(shares)[::-1][allowed]
    return shares >= limit


def _names(recording: Recording, chosen: BoolArray) -> list[str]:
    return [name for name, flag in zip(recording.good_channels, chosen, strict=True) if flag]
