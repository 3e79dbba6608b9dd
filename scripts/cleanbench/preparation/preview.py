"""Filter a little of a file's signal as the run would, to foresee what the run will find."""

from dataclasses import dataclass
from pathlib import Path

import mne
import numpy as np

from cleanbench.errors import RecordingError, ScaleError
from cleanbench.preparation.filtering import filter_runs
from cleanbench.preparation.mains import find_mains
from cleanbench.preparation.settings import Filtering
from cleanbench.recordings.files import checked_recording, read_recording
from cleanbench.recordings.opening import naming, opened
from cleanbench.recordings.recording import Recording
from cleanbench.recordings.settings import Reading
from cleanbench.recordings.units import typical_step

_PIECES = 4
_PIECE = (4.0, 10.0)  # seconds; the shorter in files of many channels or a high rate
_MOST_VALUES = 4e6


@dataclass(frozen=True)
class Preview:
    """What some seconds of a file show."""

    top: float  # the highest frequency that is left after the study's filters, in Hz
    mains: float | None  # by the spectrum, or else by the header
    reference: str  # the channel of zeros that is the reference
    stated_reference: str
    step: float  # the typical change of its signal in 50 ms, in volts
    settling: float  # seconds that the filters disturb at each end
    notes: tuple[str, ...]  # those that the header does not give


def preview(path: Path, reading: Reading, filtering: Filtering) -> Preview:
    """Return what a few pieces of a file show, or raise the `RecordingError` that the run would."""
    try:
        return _of(_read_pieces(path, reading), filtering)
    except ScaleError:
        raise
    except RecordingError:  # The pieces may be flat or missing where the rest is not.
        return _of(read_recording(path, reading), filtering)


def _read_pieces(path: Path, reading: Reading) -> Recording:
    with naming(path):
        with opened(path, reading, load=True) as (raw, _):
            sfreq = raw.info["sfreq"]
            length = np.clip(_MOST_VALUES / (_PIECES * len(raw.ch_names) * sfreq), *_PIECE)
            if raw.duration > (_PIECES + 1) * length:
                middles = (np.arange(_PIECES) + 0.5) * raw.duration / _PIECES
                pieces = [raw.copy().crop(t - length / 2, t + length / 2) for t in middles]
                raw = mne.concatenate_raws([piece.load_data() for piece in pieces])
            raw.load_data()
        return checked_recording(raw, reading)


def _of(recording: Recording, filtering: Filtering) -> Preview:
    filtered = filter_runs([recording], filtering)
    mains, on_mains = find_mains([recording])
    known = {*recording.notes, recording.placing, on_mains}
    return Preview(
        top=filtered.top,
        mains=mains,
        reference=filtered.reference,
        stated_reference=recording.reference,
        step=typical_step(recording.data, recording.sfreq),
        settling=filtered.settling,
        notes=tuple(note for note in filtered.notes if note not in known),
    )
