"""Stretches of samples, written as ``(start, stop)`` with the stop excluded."""

import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cleanbench.arrays import BoolArray, FloatArray, IntArray

Interval: TypeAlias = tuple[int, int]

_BLOCK = 2**17  # values, which with their temporaries stay in the processor's cache


def samples(seconds: float, sfreq: float) -> int:
    """Return the nearest whole number of samples, with halves away from zero as in MATLAB."""
    return int(math.copysign(math.floor(abs(seconds) * sfreq + 0.5), seconds))


def true_intervals(mask: BoolArray, runs: Sequence[Interval] | None = None) -> list[Interval]:
    """Return the stretches where `mask` is true, split at the ends of `runs`."""
    found: list[Interval] = []
    for start, stop in [(0, len(mask))] if runs is None else runs:
        edges = start + np.flatnonzero(np.diff(mask[start:stop], prepend=False, append=False))
        found += zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True)
    return found


def interval_mask(intervals: Iterable[Interval], n_samples: int) -> BoolArray:
    """Return a mask that is true inside `intervals`, which may overhang the ends."""
    mask = np.zeros(n_samples, dtype=bool)
    for start, stop in intervals:
        mask[max(start, 0) : max(stop, 0)] = True
    return mask


def window_mask(starts: IntArray, length: int, n_samples: int) -> BoolArray:
    """Return a mask that is true in the `length` samples from each start."""
    return interval_mask(((start, start + length) for start in starts.tolist()), n_samples)


def windows_inside(starts: IntArray, length: int, intervals: Iterable[Interval]) -> BoolArray:
    """Tell for each window whether it lies whole inside one of `intervals`."""
    firsts, stops = np.array(sorted(intervals)).reshape(-1, 2).T
    # How far the intervals reach that begin at or before each window.
    reach = np.r_[-np.inf, np.maximum.accumulate(stops)]
    return starts + length <= reach[np.searchsorted(firsts, starts, side="right")]


def window_starts(intervals: Iterable[Interval], length: int, step: float) -> IntArray:
    """Return the starts of the windows that fit when laid every `step` samples in each interval."""
    starts = [np.zeros(0, dtype=int)]
    for start, stop in intervals:
        grid = np.floor(np.arange(start, stop, step) + 0.5).astype(int)
        starts.append(grid[grid + length <= stop])
    return np.concatenate(starts)


def spaced_windows(intervals: Iterable[Interval], length: int, most: int) -> IntArray:
    """Return the starts of at most `most` windows that do not overlap, spread evenly."""
    starts = window_starts(intervals, length, length)
    return starts[:: max(-(-len(starts) // most), 1)]


def window_indices(starts: IntArray, length: int) -> IntArray:
    """Return the sample numbers of each window, shape (n_windows, length)."""
    return starts[:, None] + np.arange(length)


def windows(trace: FloatArray, starts: IntArray, length: int) -> FloatArray:
    """Return a copy of the windows of one trace, shape (n_windows, length)."""
    if not len(starts):
        return np.empty((0, length), dtype=trace.dtype)
    return sliding_window_view(trace, length)[starts]


def blocks(count: int, size: int) -> list[Interval]:
    """Cut `count` items of `size` values each into stretches that are quick to work on."""
    step = max(_BLOCK // max(size, 1), 1)
    return [(start, min(start + step, count)) for start in range(0, count, step)]
