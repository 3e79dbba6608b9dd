"""Find known time courses in cleaned data, with the data that they were added to as nuisance."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray
from cleanbench.methods.blocks import time_blocks
from cleanbench.methods.whitening import whitener
from cleanbench.parallel import spread

# Signals of one length: an array, or views of some rows of several arrays, which copy nothing.
Rows: TypeAlias = Sequence[FloatArray] | FloatArray


@dataclass(frozen=True)
class Fit:
    """The coefficients of a regression, with a row for each channel."""

    maps: FloatArray  # of the courses
    weights: FloatArray  # of the nuisance signals
    intercept: FloatArray


def regress(cleaned: Rows, courses: Rows, nuisance: Rows, used: BoolArray) -> Fit:
    """Regress each channel on the courses and the nuisance signals together.

    Parameters
    ----------
    cleaned : rows, shape (n_channels, n_samples)
    courses : rows, shape (n_courses, n_samples)
    nuisance : rows, shape (n_nuisance, n_samples)
        These may be collinear, or all zero.
    used : array of bool, shape (n_samples,)
    """
    ends = np.cumsum([0, len(cleaned), len(courses), len(nuisance)])
    y, s, x = (slice(start, stop) for start, stop in pairwise(ends))
    mean, products = mean_and_products([*cleaned, *courses, *nuisance], used)

    # Frisch and Waugh: take the nuisance out of both sides, within its numerical range.
    white = whitener(products[x, x])
    on_nuisance = products[:, x] @ white.T @ white
    partial = products - on_nuisance @ products[x]
    maps = np.linalg.lstsq(partial[s, s], partial[s, y], rcond=1e-10)[0].T
    weights = on_nuisance[y] - maps @ on_nuisance[s]
    return Fit(maps, weights, mean[y] - weights @ mean[x] - maps @ mean[s])


def mean_and_products(rows: Rows, used: BoolArray) -> tuple[FloatArray, FloatArray]:
    """Return the rows' means over the `used` samples, and their sums of products about them."""

    def of_block(block: slice) -> tuple[int, FloatArray, FloatArray]:
        chosen = block if used[block].all() else block.start + np.flatnonzero(used[block])
        values = np.array([row[chosen] for row in rows], dtype=np.float64)
        own = values.mean(axis=1)
        values -= own[:, None]
        return values.shape[1], own, values @ values.T

    count, mean, products = 0, np.zeros(len(rows)), np.zeros((len(rows), len(rows)))
    blocks = (block for block in time_blocks(0, len(used)) if used[block].any())
    for size, own, within in spread(of_block, blocks):
        # Chan, Golub and LeVeque's update, which loses no digits to a large offset.
        step, share = own - mean, size / (count + size)
        products += within + count * share * np.outer(step, step)
        count, mean = count + size, mean + share * step
    return mean, products


def mix(mixing: FloatArray, rows: Rows) -> FloatArray:
    """Return `mixing @ rows`, summed in float64 and held in float32."""
    mixed = np.empty((len(mixing), len(rows[0])), dtype=np.float32)
    for block in time_blocks(0, mixed.shape[1]):
        mixed[:, block] = mixing @ np.array([row[block] for row in rows], dtype=np.float64)
    return mixed


def gain_and_error(found: FloatArray, planted: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return each found map's projection on its planted map, and the size of the rest of it.

    Maps are columns. Both results are in units of the planted map.
    """
    size = np.linalg.norm(planted, axis=0)
    gain = (found * planted).sum(axis=0) / size**2
    return gain, np.linalg.norm(found - gain * planted, axis=0) / size


def delay(found: Rows, planted: Rows, most: int) -> float:
    """Return the samples by which `found` lags `planted`, up to `most`; NaN if it has no peak.

    Both have shape (n_signals, n_samples), and their cross-correlations are summed.
    """
    match = _cross_correlation(found, planted, most)
    peak = int(match.argmax())
    if peak in (0, 2 * most) or match[peak] <= 0:
        return np.nan
    before, at, after = match[peak - 1 : peak + 2]
    return float(peak - most + (before - after) / (2 * (before - 2 * at + after)))


def _cross_correlation(found: Rows, planted: Rows, most: int) -> FloatArray:
    """Return it at each lag from `-most` to `most`, over `planted` less `most` at each end."""
    length = 1 << (16 * most).bit_length()
    step, end = length - 2 * most, len(planted[0]) - most
    spectrum = np.zeros(length // 2 + 1, dtype=complex)
    for start in range(most, end, step):
        stop = min(start + step, end)
        wide = np.array([row[start - most : stop + most] for row in found], dtype=np.float64)
        inner = np.array([row[start:stop] for row in planted], dtype=np.float64)
        spectrum += (np.fft.rfft(wide, length) * np.fft.rfft(inner, length).conj()).sum(axis=0)
    return np.fft.irfft(spectrum, length)[: 2 * most + 1]
