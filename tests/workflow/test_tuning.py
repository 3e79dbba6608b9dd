"""Tune on a sample, clean everyone with the result, and use `tuned.yaml` as the manual says."""

import json
import re
from contextlib import chdir

import mne
import numpy as np
import pytest
import yaml

import cleanbench
from cleanbench.analyses.tuning.registration import searches_of
from cleanbench.analyses.tuning.workbench import Workbench
from cleanbench.jobs.store import read_json
from cleanbench.jobs.tables import read_table
from cleanbench.study.plan import make_plan
from planting import NAMES, UV, background, coloured, raw_of
from studies import CLEANBENCH, QUICK, SNAKEMAKE, finished, rules_in, write_config

SFREQ, SECONDS = 128.0, 40
# Every channel hisses above 35 Hz, so the right candidate is known: the low-pass that lies between.
STEP = """
def low_pass(raw, hz):
    return raw.filter(None, hz, method="iir", verbose="ERROR")
"""
OWN = {"name": "low", "steps": [{"step": "python", "function": "my.py:low_pass"}]}
OWN["steps"][0]["hz"] = {"sweep": [2, 25]}
SPACE = {"highpass": [0.1], "removal": "none", "before": "none", "after": ["none", OWN]}
CONFIG = QUICK | {
    "preparation": {"prep": {"enabled": False}, "electrodes": {"enabled": False}},
    "known_signals": True,
    "metrics": ["erp_gain"],
    "pipelines": [{"name": "plain", "filter": {"highpass": 0.1}, "steps": []}],
    "grades": {"enabled": False},
    "sample": [f"S{number}" for number in range(7)],
    "tune": {"space": SPACE},
    "export": {},
}


def dry_run(folder, config):
    write_config(folder, config)
    return finished(folder, [*SNAKEMAKE, "--configfile", "study.yaml", "-c1", "-n"])


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """The folder, and what the run printed. S7 lies outside the sample."""
    folder = tmp_path_factory.mktemp("tuning")
    for seed in range(8):
        eeg = background(SECONDS, SFREQ, seed)
        white = coloured(np.random.default_rng(seed), eeg.shape, 0, SFREQ)
        hiss = mne.filter.filter_data(white, SFREQ, 40, None, verbose="ERROR")
        raw_of(eeg + 25 * UV * hiss, SFREQ).save(folder / f"S{seed}_eeg.fif", verbose="ERROR")
    rows = [f"S{number}\tS{number}_eeg.fif\n" for number in range(8)]
    (folder / "sheet.tsv").write_text("".join(["subject\tpath\n", *rows]))
    (folder / "my.py").write_text(STEP)
    write_config(folder, CONFIG)
    return folder, finished(folder, [*CLEANBENCH, "run", "--cores", "1"])


def test_the_user_s_step_that_helps_is_found_tested_and_recommended(study):
    folder, said = study
    (row,) = read_table(folder / "results/tables/tuning.tsv").to_dict("records")
    assert (row["summary"], row["outcome"]) == ("high-pass 0.1 Hz; low_hz-25", "better")
    assert (row["against"], row["n_searched"], row["n_tested"]) == (
        "",
        3,
        4,
    )
    assert re.findall(r"^Tuning, round (\d) of 5", said, re.M) == list("12345")
    assert "Use the tuned pipeline for ERPs." in said
    assert "Analyse the data that tuned cleaned." in said and "lacks" not in said
    assert str(folder) not in (folder / "results/report.html").read_text()


def test_the_export_is_what_clean_gives_with_tuned_yaml_in_the_sample_and_outside(study):
    folder, _ = study
    (entry,) = yaml.safe_load((folder / "results/tuned.yaml").read_text())["pipelines"]
    files = sorted(folder.glob("results/export/**/*_eeg.fif"))
    assert len(files) == 8
    for number in (0, 7):
        with chdir(folder):
            own = cleanbench.clean(mne.io.read_raw(f"S{number}_eeg.fif"), entry, line_frequency=50)
        exported = mne.io.read_raw(files[number]).get_data(NAMES)
        np.testing.assert_array_equal(exported, own.get_data(NAMES))
    sidecar = files[7].with_suffix(".json").read_text()
    assert '"my.py:low_pass"' in sidecar and '"hz": 25' in sidecar


def test_a_candidate_is_scored_exactly_as_a_listed_pipeline_is(study):
    folder, _ = study
    with chdir(folder):
        plan = make_plan(CONFIG)
        stem = searches_of(plan)["study"].schedule.held_out[0]
        job = plan.rules["try_candidates"].job({"recording": stem})
        bench = Workbench(job.origin, job.recording, job.aim, job.twins)
        (scored,) = bench.score(list(plan.pipelines.values()))
    brain, artifacts = (
        read_json(folder / f"results/work/known/plain/{stem}.{t}.json") for t in job.twins
    )
    assert json.loads(json.dumps(scored.values)) == brain | artifacts


def test_only_what_has_changed_runs_again(study):
    folder, _ = study
    assert "Nothing to be done" in dry_run(folder, CONFIG)
    due = rules_in(dry_run(folder, CONFIG | {"tune": {"space": SPACE, "budget": 2}}))
    assert "try_candidates" in due and not due & {"filter", "clean", "score_twin", "judge"}
    (folder / "results/cleaned/tuned/S1_eeg.fif").unlink()
    assert dry_run(folder, CONFIG).count("rule clean_tuned:") == 1
