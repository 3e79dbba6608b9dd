"""Hold the CPU time of a study's tuning against that of the rest of the same run.

./run python tests/benchmarks/tuning_cost.py RESULTS

RESULTS is the folder of a study with `tune` that ran once, from nothing. Each job logs what it used
and what it asked for.
"""

import re
import sys
from pathlib import Path

import pandas as pd

OF_TUNING = ("pick_candidates", "try_candidates", "clean_tuned", "judge_tuning")
USED = re.compile(r"Used (\d+) MB and ([\d.]+) s of CPU; asked for (\d+) MB and (\d+) min")


def main(results):
    logs = results / "logs"
    rows = [
        (log.relative_to(logs).parts[0].removesuffix(".log"), *map(float, found))
        for log in logs.rglob("*.log")
        for found in USED.findall(log.read_text())[-1:]
    ]
    jobs = pd.DataFrame(rows, columns=["rule", "mb", "seconds", "asked_mb", "asked_minutes"])
    jobs = jobs[jobs["rule"] != "run_recording"]  # It counts the jobs within it again.
    is_own = jobs["rule"].isin(OF_TUNING)
    own, rest = jobs[is_own], jobs[~is_own]
    for rule, some in own.groupby("rule"):
        memory = (some["mb"] / some["asked_mb"]).max()
        time = (some["seconds"] / 60 / some["asked_minutes"]).max()
        print(
            f"{rule}: {len(some)} jobs, {some['seconds'].sum():.0f} s, "
            f"{some['mb'].max():.0f} MB. At most {memory:.0%} of the memory and {time:.0%} of the "
            "time asked for."
        )
    tuning, comparison = own["seconds"].sum(), rest["seconds"].sum()
    print(
        f"{tuning:.0f} s against {comparison:.0f} s for the rest: {tuning / comparison:.2f} times"
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
