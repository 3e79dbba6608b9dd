"""The multi-channel Wiener filter (Somers, Francart and Bertrand 2018).

The filter is defined on y(t), every channel stacked at lags -delay to +delay. That matrix is
never built: its covariance follows from the data's cross-correlations, and the filter is applied
as a multichannel FIR. Both are computed by FFT of short frames, in float64, a block at a time.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray, IntArray
from cleanbench.methods.intervals import Interval, true_intervals
from cleanbench.methods.whitening import RANK_TOLERANCE, whitener
from cleanbench.parallel import spread

_FRAMES_PER_BLOCK = 64


@dataclass(frozen=True)
class _Framed:
    """Some rows of the data less their mean, read in frames that overlap by twice the delay."""

    data: FloatArray
    rows: IntArray
    mean: FloatArray
    delay: int

    @property
    def length(self) -> int:
        return max(1 << (8 * self.delay - 1).bit_length(), 32)

    @property
    def hop(self) -> int:
        """For how many samples a frame holds the whole of y(t)."""
        return self.length - 2 * self.delay

    def blocks(self, intervals: Sequence[Interval]) -> list[IntArray]:
        """Cut `intervals` into rows of (start, stop), at most a hop long, and group near ones."""
        hop = self.hop
        parts = np.array([(t, min(t + hop, b)) for a, b in intervals for t in range(a, b, hop)])
        block = parts[:, 0] // (_FRAMES_PER_BLOCK * hop)
        return np.split(parts, np.flatnonzero(np.diff(block)) + 1)

    def frames(self, parts: IntArray) -> FloatArray:
        """Return each part with `delay` samples on either side, shape (length, n_parts, n_rows)."""
        times = np.arange(self.length)[:, None] + parts[:, 0] - self.delay
        times = np.minimum(times, parts[:, 1] + self.delay - 1)  # to fill a short part's frame
        first, last = times.min(), times.max()
        return np.subtract(self.data[self.rows, first : last + 1].T, self.mean, order="C")[
            times - first
        ]

    def at(self, times: IntArray) -> FloatArray:
        return self.data[np.ix_(self.rows, times)] - self.mean[:, None]


def lagged_covariance(data: FloatArray, intervals: Sequence[Interval], delay: int) -> FloatArray:
    """Return the covariance of y(t) over the samples in `intervals`.

    Parameters
    ----------
    data : array, shape (n_channels, n_samples)
    intervals : sequence of (start, stop)
        Each at least `delay` samples from the ends of the data.
    delay : int
        The largest lag, in samples. Rows of the result are ordered by lag, then channel.
    """
    return _covariance(_Framed(data, np.arange(len(data)), np.zeros(len(data)), delay), intervals)


def _covariance(framed: _Framed, intervals: Sequence[Interval]) -> FloatArray:
    delay, n_channels, n_lags = framed.delay, len(framed.rows), 2 * framed.delay + 1
    products = np.empty((n_lags, n_channels, n_lags, n_channels))
    sums = np.empty((n_lags, n_channels))
    correlations, sums[0] = _earliest_with_all(framed, intervals)
    products[0] = correlations.transpose(1, 0, 2)

    # One step down a diagonal moves every interval on by a sample: its first sample leaves the
    # sum, and the one after its last enters.
    starts, stops = np.array(intervals).T
    edges = np.empty((n_lags - 1, n_channels, 2 * len(starts)))
    for lag in range(n_lags - 1):
        edges[lag] = framed.at(np.concatenate([starts, stops]) - delay + lag)
    signs = np.repeat([-1.0, 1.0], len(starts))
    for i in range(n_lags - 1):
        change = (edges[i] * signs) @ edges[i:].mT
        products[i + 1, :, i + 1 :] = products[i, :, i:-1] + change.transpose(1, 0, 2)
        products[i + 1, :, : i + 1] = products[: i + 1, :, i + 1].transpose(2, 0, 1)
        sums[i + 1] = sums[i] + edges[i] @ signs

    count = (stops - starts).sum()
    covariance = products.reshape(sums.size, sums.size)
    covariance -= np.outer(sums / count, sums)
    covariance /= count - 1
    return covariance


def _earliest_with_all(
    framed: _Framed, intervals: Sequence[Interval]
) -> tuple[FloatArray, FloatArray]:
    """Return the summed products of the earliest lag with each lag, and the earliest's own sum."""
    from scipy import fft

    def cross_spectra(parts: IntArray) -> tuple[FloatArray, FloatArray]:
        frames = framed.frames(parts)
        whole = fft.rfft(frames, axis=0)
        frames[np.arange(framed.length)[:, None] >= parts[:, 1] - parts[:, 0]] = 0
        earliest = fft.rfft(frames, axis=0)
        return np.conj(earliest, out=earliest).mT @ whole, earliest[0].real.sum(axis=0)

    found = spread(cross_spectra, framed.blocks(intervals))
    spectra, sums = next(found)
    for more_spectra, more_sums in found:
        spectra += more_spectra
        sums += more_sums
    return fft.irfft(spectra, axis=0)[: 2 * framed.delay + 1], sums


def wiener_weights(artifact: FloatArray, clean: FloatArray, columns: slice) -> FloatArray:
    """Return some columns of W, such that W.T @ y estimates the artifact, from y's covariances.

    W = V diag(max(λ - 1, 0) / λ) V⁻¹, where artifact @ V = clean @ V diag(λ). The problem is
    solved for μ = λ / (1 + λ), against the sum of the two covariances and within its numerical
    range, which stays well posed when filtering or referencing has made them singular.
    """
    from scipy.linalg import lapack, solve_triangular

    total = artifact + clean
    wanted = total[:, columns].copy()
    if not _clearly_of_full_rank(total):
        whiten = whitener(total)
        return whiten.T @ _gains_times(whiten @ artifact @ whiten.T, whiten @ wanted)
    # With nothing to leave out, the Cholesky factor whitens as well, at a tenth of the cost.
    factor = lapack.dpotrf(total.T, lower=True, overwrite_a=True)[0]
    shares = lapack.dsygst(artifact.T, factor, lower=True)[0]
    gained = _gains_times(shares, solve_triangular(factor, wanted, lower=True))
    return solve_triangular(factor, gained, lower=True, trans="T")


def _clearly_of_full_rank(covariance: FloatArray) -> bool:
    """Tell whether every eigenvalue exceeds the tolerance times a bound on the largest."""
    from scipy.linalg import lapack

    lowered = covariance.copy()
    lowered[np.diag_indices_from(lowered)] -= RANK_TOLERANCE * np.linalg.norm(covariance)
    return bool(lapack.dpotrf(lowered.T, lower=True, overwrite_a=True, clean=False)[1] == 0)


def _gains_times(shares: FloatArray, vectors: FloatArray) -> FloatArray:
    """Return U diag(max(2 - 1 / μ, 0)) Uᵀ @ vectors, where shares = U diag(μ) Uᵀ.

    This is `eigh` taken apart, so that the reflections that make `shares` tridiagonal are applied
    to the few vectors and U is never formed. Only the lower triangle of `shares` is read.
    """
    from scipy.linalg import eigh_tridiagonal, lapack

    if len(shares) < 2:
        return (2 - 1 / np.maximum(shares, 0.5)) @ vectors
    room = 64 * (len(shares) + 65)
    packed, diagonal, beside, scales, _ = lapack.dsytrd(shares, lower=True, lwork=room)
    reflections = np.asfortranarray(packed[1:, :-1])
    del packed

    def reflected(matrix: FloatArray, transpose: str) -> FloatArray:
        rest = lapack.dormqr("L", transpose, reflections, scales, matrix[1:], room)[0]
        return np.vstack([matrix[:1], rest])

    values, rotation = eigh_tridiagonal(diagonal, beside)
    gains = 2 - 1 / np.maximum(values, 0.5)
    return reflected(rotation @ (gains[:, None] * (rotation.T @ reflected(vectors, "T"))), "N")


def wiener_filter(
    data: FloatArray,
    artifact: BoolArray,
    clean: BoolArray,
    runs: Sequence[Interval],
    delay: int,
    rows: BoolArray | slice = slice(None),
    fade: int = 0,
) -> FloatArray:
    """Return the data less the Wiener estimate of what the artifact samples hold in excess.

    Parameters
    ----------
    data : array, shape (n_channels, n_samples)
        The result has the same precision.
    artifact, clean : array of bool, shape (n_samples,)
        The two training sets. Samples in neither are filtered but not learnt from.
    runs : sequence of (start, stop)
        The continuous stretches. The `delay` samples at each end have no whole y(t), and are
        returned as they were.
    delay : int
        The largest lag, in samples.
    rows : array of bool, shape (n_channels,)
        The channels to use and filter. The others are returned as they were.
    fade : int
        Over how many further samples the estimate fades in, at each end of each run. The filter
        has a large gain wherever its training data hold nothing, as in a notch or beyond a
        low-pass. The ringing of those filters at a run's ends lies just there, and so would the
        step that an abrupt start leaves for the next round.
    """
    from scipy import fft

    inner = [(start + delay, stop - delay) for start, stop in runs if stop - start > 2 * delay]
    used, learnt = np.arange(len(data))[rows], artifact | clean
    mean = np.array([data[row][learnt].mean(dtype=np.float64) for row in used])
    framed = _Framed(data, used, mean, delay)
    zero_lag = wiener_weights(
        _covariance(framed, true_intervals(artifact, inner)),
        _covariance(framed, true_intervals(clean, inner)),
        slice(delay * len(used), (delay + 1) * len(used)),
    )
    response = fft.rfft(zero_lag.reshape(-1, len(used), len(used)), framed.length, axis=0).conj()
    cleaned = data.copy()

    def subtract(piece: tuple[Interval, IntArray]) -> None:
        (first, last), parts = piece
        estimate = fft.irfft(fft.rfft(framed.frames(parts), axis=0) @ response, axis=0)
        start, stop = parts[0, 0], parts[-1, 1]
        in_order = estimate[: framed.hop].transpose(1, 0, 2).reshape(-1, len(used))
        times = np.arange(start, stop)
        inside = np.minimum(times - first, last - 1 - times) + 1
        weights = np.sin(np.pi / 2 * np.minimum(inside / (fade + 1), 1)) ** 4
        cleaned[used, start:stop] -= weights * in_order[: stop - start].T

    list(spread(subtract, [(run, parts) for run in inner for parts in framed.blocks([run])]))
    return cleaned
