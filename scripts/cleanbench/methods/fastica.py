"""FastICA with the tanh contrast and the stabilised step (Hyvärinen 1999), as RELAX runs it.

scikit-learn's FastICA has no stabilised step, without which the iteration can swing between two
points for ever. Where it does converge, the tests hold this module to its result.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.methods.tiles import Tiles, column_sums

TOLERANCE = 1e-4  # on 1 - |cos| of the angle by which any row turns in one iteration


def symmetric(white: FloatArray, start: FloatArray, iterations: int) -> tuple[FloatArray, bool]:
    """Find all rows of the unmixing matrix of whitened data at once. Tell if they converged."""
    return _iterate(Tiles.of(white), start, _orthogonal, iterations)


def deflation(white: FloatArray, start: FloatArray, iterations: int) -> tuple[FloatArray, bool]:
    """Find the rows one by one, each with its own `iterations`. Tell if all converged."""
    tiles = Tiles.of(white)
    found, all_converged = np.zeros((0, len(white))), True
    for guess in start:
        row, converged = _iterate(tiles, guess[None], partial(_orthogonal_to, found), iterations)
        found = np.vstack([found, row])
        all_converged &= converged
    return found, all_converged


def _iterate(
    tiles: Tiles,
    start: FloatArray,
    constrain: Callable[[FloatArray], FloatArray],
    iterations: int,
) -> tuple[FloatArray, bool]:
    rows = constrain(start)
    before, swinging = np.zeros_like(rows), False
    for iteration in range(iterations):
        # The step is halved after a swing back, and for the second half of the iterations.
        size = 0.5 ** (swinging + (iteration > iterations / 2))
        moved = constrain(_step(tiles, rows, size))
        if _same(moved, rows):
            return moved, True
        swinging = not swinging and _same(moved, before)
        before, rows = rows, moved
    return rows, False


def _step(tiles: Tiles, rows: FloatArray, size: float) -> FloatArray:
    columns = np.ascontiguousarray(rows.T, dtype=np.float32)

    def sums(batch: FloatArray) -> list[FloatArray]:
        tanh = batch @ columns
        np.tanh(tanh, out=tanh)
        return [(tanh.mT @ batch).sum(axis=0), column_sums(np.square(tanh, out=tanh))]

    pull, tanh_squared = tiles.averages(sums)
    slope = 1 - tanh_squared[:, None]
    if size == 1:
        return pull - slope * rows
    beta = (pull * rows).sum(axis=1, keepdims=True)
    return rows - size * (pull - beta * rows) / (slope - beta)


def _same(rows: FloatArray, others: FloatArray) -> bool:
    return bool(1 - np.abs((rows * others).sum(axis=1)).min() < TOLERANCE)


def _orthogonal(rows: FloatArray) -> FloatArray:
    left, _, right = np.linalg.svd(rows)
    return left @ right


def _orthogonal_to(found: FloatArray, row: FloatArray) -> FloatArray:
    rest = row - row @ found.T @ found
    return rest / np.linalg.norm(rest)
