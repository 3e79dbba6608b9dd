"""The two-sided Wilcoxon rank-sum test.

SciPy's `mannwhitneyu` gives the same, but importing `scipy.stats` takes longer than the rest of a
job that needs only this.
"""

import math

import numpy as np

from cleanbench.arrays import FloatArray

_MOST_EXACT = 8  # Up to this size of the smaller sample, SciPy may use the exact distribution.


def rank_sum_p(first: FloatArray, second: FloatArray) -> FloatArray:
    """Return p for finite samples along the last axis, corrected for ties and for continuity."""
    m, n = first.shape[-1], second.shape[-1]
    if min(m, n) <= _MOST_EXACT:
        from scipy.stats import mannwhitneyu

        return mannwhitneyu(first, second, axis=-1).pvalue

    def of_row(both: FloatArray) -> float:
        _, which, counts = np.unique(both, return_inverse=True, return_counts=True)
        ranks = (np.cumsum(counts) - (counts - 1) / 2)[which]
        excess = abs(ranks[:m].sum() - m * (m + n + 1) / 2) - 0.5
        ties = (counts**3 - counts).sum() / ((m + n) * (m + n - 1))
        variance = m * n / 12 * (m + n + 1 - ties)
        return math.erfc(excess / math.sqrt(2 * variance)) if excess > 0 else 1.0

    return np.apply_along_axis(of_row, -1, np.concatenate([first, second], axis=-1))
