"""The preparation, in RELAX's order: channels, extreme periods, then the marks."""

import numpy as np

from cleanbench.arrays import BoolArray
from cleanbench.errors import RecordingError
from cleanbench.methods.intervals import samples
from cleanbench.preparation.blinks import blink_mask, find_blinks
from cleanbench.preparation.drift import drift_mask
from cleanbench.preparation.electrodes import budget, reject_electrodes
from cleanbench.preparation.epochs import Grid, settled_stretches
from cleanbench.preparation.extremes import extreme_epochs
from cleanbench.preparation.eye_movements import eye_movement_mask, temple_rows
from cleanbench.preparation.marks import Marks, Prepared
from cleanbench.preparation.masks import padded
from cleanbench.preparation.measures import Measures, measure
from cleanbench.preparation.muscle import muscle_mask
from cleanbench.preparation.prep import reject_noisy_channels
from cleanbench.preparation.settings import Preparation
from cleanbench.recordings.recording import Recording
from cleanbench.recordings.sites import by_position, good_rows, site_names

_MIN_CHANNELS = 2
_FLAT = 1e-12  # volts: what rounding leaves of a constant
_MUCH_IGNORED = 0.2  # RELAX asks for a look at a recording with more than this share extreme.


def prepare(recording: Recording, settings: Preparation, seed: int) -> Prepared:
    """Set aside the bad channels and extreme periods of filtered data, and mark the artifacts."""
    stretches = settled_stretches(recording, settings.edge)
    grid = Grid.over(stretches, recording.sfreq, recording.n_samples)
    if not len(grid.starts):
        raise RecordingError(
            f"Of its {recording.n_samples / recording.sfreq:.1f} s, not one second is left beside "
            "the edges and the `BAD` annotations. Lower `preparation.edge`, or leave it out."
        )
    if settings.prep.enabled:
        recording = reject_noisy_channels(recording, stretches, settings.prep, seed)
    if settings.electrodes.enabled:
        # PREP finds these too, but it cannot always run, and one makes every second extreme.
        covered = grid.covered()
        is_flat = [np.ptp(trace[covered]) < _FLAT for trace in recording.data]
        recording = recording.with_rejected(np.array(recording.channels)[is_flat].tolist(), "flat")
    if recording.good.sum() < _MIN_CHANNELS:
        raise RecordingError(
            f"{len(recording.rejected)} of its {len(recording.channels)} channels are bad. "
            "Look at the data; if they are sound, relax `preparation.prep`."
        )
    absent = recording.annotated_bad()
    peaks = find_blinks(recording, settings.blinks, absent)
    measures = measure(
        recording,
        grid,
        settings.extremes if settings.extremes.enabled or settings.electrodes.enabled else None,
        settings.muscle if settings.muscle.enabled or settings.electrodes.enabled else None,
    )
    n_rejected = len(recording.rejected)
    recording = reject_electrodes(recording, grid, peaks, settings, measures)
    if len(recording.rejected) > n_rejected:
        peaks = find_blinks(recording, settings.blinks, absent)
    extreme = extreme_epochs(recording, grid, peaks, settings.extremes, measures)
    if not (grid.covered() & ~grid.covered(extreme)).any():
        raise RecordingError(
            "Every second of it is extreme on some channel. "
            "Look at the data; if they are sound, relax `preparation.extremes`."
        )
    marks = mark(recording, grid, extreme, settings, measures)
    recording = recording.with_notes(*_notes(recording, marks, settings))
    edges = ~grid.covered() & ~absent
    recording = recording.with_marked(edges, "BAD_edge").with_marked(marks.extreme, "BAD_extreme")
    return Prepared(recording, marks, settings)


def mark(
    recording: Recording,
    grid: Grid,
    extreme: BoolArray,
    settings: Preparation,
    measures: Measures | None = None,
) -> Marks:
    """Mark the artifacts of a recording whose bad channels and extreme epochs are known."""
    absent = recording.annotated_bad()
    ignored = ~grid.covered() | grid.covered(extreme)
    calm = grid.without(extreme)
    peaks = find_blinks(recording, settings.blinks, absent, ignored)
    blinks = blink_mask(peaks, recording, settings.blinks) & ~ignored
    muscle = muscle_mask(recording, grid, extreme, ignored, settings.muscle, measures)
    eye_movements = eye_movement_mask(recording, settings.eye_movements, absent) & ~ignored
    drift = drift_mask(recording, calm, settings.drift) & ~ignored

    long, short = (
        samples(seconds, recording.sfreq)
        for seconds in (settings.padding.others, settings.padding.blinks)
    )
    others = padded(muscle | eye_movements | drift, ignored, recording.runs, long)
    unsorted = ~(others.artifact | others.clean | blinks)
    scoring = padded(others.artifact | blinks, unsorted, recording.runs, short)
    return Marks(
        absent=absent,
        ignored=ignored,
        extreme=grid.covered(extreme),
        grid=calm,
        blink_peaks=peaks,
        blinks=blinks,
        muscle=muscle,
        eye_movements=eye_movements,
        drift=drift,
        scoring=scoring,
    )


def _notes(recording: Recording, marks: Marks, settings: Preparation) -> list[str]:
    """Say which rules could not be applied, and what RELAX would flag for a look."""
    notes = []
    if (
        settings.electrodes.enabled
        and recording.rejected
        and budget(recording, settings.electrodes) < 1
    ):
        notes.append(
            f"{len(recording.rejected)} of {len(recording.channels)} electrodes were rejected, "
            "which reaches the cap."
        )
    if marks.ignored.mean() > _MUCH_IGNORED:
        notes.append(
            f"{marks.ignored.mean():.0%} of the recording is set aside "
            f"({marks.extreme.mean():.0%} as extreme)."
        )
    if settings.extremes.drift_slope is not None and not recording.holds(
        settings.extremes.drift_band
    ):
        why = recording.missing_band(settings.extremes.drift_band)
        notes.append(f"The slope of extreme drift was not tested: it {why}.")
    if settings.muscle.enabled and not recording.holds(settings.muscle.band):
        notes.append(
            f"Muscle was not looked for: that {recording.missing_band(settings.muscle.band)}. "
            "`preparation.muscle.band` sets another band."
        )
    if settings.blinks.enabled:
        if not good_rows(settings.blinks.channels, recording):
            notes.append(
                f"Blinks were not looked for: none of {', '.join(settings.blinks.channels)} is a "
                "good channel. Name those that show blinks in `preparation.blinks.channels`."
            )
        elif not len(marks.blink_peaks):
            notes.append("No blinks were found.")
    if settings.eye_movements.enabled and not temple_rows(recording, settings.eye_movements):
        notes.append(
            "Eye movements were not looked for: a side has no good channel. "
            "Name some in `preparation.eye_movements.left` and `right`."
        )
    return notes + _found_by_position(recording, settings)


def _found_by_position(recording: Recording, settings: Preparation) -> list[str]:
    notes, blinks, eyes = [], settings.blinks, settings.eye_movements
    names = site_names(blinks.channels, recording)
    if blinks.enabled and names and by_position(blinks.channels, recording):
        notes.append(f"The blink channels were chosen by position: {', '.join(names)}.")
    names = [recording.good_channels[row] for row in temple_rows(recording, eyes)]
    if eyes.enabled and names and any(by_position(s, recording) for s in (eyes.left, eyes.right)):
        notes.append(f"The eye-movement channels were chosen by position: {', '.join(names)}.")
    return notes
