"""The `ica` step, and the `subtract` step that takes its components out whole."""

from collections import Counter
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from cleanbench.arrays import FloatArray
from cleanbench.errors import NotApplicableError
from cleanbench.methods.ica import fit_ica
from cleanbench.methods.iclabel import CLASSES, Class, class_probabilities
from cleanbench.parameters import Count, Cutoff, Parameters
from cleanbench.preparation.settings import MUSCLE_BAND, ORDER
from cleanbench.recordings.recording import Recording
from cleanbench.steps.average_reference import referenced
from cleanbench.steps.blockwise import usable_samples, without_components
from cleanbench.steps.registration import step
from cleanbench.steps.state import Components, State

_MIN_CHANNELS = 10  # Fewer cannot draw the scalp map that ICLabel judges by.
_MIN_SECONDS = 20
_MIN_SAMPLES_PER_WEIGHT = 2
# RELAX warns below this many seconds per squared channel count, and above this share of artifacts.
_ADVISED_SECONDS_PER_WEIGHT = 0.12
_MANY_ARTIFACTS = 0.8

Algorithm = Literal["infomax", "fastica", "fastica_deflation", "picard", "amica"]


class Ica(Parameters):
    """Fit an ICA on the usable samples and label its components with ICLabel. Removes nothing."""

    algorithm: Algorithm = "infomax"
    """Extended infomax, symmetric FastICA, deflation FastICA, Picard-O or AMICA."""
    max_iterations: Count | None = None
    """Null means 512 for infomax, 1000 for FastICA, 500 for Picard and 2000 for AMICA."""
    fit_highpass: Cutoff | None = None
    """Fit on a copy high-passed at this many Hz, and apply that to the data; null for none."""
    label_on: Literal["copy", "data"] = "copy"
    """With `fit_highpass`: whether ICLabel sees the high-passed copy or the data."""


class ByClass(Parameters):
    """Parameters of a step that treats some of the components."""

    classes: Annotated[tuple[Class, ...], Field(min_length=1)] = CLASSES[1:]
    """A component is treated if its most probable ICLabel class is one of these."""


class Subtract(ByClass):
    """Subtract components whole. Follows `ica`."""


def check_enough_for_ica(data: FloatArray, sfreq: float) -> None:
    """Refuse data (channels × samples) too short or flat for an ICA."""
    n_channels, seconds = len(data), data.shape[1] / sfreq
    needed = max(_MIN_SECONDS, _MIN_SAMPLES_PER_WEIGHT * n_channels**2 / sfreq)
    if seconds < needed:
        raise NotApplicableError(
            f"ICA of {n_channels} channels needs {needed:.0f} s of usable data, and there are "
            f"{seconds:.0f} s. Join more runs in the sheet."
        )
    if not np.ptp(data, axis=1).any():
        raise NotApplicableError("ICA has nothing to work on: every channel is flat by now.")


def band_caution(recording: Recording) -> list[str]:
    """Return a note if ICLabel must judge by a narrow band.

    Its input is left as it is. Continuing the spectra level from the end of the band, as ICLabel
    does from Nyquist, brings its labels no nearer to those of the full band.
    """
    if recording.bandwidth >= MUSCLE_BAND[1]:
        return []
    return [
        f"ICLabel saw a band that ends at {recording.bandwidth:g} Hz, in which it takes more "
        "muscle and eye components for something else."
    ]


def labelled_ica(recording: Recording, parameters: Ica, seed: int) -> tuple[Components, list[str]]:
    """Return the labelled components of an average-referenced recording, and notes on the fit."""
    from cleanbench.methods.reference import head_centre

    data = copy = usable_samples(recording)
    n_channels, seconds = len(data), data.shape[1] / recording.sfreq
    if n_channels < _MIN_CHANNELS:
        raise NotApplicableError(
            f"ICA with ICLabel needs {_MIN_CHANNELS} good channels, and there are {n_channels}."
        )
    check_enough_for_ica(data, recording.sfreq)
    if parameters.fit_highpass is not None:
        from cleanbench.preparation.filtering import band_pass

        copy = usable_samples(band_pass(recording, parameters.fit_highpass, None, ORDER))
    found, notes = fit_ica(copy, parameters.algorithm, seed, parameters.max_iterations)
    found = replace(found, mean=data.mean(axis=1, dtype=np.float64))
    advised = _ADVISED_SECONDS_PER_WEIGHT * n_channels**2
    if seconds < advised:
        notes.append(f"ICA had {seconds:.0f} s of data, where RELAX advises {advised:.0f} s.")
    notes += band_caution(recording)
    positions = recording.positions[recording.good] - head_centre(recording.positions)
    seen = copy if parameters.label_on == "copy" else data
    return Components(found, class_probabilities(seen, recording.sfreq, positions, found)), notes


@step("ica", Ica, costly=True, components="gives")
def _fit(state: State, parameters: Ica, seed: int) -> State:
    state = referenced(state)
    components, notes = labelled_ica(state.recording, parameters, seed)
    if components.of_class(CLASSES[1:]).mean() > _MANY_ARTIFACTS:
        notes.append(f"ICLabel calls over {_MANY_ARTIFACTS:.0%} of the components artifacts.")
    counts = Counter(components.probabilities.argmax(axis=1).tolist())
    found = ", ".join(f"{counts[index]} {CLASSES[index]}" for index in sorted(counts))
    done = f"ICA ({parameters.algorithm}) found {counts.total()} components: {found}."
    return replace(state.after(state.recording.with_notes(*notes), done), components=components)


@step("subtract", Subtract, components="needs")
def _subtract(state: State, parameters: Subtract, seed: int) -> State:
    assert state.components is not None
    chosen = state.components.of_class(parameters.classes)
    cleaned = without_components(state.recording, state.components.decomposition, chosen)
    done = f"Subtracted {chosen.sum()} of {len(chosen)} components."
    return replace(state.after(cleaned, done), subtracted=True)
