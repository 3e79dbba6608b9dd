"""Compare the CPU time of a study with a verdict in this checkout and in another, side by side.

./run python tests/benchmarks/verdict_cost.py OTHER_CHECKOUT EEGMMIDB_FOLDER

Both run in this environment. The second study has only cheap pipelines, so that scoring the twins
is as large a share of its time as it can be.
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

HERE = Path(__file__).resolve().parents[2]
STUDIES = {
    "four usual pipelines": ["filter_only", "ICA_subtract", "wICA_ICLabel", "MWF_only"],
    "three cheap pipelines": ["filter_only", "MWF_only", "MWF_CCA"],
}


def cpu_seconds(checkout, config):
    """Run a study from nothing. Return the CPU time of all its processes, and of its jobs alone."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "study.yaml").write_text(yaml.safe_dump(config))
        subprocess.run(
            [sys.executable, "-m", "cleanbench", "run", "--cores", "1"],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(checkout / "scripts")},
            capture_output=True,
            check=True,
        )
        logs = (log.read_text() for log in Path(folder, "results", "logs").rglob("*.log"))
        in_jobs = sum(float(s) for log in logs for s in re.findall(r"([\d.]+) s of CPU", log))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, in_jobs


def main(other, data):
    for label, pipelines in STUDIES.items():
        config = {
            "eegmmidb": {"subjects": [2], "folder": str(data.resolve())},
            "line_frequency": 60,
            "metrics": ["erp_gain", "artifact_leak"],
            "pipelines": pipelines,
        }
        theirs, ours = (cpu_seconds(checkout, config) for checkout in (other.resolve(), HERE))
        for what, old, new in zip(("in all", "in the jobs' logs"), theirs, ours, strict=True):
            print(f"{label}, {what}: {new:.0f} s against {old:.0f} s, {new / old:.2f} times")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:3]))
