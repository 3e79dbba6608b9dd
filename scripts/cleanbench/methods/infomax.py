"""Extended infomax (Lee, Girolami and Sejnowski 1999), solved by preconditioned L-BFGS.

The model and its likelihood are theirs: each source is super- or sub-Gaussian, by their stability
criterion. The solver is the quasi-Newton scheme of Ablin, Cardoso and Gramfort (2018) in place of
stochastic natural gradient, which is several times slower to the same likelihood and has no test
of convergence. `tests/benchmarks/infomax.py` compares the two.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.methods.tiles import Tiles, column_sums

# On the largest entry of the relative gradient, whose sampling error is about 1 / sqrt(samples).
TOLERANCE = 1e-3
_MEMORY = 10
_HALVINGS = 10
_MOST_SWITCHES = 6
_MIN_CURVATURE = 0.01
_DOUBTFUL_GROWTH = 1.5  # A move this much longer than the last one mostly fails.


@dataclass(frozen=True)
class _Point:
    """The averages over time that the likelihood and its derivatives need, at one unmixing."""

    unmixing: FloatArray
    covariance: FloatArray  # E[y yᵀ]
    log_cosh: FloatArray  # E[log cosh y]
    tanh_products: FloatArray  # E[tanh(y) yᵀ]
    sech_products: FloatArray  # E[sech²(y) (y²)ᵀ]
    sech: FloatArray  # E[sech² y]

    @classmethod
    def at(cls, unmixing: FloatArray, tiles: Tiles) -> "_Point":
        columns = np.ascontiguousarray(unmixing.T, dtype=np.float32)

        def sums(batch: FloatArray) -> list[FloatArray]:
            sources = batch @ columns
            tanh = np.tanh(sources)
            products = (tanh.mT @ sources).sum(axis=0)
            log_cosh = _log_cosh_sums(sources, tanh)
            tanh *= tanh
            sources *= sources
            return [products, log_cosh, column_sums(tanh), (tanh.mT @ sources).sum(axis=0)]

        tanh_products, log_cosh, tanh_squared, square_products = tiles.averages(sums)
        covariance = unmixing @ unmixing.T  # The data are white.
        sech_products = np.diag(covariance) - square_products
        return cls(unmixing, covariance, log_cosh, tanh_products, sech_products, 1 - tanh_squared)

    def signs(self) -> FloatArray:
        """Return 1 for each super-Gaussian source and -1 for each sub-Gaussian one."""
        peaked = self.sech * np.diag(self.covariance) >= np.diag(self.tanh_products)
        return np.where(peaked, 1.0, -1.0)

    def loss(self, signs: FloatArray) -> float:
        return _loss(self.unmixing, self.log_cosh, signs)

    def gradient(self, signs: FloatArray) -> FloatArray:
        return self.covariance + signs[:, None] * self.tanh_products - np.eye(len(signs))

    def newton(self, gradient: FloatArray, signs: FloatArray) -> FloatArray:
        """Divide by the Hessian that independent sources would have: a 2 × 2 block per pair."""
        curvature = np.diag(self.covariance) + signs[:, None] * self.sech_products
        own = np.diag(gradient) / (np.diag(curvature) + 1)
        lowest = (curvature + curvature.T - np.hypot(curvature - curvature.T, 2)) / 2
        curvature += np.maximum(_MIN_CURVATURE - lowest, 0)
        solved = (curvature.T * gradient - gradient.T) / (curvature * curvature.T - 1)
        np.fill_diagonal(solved, own)
        return solved


def _log_cosh_sums(sources: FloatArray, tanh: FloatArray) -> FloatArray:
    """Sum |y| - log(1 + |tanh y|), with one logarithm for 32 factors. `sources` lose their sign."""
    factors = np.abs(tanh)
    factors += 1
    logs = np.log(factors.reshape(32, -1, factors.shape[-1]).prod(axis=0))
    return column_sums(np.abs(sources, out=sources)) - column_sums(logs)


def _loss(unmixing: FloatArray, log_cosh: FloatArray, signs: FloatArray) -> float:
    volume = np.linalg.slogdet(unmixing).logabsdet
    return float(np.vdot(unmixing, unmixing) / 2 + signs @ log_cosh - volume)


def _loss_alone(unmixing: FloatArray, tiles: Tiles, signs: FloatArray) -> float:
    """Return what `_Point.loss` would, in under half the time that its derivatives take."""
    columns = np.ascontiguousarray(unmixing.T, dtype=np.float32)

    def sums(batch: FloatArray) -> list[FloatArray]:
        sources = batch @ columns
        return [_log_cosh_sums(sources, np.tanh(sources))]

    return _loss(unmixing, tiles.averages(sums)[0], signs)


def extended_infomax(
    white: FloatArray, start: FloatArray, iterations: int
) -> tuple[FloatArray, bool]:
    """Return the unmixing matrix of whitened data, and whether it converged.

    Parameters
    ----------
    white : array, shape (n_components, n_samples)
        With zero mean and the identity as covariance.
    start : array, shape (n_components, n_components)
    iterations : int
        The most steps to take.
    """
    tiles = Tiles.of(white)
    point = _Point.at(start, tiles)
    history: deque[tuple[FloatArray, FloatArray]] = deque(maxlen=_MEMORY)
    signs, doubtful = point.signs(), np.inf
    switches, held_until = np.zeros((2, len(signs)), dtype=int)
    for iteration in range(iterations):
        settled = np.abs(point.gradient(signs)).max() < TOLERANCE
        # The criterion depends on a source's scale, and the two models give it different scales,
        # so a nearly Gaussian source can switch for ever. Each switch doubles the next wait.
        switching = (point.signs() != signs) & (switches < _MOST_SWITCHES)
        switching &= settled | (held_until <= iteration)
        if switching.any():
            signs = np.where(switching, -signs, signs)
            switches += switching
            held_until[switching] = iteration + 2 ** switches[switching]
            history.clear()
        elif settled:
            return point.unmixing, True
        gradient = point.gradient(signs)
        found = _descend(point, _direction(point, signs, history), signs, tiles, doubtful)
        if found is None and not history:
            break  # No step lowers the loss by as much as float32 resolves.
        if found is None:
            history.clear()
            continue
        point, move = found
        doubtful = _DOUBTFUL_GROWTH * np.abs(move).max()
        change = point.gradient(signs) - gradient
        if np.vdot(move, change) > 0:
            history.append((move, change))
    return point.unmixing, False


def _direction(
    point: _Point, signs: FloatArray, history: deque[tuple[FloatArray, FloatArray]]
) -> FloatArray:
    """Return the L-BFGS step, from the past moves and the changes of gradient that they caused."""
    rest, weights = point.gradient(signs), []
    for move, change in reversed(history):
        weights.append(np.vdot(move, rest) / np.vdot(move, change))
        rest = rest - weights[-1] * change
    step = point.newton(rest, signs)
    for (move, change), weight in zip(history, reversed(weights), strict=True):
        step += (weight - np.vdot(change, step) / np.vdot(move, change)) * move
    return -step


def _descend(
    point: _Point, move: FloatArray, signs: FloatArray, tiles: Tiles, doubtful: float
) -> tuple[_Point, FloatArray] | None:
    """Halve `move` until it lowers the loss. Return where it leads and its final size.

    A move longer than `doubtful` is tried by its loss alone first, which changes only the cost.
    """
    move = move / max(1.0, np.abs(move).max())
    loss = point.loss(signs)
    for _ in range(_HALVINGS):
        unmixing = point.unmixing + move @ point.unmixing
        if np.abs(move).max() <= doubtful or _loss_alone(unmixing, tiles, signs) < loss:
            candidate = _Point.at(unmixing, tiles)
            if candidate.loss(signs) < loss:
                return candidate, move
        move = move / 2
    return None
