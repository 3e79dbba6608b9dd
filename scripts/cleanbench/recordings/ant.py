"""Open ANT Neuro's CNT through antio.

MNE's reader asks for the date of birth, and antio ends the process where a file has none.
"""

from pathlib import Path

import mne
import numpy as np
from antio import read_cnt
from antio.parser import read_data, read_info, read_triggers

from cleanbench.recordings.limits import check_size
from cleanbench.recordings.statements import state
from cleanbench.recordings.units import volts_in


def open_ant(path: Path, load: bool) -> tuple[mne.io.BaseRaw, list[str]]:
    """Return the recording and notes on it. Without `load`, its samples are all zero."""
    file = read_cnt(path)
    names, units, references, _, _ = read_info(file, encoding="latin-1")
    n_samples, sfreq = file.get_sample_count(), file.get_sample_frequency()
    check_size(len(names), n_samples, sfreq)
    data = np.broadcast_to(0.0, (len(names), n_samples))
    if load:
        data = read_data(file) * np.array([[volts_in(unit) or 1.0] for unit in units])
    raw = mne.io.RawArray(data, mne.create_info(names, sfreq, "eeg"))
    state(raw).references = dict(zip(raw.ch_names, references, strict=True))
    raw._orig_units = dict(zip(raw.ch_names, units, strict=True))

    onsets, durations, labels, _, unplugged = read_triggers(file)
    marks = [
        (at, length, "EDGE boundary" if label.lower() == "impedance" else label)
        for at, length, label in zip(onsets, durations, labels, strict=True)
    ]
    for start in unplugged["start"]:
        stop = min((at for at in unplugged["stop"] if at >= start), default=n_samples)
        marks.append((start, stop - start, "BAD_ACQ_SKIP"))
    times = np.array([mark[:2] for mark in marks]).reshape(-1, 2).T / sfreq
    return raw.set_annotations(mne.Annotations(*times, [mark[2] for mark in marks])), []
