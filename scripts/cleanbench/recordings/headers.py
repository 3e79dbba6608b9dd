"""What a recording's header says, without loading its EEG."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

from cleanbench.recordings.ambiguous_labels import Ambiguity
from cleanbench.recordings.channels import scalp_channels
from cleanbench.recordings.events import read_events
from cleanbench.recordings.opening import naming, opened
from cleanbench.recordings.settings import Reading
from cleanbench.recordings.triggers import unread_trigger_names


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
    durations: Mapping[str, float] = field(default_factory=dict)  # label of `events`: median, s
    # The labels that could be events as well as rejections or gaps, as the file spells them.
    ambiguous: Mapping[str, Ambiguity] = field(default_factory=dict)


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
            events = read_events(raw, reading, triggers=triggers)
        count = len(raw.ch_names)
        scalp = scalp_channels(raw, reading)
    durations: dict[str, list[float]] = {}
    for mark in sorted(events.annotations, key=lambda mark: mark.label):
        if mark.is_event:
            # Some formats give a mere marker the length of one sample.
            lasts = mark.duration * raw.info["sfreq"] > 1.5
            durations.setdefault(mark.label, []).append(mark.duration if lasts else 0.0)
    return Header(
        sfreq=float(raw.info["sfreq"]),
        n_samples=int(raw.n_times),
        channels=tuple(sorted(scalp.raw.ch_names, key=str.casefold)),
        events={label: len(each) for label, each in durations.items()},
        line_frequency=raw.info["line_freq"],
        notes=(*notes, *scalp.notes, *events.notes, scalp.placing),
        unread_triggers=not triggers and bool(unread_trigger_names(raw, reading)),
        other_channels=count - len(scalp.raw.ch_names),
        durations={label: median(each) for label, each in durations.items()},
        ambiguous=events.ambiguous,
    )
