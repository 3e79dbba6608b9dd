"""Count how often tuning claims an improvement on simulated cohorts in which there is none.

PYTHONPATH=tests ./run python tests/benchmarks/tuning_null.py FOLDER

docs/evidence/tuning.md describes the two kinds of cohort. A run's number is its seed. The design
was fixed before the first run. The scores are kept in FOLDER, so a run can be resumed.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from cleanbench.recordings.files import write_raw
from cleanbench.simulate.subjects import simulate_subject
from tuning_in_process import Study

SIZE = {"subjects": 8, "duration": 40, "sfreq": 128}
NO_ARTIFACTS = dict.fromkeys(
    ["blinks", "eye_movements", "muscle", "drift", "mains", "bad_channels"], 0
)
N_CANDIDATES = 12


def by_luck(raw, lot):
    """Take out 30 to 100% of the blinks' map: a share that the lot and the recording decide.

    Every lot is therefore exactly as good as every other, but not on every recording. The times of
    the events stand for the recording, since its twin has the same.
    """
    onsets = [
        mark["onset"] for mark in raw.annotations if not mark["description"].startswith("BAD")
    ]
    share = np.random.default_rng([lot, round(1000 * sum(onsets))]).uniform(0.3, 1)
    good = [name for name in raw.ch_names if name not in raw.info["bads"]]
    strongest = np.linalg.eigh(np.cov(raw.get_data(good, reject_by_annotation="omit")))[1][:, -1:]
    return raw.apply_function(
        lambda data: data - share * strongest @ (strongest.T @ data), good, channel_wise=False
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
    found = study.tuned()[0]
    return found.outcome, found.in_search, found.improvement, found.margin


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the cohorts and their scores are kept")
    parser.add_argument("--runs", type=int, default=20, help="of each kind")
    parser.add_argument("--only", choices=COHORTS)
    given = parser.parse_args()
    for kind in [given.only] if given.only else COHORTS:
        rows = []
        for seed in range(given.runs):
            with threadpool_limits(1):
                rows.append(one_run(COHORTS[kind], seed, given.folder / kind / str(seed)))
            print(kind, seed, *rows[-1], flush=True)
        runs = pd.DataFrame(rows, columns=["outcome", "in_search", "held_out", "margin"])
        print(f"{kind}: {runs['outcome'].value_counts().to_dict()}")
        print(runs.drop(columns="outcome").agg(["mean", "sem", "min", "max"]).round(3))


if __name__ == "__main__":
    main()
