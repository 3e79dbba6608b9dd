"""One recording's job: what it shares among candidates, and what outlasts it."""

import pytest

from cleanbench.analyses.tuning import workbench
from cleanbench.analyses.tuning.registration import searches_of
from cleanbench.analyses.tuning.trying import try_candidates
from cleanbench.analyses.verdict import terms
from cleanbench.study.plan import make_plan
from studies import QUICK, write_recording

SPACE = {"highpass": 0.25, "before": "none", "fit_highpass": None, "min_probability": None}


@pytest.fixture
def job(tmp_path, monkeypatch):
    """The job, its candidates, and a list that gets the name of each step that runs."""
    monkeypatch.chdir(tmp_path)
    write_recording(tmp_path / "a_eeg.fif", 0)
    (tmp_path / "sheet.tsv").write_text("subject\tpath\na\ta_eeg.fif\n")
    space = SPACE | {"removal": "subtract"}
    plan = make_plan(QUICK | {"known_signals": True, "tune": {"space": space}})
    ran, run_steps = [], workbench.run_steps

    def noted(state, calls, seed):
        ran.extend(call.step for call in calls)
        return run_steps(state, calls, seed)

    monkeypatch.setattr(workbench, "run_steps", noted)
    candidates = searches_of(plan)["study"].grid.candidates
    return plan.rules["try_candidates"].job({"recording": "a"}), candidates, ran


def test_one_ica_serves_all_and_a_killed_job_goes_on_where_it_was(job, tmp_path, monkeypatch):
    job, candidates, ran = job
    whole = try_candidates(job, candidates, tmp_path / "whole", "digest")
    assert sorted(ran) == ["ica"] * 2 + ["subtract"] * 6  # of the recording, and of its twin
    assert all(values[terms.NOISE][0] > 0 for _, values in whole)

    def dying(*_, **__):
        if ran.count("subtract") > 4:
            raise KeyboardInterrupt
        return known_values(*_, **__)

    ran.clear()
    known_values = workbench.known_values
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(workbench, "known_values", dying)
        try_candidates(job, candidates, tmp_path / "killed", "digest")
    ran.clear()
    assert try_candidates(job, candidates, tmp_path / "killed", "digest") == whole
    assert ran.count("subtract") == 2


def test_other_code_or_other_data_are_scored_again(job, tmp_path):
    job, candidates, ran = job
    first = try_candidates(job, candidates[:1], tmp_path / "kept", "digest")
    assert try_candidates(job, candidates[:1], tmp_path / "kept", "another") == first
    assert ran.count("subtract") == 4
    write_recording(tmp_path / "a_eeg.fif", 1)
    assert try_candidates(job, candidates[:1], tmp_path / "kept", "another") != first
    assert len(list((tmp_path / "kept").iterdir())) == 1


def test_a_recording_that_cannot_be_read_gives_its_reason_and_no_score(job, tmp_path):
    job, candidates, _ = job
    (tmp_path / "a_eeg.fif").write_text("not EEG")
    for _, values in try_candidates(job, candidates, tmp_path / "kept", "digest"):
        assert values[terms.NO_TWIN][0] == 1
        assert values[terms.NOISE][0] is None and "a_eeg.fif" in values[terms.NOISE][1]
