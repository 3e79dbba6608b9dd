"""Read a recording's file, and write a cleaned one."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import mne
import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.recordings.annotation import CONDITION_PREFIX, Annotation
from cleanbench.recordings.convert import from_raw
from cleanbench.recordings.formats import fif_buffer
from cleanbench.recordings.opening import naming, open_raw
from cleanbench.recordings.recording import Recording
from cleanbench.recordings.settings import Reading
from cleanbench.recordings.units import check_scale, stated_units
from cleanbench.recordings.unloaded import single_precision


def read_recording(path: Path, settings: Reading, condition: str = "") -> Recording:
    """Read one file. A `condition` labels its whole stretch."""
    with naming(path):
        raw, notes = open_raw(path, settings)
        recording = checked_recording(raw, settings).with_notes(*notes)
    if not condition:
        return recording
    whole = Annotation(0.0, recording.n_samples / recording.sfreq, CONDITION_PREFIX + condition)
    return replace(recording, annotations=(whole, *recording.annotations))


def checked_recording(raw: mne.io.BaseRaw, settings: Reading) -> Recording:
    """Return the scalp EEG of an opened file, or refuse it if its unit is wrong."""
    recording = from_raw(raw, settings)
    stated = float(np.median(stated_units(raw))) if settings.unit == "auto" else None
    check_scale(recording.data, recording.sfreq, stated)
    return recording


def write_raw(raw: mne.io.BaseRaw, path: Path) -> None:
    """Write float32 FIF, leaving no partial file behind on an error."""
    try:
        raw.save(
            path, fmt="single", buffer_size_sec=fif_buffer(raw), overwrite=True, verbose="ERROR"
        )
    except BaseException:
        path.unlink(missing_ok=True)
        raise


def read_samples(path: Path, channels: Sequence[str]) -> FloatArray:
    """Return the named channels of a file that `write_raw` wrote, as float32."""
    raw = mne.io.read_raw_fif(path, verbose="ERROR")
    return single_precision(raw, [raw.ch_names.index(name) for name in channels])
