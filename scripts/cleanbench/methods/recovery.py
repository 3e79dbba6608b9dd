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
    # A draw of the sampling error of `maps`: half the difference between two halves of the time.
    # `maps + noise` and `maps - noise` are independent, so a product of the two has no bias.
    noise: FloatArray


def regress(
    cleaned: Rows, courses: Rows, nuisance: Rows, used: BoolArray, half: BoolArray | None = None
) -> Fit:
    """Regress each channel on the courses and the nuisance signals together.

    Parameters
    ----------
    cleaned : rows, shape (n_channels, n_samples)
    courses : rows, shape (n_courses, n_samples)
    nuisance : rows, shape (n_nuisance, n_samples)
        These may be collinear, or all zero.
    used : array of bool, shape (n_samples,)
    half : array of bool, shape (n_samples,), optional
        One of two halves of the time, for `Fit.noise`. Without it, that is zero.
    """
    ends = np.cumsum([0, len(cleaned), len(courses), len(nuisance)])
    y, s, x = (slice(start, stop) for start, stop in pairwise(ends))
    rows = [*cleaned, *courses, *nuisance]
    sides = [used] if half is None else [used & half, used & ~half]
    counts = [side.sum() for side in sides]
    moments = [mean_and_products(rows, side) for side in sides]
    mean = np.average([own for own, _ in moments], axis=0, weights=counts)
    shares = [
        within + count * np.outer(own - mean, own - mean)
        for count, (own, within) in zip(counts, moments, strict=True)
    ]
    products = np.sum(shares, axis=0)

    # Frisch and Waugh: take the nuisance out of both sides, within its numerical range.
    white = whitener(products[x, x]) if len(nuisance) else np.zeros((0, 0))
    on_nuisance = products[:, x] @ white.T @ white
    partial = products - on_nuisance @ products[x]
    inverse = np.linalg.pinv(partial[s, s], rcond=1e-10, hermitian=True)
    maps = partial[y, s] @ inverse
    weights = on_nuisance[y] - maps @ on_nuisance[s]

    # The residual is orthogonal to the courses over all the time, but not over each half of it.
    residual = np.hstack([np.eye(len(cleaned)), -maps, -weights])
    freed = np.hstack([np.zeros(maps.T.shape), np.eye(len(courses)), -on_nuisance[s]])
    noise = residual @ (shares[0] - shares[-1]) @ freed.T @ inverse
    return Fit(maps, weights, mean[y] - weights @ mean[x] - maps @ mean[s], noise)


def alternating(n_samples: int, length: int) -> BoolArray:
    """Return a mask of every other stretch of `length` samples."""
    return np.resize(np.repeat([True, False], length), n_samples)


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


@dataclass(frozen=True)
class Transfer:
    """Maps as they went into a pipeline and as they came out, each (n_channels, n_sources)."""

    planted: FloatArray
    found: FloatArray
    noise: FloatArray  # as in `Fit`

    @classmethod
    def joined(cls, transfers: Sequence["Transfer"]) -> "Transfer":
        """Return that of all their sources."""
        each = [(one.planted, one.found, one.noise) for one in transfers]
        return cls(*map(np.hstack, zip(*each, strict=True)))

    def of(self, sources: Sequence[int]) -> "Transfer":
        """Return that of some of the sources."""
        return Transfer(*(maps[:, sources] for maps in (self.planted, self.found, self.noise)))

    def through(self, mixing: FloatArray) -> "Transfer":
        """Return that of the signals `mixing @ channels`."""
        return Transfer(mixing @ self.planted, mixing @ self.found, mixing @ self.noise)

    def weighted(self, weights: FloatArray) -> "Transfer":
        """Return that in which each source counts by its weight."""
        root = np.sqrt(weights)
        return Transfer(self.planted * root, self.found * root, self.noise * root)

    @property
    def gains(self) -> FloatArray:
        """Each found map's projection on its planted map, in units of the planted map."""
        return self._projections(self.found)

    @property
    def gain(self) -> float:
        """The same for all the sources together."""
        return float(np.vdot(self.found, self.planted) / np.vdot(self.planted, self.planted))

    @property
    def channel_gains(self) -> FloatArray:
        """The same for each channel, over all the sources."""
        return (self.found * self.planted).sum(axis=1) / (self.planted**2).sum(axis=1)

    @property
    def squared_error(self) -> float:
        """The share of energy that one gain for all sources does not explain.

        The sampling error is taken out, so chance can make this negative.
        """
        return self._unexplained(self.gain, Transfer(self.planted, self.noise, self.noise).gain)

    @property
    def squared_map_error(self) -> float:
        """The same with a gain for each source: what the maps gain in other directions."""
        return self._unexplained(self.gains, self._projections(self.noise))

    def worst_gain(self, share: float) -> float:
        """Return the mean gain of the `share` of the sources that fare worst.

        They are chosen on one half of the time and measured on the other, so that the sampling
        error does not pass for a loss.
        """
        gains, noise = self.gains, self._projections(self.noise)
        count = max(1, round(share * len(gains)))
        halves = [(gains + noise, gains - noise), (gains - noise, gains + noise)]
        return float(np.mean([other[np.argsort(one)[:count]] for one, other in halves]))

    def _projections(self, maps: FloatArray) -> FloatArray:
        return (maps * self.planted).sum(axis=0) / (self.planted**2).sum(axis=0)

    def _unexplained(self, gain: FloatArray | float, by_chance: FloatArray | float) -> float:
        rest, noise = self.found - gain * self.planted, self.noise - by_chance * self.planted
        return float(((rest**2).sum() - (noise**2).sum()) / (self.planted**2).sum())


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
