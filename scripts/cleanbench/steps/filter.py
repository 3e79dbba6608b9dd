"""The `filter` step."""

from typing import Self

from pydantic import model_validator

from cleanbench.parameters import Cutoff, Parameters
from cleanbench.preparation.settings import ORDER, Order, check_pass_band
from cleanbench.steps.registration import step
from cleanbench.steps.state import State


class FurtherFilter(Parameters):
    """A zero-phase Butterworth filter on top of the study's own."""

    highpass: Cutoff | None = None
    """Lower cut-off in Hz; null for none."""
    lowpass: Cutoff | None = None
    """Upper cut-off in Hz; null for none."""
    order: Order = ORDER
    """Order of the design, before it is run forwards and backwards."""
    only_if_needed: bool = False
    """Whether to leave out a cut-off that the data already meet, by the study's filter or by the
    file's header. Filtering twice at one cut-off doubles the loss there."""

    @model_validator(mode="after")
    def _does_something(self) -> Self:
        if self.highpass is None and self.lowpass is None:
            raise ValueError("give `highpass`, `lowpass` or both")
        check_pass_band(self.highpass, self.lowpass)
        return self


@step("filter", FurtherFilter)
def _apply(state: State, parameters: FurtherFilter, seed: int) -> State:
    from cleanbench.preparation.filtering import band_pass

    recording, highpass, lowpass = state.recording, parameters.highpass, parameters.lowpass
    done = []
    if parameters.only_if_needed:
        if highpass is not None and recording.highpass >= highpass:
            done.append(
                f"No high-pass at {highpass:g} Hz: the data begin at {recording.highpass:g} Hz."
            )
            highpass = None
        if lowpass is not None and recording.top <= lowpass:
            done.append(f"No low-pass at {lowpass:g} Hz: the data end at {recording.top:g} Hz.")
            lowpass = None
    return state.after(band_pass(recording, highpass, lowpass, parameters.order), *done)
