import numpy as np
import pytest
from scipy.stats import mannwhitneyu

from cleanbench.stats.rank_sum import rank_sum_p


@pytest.mark.parametrize("sizes", [(5, 5), (8, 30), (9, 9), (45, 45), (300, 120)])
@pytest.mark.parametrize("decimals", [0, 12])  # with ties, and without
def test_p_is_scipys(sizes, decimals):
    random = np.random.default_rng(0)
    first, second = (random.standard_normal((40, size)) for size in sizes)
    first, second = (
        first.round(decimals),
        (second + np.linspace(-1, 3, 40)[:, None]).round(decimals),
    )
    expected = mannwhitneyu(first, second, axis=-1).pvalue
    np.testing.assert_allclose(rank_sum_p(first, second), expected, rtol=1e-10)


def test_samples_of_one_value_do_not_differ():
    assert rank_sum_p(np.ones(20), np.ones(20)) == 1
