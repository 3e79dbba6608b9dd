"""Test the chosen candidate on the subjects that were held out."""

from dataclasses import dataclass, replace
from math import nan

from cleanbench.analyses.tuning import outcomes
from cleanbench.analyses.tuning.jobs import Search
from cleanbench.analyses.tuning.schedule import FEWEST_HELD_OUT
from cleanbench.analyses.tuning.space import Candidate
from cleanbench.analyses.tuning.standing import Place, Results, Standing


@dataclass(frozen=True)
class Lead:
    """The dB by which the chosen candidate's error lies below another's."""

    improvement: float = nan
    margin: float = nan  # half of the width of its interval


_NO_LEAD, _NO_PLACE = Lead(), Place()


@dataclass(frozen=True)
class Conclusion:
    """What one task's search came to."""

    outcome: str
    chosen: Candidate | None
    against: str | None  # the best listed pipeline on the subjects searched on; None if no cleaning
    fault: str = ""  # for which the best candidate fails the guard
    in_search: float = nan  # its lead over `against` there, which the choice itself has inflated
    # The rest is of the subjects that were held out.
    n_tested: int = 0
    lead: Lead = _NO_LEAD
    lead_over_verdict: Lead = _NO_LEAD  # over the pipeline that the verdict recommends
    place: Place = _NO_PLACE
    place_of_other: Place = _NO_PLACE


def conclude(
    search: Search, results: Results, chosen: Candidate | None, recommended: str | None
) -> Conclusion:
    """Return the conclusion, given the pipeline that the verdict has `recommended`.

    One candidate is tested, which was chosen without the subjects of the test. So the interval
    needs no correction for the number of candidates. It must also beat the verdict's choice, which
    it would replace: if a good pipeline narrowly fails the guard on the subjects of the search, a
    poor one is the best there, and any copy of the good one would seem a great improvement.
    """
    searched = Standing(search, results, search.schedule.searched)
    against = searched.baseline
    if chosen is None:
        fault = searched.places[searched.candidates[0]].fault
        return Conclusion(outcomes.NONE_FOUND, None, against, fault)
    found = Conclusion(outcomes.UNTESTED, chosen, against, in_search=searched.lead(chosen, against))
    test = Standing(search, results, search.schedule.held_out)
    if test.n_scored < FEWEST_HELD_OUT:
        return replace(found, n_tested=test.n_scored)
    place, least = test.places[chosen], search.tolerances.min_difference_db
    leads = {
        other: Lead(test.lead(chosen, other), test.margin(chosen, other))
        for other in (against, recommended or against)
    }
    is_ahead = all(one.margin < one.improvement >= least for one in leads.values())
    outcome = outcomes.BETTER if is_ahead else outcomes.NO_BETTER
    return replace(
        found,
        outcome=outcome if place.eligible else outcomes.FAILS,
        fault=place.fault,
        n_tested=test.n_scored,
        lead=leads[against],
        lead_over_verdict=leads[recommended] if recommended else _NO_LEAD,
        place=place,
        place_of_other=test.places[against] if against else test.uncleaned,
    )
