import numpy as np
import pytest

from cleanbench.methods.baseline import baseline_weights


@pytest.mark.parametrize("n_factors", [0, 1, 2])
def test_regression_baseline_equals_relax(relax_case, n_factors):
    case = relax_case("regression_baseline")
    factors = np.column_stack([case["factor1"], case["factor2"]])[:, :n_factors]
    epochs = case["data"].astype(float)
    means = epochs[..., 48:81].mean(axis=-1)
    ours = epochs - means[..., None] * baseline_weights(epochs, means, factors)
    np.testing.assert_allclose(ours, case[f"corrected_{n_factors}_factors"], atol=1e-3, rtol=0)


def test_regression_on_one_epoch_is_subtraction():
    epoch = np.random.default_rng(0).standard_normal((1, 3, 20))
    assert (baseline_weights(epoch, epoch[..., :5].mean(axis=-1), None) == 1).all()
