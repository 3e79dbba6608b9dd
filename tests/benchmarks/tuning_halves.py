"""Tune on half of a cohort, and judge the result on the other half with another seed.

PYTHONPATH=tests ./run python tests/benchmarks/tuning_halves.py eegmmidb DATA_FOLDER FOLDER
PYTHONPATH=tests ./run python tests/benchmarks/tuning_halves.py mumtaz DATA_FOLDER FOLDER

docs/evidence/tuning.md has the method. Every score is kept in FOLDER, so a run can be resumed, and
`--half 0` and `--half 1` can run side by side. The search is the product's, with its defaults. The
jobs run in this process, so that the built-in pipelines need only the twin with brain signals.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import pandas as pd
from threadpoolctl import threadpool_limits
from verdict_alpha import alpha_rise, real_gains
from verdict_bench import gains_by_products
from verdict_cue import APPEARS, FEWEST_TRIALS, quiet_trials, waves_of

from cleanbench.analyses.tuning.standing import Standing
from cleanbench.study.locations import digest
from tuning_in_process import Study, verdict_on

# Each half's number is its seed. The halves were fixed before the first search.
HALVES = {
    "eegmmidb": ([*range(1, 11), 26, 79], [*range(11, 24)]),
    "mumtaz": ([1, 2, 3, 4], [5, 8, 9, 11]),
}
# The built-in pipelines that lead docs/evidence/pipelines.md, or that fail the guard only narrowly
LISTED = {
    "eegmmidb": [
        *("filter_only", "ICLabel_90", "MNE_ICA", "autoreject_ICA", "targeted_wICA", "RELAX_v2"),
        *("SSP", "EOG_regression", "ASR", "wICA_ICLabel", "MWF_only"),
    ],
    "mumtaz": ["filter_only", "ASR", "targeted_wICA", "bootstrap_CCA", "MWF_only", "wICA_ICLabel"],
}
SHOWN = ["rank", "eligible", "tied_with_best", "expected_error", "brain_kept"]


def half_of(cohort, data, folder, seed):
    """Return one half of the cohort as a study of its own."""
    folder, subjects = folder / cohort / str(seed), HALVES[cohort][seed]
    folder.mkdir(parents=True, exist_ok=True)
    config = {"tune": True, "seed": seed, "pipelines": LISTED[cohort]}
    if cohort == "eegmmidb":
        config |= {"eegmmidb": {"subjects": subjects, "folder": str(data)}, "line_frequency": 60}
        return Study(config, folder)
    rows = [
        (f"HS{number}", eyes, next(data.resolve().rglob(f"HS{number}{eyes}.edf")))
        for number in subjects
        for eyes in ("EC", "EO")
    ]
    sheet = pd.DataFrame(rows, columns=["subject", "condition", "path"])
    sheet.to_csv(file := folder / "recordings.tsv", sep="\t", index=False)
    return Study(config | {"recordings": str(file), "line_frequency": 50, "goal": [8, 13]}, folder)


def cue_wave(prepared, cleaned):
    trials, quiet = quiet_trials(prepared, APPEARS)
    if cleaned is None or quiet.sum() < FEWEST_TRIALS:
        return None
    return waves_of(trials, quiet, cleaned).mean(axis=0).round(3).tolist()


def rise_of_alpha(prepared, cleaned):
    return cleaned and alpha_rise(cleaned, "EC", "EO")["true_rise"]


def compare(tuning, judging, is_erp):
    found = tuning.tuned()[0]
    print(
        f"\nTuned on {', '.join(tuning.plan.sources)}: {found.chosen and found.chosen.in_words()}"
    )
    print(f"Reported: {found.outcome}, on {found.n_tested} held-out subjects. {found.fault}")
    print(f"Over {found.against}: {found.lead}, and {found.in_search:.2f} dB in the search.")
    print(f"Over the verdict's choice: {found.lead_over_verdict}", flush=True)
    if found.chosen is None:
        return None
    name = f"tuned-{digest(found.chosen.in_words())}"
    pipeline = tuning.job(next(iter(tuning.plan.sources))).builder.pipeline(found.chosen, name)
    both = [judging.plan.pipelines["filter_only"], pipeline]
    real = pd.DataFrame(judging.scores(both, cue_wave if is_erp else rise_of_alpha)).dropna()
    rises = real.reset_index(names="subject").melt("subject", var_name="pipeline")
    gain, error = (gains_by_products(real) if is_erp else real_gains(rises)).loc[name]
    print(f"It keeps {gain:.2f} ± {error:.2f} of the real signal in {len(real)} subjects.")
    listed, values = judging.listed(), judging.scores([pipeline])[name]
    verdict = verdict_on(judging.search, listed | {"tuned": values})
    print(verdict[SHOWN].join(verdict["reason"].str[:90]).to_string(max_colwidth=91))
    test = Standing(judging.search, listed | {found.chosen: values}, tuple(values))
    for other in dict.fromkeys([test.baseline, found.against]):
        lead, margin = test.lead(found.chosen, other), test.margin(found.chosen, other)
        print(f"On the other half: {lead:.2f} ± {margin:.2f} dB over {other}.", flush=True)
    results = listed | {found.chosen: values}
    without = {
        one: Standing(judging.search, results, (*values.keys() - {one},)).lead(
            found.chosen, test.baseline
        )
        for one in values
    }
    lowest, highest = (pick(without, key=without.get) for pick in (min, max))
    print(*(f"Without {one}: {without[one]:.2f} dB." for one in (lowest, highest)))
    return listed | {"tuned": values}


def pool(halves, judged):
    """Compare on all subjects, each with the pipeline that was tuned on the other half."""
    first, second = (half.search for half in halves)
    roster = replace(first.roster, recordings=first.roster.recordings + second.roster.recordings)
    results = {name: judged[0][name] | judged[1][name] for name in judged[0]}
    both = Standing(first.model_copy(update={"roster": roster}), results, (*results["tuned"],))
    print("\nOn all subjects:")
    for name in (name for name, place in both.places.items() if place.eligible):
        print(f"{both.lead('tuned', name):.2f} ± {both.margin('tuned', name):.2f} dB over {name}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cohort", choices=HALVES)
    parser.add_argument("data", type=Path, help="the folder that holds the recordings")
    parser.add_argument("folder", type=Path, help="where the scores are kept")
    parser.add_argument("--half", type=int, choices=(0, 1), help="tune on this half alone")
    given = parser.parse_args()
    halves = [half_of(given.cohort, given.data, given.folder, seed) for seed in (0, 1)]
    with threadpool_limits(1):
        seeds, is_erp = (0, 1) if given.half is None else [given.half], given.cohort == "eegmmidb"
        judged = [compare(halves[seed], halves[1 - seed], is_erp) for seed in seeds]
        if given.half is None and all(judged):
            pool(halves, judged)


if __name__ == "__main__":
    main()
