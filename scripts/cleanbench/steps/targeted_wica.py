"""The `targeted_wica` step: RELAX v2 (Bailey et al. 2025). The defaults are its function's."""

from typing import Annotated

import numpy as np
from pydantic import Field

from cleanbench.arrays import BoolArray, FloatArray
from cleanbench.errors import NotApplicableError
from cleanbench.methods.iclabel import Class
from cleanbench.methods.intervals import samples
from cleanbench.parameters import Cutoff, NonNegative, PassBand, Positive, Seconds
from cleanbench.preparation.settings import SlopeBand
from cleanbench.recordings.recording import Recording
from cleanbench.steps.blockwise import sources_of, without_artifacts
from cleanbench.steps.registration import step
from cleanbench.steps.state import State
from cleanbench.steps.wica import Wica, wavelet_estimate

_ORDER = 2  # of both Butterworth filters, before they are run forwards and backwards
_MIN_BINS = 4


class TargetedWica(Wica):
    """Clean eye components only while the eyes move, and muscle ones only at high frequencies.

    Follows `ica`.
    """

    classes: Annotated[tuple[Class, ...], Field(min_length=1)] = ("eye", "muscle")
    """A component goes to the wavelet step if its most probable ICLabel class is one of these."""
    eye_threshold: NonNegative = 2.0
    """Multiplies `threshold` for eye components."""
    eye_band: PassBand = (0.5, 25.0)
    """The band, in Hz, in which an eye component's excursions are found."""
    eye_mads: Positive = 2.0
    """An excursion lies this many scaled median absolute deviations from the median."""
    eye_min_duration: Seconds = 0.1
    """Shorter excursions are left, in seconds."""
    eye_margin: Seconds = 0.2
    """Cleaning fades out over twice this many seconds beside an excursion or a blink."""
    muscle_band: SlopeBand | None = (7.0, 70.0)
    """The frequencies of a component's log-log slope, in Hz. With null, or where the data lack
    this band, ICLabel alone says what is muscle."""
    mains_margin: Annotated[float, Field(ge=0, le=1000)] = 2.0
    """This many Hz on each side of the mains are left out of that slope."""
    muscle_slope: float = -0.31
    """A component with this slope or a flatter one is muscle, whatever ICLabel says."""
    muscle_highpass: Cutoff = 15.0
    """Such a component loses what lies above this many Hz."""


@step("targeted_wica", TargetedWica, components="needs")
def _apply(state: State, parameters: TargetedWica, seed: int) -> State:
    from cleanbench.methods import butterworth
    from cleanbench.preparation.blinks import blink_mask, find_blinks

    assert state.components is not None
    recording, decomposition = state.recording, state.components.decomposition
    sources = sources_of(recording, decomposition)
    if parameters.muscle_band and not recording.holds(parameters.muscle_band):
        recording = recording.with_notes(
            "Targeted wICA took its muscle components from ICLabel alone: the test of their slope "
            f"{recording.missing_band(parameters.muscle_band)}."
        )
        parameters = parameters.model_copy(update={"muscle_band": None})
    muscle = _muscle_by_slope(sources, recording, parameters)
    by_wavelet = state.components.of_class(parameters.classes) & ~muscle
    eye = by_wavelet & state.components.of_class(["eye"])

    # Not the preparation's marks: an earlier step may have removed those blinks.
    peaks = find_blinks(recording, state.preparation.blinks, recording.annotated_bad())
    blinks = blink_mask(peaks, recording, state.preparation.blinks)

    treated = by_wavelet | muscle
    artifacts = sources[treated]
    del sources
    for index, course in zip(np.flatnonzero(treated), artifacts, strict=True):
        if muscle[index]:
            sections = butterworth.design(recording.sfreq, parameters.muscle_highpass, None, _ORDER)
            course[:] = butterworth.zero_phase(course, sections, recording.runs)
            continue
        factor = parameters.threshold * (parameters.eye_threshold if eye[index] else 1)
        weight = _eye_weight(course, blinks, recording, parameters) if eye[index] else 1
        course[:] = weight * wavelet_estimate(course, factor, recording, parameters)

    done = (
        f"Targeted wICA treated {treated.sum()} of {len(treated)} components: "
        f"{eye.sum()} during eye movements and {len(peaks)} blinks, {muscle.sum()} above "
        f"{parameters.muscle_highpass:g} Hz, and {(by_wavelet & ~eye).sum()} by plain wICA."
    )
    cleaned = without_artifacts(recording, decomposition.mixing[:, treated], artifacts)
    return state.after(cleaned, done)


def _eye_weight(
    source: FloatArray, blinks: BoolArray, recording: Recording, parameters: TargetedWica
) -> FloatArray:
    from cleanbench.methods import butterworth
    from cleanbench.methods.targeting import excursions, time_weight

    sfreq, runs, (low, high) = recording.sfreq, recording.runs, parameters.eye_band
    _check_below_nyquist(low, "eye_band", sfreq)
    sections = butterworth.design(sfreq, low, high if high < sfreq / 2 else None, _ORDER)
    trace = butterworth.zero_phase(source, sections, runs)
    # RELAX's minimum is 100 ms only at 1000 Hz, and dropping a short excursion there also unmarks
    # the blink beneath it. Here it is a time at every rate, and the blinks are added afterwards.
    shortest = samples(parameters.eye_min_duration, sfreq)
    moving = excursions(trace, ~recording.annotated_bad(), runs, parameters.eye_mads, shortest)
    return time_weight(moving | blinks, runs, samples(parameters.eye_margin, sfreq))


def _muscle_by_slope(
    sources: FloatArray, recording: Recording, parameters: TargetedWica
) -> BoolArray:
    from cleanbench.methods.targeting import periodogram_slope, slope_frequencies

    band, mains, sfreq = parameters.muscle_band, recording.line_frequency, recording.sfreq
    if band is None:
        return np.zeros(len(sources), dtype=bool)
    _check_below_nyquist(parameters.muscle_highpass, "muscle_highpass", sfreq)
    margin = parameters.mains_margin
    frequencies = slope_frequencies(band, (mains - margin, mains + margin) if mains else None)
    if len(frequencies) < _MIN_BINS:
        raise NotApplicableError("Too little of `muscle_band` lies beside the mains. Widen it.")
    stretches = [(a, b) for a, b in recording.usable_stretches() if b - a >= samples(1, sfreq)]
    if not stretches:
        raise NotApplicableError(
            "Targeted wICA has no whole second of usable data for its muscle slope. "
            "Reject less before it, or set the step's `muscle_band` to null."
        )
    slopes = np.array([periodogram_slope(s, stretches, sfreq, frequencies) for s in sources])
    return slopes >= parameters.muscle_slope


def _check_below_nyquist(frequency: float, key: str, sfreq: float) -> None:
    if frequency >= sfreq / 2:
        raise NotApplicableError(
            f"Data sampled at {sfreq:g} Hz hold nothing above {frequency:g} Hz. Lower `{key}`."
        )
