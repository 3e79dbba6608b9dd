"""RELAX's muscle detector: seconds in which a channel's spectrum is too flat."""

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray
from cleanbench.methods.outliers import percentile
from cleanbench.preparation.epochs import Grid
from cleanbench.preparation.measures import Measures, measure
from cleanbench.preparation.settings import Muscle
from cleanbench.recordings.recording import Recording


def muscle_excess(
    recording: Recording, grid: Grid, settings: Muscle, measures: Measures | None = None
) -> FloatArray:
    """Return by how much each slope exceeds the limit, or 0; shape (n_good_channels, n_epochs)."""
    measures = measures or measure(recording, grid, None, settings)
    return np.fmax(measures.muscle_slope[recording.good] - settings.slope, 0)


def muscle_mask(
    recording: Recording,
    grid: Grid,
    extreme: BoolArray,
    ignored: BoolArray,
    settings: Muscle,
    measures: Measures | None = None,
) -> BoolArray:
    """Return which samples show muscle, given the `extreme` epochs and `ignored` samples."""
    if not settings.enabled:
        return np.zeros(recording.n_samples, dtype=bool)
    by_epoch = np.where(extreme, 0, muscle_excess(recording, grid, settings, measures).sum(axis=0))
    total, count = np.zeros((2, recording.n_samples))
    for start, value in zip(grid.starts, by_epoch, strict=True):
        total[start : start + grid.length] += value
        count[start : start + grid.length] += 1
    strength = total / np.maximum(count, 1)
    usable = strength[~ignored]
    capped = (usable > 0).mean() > settings.max_marked
    limit = percentile(usable, 100 * (1 - settings.max_marked)) if capped else 0
    return (strength > limit) & ~ignored
