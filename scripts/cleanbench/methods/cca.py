"""Blind source separation by canonical correlation with the data one sample earlier."""

from collections.abc import Sequence

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray
from cleanbench.methods.blocks import time_blocks
from cleanbench.methods.decomposition import Decomposition
from cleanbench.methods.intervals import Interval
from cleanbench.methods.whitening import whitener


def lagged_cca(
    data: FloatArray, intervals: Sequence[Interval], rows: BoolArray | slice = slice(None)
) -> tuple[Decomposition, FloatArray]:
    """Split the data into uncorrelated components, from the most predictable to the least.

    Parameters
    ----------
    data : array, shape (n_channels, n_samples)
    intervals : sequence of (start, stop)
        The stretches to learn from. No pair of samples spans two of them.
    rows : array of bool, shape (n_channels,)
        The channels to split.

    Returns
    -------
    components : Decomposition
        With sources of unit variance.
    autocorrelation : array, shape (n_components,)
        Of each source at a lag of one sample. Unlike a canonical correlation, it has a sign.
    """
    count = sum(stop - start - 1 for start, stop in intervals)
    sums = [data[:, a + 1 : b].sum(axis=1, dtype=np.float64)[rows] for a, b in intervals]
    mean = np.sum(sums, axis=0) / count
    now, cross = np.zeros((2, len(mean), len(mean)))
    for block in (block for a, b in intervals for block in time_blocks(a + 1, b)):
        stretch = data[rows, block.start - 1 : block.stop] - mean[:, None]
        now += stretch[:, 1:] @ stretch[:, 1:].T / count
        cross += stretch[:, 1:] @ stretch[:, :-1].T / count
    # The earlier samples are the same ones, with each interval's first in place of its last.
    starts, stops = np.array(intervals).T
    first, last = (data[:, times][rows] - mean[:, None] for times in (starts, stops - 1))
    before = now + (first @ first.T - last @ last.T) / count
    whiten = whitener(now)
    rotation = np.linalg.svd(whiten @ cross @ whitener(before).T)[0]
    unmixing = rotation.T @ whiten
    autocorrelation = np.einsum("kc,cd,kd->k", unmixing, cross, unmixing)
    return Decomposition(unmixing, now @ unmixing.T, mean), autocorrelation
