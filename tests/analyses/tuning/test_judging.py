"""What the tables, `tuned.yaml`, the terminal and the report say of each outcome."""

from html import unescape
from pathlib import Path

import pytest
import yaml

from browsing import offline_page
from cleanbench.analyses.export.registration import choice_of
from cleanbench.analyses.tuning.figures import draw_tuning
from cleanbench.analyses.tuning.judging import judge_tuning
from cleanbench.analyses.tuning.paths import Paths
from cleanbench.analyses.tuning.registration import searches_of
from cleanbench.jobs.store import write_json
from cleanbench.report.page import render
from cleanbench.report.terminal import closing_words
from cleanbench.study.plan import make_plan
from made_up_search import LISTED, run_search
from made_up_study import made_up_tables, plan_of, written

SPACE = {"highpass": [0.25, 0.5], "before": ["none", "asr"], "removal": "wica"}
SPACE |= {"fit_highpass": None, "classes": ["eye"], "min_probability": 0.7, "threshold": 2}
# A task's name is its outcome. The first is a user's text that YAML and HTML would misread.
BETTER = "a: <b>#1</b>"
DOES = {
    BETTER: lambda one, stem: (2 + 2 * (one.before == "asr") + (one.highpass == 0.5), 1),
    "same": lambda one, stem: (1, 1),
    "none": lambda one, stem: (9, 0.5),
}


def put(file, content):
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    write_json(file, content)
    return file


def judged(n_subjects, tasks):
    """Return the plan, the rows of `tuning.tsv` by task, `tuned.yaml`, and the page."""
    subjects = [f"S{number}" for number in range(n_subjects)]
    plan = plan_of(subjects, tasks, pipelines=LISTED, tune={"space": SPACE})
    tables = made_up_tables(plan, lambda name, task: (6 * (name == "MWF_only"), 1))
    searches = searches_of(plan)
    files = {"brain": [], "artifacts": [], "records": [], "verdict": ["results/tables/verdict.tsv"]}
    files |= Paths(plan, searches).of_all_rounds()
    picked, tried = iter(files["picked"]), iter(files["tried"])
    for search in searches.values():
        _, results, picks, _ = run_search(search, DOES[search.task or BETTER])
        for name in LISTED:
            files["brain"] += [put(f"{name}/{s}.brain.json", v) for s, v in results[name].items()]
        for one, candidates in zip(search.schedule.rounds, picks, strict=True):
            put(next(picked), candidates)
            for who in search.recordings_of(one.subjects):
                put(next(tried), [(c, results[c][who["stem"]]) for c in candidates])
    job = plan.rules["judge_tuning"].job({})
    found, folder = judge_tuning(job, files), Path("results").absolute()
    figures = [(folder, figure) for figure in draw_tuning(folder, found.tables, job)]
    tables |= {name: written(plan, name, table) for name, table in found.tables.items()}
    page = render(plan.rules["report"].job({}), tables, figures, [folder] * len(plan.sources))
    (folder / "report.html").write_text(page, encoding="utf-8")
    return plan, tables["tuning"].set_index("task"), found.tuned, page


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_each_task_has_its_own_outcome_everywhere():
    plan, rows, tuned, page = judged(8, list(DOES))
    assert rows["outcome"].to_dict() == {
        BETTER: "better",
        "same": "not reliably better",
        "none": "none found",
    }
    assert rows.loc[BETTER, ["improvement", "improvement_low"]].tolist() == pytest.approx([4, 4])
    said = closing_words(plan)
    assert f"Use the tuned pipeline for ERPs in task {BETTER}." in said
    assert "37% below that of MWF_only" in said  # 4 dB
    assert "Use MWF_only for ERPs in task same." in said
    assert "Tuning gave no reliable improvement, so keep to MWF_only." in said
    assert "Tuning gave no pipeline, so keep to MWF_only." in said
    assert "export: {pipeline: recommended," in said
    tables = ["results/tables/verdict.tsv", "results/tables/tuning.tsv"]
    assert choice_of(plan).by_task(DOES, tables) == dict.fromkeys(DOES, "MWF_only") | {
        BETTER: "tuned"
    }

    pasted = make_plan(yaml.safe_load(tuned)).pipelines.values()
    assert [one.name for one in pasted] == [f"tuned_{BETTER}", "tuned_same"]
    assert (
        f"# Recommended for task {BETTER}." in tuned and "# NOT recommended for task same." in tuned
    )

    assert BETTER not in page and BETTER in unescape(page)
    with offline_page(Path("results/report.html").absolute()) as (shown, events):
        assert shown.locator(".first figure:visible div.chosen").inner_text().split()[0] == "tuned"
        assert shown.locator("#tuning img").count() == 6
        assert not events


def test_the_methods_state_every_key_of_the_tuned_pipeline():
    _, _, tuned, page = judged(8, [""])
    (entry,) = yaml.safe_load(tuned)["pipelines"]
    text = unescape(page).partition("The tuned pipeline was ")[2].partition("</p>")[0]
    assert entry["name"] == "tuned" and "a high-pass at 0.5 Hz" in text
    assert [step["step"] for step in entry["steps"]] == ["filter", "asr", "ica", "wica"]
    for step in entry["steps"]:
        stated = text.partition(f"[{step.pop('step')}, ")[2].partition("]")[0]
        assert [pair.partition(" = ")[0] for pair in stated.split(", ")] == list(step)
    assert "min_probability = 0.7" in text and "threshold = 2" in text
    assert "differed in the high-pass in Hz (0.25, 0.5) and the first steps (none, asr)." in page
    assert "In the 4 subjects held out of the search, it was eligible" in text


def test_with_too_few_subjects_no_improvement_is_given():
    plan, rows, tuned, page = judged(5, [""])
    assert rows["improvement"].isna().all() and not rows["recommended"].any()
    for text in (closing_words(plan), " ".join(tuned.replace("#", "").split()), page):
        assert "There are too few subjects to tell whether tuning helps" in text
    assert "Use MWF_only for ERPs." in page
