"""Check the interval of the held-out improvement on the scores of real subjects.

PYTHONPATH=tests ./run python tests/benchmarks/tuning_interval.py EEGMMIDB_FOLDER FOLDER

FOLDER is that of tuning_halves.py, whose scores of the built-in pipelines are used again. The 25
subjects stand for a population, from which held-out groups are drawn with replacement.
"""

import argparse
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import numpy as np
from tuning_halves import half_of

from cleanbench.analyses.tuning.standing import Standing, margin_of

CLOSE = ["MNE_ICA", "autoreject_ICA", "targeted_wICA", "RELAX_v2", "ASR", "MWF_only"]
DRAWS = 100  # for each ordered pair of them


def model_of(search, first, second):
    """Return the errors of two pipelines: on each subject, and again with the two swapped."""
    names = tuple(f"{number:03d}" for number in range(2 * len(first)))
    who = tuple({"stem": n, "subject": n, "recording": n, "session": "", "task": ""} for n in names)
    search = search.model_copy(update={"roster": replace(search.roster, recordings=who)})
    sides = {"first": first + second, "second": second + first}
    results = {name: dict(zip(names, side, strict=True)) for name, side in sides.items()}
    return Standing(search, results, names).model


def interval(model, subjects):
    decibels = model.error(subjects).decibels
    return decibels[1] - decibels[0], margin_of(model, subjects, (0, 1), 0.05)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds the recordings")
    parser.add_argument("folder", type=Path, help="where the scores are kept")
    given, random = parser.parse_args(), np.random.default_rng(0)
    halves = [half_of("eegmmidb", given.data, given.folder, seed) for seed in (0, 1)]
    search, listed = halves[0].search, [half.listed() for half in halves]
    values = [[one for half in listed for one in half[name].values()] for name in CLOSE]
    models, n = [model_of(search, *pair) for pair in permutations(values, 2)], len(values[0])
    for size in (4, 6, 12, 25):
        missed, claimed = [], []
        for model in models:
            truth = interval(model, np.arange(n))[0]
            for _ in range(DRAWS):
                lead, margin = interval(model, random.integers(n, size=size))
                missed.append(abs(lead - truth) > margin)
                # With each pair swapped by lot, neither side is truly better.
                lead, margin = interval(model, random.integers(2 * n, size=size))
                claimed.append(margin < lead >= search.tolerances.min_difference_db)
        print(
            f"{size} subjects: the interval holds the truth in {1 - np.mean(missed):.1%}. "
            f"Swapped, {np.mean(claimed):.1%} would claim an improvement.",
            flush=True,
        )


if __name__ == "__main__":
    main()
