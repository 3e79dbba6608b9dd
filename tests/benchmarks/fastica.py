"""Symmetric FastICA against scikit-learn's in float64: same whitened EEG, start and tolerance."""

import numpy as np
from sklearn.decomposition import FastICA

from benchmarks.real_eeg import SUBJECTS, information_removed, listed, timed, whitened
from cleanbench.methods.fastica import TOLERANCE, symmetric

ITERATIONS = 1000


def ours(white, start):
    unmixing, converged = symmetric(white, start, ITERATIONS)
    assert converged
    return unmixing


def theirs(white, start):
    fit = FastICA(whiten=False, w_init=start, max_iter=ITERATIONS, tol=TOLERANCE).fit(white.T)
    assert fit.n_iter_ < ITERATIONS
    return fit.components_


def rows(data):
    seconds, removed, alike = {ours: 0.0, theirs: 0.0}, {ours: [], theirs: []}, []
    for subject in SUBJECTS:
        white, found = whitened(data, subject), {}
        start = np.random.default_rng(0).standard_normal((len(white),) * 2)
        for solver in (ours, theirs):
            found[solver], spent = timed(solver, white, start.copy())
            seconds[solver] += spent
            removed[solver].append(information_removed(found[solver], white))
        alike.append(np.median(np.abs(found[ours] @ found[theirs].T).max(axis=1)))
    quality = (
        f"mutual information removed: {listed(removed[ours])} against {listed(removed[theirs])} "
        f"nats; median correlation of the sources {listed(alike, '.3f')}"
    )
    return [
        {
            "work": f"FastICA, {len(SUBJECTS)} recordings",
            "peer": "scikit-learn in float64",
            "target": 3,
            "ours_seconds": seconds[ours],
            "peer_seconds": seconds[theirs],
            "quality": quality,
        }
    ]
