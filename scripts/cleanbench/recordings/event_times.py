"""The times of the rows of an `events.tsv`, in seconds."""

from collections.abc import Sequence

import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.recordings.event_table import EventTable

_SLACK = 1.5  # samples, since some programs count them from 1
_ROUNDING = 0.005  # seconds, for onsets with two decimals


def row_times(
    table: EventTable, unit: str, sfreq: float, length: float, own: Sequence[float]
) -> tuple[FloatArray, FloatArray, list[str]]:
    """Return each row's onset and duration in seconds, and notes. An unknown onset is NaN.

    Parameters
    ----------
    table : EventTable
    unit : str
        The config's `event_time_unit`.
    sfreq : float
        The recording's sampling rate, in Hz.
    length : float
        Its length, in seconds.
    own : sequence of float
        The onsets of its own annotations, in seconds, which can show the table's unit.
    """
    onsets, durations = table.numbers("onset"), np.nan_to_num(table.numbers("duration")).clip(0)
    has_onset = np.isfinite(onsets)
    counted = table.numbers("sample", strict=not has_onset.any()) / sfreq
    seconds_in = {"s": 1.0, "ms": 1e-3, "samples": 1 / sfreq}
    tolerance, notes = max(_SLACK / sfreq, _ROUNDING), []

    if unit != "s" and (onsets > length).any():
        notes.append(f"The times in events.tsv were taken as {unit}, by `event_time_unit`.")
    elif _are_not_seconds(onsets[has_onset], length):
        fitting = [u for u in ("ms", "samples") if np.nanmax(onsets) * seconds_in[u] <= length]
        shown = [u for u in fitting if _agree(onsets * seconds_in[u], counted, own, tolerance)]
        if not shown:
            fit = f" (`{'` or `'.join(fitting)}` would fit)" if fitting else ""
            note = (
                "The onsets in events.tsv lie far past the recording's end, so the table was not "
                f"used. Correct them, or set `event_time_unit`{fit}."
            )
            return np.full(len(onsets), np.nan), durations, [note]
        unit = shown[0]
        notes.append(
            f"The times in events.tsv were taken as {unit}: only so do they agree with its column "
            "`sample` or with the file's own events."
        )
    else:
        unit = "s"
    onsets, durations = onsets * seconds_in[unit], durations * seconds_in[unit]

    apart = np.abs(onsets - counted)
    if (apart > tolerance).any():
        notes.append(
            f"In events.tsv, `sample` and `onset` differ by up to {np.nanmax(apart):.3g} s. "
            "`onset` was used."
        )
    elif (~has_onset & np.isfinite(counted)).any():
        onsets = np.where(has_onset, onsets, counted)
        notes.append("Where events.tsv has no `onset`, its `sample` was used, counted from 0.")
    return onsets, durations, notes


def near(times: FloatArray, others: Sequence[float] | FloatArray, tolerance: float) -> FloatArray:
    """Return how many of `others` lie within `tolerance` of each of `times`."""
    ordered = np.sort(others)
    last = np.searchsorted(ordered, times + tolerance, side="right")
    return np.asarray(last - np.searchsorted(ordered, times - tolerance))


def _are_not_seconds(onsets: FloatArray, length: float) -> bool:
    """Tell another unit from the table of a recording that was cut short."""
    past = onsets[onsets > 0] > length
    return bool(past.any() and past.mean() > 0.5 and (past.all() or onsets.max() > 20 * length))


def _agree(onsets: FloatArray, counted: FloatArray, own: Sequence[float], tolerance: float) -> bool:
    known = np.isfinite(onsets)
    witnessed = (np.abs(onsets - counted) <= tolerance)[known], near(onsets[known], own, tolerance)
    return any(np.mean(rows > 0) > 0.9 for rows in witnessed)
