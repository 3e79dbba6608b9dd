"""One round of the Wiener filter against the textbook's, on 64 channels at a delay of 8."""

import tracemalloc

import numpy as np
from scipy import linalg

from benchmarks.real_eeg import SUBJECTS, prepared, timed
from cleanbench.methods.mwf import wiener_filter

DELAY = 8


def stacked_wiener_filter(data, artifact, clean, runs, delay):
    """Somers, Francart and Bertrand's equations, on the matrix of every channel at every lag.

    Only the columns of the filter that give the lag of zero are formed and applied.
    """
    n_channels, n_samples = data.shape
    whole = np.zeros(n_samples, dtype=bool)
    for start, stop in runs:
        whole[start + delay : stop - delay] = True
    centred = data - data[:, artifact | clean].mean(axis=1, keepdims=True, dtype=float)
    padded = np.pad(centred, [(0, 0), (delay, delay)])
    y = np.vstack([padded[:, lag : lag + n_samples] for lag in range(2 * delay + 1)])
    with_artifact, without = (np.cov(y.compress(m & whole, axis=1)) for m in (artifact, clean))
    values, vectors = linalg.eigh(with_artifact, without)
    inverse = vectors.T @ without[:, delay * n_channels : (delay + 1) * n_channels]
    weights = (vectors * (1 - 1 / np.maximum(values, 1))) @ inverse
    return data - (weights.T @ y) * whole


def peak_bytes(function, *arguments):
    """Tracing slows allocation, so this is a run of its own."""
    tracemalloc.start()
    try:
        timed(function, *arguments)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def inputs(data, subject):
    """All 64 channels, rejected or not, with the marks of muscle and blinks as the artifact."""
    start = prepared(data, subject)
    recording, marked = start.recording, start.marks.muscle | start.marks.blinks
    usable = ~recording.annotated_bad()
    return recording.data, marked & usable, ~marked & usable, recording.runs, DELAY


def rows(data):
    ours_seconds, peer_seconds, differences = 0.0, 0.0, []
    for subject in SUBJECTS:
        arguments = inputs(data, subject)
        ours, seconds = timed(wiener_filter, *arguments)
        ours_seconds += seconds
        theirs, seconds = timed(stacked_wiener_filter, *arguments)
        peer_seconds += seconds
        differences.append(np.abs(ours - theirs).max() / theirs.std())
    return [
        {
            "work": f"Wiener filter, 64 channels, delay {DELAY}, {len(SUBJECTS)} recordings",
            "peer": "stacked",
            "target": 5,
            "memory_target": 8,
            "ours_seconds": ours_seconds,
            "peer_seconds": peer_seconds,
            "ours_bytes": peak_bytes(wiener_filter, *arguments),
            "peer_bytes": peak_bytes(stacked_wiener_filter, *arguments),
            "quality": f"largest difference {max(differences):.0e} of the RMS",
        }
    ]
