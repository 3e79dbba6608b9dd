"""The memory and the time of the tuning's jobs, whichever candidates they are given."""

from collections.abc import Sequence

from cleanbench.analyses.tuning.schedule import Round
from cleanbench.costs import LIBRARIES, Cost, Rate, in_turn
from cleanbench.recordings.size import Size
from cleanbench.stages.registration import values_read
from cleanbench.steps.call import Call
from cleanbench.study.rules import cost_of_gathering

_READING = Rate(18, 1.0)  # with the filter and the preparation
_SCORING = Rate(34, 0.6)
_PLANTED = 1100  # bytes for each sample, whatever the channels
# A job holds the prepared recording. Of that and of each twin, it holds the start and up to two
# costly steps' results too.
_COPY, _HELD = 4, 3
_RESAMPLED = 10e6  # bytes for each pipeline, of the guard's checks in a batch of resamples


def cost_of_cleaning(own: Sequence[Call], size: Size) -> Cost:
    """Return the cost of the costliest candidate, given the steps that may lie around its ICA."""
    costs = [call.cost(size) for call in own]
    slowest = sorted(costs, key=lambda cost: cost.seconds)[-2:]
    of_ica = (Call.parse({"step": name}).cost(size) for name in ("ica", "targeted_wica"))
    whole = in_turn([*[_READING.of(values_read(size))] * 2, *of_ica, *slowest])
    memory = max(cost.memory for cost in (whole, *costs)) + _COPY * size.values
    return Cost(memory, whole.seconds, whole.spreads)


def cost_of_trying(one: Round, own: Sequence[Call], size: Size) -> Cost:
    """Return the cost of a round on one recording, if a third of its candidates share no step."""
    versions = 3 if one.aim == "test" else 2
    cleaning, scoring = cost_of_cleaning(own, size), _SCORING.of(size.values)
    held = _COPY * _HELD * versions * size.values + _PLANTED * size.samples
    seconds = versions * (cleaning.seconds * -(-one.most // 3) + scoring.seconds * one.most)
    return Cost(max(cleaning.memory, scoring.memory) + held, seconds, cleaning.spreads)


def cost_of_picking(sizes: Sequence[Size], n_entrants: int) -> Cost:
    """Return the cost of ranking so many candidates and listed pipelines."""
    gathering = cost_of_gathering(sizes, n_entrants)
    resampling = Cost(LIBRARIES + _RESAMPLED * n_entrants, 0.05 * len(sizes) * n_entrants)
    return Cost(
        gathering.memory + resampling.memory - LIBRARIES, gathering.seconds + resampling.seconds
    )
