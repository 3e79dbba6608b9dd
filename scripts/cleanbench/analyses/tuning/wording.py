"""What the report, the terminal and `tuned.yaml` say of a search."""

from collections.abc import Iterator, Mapping
from math import isfinite
from typing import Any

from cleanbench.analyses.tuning import outcomes
from cleanbench.analyses.tuning.schedule import FEWEST_HELD_OUT, FEWEST_SEARCHED
from cleanbench.analyses.verdict.headline import kept_and_removed
from cleanbench.report.choice import exported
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
    search = f"A search of {extent(row)}"
    instead = f", so keep to {choice}." if choice else "."
    if outcome == outcomes.NONE_FOUND:
        none = "found none that passes the guard. The nearest fails because"
        return f"Tuning gave no pipeline{instead} {search} {none} {fault}."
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
        return f"{search} found it. {on_others} it passes the guard, and {comparisons(row, alpha)}"
    return (
        f"Tuning gave no reliable improvement{instead} {search} found a pipeline. {on_others} "
        f"{comparisons(row, alpha)}"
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
                "The interval covers the differences between subjects. It is too narrow if others "
                "have far more artifact than any who was held out. The test rests on twins, "
                "which are copies of the recordings with known signals planted in them, and "
                f"planted signals only stand in for real ones. {notes[task]}"
            )
            yield Finding("certainty", sure.strip(), task=task)
        is_used = is_true(row["recommended"]) or row["pipeline"] == exported(settings)
        if is_used and (lacking := _not_covered(settings)):
            yield Finding("recordings", lacking, task=task)
    if any(is_true(row["recommended"]) for row in rows_of("tuning")):
        yield Finding("next", _PASTE)


def _not_covered(settings: Settings) -> str:
    grades = "The tuned pipeline's data are not graded. " * settings["grades"]["enabled"]
    overruled = "Your overrulings do not apply to the tuned pipeline." * bool(settings["overrule"])
    return f"{grades}{overruled}".strip()


def extent(row: Row) -> str:
    """Say how many candidates were tried, and on how many subjects."""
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


def comparisons(row: Row, alpha: float, verb: str = "is") -> str:
    """Compare the tuned pipeline's error with those that it must beat, up to the full stop."""
    against, choice = row["against"], row["verdict_choice"]
    best = f"{against}, the best listed pipeline on the subjects of the search"
    first = _compared(row, "improvement", best if against else "no cleaning", alpha)
    if choice in ("", against):
        return f"its expected error {verb} {first}."
    second = _compared(row, "over_verdict", f"{choice}, the verdict's choice", alpha)
    return f"its expected error {verb} {first}. It {verb} {second}."


def _compared(row: Row, column: str, other: str, alpha: float) -> str:
    middle, low, high = (value(row[column + end]) for end in ("", "_low", "_high"))
    if not isfinite(middle):
        return f"not comparable with that of {other}, which lacks scores"
    share = 1 - 10 ** (-middle / 20)
    apart = f"{abs(share):.0%} {'below' if share > 0 else 'above'}"
    ends = f"{_signed(low)} to {_signed(high)} dB" if isfinite(low) else "not known"
    return (
        f"{apart if round(share, 2) else 'about the same as'} that of {other} (an improvement of "
        f"{_signed(middle)} dB; {100 * (1 - alpha):g}% interval: {ends})"
    )


def _signed(decibels: float) -> str:
    return f"{round(decibels, 2) + 0:.2f}".replace("-", "−")
