"""Work through long signals in blocks of time: stored as they are, computed in float64."""

from collections.abc import Callable

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray
from cleanbench.parallel import spread

_WIDTH = 2048  # samples; 64 channels of them fit the processor's cache


def time_blocks(start: int, stop: int) -> list[slice]:
    """Cut the samples from `start` to `stop` into blocks."""
    return [slice(first, min(first + _WIDTH, stop)) for first in range(start, stop, _WIDTH)]


def fill(
    out: FloatArray,
    function: Callable[[FloatArray], FloatArray],
    data: FloatArray,
    rows: BoolArray | slice = slice(None),
) -> FloatArray:
    """Write `function` of some `rows` of `data` into `out`. It must treat each sample by itself."""

    def write(block: slice) -> None:
        out[:, block] = function(data[rows, block].astype(np.float64))

    list(spread(write, time_blocks(0, data.shape[1])))
    return out


def mean_and_covariance(data: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return both of data with shape (n_channels, n_samples), as `np.cov` defines the latter."""
    mean = data.mean(axis=1, dtype=np.float64)

    def products(block: slice) -> FloatArray:
        centred = data[:, block] - mean[:, None]
        return centred @ centred.T

    blocks = time_blocks(0, data.shape[1])
    return mean, sum(spread(products, blocks), np.zeros((len(data),) * 2)) / (data.shape[1] - 1)
