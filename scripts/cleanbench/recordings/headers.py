"""What a recording's header says, without loading its EEG."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from cleanbench.recordings.channels import scalp_channels
from cleanbench.recordings.events import annotations_of, trigger_rows, triggers_of
from cleanbench.recordings.opening import naming, opened
from cleanbench.recordings.settings import Reading


@dataclass(frozen=True)
class Header:
    """One file, as the run will read it."""

    sfreq: float
    n_samples: int
    channels: tuple[str, ...]  # the scalp EEG under tidy names, sorted as in a Recording
    events: Mapping[str, int]  # label: count
    line_frequency: float | None  # if the file or its sidecar states it
    notes: tuple[str, ...]
    unread_triggers: bool = False  # whether a trigger channel may hold events beside `events`
    other_channels: int = 0  # how many the file has beside `channels`


def read_header(path: Path, reading: Reading, *, triggers: bool = False) -> Header:
    """Return a file's header, or raise the `RecordingError` that the run would for it.

    Parameters
    ----------
    path : Path
    reading : Reading
    triggers : bool
        Whether to count the events of a trigger channel too, which takes a pass over the file.

    Notes
    -----
    Faults of the samples themselves, such as a wrong unit, show only in the run.
    """
    with naming(path):
        with opened(path, reading, load=triggers) as (raw, notes):
            marks = annotations_of(raw)
            coded, said = triggers_of(raw, marks) if triggers else ((), [])
        count = len(raw.ch_names)
        scalp = scalp_channels(raw, reading)
    counts = Counter(mark.label for mark in marks + coded if mark.is_event)
    return Header(
        sfreq=float(raw.info["sfreq"]),
        n_samples=int(raw.n_times),
        channels=tuple(sorted(scalp.raw.ch_names, key=str.casefold)),
        events=dict(sorted(counts.items())),
        line_frequency=raw.info["line_freq"],
        notes=(*notes, *scalp.notes, *said, scalp.placing),
        unread_triggers=not triggers and bool(trigger_rows(raw)),
        other_channels=count - len(scalp.raw.ch_names),
    )
