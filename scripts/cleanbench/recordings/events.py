"""A Raw's events: its annotations, and the codes on its trigger channels."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import mne

from cleanbench.recordings.ambiguous_labels import Ambiguity, ambiguities, notes_on, settled
from cleanbench.recordings.annotation import Annotation
from cleanbench.recordings.event_settings import EventReading
from cleanbench.recordings.triggers import triggers_of


@dataclass(frozen=True)
class Events:
    """All that a file marks, and how it was read."""

    annotations: tuple[Annotation, ...]  # events, rejections and boundaries
    ambiguous: Mapping[str, Ambiguity]
    notes: tuple[str, ...]


def read_events(raw: mne.io.BaseRaw, reading: EventReading, *, triggers: bool = True) -> Events:
    """Return the marks of a user's file. With `triggers`, its trigger channels are read too."""
    written = annotations_of(raw)
    ambiguous = ambiguities(written, reading.keep_as_events)
    marks = tuple(settled(mark, reading.keep_as_events) for mark in written)
    coded, notes = triggers_of(raw, marks, reading) if triggers else ((), [])
    return Events(marks + coded, ambiguous, (*notes_on(ambiguous), *notes))


def annotations_of(raw: mne.io.BaseRaw) -> tuple[Annotation, ...]:
    """Return the annotations of `raw`, timed from its first sample."""
    marks, found = raw.annotations, []
    for onset, duration, label in zip(marks.onset, marks.duration, marks.description, strict=True):
        times = float(onset - raw.first_time), float(duration)
        # MNE's export to BrainVision files rejections and boundaries as comments.
        bare = Annotation(*times, re.sub(r"^Comment/(?=BAD|EDGE|bad_|boundary)", "", str(label)))
        found.append(Annotation(*times, str(label)) if bare.is_event else bare)
    return tuple(found)
