"""The tuning's tables."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd

from cleanbench.analyses.tuning import outcomes, wording
from cleanbench.analyses.tuning.conclusion import Conclusion
from cleanbench.analyses.tuning.jobs import JudgeTuningJob, Search
from cleanbench.analyses.tuning.space import Candidate, shown, without_paths
from cleanbench.analyses.tuning.standing import Entrant, Place, Results, Standing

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


def setting_rows(search: Search, standing: Standing) -> list[Row]:
    """Return a row for each value of each setting that was varied, the weightiest setting first.

    The search tries most near its leaders, so a plain mean over the candidates with a value would
    mostly show what else they have. Only pairs that differ in that one setting are compared.
    """
    places = {one: standing.places[one] for one in standing.candidates}
    scored = [one for one, place in places.items() if np.isfinite(place.improvement)]
    pairs = [
        (a, b, keys[0]) for a, b in permutations(scored, 2) if len(keys := a.differences(b)) == 1
    ]

    def mean_change(some: Sequence[tuple[Candidate, Candidate]], measure: str) -> float:
        changes = [getattr(places[a], measure) - getattr(places[b], measure) for a, b in some]
        return float(np.mean(changes)) if changes else np.nan

    rows = []
    for key, listed in search.grid.values.items():
        of_key = [(a, b) for a, b, differing in pairs if differing == key]
        ahead = [(a, b) for a, b in of_key if places[a].improvement >= places[b].improvement]
        options: dict[str, list[Place]] = {shown(one): [] for one in listed}
        for one, place in places.items():
            if key in one.settings():
                options.setdefault(shown(getattr(one, key)), []).append(place)
        for option, having in options.items() if len(listed) > 1 else ():
            own = [(a, b) for a, b in of_key if shown(getattr(a, key)) == option]
            rows.append(
                {
                    "setting": key,
                    "option": option,
                    "tried": len(having),
                    "passed": sum(place.eligible for place in having),
                    "pairs": len(own),
                    "improvement": mean_change(own, "improvement"),
                    "kept_change": mean_change(own, "brain_kept"),
                    "importance": mean_change(ahead, "improvement"),
                }
            )
    return sorted(rows, key=lambda row: -np.nan_to_num(row["importance"], nan=-1))


def as_tables(rows: Mapping[str, Sequence[Row]]) -> dict[str, pd.DataFrame]:
    """Return each table, given its rows."""
    tables = {name: pd.DataFrame(rows[name], columns=columns) for name, columns in COLUMNS.items()}
    whole = dict.fromkeys(["candidate", "round", "rank"], "Int64")
    return tables | {"tuning_candidates": tables["tuning_candidates"].astype(whole)}
