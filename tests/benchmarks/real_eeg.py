"""Inputs and measures that the benchmarks of single methods share."""

import time
from functools import cache

import mne
import numpy as np
from scipy.stats import differential_entropy
from threadpoolctl import threadpool_limits

from cleanbench.methods.whitening import whitener
from cleanbench.preparation.filtering import filter_runs
from cleanbench.preparation.prepare import prepare
from cleanbench.recordings.convert import from_raw
from cleanbench.steps.average_reference import referenced
from cleanbench.steps.state import State
from cleanbench.study.config import Cleaning

SUBJECTS, RUNS = (1, 2, 3), (3, 7, 11)
RELAX_RULES = {"extremes": {"spare_blinks": False}}  # as the peers and the papers have them


@cache
def prepared(data, subject):
    """Return six minutes of one eegmmidb subject, filtered and prepared."""
    settings, parts = Cleaning(line_frequency=60, preparation=RELAX_RULES), []
    for name in (f"S{subject:03d}R{run:02d}.edf" for run in RUNS):
        if (file := next(data.rglob(name), None)) is None:
            raise FileNotFoundError(f"{data} has no {name}")
        parts.append(from_raw(mne.io.read_raw(file, preload=True, verbose="ERROR"), settings))
    with threadpool_limits(1):
        return prepare(filter_runs(parts, settings), settings.preparation, settings.seed)


def whitened(data, subject):
    """Return, in float64, what the `ica` step gives its solver."""
    recording = referenced(State.start(prepared(data, subject))).recording
    usable = recording.good_data()[:, ~recording.annotated_bad()]
    return whitener(np.cov(usable)) @ (usable - usable.mean(axis=1, keepdims=True))


def timed(function, *arguments):
    """Return a function's result and its CPU seconds on one thread."""
    with threadpool_limits(1):
        start = time.process_time()
        return function(*arguments), time.process_time() - start


def information_removed(unmixing, white):
    """Return by how many nats the sources share less information than the principal components."""
    before, after = (differential_entropy(x, axis=1).sum() for x in (white, unmixing @ white))
    return before - after + np.linalg.slogdet(unmixing).logabsdet


def listed(values, form=".2f"):
    return ", ".join(f"{value:{form}}" for value in values)
