"""The verdict in plain words, for the report's first screen and for the end of a run."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from math import isfinite
from typing import Any

from cleanbench.report.choice import recommended_in
from cleanbench.report.words import counted, first_few, is_true, value
from cleanbench.study.analysis import Finding, RowsOf, Settings

Row = Mapping[str, Any]

_FEWEST_SUBJECTS = 8  # Resamples of fewer look steadier than new subjects would.
_STEADY = 0.8  # of the resamples
_ARTIFACTS = {
    "blink_leak": "blinks",
    "eye_movement_leak": "eye movements",
    "muscle_leak": "muscle",
    "drift_leak": "drifts",
    "pop_leak": "electrode pops",
}
_TWINS = "This verdict rests on twins: copies of the recordings with known signals planted in them."
_GUARD = "the guard, which limits how much a pipeline may distort brain signals"
_IDLE = (
    "It only filters, and rejects bad channels and extreme periods. It takes nothing else out, so "
    "brain signals, blinks and other artifacts all stay."
)


def findings(settings: Settings, rows_of: RowsOf) -> Iterator[Finding]:
    """Yield, for each task, which pipeline to use, why, what it does, and how sure that is."""
    by_task: dict[str, list[Row]] = {}
    for row in rows_of("verdict"):  # Each task's best comes first.
        by_task.setdefault(row["task"], []).append(row)
    goal, own = settings["goal"], settings["own_preprocessing"]
    idle = [name for name, steps in settings["pipelines"].items() if not (steps or name in own)]
    aim = "ERPs" if goal == "erp" else "power at {:g}–{:g} Hz".format(*goal)
    for task, rows in by_task.items():
        best, purpose = rows[0], f"for {aim}{task and f' in task {task}'}"
        if task in recommended_in(rows_of("tuning")):  # That analysis says the rest.
            yield Finding("choice", f"Use the tuned pipeline {purpose}.", task=task)
            continue
        if not is_true(best["recommended"]):
            yield Finding("choice", f"No pipeline is recommended {purpose}.", task=task)
            yield Finding("reason", _why_none(rows, idle), "ranking", task)
        else:
            is_idle = best["pipeline"] in idle
            effect = _IDLE if is_idle else _effect(best, rows_of("summary"), goal == "erp")
            yield Finding("choice", f"Use {best['pipeline']} {purpose}.", task=task)
            yield Finding("reason", _why(rows, is_idle), "ranking", task)
            yield Finding("effect", effect, task=task)
        if value(best["n"]):
            yield Finding("certainty", _certainty(rows), task=task)


def _passing(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows if is_true(row["eligible"])]


def _tied(rows: Sequence[Row]) -> list[Row]:
    return [row for row in rows[1:] if is_true(row["tied_with_best"])]


def _why_none(rows: Sequence[Row], idle: Collection[str]) -> str:
    if not value(rows[0]["n"]):
        return f"No pipeline could be scored.{rows[0]['reason'].removeprefix('Not ranked.')}"
    if _passing(rows):
        return f"No pipeline that passes {_GUARD}, beats filtering alone (`filter_only`). {_TWINS}"
    advice = " Add gentler ones to `pipelines`, such as `targeted_wICA` and `filter_only`."
    return f"None passes {_GUARD}, and how often it may fail. {_TWINS}{advice * (not idle)}"


def _why(rows: Sequence[Row], is_idle: bool) -> str:
    best, tied, n = rows[0], _tied(rows), len(_passing(rows))
    among = f"Of the {n} pipelines that pass {_GUARD},"
    if len(rows) == 1:
        text = f"It was the only one tried, and it passes {_GUARD}."
    elif n == 1:
        text = f"It alone passes {_GUARD}."
    elif is_idle:
        text = f"{among} none clearly beats filtering alone"
        text += ", and a tie goes to the one that changes the data least." if tied else "."
    elif tied:
        text = f"{among} it is the gentlest of {len(tied) + 1} that are tied for the lowest error."
    else:
        text = f"{among} it has the lowest error."
    error = value(best["expected_error"])
    text += f" Its expected error is {error:.0%} of the effect that you look for"
    text += f", against {value(best['error_uncleaned']):.0%} without cleaning" * (not is_idle)
    return f"{text}.{' That is enough to hide the effect.' * (error > 1)} {_TWINS}"


def kept_and_removed(row: Row) -> str:
    """Return the start of a sentence on a row's `brain_kept` and `artifact_left`."""
    text = f"It keeps about {value(row['brain_kept']):.0%} of a brain signal's amplitude"
    left = value(row["artifact_left"])
    if left > 1.005:
        text += f", and leaves {left - 1:.0%} more of the planted artifacts than no cleaning does"
    elif isfinite(left):
        text += f", and removes {abs(1 - left):.0%} of the planted artifacts"
    return text


def _effect(best: Row, summary: Sequence[Row], is_erp: bool) -> str:
    text = kept_and_removed(best)
    leaks = {
        _ARTIFACTS[row["metric"]]: leak
        for row in summary
        if (row["task"], row["pipeline"]) == (best["task"], best["pipeline"])
        and row["metric"] in _ARTIFACTS
        and isfinite(leak := value(row["trimmed_mean"]))
    }
    if leaks and value(best["artifact_left"]) <= 1.005:
        kinds = (f"{kind} {_removed(leaks[kind])}" for kind in sorted(leaks, key=leaks.__getitem__))
        text += f" ({', '.join(kinds)})"
    worth, unit = 100 * value(best["trials_worth"]), "trials" if is_erp else "seconds"
    text += f". After it, 100 {unit} are worth {worth:.0f} uncleaned ones" * isfinite(worth)
    failed = value(best["failed"])
    return text + "." + f" It has no score on {failed:.0%} of the recordings." * (failed > 0)


def _removed(leak: float) -> str:
    return f"{abs(1 - leak):.0%}" if leak <= 1.005 else f"none, with {leak - 1:.0%} more left"


def _certainty(rows: Sequence[Row]) -> str:
    best, tied, n = rows[0], _tied(rows), value(rows[0]["n"])
    if n < 2:
        text = "Not known. One subject gives no measure of how the choice would vary."
    elif not is_true(best["recommended"]):
        text = f"This rests on {counted(n, 'subject')}."
    else:
        chance = sum(value(row["chance_of_best"]) for row in [best, *tied])
        level = "Fairly sure that none does better" if chance >= _STEADY else "Not sure"
        if n < _FEWEST_SUBJECTS:
            level = f"Tentative, as with any study of under {_FEWEST_SUBJECTS} subjects"
        names = first_few([row["pipeline"] for row in tied], 2)
        text = f"{level}." + f" It is tied with {names}." * bool(tied)
        who = "One of these" if tied else "It"
        text += f" {who} comes first in {_how_often(chance)} of resamples of the {n:.0f} subjects."
    return " ".join(
        filter(None, [text, "Planted signals only stand in for real ones.", best["note"]])
    )


def _how_often(chance: float) -> str:
    """Return a share of the resamples, which never shows certainty."""
    return "over 99%" if chance > 0.99 else f"{chance:.0%}"
