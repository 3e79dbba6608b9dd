"""Decide whether a label such as `bad` or `boundary` is an event, a rejection or a gap.

It is an event if the config names it. It then gets `EVENT_PREFIX`, so that MNE and EEGLAB take it
for one too, in a user's step and in every file that is written. Planning uses this: no MNE here.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from cleanbench.recordings.annotation import CONDITION_PREFIX, EVENT_PREFIX, Annotation
from cleanbench.recordings.labels import as_recorded, listed

Role = Literal["event", "rejection", "boundary"]

# What MNE and BrainVision write by themselves, which no experiment sends.
_RESERVED = re.compile(
    r"(bad|edge) boundary|bad_acq_skip|bad_disconnection|(bad interval|new segment)(/.*)?",
    re.IGNORECASE,
)
# EEGLAB and ERPLAB have -99 among numeric codes, and EEGLAB cuts at BrainVision's DC corrections.
_GAP = re.compile(r"((bad|edge)[ _])?boundary|-99(\.0*)?|new[ _]?segment|dc[ _]?correction")
_MOST_LABELS = 6
_TAKEN_FOR = {
    "rejection": "as rejecting their stretches, as in MNE",
    "boundary": "as gaps in the recording, which split it",
}


@dataclass(frozen=True)
class Ambiguity:
    """How often a file has a label, and what it was taken for."""

    count: int
    role: Role


def names_a_gap(label: str) -> bool:
    """Tell whether a label, or a part such as the last of `STATUS/boundary`, stands for a gap."""
    if label.startswith((EVENT_PREFIX, CONDITION_PREFIX)):
        return False
    parts = label.lower().split("/")
    return Annotation(0, 0, label).is_boundary or any(_GAP.fullmatch(p.strip()) for p in parts)


def needs_naming(label: str) -> bool:
    """Tell whether a label is an event only if the config names it."""
    bare = _bare(label)
    return (Annotation(0, 0, bare).is_bad or names_a_gap(bare)) and not _RESERVED.fullmatch(bare)


def role_of(label: str, named: Collection[str]) -> Role:
    """Return what a file's label is taken for, given the labels that the config calls events."""
    is_gap = names_a_gap(label)
    if not is_gap and not Annotation(0, 0, label).is_bad:
        return "event"
    if needs_naming(label) and any(_means(_bare(name), label) for name in named):
        return "event"
    return "boundary" if is_gap else "rejection"


def settled(mark: Annotation, named: Collection[str]) -> Annotation:
    """Return `mark` under a label that shows its role without the config."""
    role = role_of(mark.label, named)
    if role == "event" and (mark.is_bad or mark.is_boundary):
        return replace(mark, label=EVENT_PREFIX + mark.label)
    return replace(mark, label="boundary") if role == "boundary" and not mark.is_boundary else mark


def ambiguities(marks: Iterable[Annotation], named: Collection[str]) -> dict[str, Ambiguity]:
    """Return the labels whose role is open to doubt. `BAD_blink`, unless it is named, is not."""
    counts = Counter(mark.label for mark in marks)
    found = {
        label: Ambiguity(count, role_of(label, named))
        for label, count in sorted(counts.items())
        if role_of(label, ()) != "event" and needs_naming(label)
    }
    return {
        label: one
        for label, one in found.items()
        if one.role == "event" or not label.startswith(("BAD_", "BAD "))
    }


def notes_on(found: Mapping[str, Ambiguity]) -> list[str]:
    """Say how each of these labels was read. EEGLAB's `boundary`, as a gap, is no news."""
    notes = []
    for role, taken in _TAKEN_FOR.items():
        labels = [label for label, one in found.items() if one.role == role and label != "boundary"]
        if labels:
            notes.append(
                f"The marks {some_of(labels)} were read {taken}. If they are events, name them "
                "in a condition or in `keep_as_events`."
            )
    if kept := [label for label, one in found.items() if one.role == "event"]:
        written = [settled(Annotation(0, 0, label), kept).label for label in kept]
        renamed = f" The cleaned files have {some_of(written)}." * (written != kept)
        notes.append(
            f"The config names {some_of(kept)}, so these are events, and neither reject nor split "
            f"the data.{renamed}"
        )
    return notes


def some_of(labels: Collection[str]) -> str:
    """Return the first few labels as a message quotes them."""
    return listed(list(labels)[:_MOST_LABELS]) + " and more" * (len(labels) > _MOST_LABELS)


def _bare(name: str) -> str:
    return as_recorded(name).removeprefix("Comment/")


def _means(name: str, label: str) -> bool:
    """Naming `Bad/left` makes `Bad/right` an event too. Naming `STATUS` leaves its gaps alone."""
    if names_a_gap(label):
        return names_a_gap(name) and f"/{name}/" in f"/{label}/"
    return name.partition("/")[0] == label.partition("/")[0]
