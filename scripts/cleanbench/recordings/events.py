"""A Raw's events: its annotations, and the codes on its trigger channel."""

import re
from collections.abc import Iterable

import mne
import numpy as np

from cleanbench.arrays import IntArray
from cleanbench.methods.intervals import samples
from cleanbench.recordings.annotation import Annotation
from cleanbench.recordings.labels import same_code
from cleanbench.recordings.units import stated_units

TRIGGER_NAME = re.compile(r"(status|trig(gers?)?|trg|sti|stim|markers?)[\s_\d.]*", re.IGNORECASE)
_BIOSEMI_CODES = 0xFFFF  # The next bit rises when the recording resumes; the rest are its state.


def annotations_of(raw: mne.io.BaseRaw) -> tuple[Annotation, ...]:
    """Return the annotations of `raw`, timed from its first sample."""
    marks, found = raw.annotations, []
    for onset, duration, label in zip(marks.onset, marks.duration, marks.description, strict=True):
        times = float(onset - raw.first_time), float(duration)
        # MNE's export to BrainVision files rejections and boundaries as comments.
        bare = Annotation(*times, re.sub(r"^Comment/(?=BAD|EDGE|bad_|boundary)", "", str(label)))
        found.append(Annotation(*times, str(label)) if bare.is_event else bare)
    return tuple(found)


def trigger_rows(raw: mne.io.BaseRaw) -> list[int]:
    """Return the rows that carry trigger codes, by their type or else by their name."""
    kinds = raw.get_channel_types()
    typed = [row for row, kind in enumerate(kinds) if kind == "stim"]
    summed = [row for row in typed if raw.ch_names[row] in ("STI101", "STI 014")]
    named = [row for row, name in enumerate(raw.ch_names) if TRIGGER_NAME.fullmatch(name.strip())]
    return summed[:1] or typed or named


def triggers_of(
    raw: mne.io.BaseRaw, annotations: Iterable[Annotation]
) -> tuple[tuple[Annotation, ...], list[str]]:
    """Return the trigger channels' events and pauses that are not annotated already, and notes."""
    sfreq, found, notes = raw.info["sfreq"], [], []
    known: dict[int, list[str]] = {}
    for mark in annotations:
        known.setdefault(samples(mark.onset, sfreq), []).append(mark.label)
    temporary = raw.info.get("temp")
    are_listed = isinstance(temporary, dict) and temporary.get("events_listed")
    for row in trigger_rows(raw):
        name, codes = raw.ch_names[row], _codes(raw, row)
        if codes is None:
            notes.append(f"{name} does not hold whole numbers, so it gave no events.")
            continue
        if name == "Status":
            resumed = np.flatnonzero(np.diff(codes >> 16 & 1) > 0) + 1
            found += [(int(at), "boundary") for at in resumed]
            codes = codes & _BIOSEMI_CODES
            codes -= np.bitwise_and.reduce(codes) & 0xFF00  # Unused inputs float high.
        if not are_listed:
            onsets, said = _onsets(codes, name)
            found += [(int(at), str(codes[at])) for at in onsets]
            notes += said
    new = [(at, c) for at, c in found if not any(same_code(c, old) for old in known.get(at, ()))]
    return tuple(Annotation(at / sfreq, 0.0, code) for at, code in sorted(new)), notes


def _codes(raw: mne.io.BaseRaw, row: int) -> IntArray | None:
    trace = np.nan_to_num(raw.get_data(picks=[row])[0])
    # A channel that was taken for EEG has been scaled to volts.
    for unit in (1.0, stated_units(raw)[row], 1e-6):
        codes = np.rint(trace / unit)
        if np.abs(trace / unit - codes).max() < 0.1 and codes.any() == trace.any():
            return np.abs(codes).astype(np.int64)
    return None


def _onsets(codes: IntArray, name: str) -> tuple[IntArray, list[str]]:
    changes = np.flatnonzero(np.diff(codes)) + 1
    before, after = codes[changes - 1], codes[changes]
    falls = (after > 0) & (after < before)
    if falls.sum() > (after == 0).sum():
        note = f"{name} seldom returns to 0, so each change of its code was taken as an event."
        return changes[after > 0], [note]
    note = f"{name} falls to a lower code {falls.sum()} times; these were not taken as events."
    return changes[after > before], [note] if falls.any() else []
