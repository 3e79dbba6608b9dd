"""Open continuous data in FieldTrip's structure, from a .mat file."""

from pathlib import Path

import mne
import numpy as np
from pymatreader import read_mat

from cleanbench.errors import RecordingError
from cleanbench.recordings.limits import check_size, epoched
from cleanbench.recordings.statements import Layout, state


def open_fieldtrip(path: Path) -> tuple[mne.io.BaseRaw, list[str]]:
    """Return the file, loaded, and notes on it.

    MNE's reader needs to be told the variable's name and the channels' types.
    """
    variables = read_mat(path, ignore_fields=["previous"]).values()
    found = [v for v in variables if isinstance(v, dict) and {"trial", "label", "time"} <= v.keys()]
    if len(found) != 1:
        raise RecordingError(
            f"It holds {len(found)} of FieldTrip's raw data structures, and one is needed. "
            "Save that alone, or export the recording to another format."
        )
    (fields,) = found
    if not isinstance(fields["trial"], np.ndarray) or fields["trial"].ndim != 2:
        raise epoched()
    sfreq = float(fields.get("fsample") or 1 / np.median(np.diff(fields["time"])))
    check_size(len(fields["label"]), fields["trial"].shape[1], sfreq)
    info = mne.create_info(list(fields["label"]), sfreq, "eeg")
    raw = mne.io.RawArray(1e-6 * fields["trial"], info)
    raw._orig_units = dict.fromkeys(raw.ch_names, "µV")
    if "chanpos" in (sensors := fields.get("elec", {})):
        state(raw).own_layout = Layout(
            "", dict(zip(sensors["label"], sensors["chanpos"], strict=True))
        )
    return raw, ["Its numbers were taken as µV. FieldTrip's structure has no events."]
