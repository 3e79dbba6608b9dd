"""Extended infomax against MNE's and the Picard package's, on the same whitened EEG."""

import numpy as np
from mne.preprocessing import infomax
from picard import picard

from benchmarks.real_eeg import SUBJECTS, information_removed, listed, timed, whitened
from cleanbench.methods.infomax import TOLERANCE, extended_infomax

ITERATIONS = 512


def ours(white):
    unmixing, converged = extended_infomax(white, np.eye(len(white)), ITERATIONS)
    assert converged
    return unmixing


def by_mne(white):
    """MNE's defaults, as `ICA(method="infomax", fit_params={"extended": True})` runs it."""
    return infomax(white.T.copy(), extended=True, max_iter=500, rng=0, verbose=False)


def by_picard(white):
    """The same likelihood, start and tolerance as ours."""
    same = {"w_init": np.eye(len(white)), "tol": TOLERANCE, "max_iter": ITERATIONS}
    return picard(white, ortho=False, extended=True, whiten=False, **same)[1]


def measure(solver, recordings):
    fits = [timed(solver, white) for white in recordings]
    removed = [information_removed(fit[0], w) for fit, w in zip(fits, recordings, strict=True)]
    return sum(seconds for _, seconds in fits), listed(removed)


def rows(data):
    recordings = [whitened(data, subject) for subject in SUBJECTS]
    ours_seconds, ours_removed = measure(ours, recordings)
    found = []
    for peer, solver, target in (("MNE", by_mne, 4), ("the Picard package", by_picard, None)):
        seconds, removed = measure(solver, recordings)
        found.append(
            {
                "work": f"extended infomax, {len(recordings)} recordings",
                "peer": peer,
                "target": target,
                "ours_seconds": ours_seconds,
                "peer_seconds": seconds,
                "quality": f"mutual information removed: {ours_removed} against {removed} nats",
            }
        )
    return found
