"""RELAX's rejection of electrodes that are often extreme or often show muscle, up to a cap."""

import math

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray
from cleanbench.methods.outliers import percentile
from cleanbench.preparation.epochs import Grid
from cleanbench.preparation.extremes import BlinkPeaks, by_any, flag_extremes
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
    peaks: BlinkPeaks,
    settings: Preparation,
    measures: Measures | None = None,
) -> tuple[Recording, dict[str, str]]:
    """Return the recording with its worst electrodes rejected, given the blinks' peaks.

    With it comes, for each that was often extreme, the key of the criterion that flagged it most.
    """
    limits = settings.electrodes
    allowed = budget(recording, limits)
    if not limits.enabled or allowed < 1:
        return recording, {}
    found = flag_extremes(recording, grid, peaks, settings.extremes, measures)
    by_key = {key: much | found.too_little.get(key, False) for key, much in found.too_much.items()}
    flags = by_any(by_key, int(recording.good.sum()), len(grid.starts))
    # Where too many channels fail at once, the period is at fault and not an electrode.
    own = flags & (flags.sum(axis=0) <= allowed)
    shares = np.array([grid.covered(row).sum() for row in own]) / grid.covered().sum()
    often_extreme = worst_by_extremes(shares, limits.max_extreme, allowed)
    causes = {
        recording.good_channels[row]: max(by_key, key=lambda key: (by_key[key] & own)[row].sum())
        for row in np.flatnonzero(often_extreme)
    }
    recording = recording.with_rejected(causes, "often extreme")

    calm = ~own[~often_extreme].any(axis=0)
    excess = muscle_excess(recording, grid, settings.muscle, measures)
    shares = ((excess > 0) & calm).mean(axis=1)
    often_muscle = worst_by_muscle(shares, limits.max_muscle, budget(recording, limits))
    return recording.with_rejected(_names(recording, often_muscle), "often muscle"), causes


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
