"""The tuning's tables."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from cleanbench.analyses.tuning import outcomes, wording
from cleanbench.analyses.tuning.conclusion import Conclusion
from cleanbench.analyses.tuning.jobs import JudgeTuningJob, Search
from cleanbench.analyses.tuning.space import Candidate, shown, without_paths
from cleanbench.analyses.tuning.standing import Entrant, Results, Standing

Row = dict[str, Any]
_MEASURES = ("eligible", "chance_to_pass", "expected_error", "brain_kept", "disturbance_left")
COLUMNS = {
    "tuning": [
        *("task", "pipeline", "outcome", "recommended", "reason", "summary", "against"),
        *("improvement", "improvement_low", "improvement_high", "improvement_in_search"),
        *("expected_error", "brain_kept", "artifact_left"),
        *("expected_error_against", "brain_kept_against", "artifact_left_against"),
        *("verdict_choice", "over_verdict", "over_verdict_low", "over_verdict_high"),
        *("for_subjects", "n_candidates", "n_searched", "n_held_out", "n_tested"),
        *("subjects_searched", "subjects_held_out", "definition"),
    ],
    "tuning_candidates": [
        *("task", "n", "candidate", "pipeline", "round", "rank", "chosen", "improvement"),
        *(*_MEASURES, "reason", "summary", *Candidate._fields),
    ],
    "tuning_settings": [
        *("task", "setting", "option", "tried", "passed", "pairs", "improvement", "kept_change"),
        "importance",
    ],
    "tuning_status": [
        *("subject", "recording", "session", "task", "pipeline", "status", "reason", "notes"),
        "done",
    ],
}


def conclusion_row(
    job: JudgeTuningJob, search: Search, found: Conclusion, n_tried: int, recommended: str | None
) -> Row:
    """Return a task's row of `tuning.tsv`, given the one that the verdict has `recommended`."""
    schedule, definition = search.schedule, {}
    if found.chosen:
        entry = job.builder.entry(found.chosen, job.name)
        definition = {"filter": entry["filter"], "steps": without_paths(entry["steps"])}
    row = {
        "task": search.task,
        "pipeline": job.name if found.chosen else "",
        "outcome": found.outcome,
        "recommended": found.outcome == outcomes.BETTER,
        "summary": found.chosen.in_words() if found.chosen else "",
        "against": found.against or "",
        "improvement_in_search": found.in_search,
        "verdict_choice": recommended or "",
        "for_subjects": search.tolerances.subjects,
        "n_candidates": n_tried,
        "n_searched": len(schedule.searched),
        "n_held_out": len(schedule.held_out),
        "n_tested": found.n_tested,
        "subjects_searched": ", ".join(schedule.searched),
        "subjects_held_out": ", ".join(schedule.held_out),
        "definition": json.dumps(definition, ensure_ascii=False) if definition else "",
    }
    for column, lead in (("improvement", found.lead), ("over_verdict", found.lead_over_verdict)):
        for end, side in (("_low", -1), ("", 0), ("_high", 1)):
            row[column + end] = lead.improvement + (side * lead.margin if side else 0)
    for ending, place in (("", found.place), ("_against", found.place_of_other)):
        for name in ("expected_error", "brain_kept", "artifact_left"):
            row[name + ending] = getattr(place, name)
    alpha = search.statistics.alpha
    return row | {"reason": wording.reason(row, alpha, found.fault, job.is_test_wanted)}


def standings(search: Search, results: Results) -> dict[int, Standing]:
    """Return the standing after each group of subjects, by the number of subjects so far."""
    numbers = range(2, len(search.schedule.rounds) + 1)
    groups = dict.fromkeys(map(search.schedule.seen_before, numbers))
    return {len(subjects): Standing(search, results, subjects) for subjects in groups}


def candidate_rows(
    by_size: Mapping[int, Standing], picks: Sequence[Sequence[Candidate]]
) -> Iterator[Row]:
    """Yield a row for each candidate and listed pipeline, in each standing that it is in."""
    first_round: dict[Candidate, int] = {}
    for number, picked in enumerate(picks, start=1):
        for candidate in picked:
            first_round.setdefault(candidate, number)
    numbers = {one: number for number, one in enumerate(first_round, start=1)}
    for n, standing in by_size.items():
        ranks = {one: rank for rank, one in enumerate(standing.candidates, start=1)}
        entrants: list[Entrant] = [*ranks, *(e for e in standing.entrants if isinstance(e, str))]
        for one in entrants:
            place = standing.places[one]
            row = {name: getattr(place, name) for name in _MEASURES}
            row |= {"n": n, "improvement": standing.lead(one, standing.baseline)}
            row |= {"reason": place.fault and f"I{place.fault[1:]}.", "chosen": one in picks[-1]}
            if isinstance(one, str):
                yield row | {"pipeline": one}
            else:
                row |= {key: shown(value) for key, value in one.settings().items()}
                row |= {"candidate": numbers[one], "round": first_round[one], "rank": ranks[one]}
                yield row | {"summary": one.in_words()}


def as_tables(rows: Mapping[str, Sequence[Row]]) -> dict[str, pd.DataFrame]:
    """Return each table, given its rows."""
    tables = {name: pd.DataFrame(rows[name], columns=columns) for name, columns in COLUMNS.items()}
    whole = dict.fromkeys(["candidate", "round", "rank"], "Int64")
    return tables | {"tuning_candidates": tables["tuning_candidates"].astype(whole)}
