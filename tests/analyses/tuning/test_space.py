"""What users may write under `tune`, and the pipelines that it stands for."""

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from cleanbench.analyses.tuning.options import builder_of, grid_of
from cleanbench.analyses.tuning.registration import searches_of, tune_of
from cleanbench.analyses.tuning.schedule import Schedule
from cleanbench.analyses.tuning.settings import Tune
from cleanbench.errors import StudyError
from cleanbench.study.digests import Digests
from cleanbench.study.plan import make_plan


def grid(space=None, **config):
    return grid_of(tune_of(make_plan({"tune": {"space": space or {}}, **config}).config).space)


@pytest.mark.parametrize(
    ("written", "is_on"),
    [(True, True), ({}, True), ({"budget": 5}, True), (False, False), (None, False)],
)
def test_true_or_a_block_turns_it_on(written, is_on):
    assert ("try_candidates" in make_plan({"tune": written}).rules) == is_on


def test_it_is_off_unless_asked_for_and_reruns_no_job_of_a_recording():
    without, with_it = make_plan({}), make_plan({"tune": True})
    assert "try_candidates" not in without.rules
    assert Digests(without).of_recording("sim01") == Digests(with_it).of_recording("sim01")


def test_equal_pipelines_are_one_candidate():
    """Without an ICA there is one; with it, 2 fits × 3 classes × 4 probabilities × 7 removals."""
    assert len(grid().candidates) == 3 * 6 * (1 + 2 * 3 * 4 * (1 + 3 + 3))
    # A copy high-passed at 1 Hz is no different where the data are high-passed at 1 Hz already.
    assert {one.fit_highpass for one in grid({"highpass": 1}).candidates} == {None}


@pytest.mark.parametrize(
    ("config", "cutoffs"),
    [
        ({}, [0.25, 0.1, 0.5]),
        ({"filter": {"highpass": None}}, [None, 0.1, 0.25, 0.5]),
        ({"goal": [8, 13]}, [0.25, 0.5, 1, 2]),
        ({"goal": [2, 4]}, [0.25, 0.5]),
    ],
)
def test_the_high_passes_begin_with_the_study_s_and_suit_the_goal(config, cutoffs):
    assert grid(**config).values["highpass"] == cutoffs


def test_one_value_needs_no_list_and_a_list_of_classes_is_one_set():
    space = {"highpass": 0.1, "before": "asr", "removal": "subtract", "classes": ["eye", "muscle"]}
    (only,) = grid(space | {"min_probability": None, "fit_highpass": None}).candidates
    assert only.in_words() == "high-pass 0.1 Hz; asr; ICA; subtract of muscle+eye"


def test_a_user_s_steps_and_their_sweeps_join_the_space(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my.py").write_text("def scale(raw, by):\n    return raw\n")
    steps = [{"step": "python", "function": "my.py:scale", "by": {"sweep": [1, 2]}}]
    space = {"after": ["none", {"name": "mine", "steps": steps}]}
    plan = make_plan({"tune": {"space": space}})
    settled = tune_of(plan.config).space
    assert grid_of(settled).values["after"] == ["none", "mine_by-1", "mine_by-2"]
    last = builder_of(settled, plan.config).entry(grid_of(settled).candidates[-1], "t")["steps"][-1]
    assert (last["function"], last["by"]) == ("my.py:scale", 2)

    def digest():
        return Digests(make_plan({"tune": {"space": space}})).of_job("try_candidates", wildcards)

    wildcards = {"recording": "sim01"}
    before = digest()
    (tmp_path / "my.py").write_text("def scale(raw, by):\n    return raw.copy()\n")
    assert digest() != before


@given(st.data())
def test_a_candidate_s_entry_is_the_same_pipeline_in_any_other_config(data):
    plan = make_plan({"tune": True, "preparation": {"edge": 2}})
    space = tune_of(plan.config).space
    candidate = data.draw(st.sampled_from(grid_of(space).candidates))
    builder = builder_of(space, plan.config)
    entry = yaml.safe_load(yaml.safe_dump(builder.entry(candidate, "tuned")))
    host = {"filter": {"lowpass": 30, "design": "fir"}, "preparation": {"prep": {"enabled": False}}}
    pasted, own = (
        make_plan(host | {"pipelines": [entry]}).pipelines["tuned"],
        builder.pipeline(candidate),
    )
    assert (pasted.calls, pasted.own) == (own.calls, own.own or builder.study)


def test_a_listed_pipeline_keeps_the_name_and_the_new_one_gets_a_number():
    listed = {"pipelines": [{"name": "Tuned", "steps": []}], "tune": True}
    assert make_plan(listed | {"export": {"pipeline": "tuned_2"}}).found == ["tuned_2"]


@pytest.mark.parametrize(
    ("config", "said"),
    [
        ({"known_signals": False}, r"`tune`: .*needs `known_signals: true`"),
        ({"tune": "yes please"}, r"`tune`: This holds keys of its own"),
        ({"tune": {"budgett": 3}}, r"`tune.budgett`: There is no such key.*`budget`"),
        ({"tune": {"budget": 501}}, r"`tune.budget`: .*limit of 500"),
        ({"tune": {"held_out": 4}}, r"`tune.held_out`: .*less than 1"),
        (
            {"tune": {"space": {"before": ["ASR"]}}},
            r"`tune.space.before`: There is no `ASR`.*`asr`",
        ),
        ({"tune": {"space": {"before": []}}}, r"`tune.space.before`: .*at least 1"),
        ({"tune": {"space": {"after": [{"step": "cca"}]}}}, r"has a name and steps \(found step\)"),
        ({"tune": {"space": {"after": [{"name": "asr", "steps": []}]}}}, "`asr` is built in"),
        (
            {"tune": {"space": {"after": [{"name": "w", "steps": [{"step": "wica"}]}]}}},
            r"`tune.space.after`, pipeline `w`, step 1: `wica` works on components",
        ),
        (
            {"movement": {"events": {"go": "C3"}}}
            | {"tune": {"space": {"before": {"name": "e", "steps": [{"step": "erase"}]}}}},
            "`erase` would choose its threshold by your movement contrast",
        ),
        ({"tune": {"space": {"classes": [["eyes"]]}}}, r"`tune.space.classes`: .*'eye'"),
        ({"tune": {"space": {"threshold": [True]}}}, r"`tune.space.threshold`: .*not a switch"),
        ({"tune": {"space": {"highpass": [90]}}}, r"must be below `lowpass` \(found 90\)"),
        ({"goal": [2, 4], "tune": {"space": {"highpass": [3]}}}, "It lies within the `goal`"),
        (
            {"keep_cleaned": [], "export": {"pipeline": "tuned"}},
            "It may need `tuned`, which `keep_cleaned` deletes",
        ),
        ({"tune": False, "export": {"pipeline": "tuned"}}, "`tuned` is not among the study's"),
    ],
)
def test_a_fault_is_named_with_its_key(config, said):
    with pytest.raises(StudyError, match=said):
        make_plan({"tune": True} | config)


def test_the_contrasts_reach_no_job_of_the_search():
    conditions = {"go": ["go"], "nogo": ["nogo"]}
    contrast = {"conditions": ["nogo", "go"], "window": [0.2, 0.3]}

    def digests(contrasts):
        plan = make_plan({"tune": True, "erp": {"conditions": conditions, "contrasts": contrasts}})
        wildcards = {"recording": "sim01", "search": "study", "round": "2"}
        return [Digests(plan).of_job(r, wildcards) for r in ("pick_candidates", "try_candidates")]

    assert digests({}) == digests({"N2": contrast})


@given(st.integers(1, 200), st.floats(0, 0.99), st.integers(1, 500), st.integers(0, 9))
def test_every_subject_is_either_searched_on_or_held_out(n, share, budget, seed):
    subjects = {f"S{number}" for number in range(n)}
    schedule = Schedule.of(subjects, {}, Tune(held_out=share, budget=budget), seed)
    searched, held_out = schedule.searched, schedule.held_out
    assert sorted([*searched, *held_out]) == sorted(subjects)
    assert len(searched) >= min(n, 3)
    assert len(held_out) >= 4 if n >= 7 and share else not held_out
    assert schedule.rounds[3].most == budget


def test_a_sample_is_split_and_the_error_is_for_the_whole_study():
    (search,) = searches_of(
        make_plan({"tune": True, "sample": 8, "simulation": {"subjects": 30}})
    ).values()
    assert (len(search.schedule.searched), len(search.schedule.held_out)) == (4, 4)
    assert search.tolerances.subjects == 30
