"""Take a recording's events from its BIDS `events.tsv`."""

from collections.abc import Sequence
from pathlib import Path

import mne
import numpy as np

from cleanbench.recordings.ambiguous_labels import role_of, settled, some_of
from cleanbench.recordings.annotation import Annotation
from cleanbench.recordings.event_columns import row_labels
from cleanbench.recordings.event_settings import EventReading
from cleanbench.recordings.event_table import read_event_table
from cleanbench.recordings.event_times import near, row_times
from cleanbench.recordings.events import annotations_of
from cleanbench.recordings.triggers import unread_trigger_names

_UNLABELLED = "unlabelled"


def set_events(raw: mne.io.BaseRaw, table: Path, reading: EventReading) -> list[str]:
    """Put the table's events in place of the file's own, and return notes.

    The gaps and rejections of both count. A table without events leaves the file's own.
    """

    def is_event(mark: Annotation) -> bool:
        return settled(mark, reading.keep_as_events).is_event

    own, triggers = annotations_of(raw), unread_trigger_names(raw, reading)
    own_events = list(filter(is_event, own))
    listed, notes = _listed(raw, table, reading, own_events, bool(own_events or triggers))
    tolerance = 1.5 / raw.info["sfreq"]
    if reading.events_from == "file":
        listed = [mark for mark in listed if not is_event(mark)]
    elif any(is_event(mark) and 0 <= mark.onset <= raw.duration for mark in listed):
        own = tuple(mark for mark in own if not is_event(mark))
        notes[:0] = _replaced(_not_among(own_events, listed, tolerance), triggers)
        raw.info["temp"] = {"events_listed": True}
    else:
        notes.insert(
            0, f"{table.name} names no event in the recording, so the file's own are used."
        )
    # The file's own boundary is the more exact, and a second beside it would leave a run between.
    gaps = [m.onset for m in own if role_of(m.label, reading.keep_as_events) == "boundary"]
    repeats = near(np.array([mark.onset for mark in listed]), gaps, tolerance)
    listed = [
        mark
        for mark, repeat in zip(listed, repeats, strict=True)
        if not (repeat and role_of(mark.label, reading.keep_as_events) == "boundary")
    ]
    marks = list(dict.fromkeys([*listed, *own]))
    columns = [m.onset for m in marks], [m.duration for m in marks], [m.label for m in marks]
    raw.set_annotations(mne.Annotations(*columns))
    return notes


def _listed(
    raw: mne.io.BaseRaw,
    path: Path,
    reading: EventReading,
    own: Sequence[Annotation],
    has_own_events: bool,
) -> tuple[list[Annotation], list[str]]:
    """Return the table's rows that have a time and a label, and notes."""
    table = read_event_table(path)
    if not table.lines:
        return [], []
    onsets, durations, notes = row_times(
        table, reading.event_time_unit, raw.info["sfreq"], raw.duration, [m.onset for m in own]
    )
    if np.isnan(onsets).all():
        return [], notes
    labels, said = row_labels(table, reading, has_own_events=has_own_events)
    notes += said
    if not has_own_events and all(role_of(one, ()) != "event" for one in labels if one):
        notes += [f"Rows of events.tsv without a label are called `{_UNLABELLED}`."] * (
            "" in labels
        )
        labels = [label or _UNLABELLED for label in labels]
    if table.guessed_encoding and not "".join(labels).isascii():
        notes.append("events.tsv is not UTF-8, and was read as Windows-1252.")
    rows = zip(onsets.tolist(), durations.tolist(), labels, strict=True)
    marks = [Annotation(*row) for row in rows if np.isfinite(row[0]) and row[2]]
    unused = {
        "have no onset or no label": len(labels) - len(marks),
        "lie outside it": sum(not 0 <= mark.onset <= raw.duration for mark in marks),
    }
    notes += [f"Of its events in {path.name}, {n} {why}." for why, n in unused.items() if n]
    return marks, notes


def _not_among(
    marks: Sequence[Annotation], others: Sequence[Annotation], tolerance: float
) -> list[Annotation]:
    """Return the marks that `others` do not have, with that label and at that time."""
    onsets: dict[str, list[float]] = {}
    for other in others:
        onsets.setdefault(other.label, []).append(other.onset)
    new = []
    for label in sorted({mark.label for mark in marks}):
        alike = [mark for mark in marks if mark.label == label]
        twins = near(np.array([mark.onset for mark in alike]), onsets.get(label, []), tolerance)
        new += [mark for mark, twin in zip(alike, twins, strict=True) if not twin]
    return new


def _replaced(lost: Sequence[Annotation], triggers: Sequence[str]) -> list[str]:
    sources = [f"own events ({some_of(sorted({mark.label for mark in lost}))})"] * bool(lost)
    sources += [f"trigger channel ({', '.join(triggers)})"] * bool(triggers)
    note = (
        f"The events are those of events.tsv, in place of the file's {' and '.join(sources)}. "
        "`events_from: file` takes the file's."
    )
    return [note] if sources else []
