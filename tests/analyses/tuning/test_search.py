"""The search and its test, on made-up scores whose best candidate is known."""

import numpy as np
import pytest
from scipy import stats

from cleanbench.analyses.tuning import outcomes
from cleanbench.analyses.tuning.effects import setting_rows
from cleanbench.analyses.tuning.paths import Paths
from cleanbench.analyses.tuning.registration import searches_of
from cleanbench.analyses.tuning.standing import Standing
from made_up_search import LISTED, run_search, search_of
from made_up_study import plan_of

# The dB that each value adds. With all of them, the noise falls by 6 dB.
BEST = {"highpass": 0.5, "before": "asr", "removal": "wica", "classes": ("eye",), "threshold": 2}
WORTH = {"highpass": 0.5, "before": 2.0, "removal": 1.5, "classes": 1.0, "threshold": 1.0}
FEW = {"highpass": 0.25, "removal": "none"}  # six candidates, which differ in `before`


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def additive(candidate, stem):
    return sum(WORTH[key] * (getattr(candidate, key) == BEST[key]) for key in BEST), 1


def only(before, does):
    return lambda candidate, stem: does(stem) if candidate.before == before else (0, 1)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("whole"))
        return (search := search_of(16)), *run_search(search, additive)


def test_it_finds_the_best_of_three_thousand_in_sixty_tries(whole):
    _, found, _, picks, _ = whole
    assert {key: getattr(found.chosen, key) for key in BEST} == BEST
    assert len({one for some in picks for one in some}) == 60
    assert (found.outcome, found.against) == (outcomes.BETTER, "MWF_only")
    assert (found.lead.improvement, found.lead.margin) == pytest.approx((6 - 1, 0), abs=1e-6)


def test_poor_candidates_are_dropped_and_few_icas_serve_all(whole):
    search, _, _, picks, scored = whole
    per_subject = [sum(stem == one for stem, _ in scored) for one in search.schedule.searched]
    assert per_subject == [60] * 3 + [12] * 3 + [4] * 2
    assert [len({one.front for one in some if one.removal != "none"}) for some in picks[:2]] == [
        1,
        8,
    ]
    assert all(len({one.front for one in some}) <= 5 for some in picks[2:4])


def test_the_table_of_settings_gives_back_what_each_value_is_worth(whole):
    search, _, results, _, _ = whole
    rows = setting_rows(search.grid, Standing(search, results, search.schedule.seen_before(2)))
    worth = {(row["setting"], row["option"]): row["improvement"] for row in rows}
    assert worth["highpass", "0.5"] == pytest.approx(0.5)
    assert worth["before", "asr"] == pytest.approx(2)
    assert worth["classes", "muscle+eye"] == pytest.approx(-1)
    assert worth["before", "none"] == 0 and rows[0]["importance"] >= 2 - 1e-6
    assert worth["fit_highpass", "1"] == pytest.approx(0, abs=1e-9)
    assert rows[-1]["setting"] in ("fit_highpass", "min_probability")


def test_the_same_seed_picks_the_same_and_held_out_subjects_change_no_pick():
    search = search_of(budget=12)
    held_out = search.schedule.held_out

    def otherwise(candidate, stem):
        return (-9, 0.3) if stem in held_out else additive(candidate, stem)

    def listed(name, stem):
        return (9 * (name == "filter_only"), 1) if stem in held_out else (name == "MWF_only", 1)

    first, second = run_search(search, additive), run_search(search, otherwise, listed)
    assert first[2] == second[2]
    assert first[0].against == second[0].against == "MWF_only"
    assert second[0].outcome == outcomes.FAILS
    assert {one for stem, one in first[3] if stem in held_out} == {first[0].chosen}
    assert run_search(search.model_copy(update={"seed": 1}), additive)[2] != first[2]


@pytest.mark.parametrize("job_per", ["step", "recording"])
def test_no_pick_has_a_file_of_a_held_out_subject_among_its_inputs(job_per):
    plan = plan_of([f"S{n}" for n in range(9)], ["a", "b"], tune=True, job_per=job_per)
    searches = searches_of(plan)
    schedule = searches["task-b"].schedule
    inputs = Paths(plan, searches).before("task-b", len(schedule.rounds))
    for files in inputs.values():
        read = {stem for stem in plan.sources if any(f"/{stem}." in file for file in files)}
        assert {(plan.sources[s].subject, plan.sources[s].task) for s in read} == {
            (subject, "b") for subject in schedule.searched
        }


def test_a_space_within_the_budget_is_tried_whole():
    search = search_of(budget=30, space={"highpass": [0.25, 0.5], "removal": "none"})
    assert {one for _, one in run_search(search, additive)[3]} == set(search.grid.candidates)


def test_the_lowest_error_does_not_win_if_it_fails_the_guard():
    def does(candidate, stem):
        return {"mwf": (20, 0.75), "asr": (3, 1)}.get(candidate.before, (0, 1))

    assert run_search(search_of(space=FEW), does)[0].chosen.before == "asr"


def test_a_candidate_at_the_edge_of_the_guard_does_not_win_however_far_it_leads():
    search = search_of(space=FEW)
    gains = dict(zip(search.schedule.searched, [0.95, 0.7, 0.9, 0.69], strict=True))

    def does(candidate, stem):
        return {"mwf": (20, gains.get(stem, 0.8)), "asr": (2, 1)}.get(candidate.before, (0, 1))

    found, results, _, _ = run_search(search, does)
    places = Standing(search, results, search.schedule.searched).places
    (edge,) = (place for one, place in places.items() if getattr(one, "before", "") == "mwf")
    assert edge.eligible and edge.improvement > places[found.chosen].improvement + 3
    assert found.chosen.before == "asr"


def test_the_interval_is_student_s_where_the_error_is_nearly_linear():
    search = search_of(20, space=FEW)
    stems = [who["stem"] for who in search.roster.recordings]
    decibels = dict(zip(stems, np.random.default_rng(0).normal(3, 0.1, 20), strict=True))
    found = run_search(search, only("asr", lambda stem: (decibels[stem], 1)))[0]
    leads = [decibels[stem] - 1 for stem in search.schedule.held_out]
    low, high = stats.ttest_1samp(leads, 0).confidence_interval()
    assert found.lead.improvement == pytest.approx(np.mean(leads), abs=0.005)
    assert found.lead.margin == pytest.approx((high - low) / 2, rel=0.03)


def test_luck_in_the_search_is_seldom_claimed():
    search, found = search_of(space=FEW, budget=6), []
    for seed in range(10):
        random = np.random.default_rng(seed)

        def lucky(entrant, stem, random=random):
            return (0 if entrant == "filter_only" else random.normal(3, 1)), 1

        found.append(run_search(search, lucky, lucky)[0])
    # A mean of four subjects has an SD of 0.5 dB, and the best of six lies 1.27 SDs up. A mean of
    # ten runs then has a standard error of 0.2.
    assert np.mean([one.in_search for one in found]) == pytest.approx(0.63, abs=0.4)
    assert np.mean([one.lead.improvement for one in found]) == pytest.approx(0, abs=0.4)
    assert sum(one.outcome == outcomes.BETTER for one in found) <= 1


@pytest.mark.parametrize(
    ("n_subjects", "tune", "does", "outcome"),
    [
        (8, {}, lambda *_: (1.05, 1), outcomes.NO_BETTER),  # steady, but under 0.1 dB
        (8, {}, lambda *_: (1.15, 1), outcomes.BETTER),
        (6, {}, lambda *_: (9, 1), outcomes.UNTESTED),
        (8, {"held_out": 0}, lambda *_: (9, 1), outcomes.UNTESTED),
        (1, {}, lambda *_: (9, 1), outcomes.UNTESTED),
        (8, {}, lambda *_: (9, 0.5), outcomes.NONE_FOUND),
        (8, {}, lambda *_: (np.nan, np.nan), outcomes.NONE_FOUND),
    ],
)
def test_each_outcome(n_subjects, tune, does, outcome):
    assert run_search(search_of(n_subjects, space=FEW, **tune), does)[0].outcome == outcome


def test_held_out_subjects_whom_no_pipeline_can_score_leave_too_few():
    search = search_of(space=FEW)

    def does(entrant, stem):
        lost = stem == search.schedule.held_out[0]
        return (np.nan, np.nan) if lost else (9 * (entrant not in LISTED), 1)

    found = run_search(search, does, does)[0]
    assert (found.outcome, found.n_tested) == (outcomes.UNTESTED, 3)


def test_a_winner_that_gives_no_result_on_held_out_subjects_fails_the_guard():
    search = search_of(space=FEW)
    lost = search.schedule.held_out[:2]
    found = run_search(search, lambda _, stem: (np.nan, np.nan) if stem in lost else (9, 1))[0]
    assert found.outcome == outcomes.FAILS
    assert found.fault == "it has no score on 50% of the recordings (Too short)"


def test_without_a_listed_pipeline_that_helps_the_test_is_against_no_cleaning():
    found = run_search(search_of(space=FEW), lambda *_: (2, 1), lambda *_: (-3, 1))[0]
    assert (found.against, found.lead.improvement) == (None, pytest.approx(2))


def test_a_copy_of_the_verdict_s_choice_is_no_improvement_where_that_just_failed_in_the_search():
    search = search_of(space=FEW)

    def listed(name, stem):
        gain = 0.84 if stem in search.schedule.held_out else 0.795
        return (9, gain) if name == "MWF_only" else (0, 1)

    found = run_search(search, lambda *_: (9.02, 0.84), listed)[0]
    assert found.against == "filter_only" and found.lead.improvement - found.lead.margin > 2
    assert 0 < found.lead_over_verdict.improvement < 0.02
    assert found.outcome == outcomes.NO_BETTER


def test_no_candidate_lies_outside_the_space():
    space = {"highpass": [1, 0.25], "fit_highpass": 1, "before": "none", "removal": "subtract"}
    search = search_of(budget=9, space=space)
    tried = {one for _, one in run_search(search, additive)[3]}
    assert tried <= set(search.grid.candidates)
    assert {(one.highpass, one.fit_highpass) for one in tried} == {(1, None), (0.25, 1)}
