"""Split the variance of single-trial scores into that between subjects and that within them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.stats.testable import rounding_error

# Between over within. A ratio below the first counts as 0; rounding error caps it below the last.
_RATIOS = np.logspace(-9, 30, 391)


@dataclass(frozen=True)
class Components:
    """The two variances, in the scores' unit squared, or a note on why there are none."""

    var_between: float = math.nan
    var_within: float = math.nan
    note: str = ""


def summarise_trials(scores: FloatArray) -> FloatArray:
    """Return all that the fit needs of one recording's scores, of which there is at least one.

    That is their number, mean, sum of squares about the mean, minimum and maximum.
    """
    if np.ndim(scores) != 1:
        raise ValueError(f"Give one score per trial, not {np.shape(scores)}.")
    mean = scores.mean()
    return np.array([len(scores), mean, ((scores - mean) ** 2).sum(), scores.min(), scores.max()])


def pool_trials(summaries: Sequence[FloatArray]) -> FloatArray:
    """Return the summary of several recordings' scores together."""
    counts, means, squares, lowest, highest = np.transpose(summaries)
    mean = (counts / counts.sum()) @ means
    within = squares.sum() + counts @ (means - mean) ** 2
    return np.array([counts.sum(), mean, within, lowest.min(), highest.max()])


def variance_components(subjects: Sequence[FloatArray]) -> Components:
    """Fit a random intercept per subject by restricted maximum likelihood (REML).

    Parameters
    ----------
    subjects : sequence of array
        Each subject's `summarise_trials`. Their numbers of trials may differ.
    """
    from scipy.optimize import brentq

    if len(subjects) < 2:
        return Components(note="fewer than two subjects")
    counts, means, sums_of_squares, *ends = np.transpose(subjects)
    if counts.max() < 2:
        return Components(note="no subject has two trials")
    if np.abs(ends - means).max() <= rounding_error(np.ravel(ends), trim=0):
        return Components(note="the scores do not vary within subjects")
    within, df = sums_of_squares.sum(), counts.sum() - 1

    def profile(ratio: float) -> tuple[float, float, float]:
        """Return the REML criterion, its slope and the variance within subjects."""
        weights = counts / (1 + ratio * counts)
        total = weights.sum()
        squares = (means - weights @ means / total) ** 2
        q = within + weights @ squares
        criterion = df * np.log(q) + np.log1p(ratio * counts).sum() + np.log(total)
        slope = total - weights @ weights / total - df * (weights**2 @ squares) / q
        return criterion, slope, q / df

    # With unequal counts the criterion can have several minima, so every one is found.
    falling = np.array([profile(ratio)[1] < 0 for ratio in _RATIOS])
    minima = [
        brentq(lambda ratio: profile(ratio)[1], _RATIOS[i], _RATIOS[i + 1], xtol=1e-24)
        for i in np.flatnonzero(falling[:-1] & ~falling[1:])
    ]
    best = min([0.0, *minima], key=lambda ratio: profile(ratio)[0])
    var_within = float(profile(best)[2])
    return Components(best * var_within, var_within)
