"""The signal-to-noise ratio of a planted signal's score."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cleanbench.arrays import FloatArray
from cleanbench.known.brain import BASELINE
from cleanbench.known.planted import Part
from cleanbench.known.settings import WAVES
from cleanbench.methods.intervals import samples, window_starts, windows_inside
from cleanbench.methods.recovery import Rows
from cleanbench.recordings.recording import Recording

TRIAL = 1.0  # seconds; a trial is lost if any of it is rejected
_STEP = 0.047  # seconds between the scores of the noise; no rhythm of interest is in step with it
_SPAN = 2.0  # seconds in which the windows that are held at once begin


def template(part: Part, sfreq: float) -> FloatArray:
    """Return the weights over time that score a signal.

    As is usual, the fast wave is scored at its peak and the slow one by a mean, both against their
    baseline. That mean, like a burst's score, is weighted by the waveform.
    """
    weights = part.waveform / np.abs(part.waveform).sum()
    if part.kind == "fast":
        weights = (np.arange(len(weights)) == weights.argmax()).astype(float)
    if part.kind in WAVES:
        baseline = samples(BASELINE, sfreq)
        weights[:baseline] = -weights.sum() / baseline
    return weights


def planted_score(part: Part, course: FloatArray, sfreq: float) -> float:
    """Return the mean score of a signal's repeats in its filtered course."""
    assert part.starts is not None and part.signs is not None
    weights = template(part, sfreq)
    return float(
        (sliding_window_view(course, len(weights))[part.starts] @ weights * part.signs).mean()
    )


def score_variance(rows: Rows, part: Part, recording: Recording) -> float:
    """Return the variance of the score over all usable times, summed over the channels.

    The channels are taken against their average.
    """
    weights = template(part, recording.sfreq)
    starts = window_starts(recording.usable_stretches(), len(weights), _STEP * recording.sfreq)
    if len(starts) < 2:
        return np.nan
    # The windows overlap many times over, so those of a span are scored by one banded matrix.
    span, scores = samples(_SPAN, recording.sfreq), []
    shifted = sliding_window_view(np.pad(weights, span), span + len(weights))[::-1]
    for near in np.split(starts, 1 + np.flatnonzero(np.diff(starts // span))):
        first, last = near[0], near[-1] + len(weights)
        data = np.array([row[first:last] for row in rows], dtype=np.float64)
        scores.append(shifted[near - first, : last - first] @ data.T)
    every = np.concatenate(scores)
    return float((every - every.mean(axis=1, keepdims=True)).var(axis=0).sum())


def epoch_variance(rows: Rows, recording: Recording) -> float:
    """Return the mean square of trials cut at all usable times, each less its baseline.

    The channels are taken against their average.
    """
    length, baseline = samples(TRIAL, recording.sfreq), samples(BASELINE, recording.sfreq)
    starts = window_starts(recording.usable_stretches(), length, length / 3)
    span, total = samples(_SPAN, recording.sfreq), 0.0
    for near in np.split(starts, 1 + np.flatnonzero(np.diff(starts // span))):
        data = np.array([row[near[0] : near[-1] + length] for row in rows], dtype=np.float64)
        data -= data.mean(axis=0)
        for start in near - near[0]:
            trial = data[:, start : start + length]
            trial = trial - trial[:, :baseline].mean(axis=1, keepdims=True)
            total += float(np.vdot(trial, trial))
    return total / (len(starts) * len(rows) * length)


def share_of_trials(cleaned: Recording, before: Recording) -> float:
    """Return the share of the places for a trial that a pipeline leaves usable."""
    length, step = samples(TRIAL, before.sfreq), _STEP * before.sfreq
    starts = window_starts(before.usable_stretches(), length, step)
    return float(windows_inside(starts, length, cleaned.usable_stretches()).mean())
