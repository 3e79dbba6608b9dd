"""Count how often tuning claims an improvement on simulated cohorts in which there is none.

PYTHONPATH=tests ./run python tests/benchmarks/tuning_null.py FOLDER

docs/evidence/tuning.md describes the three kinds of cohort. A run's number is its seed. The scores
are kept in FOLDER, so a run can be resumed.
"""

import argparse
from contextlib import chdir
from dataclasses import astuple
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from cleanbench.recordings.files import write_raw
from cleanbench.simulate.subjects import simulate_subject
from made_up_search import run_search, search_of
from tuning_in_process import Study

SIZE = {"subjects": 8, "duration": 40, "sfreq": 128}
NO_ARTIFACTS = dict.fromkeys(
    ["blinks", "eye_movements", "muscle", "drift", "mains", "bad_channels"], 0
)
N_CANDIDATES = 12
RUNS = {"clean": 10, "lucky": 10, "edge": 50}


def by_luck(raw, lot):
    """Regress out 30 to 100% of the forehead's signal, as the lot and the recording decide.

    Every lot is therefore exactly as good as every other, but not on every recording. The times of
    the events stand for the recording, since its twin has the same.
    """
    onsets = [
        mark["onset"] for mark in raw.annotations if not mark["description"].startswith("BAD")
    ]
    share = np.random.default_rng([lot, round(1000 * sum(onsets))]).uniform(0.3, 1)
    good = [name for name in raw.ch_names if name not in raw.info["bads"]]
    usable = raw.get_data(good, reject_by_annotation="omit", verbose=False)
    front = np.array([name.startswith(("Fp", "AF")) for name in good]) + 0.0
    eyes = front / max(front.sum(), 1) - 1 / len(good)
    weights = np.cov(usable) @ eyes / max(eyes @ np.cov(usable) @ eyes, 1e-30)
    return raw.apply_function(
        lambda data: data - share * np.outer(weights, eyes @ data), good, channel_wise=False
    )


def lucky(lot):
    return [{"step": "python", "function": f"{Path(__file__).resolve()}:by_luck", "lot": lot}]


COHORTS = {
    # There is nothing to clean. The high-pass is fixed, because another could truly be better.
    "clean": {
        "simulation": SIZE | {"artifacts": NO_ARTIFACTS},
        "pipelines": ["filter_only"],
        "tune": {"budget": N_CANDIDATES, "space": {"highpass": [0.25]}},
    },
    "lucky": {
        "simulation": SIZE,
        "pipelines": [{"name": "listed", "steps": lucky(0)}],
        # Every lot passes this guard, so only the interval stands between luck and a claim.
        "verdict": {"min_gain": 0.1, "max_map_error": 100, "max_shape_error": 100}
        | dict.fromkeys(["max_uneven", "max_added", "max_added_wave"], 100),
        "tune": {
            "budget": N_CANDIDATES,
            "space": {
                "highpass": [0.25],
                "removal": ["none"],
                "before": [
                    {"name": "lucky", "steps": lucky({"sweep": [*range(1, N_CANDIDATES + 1)]})}
                ],
            },
        },
    },
}


def one_run(config, seed, folder):
    own = {"seed": seed, "results": str(folder), "preparation": {"prep": {"enabled": False}}}
    study = Study(config | own, folder / "scores")
    for stem, source in study.plan.sources.items():
        if not (file := Path(source.rows[0].path)).exists():
            file.parent.mkdir(parents=True, exist_ok=True)
            write_raw(simulate_subject(stem, study.plan.config.simulation, seed).raw, file)
    return study.tuned()[0]


def at_the_edge(seed, folder):
    """Search on made-up scores, in which a listed pipeline is exactly as good as every candidate.

    Their gain lies so near the guard's limit that each passes on some subjects and not on others.
    """
    random = np.random.default_rng(seed)

    def does(entrant, stem):
        is_idle = entrant == "filter_only"
        return (0, 1) if is_idle else (random.normal(9, 1), random.normal(0.82, 0.06))

    folder.mkdir(parents=True, exist_ok=True)
    with chdir(folder):
        search = search_of(12, space={"highpass": 0.25, "removal": "none"})
    return run_search(search, does, does)[0]


KINDS = {kind: partial(one_run, config) for kind, config in COHORTS.items()} | {"edge": at_the_edge}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the cohorts and their scores are kept")
    parser.add_argument("--only", choices=KINDS)
    given = parser.parse_args()
    for kind in [given.only] if given.only else KINDS:
        rows = []
        for seed in range(RUNS[kind]):
            with threadpool_limits(1):
                found = KINDS[kind](seed, given.folder / kind / str(seed))
            rows.append((found.outcome, found.in_search, *astuple(found.lead)))
            print(kind, seed, found.against, *rows[-1], found.lead_over_verdict, flush=True)
        runs = pd.DataFrame(rows, columns=["outcome", "in_search", "held_out", "margin"])
        print(f"{kind}: {runs['outcome'].value_counts().to_dict()}")
        print(runs.drop(columns="outcome").agg(["mean", "sem", "min", "max"]).round(3))


if __name__ == "__main__":
    main()
