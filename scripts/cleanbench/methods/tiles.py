"""Whitened data in the layout in which the ICA solvers pass over them fastest.

They are float32 with time first, in tiles so small that BLAS multiplies them without repacking.
A batch of tiles stays in the processor's cache from the first product to the last.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.methods.blocks import fill
from cleanbench.parallel import spread

_SMALL_PRODUCT = 10**6  # OpenBLAS repacks the factors of a product with more multiplications
_BATCH_VALUES = 2**16
_BATCHES_PER_PIECE = 8  # A thread takes a piece at a time.


def whitened(data: FloatArray, mean: FloatArray, whiten: FloatArray) -> FloatArray:
    """Return `whiten` @ (data - `mean`), computed in float64 and laid out for `Tiles`."""
    white = np.empty((len(whiten), data.shape[1]), dtype=np.float32, order="F")
    return fill(white, lambda block: ((block.T - mean) @ whiten.T).T, data)


@dataclass(frozen=True)
class Tiles:
    """Each batch has shape (n_tiles, n_samples, n_components); a multiple of 32 samples a tile."""

    batches: list[FloatArray]
    count: int  # of samples, without the zeros that fill the last tile

    @classmethod
    def of(cls, white: FloatArray) -> "Tiles":
        """Cut up data of shape (n_components, n_samples). Those from `whitened` are not copied."""
        size, count = white.shape
        samples = np.ascontiguousarray(white.T, dtype=np.float32)
        length = min(_SMALL_PRODUCT // size**2, 256) // 32 * 32
        length = length if length >= 64 else 512  # With so many components, repacking pays.
        step = max(_BATCH_VALUES // (length * size), 1) * length
        cut = [samples[first : first + step] for first in range(0, count, step)]
        cut[-1] = np.pad(cut[-1], [(0, -count % length), (0, 0)])
        return cls([batch.reshape(-1, length, size) for batch in cut], count)

    def averages(self, sums: Callable[[FloatArray], Sequence[FloatArray]]) -> list[FloatArray]:
        """Add up in float64 what `sums` gives for each batch, and divide by the number of samples.

        A sample of zeros must add nothing.
        """

        def of_piece(first: int) -> list[FloatArray]:
            return _added(map(sums, self.batches[first : first + _BATCHES_PER_PIECE]))

        pieces = range(0, len(self.batches), _BATCHES_PER_PIECE)
        return [total / self.count for total in _added(spread(of_piece, pieces))]


def column_sums(batch: FloatArray) -> FloatArray:
    """Sum over all axes but the last. BLAS does this several times faster than `sum`."""
    rows = batch.reshape(-1, batch.shape[-1])
    return np.ones(len(rows), dtype=rows.dtype) @ rows


def _added(terms: Iterator[Sequence[FloatArray]]) -> list[FloatArray]:
    totals: list[FloatArray] = [term.astype(np.float64) for term in next(terms)]
    for further in terms:
        for total, term in zip(totals, further, strict=True):
            total += term
    return totals
