"""Test the chosen candidate on the subjects that were held out."""

from dataclasses import dataclass, replace
from math import nan

from cleanbench.analyses.tuning import outcomes
from cleanbench.analyses.tuning.jobs import Search
from cleanbench.analyses.tuning.schedule import FEWEST_HELD_OUT
from cleanbench.analyses.tuning.space import Candidate
from cleanbench.analyses.tuning.standing import Place, Results, Standing

_UNKNOWN = Place()


@dataclass(frozen=True)
class Conclusion:
    """What one task's search came to. Improvements are in dB, over `against`."""

    outcome: str
    chosen: Candidate | None
    against: str | None  # the best listed pipeline on the subjects searched on; None if no cleaning
    in_search: float = nan  # the improvement there, which the choice itself has inflated
    # The rest is of the subjects that were held out.
    n_tested: int = 0
    improvement: float = nan
    margin: float = nan  # half of the width of its interval
    place: Place = _UNKNOWN
    place_of_other: Place = _UNKNOWN


def conclude(
    search: Search, results: Results, chosen: Candidate | None, recommended: str | None
) -> Conclusion:
    """Return the conclusion, given the pipeline that the verdict has `recommended`.

    One candidate is tested, against one pipeline, and both were chosen without the subjects of the
    test. So the interval needs no correction for the number of candidates.
    """
    searched = Standing(search, results, search.schedule.searched)
    against = searched.baseline
    if chosen is None:
        return Conclusion(outcomes.NONE_FOUND, None, against)
    found = Conclusion(outcomes.UNTESTED, chosen, against, searched.lead(chosen, against))
    test = Standing(search, results, search.schedule.held_out)
    if test.n_scored < FEWEST_HELD_OUT:
        return replace(found, n_tested=test.n_scored)
    place, lead = test.places[chosen], test.lead(chosen, against)
    margin = test.margin(chosen, against)
    if not place.eligible:
        outcome = outcomes.FAILS
    elif not (lead > margin and lead >= search.tolerances.min_difference_db):
        outcome = outcomes.NO_BETTER
    elif recommended is not None and test.lead(chosen, recommended) <= 0:
        outcome = outcomes.BEHIND_VERDICT
    else:
        outcome = outcomes.BETTER
    return replace(
        found,
        outcome=outcome,
        n_tested=test.n_scored,
        improvement=lead,
        margin=margin,
        place=place,
        place_of_other=test.places[against] if against else test.uncleaned,
    )
