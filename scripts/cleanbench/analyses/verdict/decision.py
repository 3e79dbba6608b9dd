"""The verdict's tables."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from cleanbench.analyses.verdict import terms
from cleanbench.analyses.verdict.error import ErrorModel
from cleanbench.analyses.verdict.guard import Guard
from cleanbench.analyses.verdict.ranking import PAIR_COLUMNS, rank
from cleanbench.analyses.verdict.reasons import reasons
from cleanbench.analyses.verdict.scores import Scores, centres
from cleanbench.analyses.verdict.settings import Tolerances
from cleanbench.stats.settings import Statistics

COLUMNS = [
    *("pipeline", "rank", "recommended", "reason", "eligible", "tied_with_best", "chance_of_best"),
    *("snr_change", "brain_kept", "distortion", "artifact_left", "failed", "n", "task"),
    *("expected_error", "error_distortion", "error_confound", "error_noise", "error_uncleaned"),
    *("brain_kept_low", "brain_kept_high", "worst_kept", "map_error", "shape_error"),
    *("trials_worth", "for_subjects", "for_trials", "note", "error_rank", "filter_kept"),
]
_TYPES = {
    **dict.fromkeys(["rank", "error_rank"], "Int64"),
    **dict.fromkeys(["recommended", "eligible", "tied_with_best"], "boolean"),
}
_FIVE_DIPOLES = (
    "Its twins are of the earlier design, with five fixed dipoles. They flatter most pipelines, "
    "and cannot show what happens to other sources or at the events. Export and clean them again."
)
_HARSH_FILTER = (
    "The study's filter alone keeps only {:.0%} of some signals of the goal, and the guard asks "
    "only what a pipeline keeps of that. Consider a wider `filter`."
)
_NO_MUSCLE = "Muscle is not judged in {}, where high frequencies are missing."
_NO_MEASURE = "No channel of `erp.measures` can be scored in {}, so the whole scalp counts there."
_NO_EVENTS = "With no events in {}, a tenth of the eyes' activity is assumed to follow the trials."
_NO_CONDITIONS = (
    "With no conditions in {}, half of the artifacts' power is assumed to differ between those "
    "that will be compared."
)


def decide(
    scores: pd.DataFrame,
    pipelines: Sequence[str],
    band: tuple[float, float] | None,
    tolerances: Tolerances,
    statistics: Statistics,
    seed: int,
    study_sizes: Mapping[str, int] | None = None,
) -> dict[str, pd.DataFrame]:
    """Return `verdict` and `verdict_pairs`, with each task decided by itself.

    Parameters
    ----------
    scores : DataFrame
        With the columns of `metrics.tsv`, and every value of `known_values`.
    pipelines : sequence of str
    band : (low, high) or None
        The goal's band, or None for ERPs.
    tolerances, statistics, seed
        From the config.
    study_sizes : mapping, optional
        Each task's number of subjects, if `scores` are of a sample of them. The verdict is then for
        a study of that size, unless `tolerances.subjects` names another.
    """
    verdicts, pairs = [], []
    for task, rows in scores.groupby("task", sort=False):
        subjects = tolerances.subjects or (study_sizes or {}).get(str(task))
        limits = tolerances.model_copy(update={"subjects": subjects})
        table, pair_rows = _one_task(rows, pipelines, band, limits, statistics, seed)
        verdicts += table.assign(task=task).to_dict("records")
        pairs += pair_rows.assign(task=task).to_dict("records")
    return {
        "verdict": pd.DataFrame(verdicts, columns=COLUMNS).astype(_TYPES),
        "verdict_pairs": pd.DataFrame(pairs, columns=[*PAIR_COLUMNS, "task"]),
    }


def _one_task(
    rows: pd.DataFrame,
    pipelines: Sequence[str],
    band: tuple[float, float] | None,
    tolerances: Tolerances,
    statistics: Statistics,
    seed: int,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    noise = rows[rows["metric"] == terms.NOISE]
    empty = noise[noise["value"].isna()]
    why = empty.groupby("pipeline")["note"].agg(lambda notes: notes.mode().iloc[0]).to_dict()
    if len(empty) == len(noise):
        said = [f"Not ranked. {why.get(name, '')}".strip() for name in pipelines]
        unranked = {"pipeline": pipelines, "recommended": False, "reason": said, "n": 0, "note": ""}
        return pd.DataFrame(unranked), pd.DataFrame()
    scores = Scores(rows, pipelines)
    model = ErrorModel.of(scores, band is not None, tolerances)
    guard = Guard.of(scores, band, tolerances, statistics.trim)
    table, pairs = rank(scores, model, guard, tolerances, statistics, seed)

    def typical(name: str) -> pd.Series:
        values = centres(scores.by_subject(name), statistics.trim)
        return table["pipeline"].map(dict(zip(pipelines, values, strict=True)))

    of_study = _notes_on_study(scores, band is not None)
    if (kept := table["filter_kept_uncleaned"].iloc[0]) < tolerances.min_gain:
        of_study.insert(0, _HARSH_FILTER.format(max(kept, 0)))
    earlier = table["pipeline"].map(scores[terms.FIVE_DIPOLES].max() == 1)
    rates = np.unique(scores[terms.SFREQ].max(axis=1).dropna()).tolist()
    unit = "trials" if band is None else "seconds"
    said = reasons(table.to_dict("records"), tolerances, why, _listed(rates), unit)
    return table.assign(
        rank=table["rank"].where(table["failed"] < 1),
        reason=[
            " ".join([reason, *[_FIVE_DIPOLES] * old, *of_study * (place == 0)])
            for place, (reason, old) in enumerate(zip(said, earlier, strict=True))
        ],
        note=[" ".join([*[_FIVE_DIPOLES] * old, *of_study]) for old in earlier],
        artifact_left=typical("artifact_leak"),
        worst_kept=typical(terms.WORST_GAIN),
        map_error=typical(terms.SQUARED_MAP_ERROR).clip(lower=0) ** 0.5,
        shape_error=typical(terms.SQUARED_SHAPE_ERROR).clip(lower=0) ** 0.5,
        for_subjects=model.subjects,
        for_trials=tolerances.trials or scores[terms.TRIALS].max(axis=1).median(),
    ), pairs


def _notes_on_study(scores: Scores, is_band: bool) -> list[str]:
    """Say what the verdict had to assume or to leave out."""
    notes = []
    for name, note in (
        (terms.NO_MUSCLE, _NO_MUSCLE),
        (terms.NO_MEASURE, _NO_MEASURE),
        (terms.NO_DESIGN, _NO_CONDITIONS if is_band else _NO_EVENTS),
    ):
        flagged = scores[name].max(axis=1) > 0
        if flagged.any():
            some = "" if flagged.all() else f"{flagged.sum()} of "
            notes.append(note.format(f"{some}the recordings"))
    return notes


def _listed(rates: Sequence[float]) -> str:
    return " and ".join(f"{rate:g}" for rate in rates) + " Hz"
