"""The `average_reference` step."""

from dataclasses import replace

from cleanbench.parameters import Parameters
from cleanbench.steps.blockwise import changed
from cleanbench.steps.registration import step
from cleanbench.steps.state import State


class AverageReference(Parameters):
    """Refer to the average now. Otherwise `ica`, `cca` or the end of the pipeline does it."""


def referenced(state: State) -> State:
    """Return the state in RELAX's average reference, which is applied once."""
    from cleanbench.methods.reference import reference_weights

    if state.referenced:
        return state
    weights = reference_weights(state.recording.positions, state.recording.good)
    recording = changed(state.recording, lambda data, _: data - weights @ data)
    return replace(state, recording=recording, referenced=True)


@step("average_reference", AverageReference)
def _apply(state: State, parameters: AverageReference, seed: int) -> State:
    return referenced(state)
