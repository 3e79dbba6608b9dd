"""A search whose candidates' scores are made up, in a study of empty files."""

from cleanbench.analyses.tuning.registration import searches_of
from made_up import terms_of
from made_up_study import plan_of
from tuning_in_process import searched

LISTED = ["filter_only", "MWF_only"]


def search_of(n_subjects=8, **tune):
    subjects = [f"S{number:02d}" for number in range(n_subjects)]
    (search,) = searches_of(plan_of(subjects, pipelines=LISTED, tune=tune or True)).values()
    return search


def run_search(search, does, listed=lambda name, stem: (name == "MWF_only", 1)):
    """Return what `searched` does, and every pair of a recording and a candidate that was scored.

    `does(candidate, stem)` and `listed(name, stem)` give the fall of the noise in dB, and the gain.
    """
    stems, scored = [who["stem"] for who in search.roster.recordings], []

    def score(stem, candidates):
        scored.extend((stem, one) for one in candidates)
        return [(one, terms_of(*does(one, stem))) for one in candidates]

    others = {name: {stem: terms_of(*listed(name, stem)) for stem in stems} for name in LISTED}
    return *searched(search, others, score), scored
