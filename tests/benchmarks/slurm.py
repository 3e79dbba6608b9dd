"""Submit a study to a real SLURM through the profile, and compare its tables with a local run's.

PYTHONPATH=tests ./run python tests/benchmarks/slurm.py FOLDER_OF_EDF_FILES NEW_FOLDER

The study runs here, then on the cluster with a job per step, and then with a job per recording.
On the cluster one step is killed once, to see that its job comes back with more.
"""

import argparse
import sys
from pathlib import Path

from benchmarks.one_node import cluster, enter_namespace, said
from studies import CLEANBENCH, finished, tables_of, write_config

STEP = """\
import os, pathlib

def halve(raw):
    try:
        pathlib.Path(__file__).with_name("kill_once").unlink()
    except FileNotFoundError:
        return raw.apply_function(lambda x: x / 2)
    os.kill(os.getpid(), 9)
"""
HALVE = {"name": "half", "steps": [{"step": "python", "function": "mine.py:halve"}]}
# This SLURM has no accounting database. Users' clusters do, so these are not in the profile.
FLAGS = ["--slurm-status-command", "squeue", "--slurm-no-account"]
FLAGS += ["--slurm-init-seconds-before-status-checks", "3", "--seconds-between-status-checks", "3"]
RUNS = {"per_step": {}, "per_recording": {"keep_cleaned": ["MWF_wICA_fastICA"]}}


def submitted():
    lines = said("squeue", "--noheader", "--states=all", "--sort=i", "--format=%T|%C|%m|%l|%k")
    return [line.split("|") for line in lines.splitlines()]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("folder", type=Path)
    given = parser.parse_args()
    enter_namespace()
    folder = given.folder.resolve()
    folder.mkdir(parents=True)
    (folder / "mine.py").write_text(STEP)
    study = {
        "eegmmidb": {"folder": str(given.data.resolve()), "subjects": [1, 2], "runs": [3]},
        "line_frequency": 60,
        "resample": 200,
        "metrics": ["ser", "arr", "brain_variance", "erp_gain", "blink_leak"],
        "pipelines": ["MWF_wICA_fastICA", HALVE],
    }
    write_config(folder, study | {"results": "here"})
    finished(folder, [*CLEANBENCH, "run"])
    local, sound = tables_of(folder / "here"), True
    with cluster(folder / "cluster"):
        for name, more in RUNS.items():
            before = len(submitted())
            (folder / "kill_once").touch()
            write_config(folder, study | more | {"results": name})
            output = finished(folder, [*CLEANBENCH, "run", "--workflow-profile", "slurm", *FLAGS])
            (folder / f"{name}.txt").write_text(output)
            jobs, tables = submitted()[before:], tables_of(folder / name)
            print(f"\n{name}: {len(jobs)} jobs\nstate, CPUs, memory, time, job")
            print("\n".join(", ".join(job) for job in jobs))
            failed = [job for job in jobs if job[0] != "COMPLETED"]
            again = [job for job in jobs if failed and job[4] == failed[0][4]]
            grew = len(failed) == 1 and again[-1][2] != again[0][2] and again[-1][3] != again[0][3]
            same = [table for table in local if tables.get(table) == local[table]]
            print(f"{len(same)} of {len(local)} tables are the local run's, byte for byte.")
            print(f"The killed job {'asked' if grew else 'did NOT ask'} for more on its retry.")
            sound &= tables == local and grew
    sys.exit(not sound)


if __name__ == "__main__":
    main()
