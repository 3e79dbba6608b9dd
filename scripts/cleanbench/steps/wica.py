"""The `wica` step."""

from typing import Annotated

import numpy as np
from pydantic import Field, field_validator

from cleanbench.arrays import FloatArray
from cleanbench.parallel import spread
from cleanbench.parameters import NonNegative
from cleanbench.recordings.recording import Recording
from cleanbench.steps.blockwise import sources_of, without_artifacts
from cleanbench.steps.ica import ByClass
from cleanbench.steps.registration import step
from cleanbench.steps.state import State


class Wica(ByClass):
    """Remove from components only what is large in their wavelet transform. Follows `ica`."""

    wavelet: str = "coif5"
    """A discrete wavelet of PyWavelets."""
    levels: Annotated[int, Field(ge=1, le=12)] = 5
    """Levels of the stationary transform, whatever the sampling rate."""
    threshold: NonNegative = 1.0
    """Multiplies the universal threshold. Higher removes less; 0 equals subtraction."""

    @field_validator("wavelet")
    @classmethod
    def _is_discrete(cls, wavelet: str) -> str:
        import pywt

        if wavelet not in pywt.wavelist(kind="discrete"):
            raise ValueError("this is no discrete wavelet of PyWavelets, such as coif5 or sym4")
        return wavelet


def wavelet_estimate(
    source: FloatArray, factor: float, recording: Recording, parameters: Wica
) -> FloatArray:
    """Return the artifact in a source of `recording`, at `factor` times the universal threshold."""
    from cleanbench.methods.wica import universal_threshold, wavelet_artifact

    threshold = factor * universal_threshold(source[~recording.annotated_bad()], parameters.levels)
    estimate = np.zeros_like(source)
    for start, stop in recording.runs:
        estimate[start:stop] = wavelet_artifact(
            source[start:stop], threshold, parameters.wavelet, parameters.levels
        )
    return estimate


@step("wica", Wica, components="needs")
def _apply(state: State, parameters: Wica, seed: int) -> State:
    assert state.components is not None
    recording, decomposition = state.recording, state.components.decomposition
    chosen = state.components.of_class(parameters.classes)
    courses = sources_of(recording, decomposition, chosen)

    def keep_artifact(course: FloatArray) -> None:
        course[:] = wavelet_estimate(course, parameters.threshold, recording, parameters)

    list(spread(keep_artifact, courses))
    cleaned = without_artifacts(recording, decomposition.mixing[:, chosen], courses)
    return state.after(cleaned, f"wICA treated {chosen.sum()} of {len(chosen)} components.")
