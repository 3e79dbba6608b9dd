"""Check the interval of the held-out improvement on the scores of real subjects.

PYTHONPATH=tests ./run python tests/benchmarks/tuning_interval.py EEGMMIDB_FOLDER FOLDER

FOLDER is that of tuning_halves.py, whose scores of the built-in pipelines are used again. The 25
subjects stand for a population, from which held-out groups are drawn with replacement.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
from tuning_halves import half_of

from cleanbench.analyses.tuning.space import Candidate
from cleanbench.analyses.tuning.standing import Standing

CLOSE = ["MNE_ICA", "autoreject_ICA", "targeted_wICA", "RELAX_v2", "ASR", "MWF_only"]
ONE, OTHER = Candidate(*[None] * len(Candidate._fields)), "other"
DRAWS = 300


def interval(search, pairs):
    """Return the lead of the first of each subject's pair of values, and its margin."""
    names = tuple(map(str, range(len(pairs))))
    who = tuple({"stem": n, "subject": n, "recording": n, "session": "", "task": ""} for n in names)
    search = search.model_copy(update={"roster": replace(search.roster, recordings=who)})
    first, second = (dict(zip(names, side, strict=True)) for side in zip(*pairs, strict=True))
    standing = Standing(search, {ONE: first, OTHER: second}, names)
    return standing.lead(ONE, OTHER), standing.margin(ONE, OTHER)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds the recordings")
    parser.add_argument("folder", type=Path, help="where the scores are kept")
    given, random = parser.parse_args(), np.random.default_rng(0)
    halves = [half_of("eegmmidb", given.data, given.folder, seed) for seed in (0, 1)]
    search, listed = halves[0].search, [half.listed() for half in halves]
    values = {name: [one for half in listed for one in half[name].values()] for name in CLOSE}
    populations = {
        (a, b): list(zip(values[a], values[b], strict=True)) for a in CLOSE for b in CLOSE if a != b
    }
    truths = {key: interval(search, pairs)[0] for key, pairs in populations.items()}
    for size in (4, 6, 12):
        above, below, claimed = [], [], []
        for _ in range(DRAWS):
            key = list(populations)[random.integers(len(populations))]
            drawn = [populations[key][k] for k in random.integers(len(populations[key]), size=size)]
            lead, margin = interval(search, drawn)
            above.append(lead - margin > truths[key])
            below.append(lead + margin < truths[key])
            # With each pair swapped by lot, neither side is truly better.
            lead, margin = interval(search, [pair[:: random.choice([1, -1])] for pair in drawn])
            claimed.append(lead > margin and lead >= search.tolerances.min_difference_db)
        print(
            f"{size} subjects: the interval lies above the truth in {np.mean(above):.1%}, "
            f"and below it in {np.mean(below):.1%}. Swapped, {np.mean(claimed):.1%} are claims.",
            flush=True,
        )


if __name__ == "__main__":
    main()
