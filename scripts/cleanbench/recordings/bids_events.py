"""Take a recording's events from its BIDS `events.tsv`."""

from pathlib import Path

import mne
import numpy as np

from cleanbench.recordings.event_settings import EventReading
from cleanbench.recordings.events import annotations_of
from cleanbench.spreadsheets import unescape_formula


def set_events(raw: mne.io.BaseRaw, table: Path, reading: EventReading) -> list[str]:
    """Put the table's events in place of the file's own, whose gaps and rejections stay."""
    from mne_bids import events_file_to_annotation_kwargs

    n_rows = sum(bool(line.strip()) for line in table.read_bytes().splitlines()) - 1
    if n_rows < 1:
        return [f"{table.name} is empty, so the file's own events are used."]
    events = events_file_to_annotation_kwargs(table)
    if not len(events["onset"]):
        return [f"{table.name} names no event, so the file's own are used."]
    kept = [mark for mark in annotations_of(raw) if not mark.is_event]
    raw.set_annotations(
        mne.Annotations(
            [*events["onset"], *(mark.onset for mark in kept)],
            [*events["duration"], *(mark.duration for mark in kept)],
            [*map(unescape_formula, events["description"]), *(mark.label for mark in kept)],
        )
    )
    raw.info["temp"] = {"events_listed": True}
    outside = np.sum((events["onset"] < 0) | (events["onset"] > raw.duration))
    unused = {"have no onset or no label": n_rows - len(events["onset"]), "lie outside it": outside}
    return [f"Of its events in {table.name}, {n} {why}." for why, n in unused.items() if n]
