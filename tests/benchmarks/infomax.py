"""Extended infomax against MNE's and the Picard package's, on the same whitened EEG."""

import numpy as np
from mne.preprocessing import infomax
from picard import picard

from benchmarks.real_eeg import SUBJECTS, information_removed, listed, timed, whitened
from cleanbench.methods.infomax import TOLERANCE, extended_infomax

ITERATIONS = 512


def stopped(white, steps):
    return extended_infomax(white, np.eye(len(white)), steps)


def ours(white):
    unmixing, converged = stopped(white, ITERATIONS)
    assert converged
    return unmixing


def by_mne(white):
    """MNE's defaults, as `ICA(method="infomax", fit_params={"extended": True})` runs it."""
    return infomax(white.T.copy(), extended=True, max_iter=500, rng=0, verbose=False)


def by_picard(white):
    """The same likelihood, start and tolerance as ours."""
    same = {"w_init": np.eye(len(white)), "tol": TOLERANCE, "max_iter": ITERATIONS}
    return picard(white, ortho=False, extended=True, whiten=False, **same)[1]


def steps_to_remove(wanted, white):
    """Return the fewest steps, in tens, after which ours has removed `wanted` nats."""
    for steps in range(10, ITERATIONS, 10):
        (unmixing, converged), _ = timed(stopped, white, steps)
        if converged or information_removed(unmixing, white) >= wanted:
            return steps
    return ITERATIONS


def measure(solver, recordings, *further):
    """Return the CPU seconds for all recordings, and the information removed from each."""
    fits = [timed(solver, *arguments) for arguments in zip(recordings, *further, strict=True)]
    removed = [information_removed(fit[0], w) for fit, w in zip(fits, recordings, strict=True)]
    return sum(seconds for _, seconds in fits), removed


def row(work, peer, target, our, their):
    return {
        "work": f"extended infomax, {len(SUBJECTS)} recordings, {work}",
        "peer": peer,
        "target": target,
        "ours_seconds": our[0],
        "peer_seconds": their[0],
        "quality": f"mutual information removed: {listed(our[1], '.3f')} against "
        f"{listed(their[1], '.3f')} nats",
    }


def rows(data):
    recordings = [whitened(data, subject) for subject in SUBJECTS]
    converged, mne, package = (measure(one, recordings) for one in (ours, by_mne, by_picard))
    steps = list(map(steps_to_remove, mne[1], recordings))
    matched = measure(lambda white, most: stopped(white, most)[0], recordings, steps)
    early = f"stopped at MNE's mutual information ({listed(steps, 'd')} steps)"
    return [
        row("to convergence, as the pipelines run it", "MNE", 4, converged, mne),
        row(early, "MNE", 4, matched, mne),
        row("to convergence", "the Picard package", None, converged, package),
    ]
