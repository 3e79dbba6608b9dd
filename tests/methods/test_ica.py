import mne
import numpy as np
import pytest
from sklearn.decomposition import FastICA

from cleanbench.methods import fastica
from cleanbench.methods.decomposition import Decomposition
from cleanbench.methods.ica import SOLVERS, fit_ica
from cleanbench.methods.infomax import extended_infomax
from cleanbench.methods.thinning import coarse_to_fine
from cleanbench.methods.tiles import Tiles
from cleanbench.methods.whitening import whitener
from cleanbench.steps.average_reference import referenced
from cleanbench.steps.state import State
from planting import blinking_subject, prepared_from


def mixture(n_channels=6, n_samples=12_000):
    """Four peaked sources and two flat-topped ones, which plain infomax cannot separate."""
    random = np.random.default_rng(0)
    flat = [random.uniform(-2, 2, n_samples), np.sin(np.arange(n_samples) / 7)]
    sources = np.vstack([random.laplace(size=(4, n_samples)), *flat])
    return sources, 1e-5 * random.standard_normal((n_channels, 6)) @ sources


def matches(found, true):
    return np.abs(np.corrcoef(true, found)[: len(true), len(true) :]).max(axis=1)


def whitened():
    data = mixture()[1]
    return whitener(np.cov(data)) @ (data - data.mean(axis=1, keepdims=True))


@pytest.mark.parametrize("algorithm", SOLVERS)
def test_ica_unmixes_known_sources(algorithm):
    sources, data = mixture()
    found, notes = fit_ica(data, algorithm, seed=0, max_iterations=300)
    assert matches(found.sources(data), sources).min() > 0.99
    assert notes == []


def test_ica_measures_the_rank_and_scales_maps_as_eeglab():
    sources, data = mixture(n_channels=9)
    data = data.astype(np.float32).astype(float)
    found, _ = fit_ica(data, "infomax", seed=0)
    assert found.mixing.shape == (9, 6)
    assert matches(found.sources(data), sources).min() > 0.99
    np.testing.assert_allclose((found.mixing**2).mean(axis=0), 1)
    assert (np.diff(found.sources(data).std(axis=1)) < 0).all()
    np.testing.assert_allclose(
        found.mixing @ found.sources(data) + found.mean[:, None], data, atol=1e-10
    )


def test_infomax_finds_the_components_that_mne_finds():
    white = whitened()
    ours, converged = extended_infomax(white, np.eye(6), 512)
    theirs = mne.preprocessing.infomax(white.T, extended=True, rng=0)
    assert converged
    assert matches(ours @ white, theirs @ white).min() > 0.999


def test_infomax_converges_among_nearly_gaussian_sources_and_isolates_a_slow_sine():
    recording = referenced(State.start(prepared_from(blinking_subject().raw))).recording
    data = recording.good_data()
    sine = np.sin(2 * np.pi * 0.05 * np.arange(data.shape[1]) / recording.sfreq)
    data[0] += 40e-6 * sine
    found, notes = fit_ica(data, "infomax", seed=0)
    assert notes == []
    assert matches(found.sources(data), sine[None])[0] > 0.99


def test_infomax_ends_where_the_extended_infomax_learning_rule_stands_still():
    white = whitened()
    y = extended_infomax(white, np.eye(6), 512)[0] @ white
    signs = np.sign((y**4).mean(axis=1) / y.var(axis=1) ** 2 - 3)[:, None]
    update = np.eye(6) - (signs * np.tanh(y) + y) @ y.T / y.shape[1]
    assert sorted(signs.ravel()) == [-1, -1, 1, 1, 1, 1]
    assert np.abs(update).max() < 2e-3


@pytest.mark.parametrize(
    ("ours", "kind"), [(fastica.symmetric, "parallel"), (fastica.deflation, "deflation")]
)
def test_fastica_equals_scikit_learn_from_the_same_start(ours, kind):
    white, start = whitened(), np.random.default_rng(1).standard_normal((6, 6))
    theirs = FastICA(algorithm=kind, whiten=False, w_init=start.copy()).fit(white.T).components_
    np.testing.assert_allclose(np.abs(ours(white, start, 1000)[0] @ theirs.T), np.eye(6), atol=1e-3)


@pytest.mark.parametrize(
    ("algorithm", "said"),
    [("fastica", "so deflation was used"), ("infomax", "not converge"), ("picard", "not converge")],
)
def test_a_failure_to_converge_is_never_silent(algorithm, said):
    assert said in fit_ica(mixture()[1], algorithm, seed=0, max_iterations=2)[1][0]


def test_a_start_from_thinned_data_leads_to_the_same_components():
    data, lengths = mixture(n_samples=280_000)[1], []
    white = whitener(np.cov(data)) @ (data - data.mean(axis=1, keepdims=True))

    def watched(given, start, iterations):
        lengths.append(given.shape[1])
        return extended_infomax(given, start, iterations)

    found, converged = coarse_to_fine(watched, white, np.eye(6), 500)
    assert converged
    assert lengths == [70_000, 280_000]
    assert matches(found @ white, extended_infomax(white, np.eye(6), 500)[0] @ white).min() > 0.9999


def test_a_source_that_thinning_would_lose_is_found():
    sources = mixture(n_samples=280_000)[0]
    sources[5] = np.tile([0, 1, 0, -1], 70_000)
    data = np.random.default_rng(1).standard_normal((6, 6)) @ sources
    found, notes = fit_ica(data, "infomax", seed=0)
    assert notes == []
    assert matches(found.sources(data), sources).min() > 0.99


@pytest.mark.parametrize(("size", "count"), [(3, 10), (55, 20_011), (100, 999), (200, 1500)])
def test_tiles_hold_every_sample_once(size, count):
    white = np.random.default_rng(0).standard_normal((size, count))
    (products,) = Tiles.of(white).averages(lambda batch: [(batch.mT @ batch).sum(axis=0)])
    np.testing.assert_allclose(products, white @ white.T / count, atol=1e-5)


def test_variance_accounted_is_what_goes_when_a_component_is_subtracted():
    random = np.random.default_rng(0)
    data, mixing = random.standard_normal((4, 500)), random.standard_normal((4, 4))
    parts = Decomposition(np.linalg.inv(mixing), mixing, data.mean(axis=1))
    left = [parts.without(data, np.arange(4) == k).var(axis=1).sum() for k in range(4)]
    expected = 1 - np.array(left) / data.var(axis=1).sum()
    np.testing.assert_allclose(parts.variance_accounted(data), expected)
