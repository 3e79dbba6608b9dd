"""What the report, the terminal, `tuned.yaml` and the methods paragraph say of a search."""

import json
from collections.abc import Iterator, Mapping
from math import isfinite
from typing import Any

from cleanbench.analyses.tuning import outcomes
from cleanbench.analyses.tuning.schedule import FEWEST_HELD_OUT, FEWEST_SEARCHED
from cleanbench.analyses.verdict.headline import kept_and_removed
from cleanbench.report.methods import pipeline_in_full
from cleanbench.report.words import counted, is_true, value
from cleanbench.study.analysis import Finding, RowsOf, Settings

Row = Mapping[str, Any]  # of `tuning.tsv`

_PASTE = (
    "The tuned pipeline is in `tuned.yaml`, beside the report. The other analyses cover only the "
    "config's `pipelines`, so paste it there to get its grades, components and results."
)


def reason(row: Row, alpha: float, fault: str, is_test_wanted: bool) -> str:
    """Return a task's conclusion, given the `fault` for which the pipeline fails the guard."""
    outcome, choice = row["outcome"], row["verdict_choice"]
    search = f"A search of {_extent(row)}"
    instead = f", so keep to {choice}." if choice else "."
    if outcome == outcomes.NONE_FOUND:
        return f"Tuning gave no pipeline{instead} {search} found none that passes the guard."
    if outcome == outcomes.UNTESTED:
        return (
            f"{_why_untested(row, is_test_wanted)}{instead} {search} found a pipeline that cannot "
            "be trusted without a test on other subjects."
        )
    on_others = f"On {counted(value(row['n_tested']), 'other subject')}, whom it never saw,"
    if outcome == outcomes.FAILS:
        return (
            f"Tuning gave no reliable improvement{instead} {search} found a pipeline. {on_others} "
            f"that pipeline fails the guard: {fault}."
        )
    if outcome == outcomes.BETTER:
        return f"{search} found it. {on_others} it passes the guard, and {_change(row, alpha)}."
    behind = f" It does no better there than {choice}." * (outcome == outcomes.BEHIND_VERDICT)
    return (
        f"Tuning gave no reliable improvement{instead} {search} found a pipeline. {on_others} "
        f"{_change(row, alpha)}.{behind}"
    )


def findings(settings: Settings, rows_of: RowsOf) -> Iterator[Finding]:
    """Yield each task's conclusion, and what the tuned pipeline does if it is recommended."""
    notes = {row["task"]: row["note"] for row in reversed(rows_of("verdict"))}
    for row in rows_of("tuning"):
        task = row["task"]
        yield Finding("reason", row["reason"], "tuning", task)
        if is_true(row["recommended"]):
            yield Finding(
                "effect", f"Its steps: {row['summary']}. {kept_and_removed(row)}.", task=task
            )
            sure = (
                "The interval covers the differences between subjects. The test rests on twins, "
                "which are copies of the recordings with known signals planted in them, and "
                f"planted signals only stand in for real ones. {notes[task]}"
            )
            yield Finding("certainty", sure.strip(), task=task)
    if any(is_true(row["recommended"]) for row in rows_of("tuning")):
        yield Finding("next", _PASTE)


def methods_text(settings: Settings, rows_of: RowsOf) -> Iterator[str]:
    """Yield how each task's search went, and every setting of the pipeline that it found."""
    for row in rows_of("tuning"):
        where, held_out = row["task"] and f" for task {row['task']}", row["n_held_out"]
        text = (
            f"A pipeline was also tuned{where}, by a seeded search of {_extent(row)}"
            f"{', drawn at random' * bool(held_out)}. The search varied the high-pass, the steps "
            "around an ICA, and which components were cleaned and how. It went by the same "
            "expected error under the same limits, dropping poor candidates as it added subjects."
        )
        if row["outcome"] == outcomes.NONE_FOUND:
            yield f"{text} No candidate was eligible."
            continue
        whole = json.loads(row["definition"])
        yield f"{text} The tuned pipeline was {pipeline_in_full(whole, rows_of('recordings'))}."
        others = f"In the {counted(row['n_tested'], 'subject')} held out of the search,"
        if row["outcome"] == outcomes.UNTESTED:
            yield "It was not tested on subjects held out of the search."
        elif row["outcome"] == outcomes.FAILS:
            yield f"{others} it was not eligible."
        else:
            change = _change(row, settings["statistics"]["alpha"])
            yield f"{others} it was eligible, and {change.replace(' is ', ' was ', 1)}."
        if row["recommended"]:
            yield f"It was therefore chosen{where} in place of the other pipelines."
        else:
            yield "It was therefore not recommended."


def _extent(row: Row) -> str:
    candidates = counted(value(row["n_candidates"]), "candidate")
    return f"{candidates} on {counted(value(row['n_searched']), 'subject')}"


def _why_untested(row: Row, is_test_wanted: bool) -> str:
    if not is_test_wanted:
        return "With `tune.held_out: 0`, nothing can tell whether tuning helps"
    lack = f"that takes {FEWEST_HELD_OUT + FEWEST_SEARCHED}"
    if n_held_out := value(row["n_held_out"]):
        scored = f"{value(row['n_tested']):.0f} of the {n_held_out:.0f} held out have a score"
        lack = f"only {scored}, and it takes {FEWEST_HELD_OUT}"
    return f"There are too few subjects to tell whether tuning helps ({lack})"


def _change(row: Row, alpha: float) -> str:
    """Compare the tuned pipeline's error with that of the pipeline that it is tested against."""
    middle, low, high = (value(row[f"improvement{end}"]) for end in ("", "_low", "_high"))
    share = 1 - 10 ** (-middle / 20)
    other = "no cleaning"
    if row["against"]:
        other = f"{row['against']}, the best listed pipeline on the subjects of the search"
    if not isfinite(middle):
        return f"its expected error is not comparable with that of {other}, which lacks scores"
    ends = f"{_signed(low)} to {_signed(high)} dB" if isfinite(low) else "not known"
    apart = f"{abs(share):.0%} {'below' if share > 0 else 'above'}"
    return (
        f"its expected error is {apart if round(share, 2) else 'about the same as'} that of "
        f"{other} (an improvement of {_signed(middle)} dB; {100 * (1 - alpha):g}% interval: {ends})"
    )


def _signed(decibels: float) -> str:
    return f"{round(decibels, 2) + 0:.2f}".replace("-", "−")
