"""The share of the eegmmidb study's CPU time that is not work on the signals, tables or figures.

AMICA is left out, because it would make any overhead look small. Each job's stack is sampled. All
that is not seen to be work counts against us, Snakemake and the fork server included.
"""

import json
import os
import tempfile
from collections import Counter
from pathlib import Path

import yaml

from benchmarks.accounts import markdown, run_study
from studies import ENVIRONMENT, ROOT

TARGET = 0.25


def report(data, subjects=None):
    config = yaml.safe_load((ROOT / "config" / "examples" / "eegmmidb.yaml").read_text())
    config["pipelines"].remove("MWF_wICA_AMICA")
    config["eegmmidb"] |= {"folder": str(data)} | ({"subjects": subjects} if subjects else {})
    path = os.pathsep.join([ENVIRONMENT["PYTHONPATH"], str(Path(__file__).with_name("sampling"))])
    with tempfile.TemporaryDirectory() as name:
        samples = Path(name, "samples")
        whole = run_study(Path(name), config, PYTHONPATH=path, CLEANBENCH_SAMPLES=str(samples)).cpu
        jobs = [Counter(json.loads(line)) for line in samples.read_text().splitlines()]
    spent = sum(jobs, Counter())
    parts = {
        "work": spent["work"],
        "reading and writing files": spent["files"],
        "imports in jobs": spent["imports"],
    }
    parts["Snakemake, the fork server and starting jobs"] = whole - sum(parts.values())
    rows = [[part, f"{seconds:.0f}", f"{seconds / whole:.0%}"] for part, seconds in parts.items()]
    share = 1 - spent["work"] / whole
    met = "met" if share < TARGET else "missed"
    return (
        f"Start-up, imports and files take {share:.0%} of the {whole:.0f} CPU seconds of "
        f"{len(jobs)} jobs. The target, under {TARGET:.0%}, is {met}."
        f"\n\n{markdown([['part', 'CPU, s', 'share'], *rows])}"
    )
