"""How often a channel of zeros is rightly taken for the reference, or for a dead electrode.

    ./run python tests/benchmarks/zero_channel.py FILE [FILE ...]

Each electrode of each recording is made the reference once, and is set to zero once. Those that
the preparation rejects as recorded are left out, since a bad electrode is neither.
"""

import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from cleanbench.preparation.filtering import filter_runs
from cleanbench.preparation.prepare import prepare
from cleanbench.preparation.reference_channel import with_reference_found
from cleanbench.preparation.settings import Filtering, Preparation
from cleanbench.recordings.files import read_recording
from cleanbench.recordings.settings import Reading
from cleanbench.steps.running import finish
from cleanbench.steps.state import State


def prepared(recording):
    # One notch for all: whether the mains show depends on the reference.
    return prepare(filter_runs([recording], Filtering(line_frequency=60)), Preparation(), 0)


def referred_to(recording, row):
    return replace(recording, data=recording.data - recording.data[row])


def dead(recording, row):
    return replace(
        recording, data=recording.data * (np.arange(len(recording.data)) != row)[:, None]
    )


def difference(a, b, rows):
    """Return how far the differences between these channels disagree, as a share of their size."""
    ours, theirs = (finish(State.start(one)).data[rows].astype(float) for one in (a, b))
    ours, theirs = ours - ours.mean(axis=0), theirs - theirs.mean(axis=0)
    return np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)


def main(files):
    n, lost, kept, between, against, rejected = 0, Counter(), Counter(), [], [], []
    for file in files:
        recording = replace(read_recording(file, Reading()), reference="")
        usual, found = prepared(recording), []
        for row in np.flatnonzero(usual.recording.good):
            n, name = n + 1, recording.channels[row]
            if with_reference_found(referred_to(recording, row), "auto").reference == name:
                found.append(row)
            else:
                lost[name] += 1
            kept[name] += bool(with_reference_found(dead(recording, row), "auto").reference)
        first, last = (prepared(referred_to(recording, row)) for row in (found[0], found[-1]))
        between.append(difference(first, last, slice(None)))
        against.append(difference(first, usual, first.recording.good & usual.recording.good))
        rejected.append([len(one.recording.rejected) for one in (usual, first)])
    print(f"{len(files)} recordings, {n} electrodes")
    print(f"references found: {1 - lost.total() / n:.1%}; missed: {dict(lost.most_common())}")
    print(f"dead ones found: {1 - kept.total() / n:.1%}; missed: {dict((+kept).most_common())}")
    print(f"largest disagreement between two electrodes as the reference: {max(between):.1e}")
    print(f"and with the recording's own reference, on channels kept in both: {max(against):.1e}")
    print("channels rejected, in its own reference and in an electrode's:", np.mean(rejected, 0))


if __name__ == "__main__":
    with threadpool_limits(1):
        main(list(map(Path, sys.argv[1:])))
