"""Open EDF and BDF, with the pauses of a discontinuous file, which MNE does not see."""

import re
from dataclasses import dataclass
from pathlib import Path

import mne
import numpy as np

from cleanbench.errors import RecordingError
from cleanbench.recordings.limits import check_channels, check_held, cut_off

_ENTRY = re.compile(rb"([+-][\d.]+)(?:\x15([\d.]+))?\x14([^\0]*)\0")  # onset, duration, labels


@dataclass(frozen=True)
class _Layout:
    start: int  # bytes before the first record
    n_records: int
    seconds: float  # of a record
    widths: list[int]  # each signal's bytes in a record
    labels: list[bytes]
    is_paused: bool


def open_edf(path: Path) -> tuple[mne.io.BaseRaw, list[str]]:
    """Return the file, not loaded, and notes on it."""
    is_bdf, notes = path.suffix.lower() == ".bdf", []
    layout = _layout(path, is_bdf)
    read = mne.io.read_raw_bdf if is_bdf else mne.io.read_raw_edf
    try:
        raw, encoding = read(path), "utf-8"
    except Exception as error:
        if not isinstance(error.__cause__, UnicodeDecodeError):
            raise
        raw, encoding = read(path, encoding="latin-1"), "latin-1"
        notes.append("Its annotations are not UTF-8, and were read as Latin-1.")
    if layout.is_paused:
        raw.set_annotations(_on_the_samples(path, layout, raw.info["sfreq"], encoding))
    # MNE brings every signal to the highest rate, which would pass for bandwidth.
    usual = np.median(raw._raw_extras[0]["n_samps"][raw._raw_extras[0]["sel"]]) / layout.seconds
    if usual < 0.99 * raw.info["sfreq"]:
        with raw.info._unlock():
            raw.info["lowpass"] = min(raw.info["lowpass"], usual / 2)
        notes.append(
            f"Most channels were recorded at {usual:g} Hz, and raised to the others' rate."
        )
    return raw, notes


def _layout(path: Path, is_bdf: bool) -> _Layout:
    size = path.stat().st_size
    with path.open("rb") as file:
        head = file.read(256).replace(b"\0", b" ")
        n_signals, stated, seconds = int(head[252:256]), int(head[236:244]), float(head[244:252])
        check_channels(n_signals)
        start = 256 * (n_signals + 1)
        check_held(start, size)
        signals = file.read(start - 256).replace(b"\0", b" ")
    if head.startswith(b"\xffBIOSEMI") != is_bdf:
        raise RecordingError(
            "Its header and its extension disagree on whether it is EDF or BDF. Rename it."
        )
    if not seconds > 0:
        raise RecordingError("Its header gives no sampling rate. Export it again.")
    counts = [int(signals[216 * n_signals + 8 * row :][:8]) for row in range(n_signals)]
    widths = [count * (3 if is_bdf else 2) for count in counts]
    held = (size - start) // sum(widths)
    if held < max(stated, 1):  # A recorder that was not closed states -1.
        raise cut_off(
            f"its header states {max(stated, 1) * seconds:g} s, and it holds {held * seconds:g} s"
        )
    labels = [signals[16 * row :][:16] for row in range(n_signals)]
    return _Layout(start, held, seconds, widths, labels, head[195:197] == b"+D")


def _on_the_samples(path: Path, layout: _Layout, sfreq: float, encoding: str) -> mne.Annotations:
    """Return the annotations timed by the samples and not by the clock, and one at each pause."""
    rows = [row for row, label in enumerate(layout.labels) if b"DF Annotations" in label]
    clock, marks = [], []
    with path.open("rb") as file:
        for record in range(layout.n_records):
            entries = []
            for row in rows:
                file.seek(layout.start + record * sum(layout.widths) + sum(layout.widths[:row]))
                entries += _ENTRY.findall(file.read(layout.widths[row]))
            clock.append(float(entries[0][0]))  # A record's first entry is its own start.
            marks += [
                (float(onset), float(duration or 0), label.decode(encoding))
                for onset, duration, labels in entries
                for label in labels.split(b"\x14")
                if label
            ]
    starts = np.array(clock)
    held = np.arange(len(starts)) * layout.seconds

    def place(time: float) -> tuple[float, bool]:
        record = max(int(np.searchsorted(starts, time, side="right")) - 1, 0)
        into = time - starts[record]
        return held[record] + np.clip(into, 0, layout.seconds), 0 <= into <= layout.seconds

    placed = []
    for onset, duration, label in marks:
        (first, was_recording), (last, _) = place(onset), place(onset + duration)
        if was_recording or (last > first and label.lower().startswith("bad")):
            placed.append((first, last - first, label))
    for join in held[1:][np.abs(np.diff(starts) - layout.seconds) > 0.5 / sfreq]:
        placed.append((join, 0, "boundary"))
    return mne.Annotations(*([mark[column] for mark in placed] for column in range(3)))
