"""Hold `brain_kept` for an alpha goal against what is kept of a real rise of alpha.

PYTHONPATH=tests ./run python tests/benchmarks/verdict_alpha.py DATA_FOLDER FOLDER

DATA_FOLDER holds runs 1 and 2 of eegmmidb, and the healthy subjects of Mumtaz (2016), with the eyes
open and closed. docs/evidence/verdict.md has the method. The scores are kept in FOLDER.
"""

import numpy as np
import pandas as pd
from verdict_bench import HONEST, arguments, compare_gains, kept_record, kept_rows, scored, split

from cleanbench.analyses.verdict.settings import Aim
from cleanbench.methods.intervals import interval_mask, to_samples
from cleanbench.preparation.filtering import band_pass
from cleanbench.preparation.prepare import prepare
from cleanbench.stages.filtering import read_and_filter
from cleanbench.study.config import Cleaning
from decoys import AGAINST_FIVE_DIPOLES, FOR_ALPHA, FOR_ANY_GOAL, HELD_OUT

ALPHA = (8, 13)
ENTRIES = [*HONEST, *AGAINST_FIVE_DIPOLES, *FOR_ANY_GOAL, *FOR_ALPHA, *HELD_OUT]
# Each cohort's mains, the ends of its files' names, and its subjects for development and for the
# report. The split was fixed before the design's first run.
COHORTS = {
    "eegmmidb": (60, ("R01", "R02"), "S001 S002 S003", "S004 S005 S006 S007 S026 S079"),
    "mumtaz": (50, ("EO", "EC"), "HS1 HS2 HS3", "HS4 HS5 HS8 HS9 HS11"),
}


def alpha_rise(recording, closed="closed", opened="open"):
    """Return each parietal and occipital channel's alpha power with the eyes closed less open."""
    rows = [name.startswith(("P", "O")) for name in recording.channels]
    alpha, powers = band_pass(recording, *ALPHA, 4).data, {}
    alpha = 1e6 * (alpha - alpha.mean(axis=0))[rows]
    for mark in recording.annotations:
        if mark.label.startswith("condition/"):
            ends = [
                to_samples(t, recording.sfreq) for t in (mark.onset, mark.onset + mark.duration)
            ]
            time = interval_mask([ends], recording.n_samples) & ~recording.annotated_bad()
            powers[mark.label] = (alpha[:, time] ** 2).mean(axis=1, dtype=float)
    return {"true_rise": (powers[f"condition/{closed}"] - powers[f"condition/{opened}"]).tolist()}


def real_gains(rises):
    """Return the root of the share of the rise that is kept, as a mean over those who have one."""
    table = rises.pivot(index="subject", columns="pipeline", values="value")
    table = table[[np.mean(rise) > 0 for rise in table["filter_only"]]]
    print(f"Alpha rises in {', '.join(table.index)}")
    gains = {}
    for pipeline, column in table.items():
        pairs = zip(column.dropna(), table["filter_only"][column.notna()], strict=True)
        shares = [np.dot(after, before) / np.dot(before, before) for after, before in pairs]
        each = pd.Series(np.sqrt(np.maximum(shares, 0)))
        gains[pipeline] = each.mean(), each.sem()
    return pd.DataFrame(gains, ["real_gain", "its_error"]).T


def subject_rows(given, name, mains, endings):
    settings = Cleaning(line_frequency=mains)

    def make():
        paths = [str(next(given.data.rglob(f"{name}{ending}.edf"))) for ending in endings]
        files = list(zip(paths, ("open", "closed"), strict=True))
        return prepare(read_and_filter(files, settings, settings), settings.preparation, 0)

    def score():
        prepared = kept_record(given.folder / "prepared" / f"{name}.npz", make)
        aim, work = Aim(goal=ALPHA), given.folder / "work" / name
        return scored(prepared, name, ENTRIES, settings, aim, work, alpha_rise, given.keep)

    return kept_rows(given.folder / f"{name}.json", score)


def main():
    given = arguments(__doc__)
    for cohort, (mains, endings, development, reported) in COHORTS.items():
        subjects = (development if given.development else reported).split()
        print(f"\n{cohort}", flush=True)
        scores, rises = split(pd.concat(subject_rows(given, s, mains, endings) for s in subjects))
        compare_gains(scores, real_gains(rises), ALPHA)


if __name__ == "__main__":
    main()
