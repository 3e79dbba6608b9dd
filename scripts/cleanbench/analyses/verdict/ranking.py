"""Rank by the expected error, find what cannot be told apart, and choose the gentlest of those."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import special

from cleanbench.analyses.verdict import terms
from cleanbench.analyses.verdict.error import LEAST_GAIN, ErrorModel
from cleanbench.analyses.verdict.guard import Guard
from cleanbench.analyses.verdict.scores import Scores, centres
from cleanbench.analyses.verdict.settings import Tolerances
from cleanbench.arrays import BoolArray, FloatArray
from cleanbench.stats.settings import Statistics

PAIR_COLUMNS = ["pipeline_a", "pipeline_b", "difference", "p", "tied"]
_RESAMPLES = 2000
_DRAWN_AT_ONCE = 1000  # subjects
_NIL = 1e-3  # of a distortion, and in dB
_ALIKE = 0.01  # Distortions that differ by less cannot be told apart.
_CONFIDENCE = 0.95


@dataclass(frozen=True)
class Resamples:
    """The verdict's numbers over resamples of the subjects, each (n_resamples, n_pipelines)."""

    decibels: FloatArray
    kept: FloatArray
    passed: BoolArray
    n: int  # subjects

    @classmethod
    def of(cls, model: ErrorModel, guard: Guard, seed: int) -> "Resamples":
        """Draw the subjects with replacement."""
        n = len(model.variance)
        draws = np.random.default_rng(seed).integers(n, size=(_RESAMPLES if n > 1 else 1, n))
        batches = np.array_split(draws, min(len(draws), 1 + draws.size // _DRAWN_AT_ONCE))
        errors = list(map(model.error, batches))
        return cls(
            np.vstack([error.decibels[:, :-1] for error in errors]),
            np.vstack([error.kept[:, :-1] for error in errors]),
            np.vstack(list(map(guard.passed, batches))),
            n,
        )

    def standard_error(self, values: FloatArray) -> FloatArray:
        """Return that of a statistic from its resamples, without the bootstrap's low bias."""
        variance = centres((values - centres(values)) ** 2)
        return np.sqrt(variance * self.n / (self.n - 1)) if self.n > 1 else np.nan * variance

    def chance_of_best(self, reliable: BoolArray, head_start: FloatArray) -> FloatArray:
        """Return how often each pipeline passes the guard and has the lowest error."""
        able = self.passed & reliable & np.isfinite(self.decibels)
        errors = np.where(able, self.decibels - head_start, np.inf)
        best = able & (errors <= errors.min(axis=1, keepdims=True) + 1e-9)
        shares = best / np.maximum(best.sum(axis=1, keepdims=True), 1)
        return shares.mean(axis=0) * (1 if self.n > 1 else np.nan)


def rank(
    scores: Scores,
    model: ErrorModel,
    guard: Guard,
    tolerances: Tolerances,
    statistics: Statistics,
    seed: int,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return a row per pipeline, best first, and a row per pair of those that pass the guard.

    First is the gentlest of those that pass the guard and are tied with the lowest error. Then come
    the others that pass the guard, those that fail it, and those that destroy a signal, each by
    their error. Last are those that too often give no result. `error_rank` is the place by the
    error alone.
    """
    resamples = Resamples.of(model, guard, seed)
    table = assess(scores, model, guard, resamples, tolerances, statistics)
    pairs = _pairs(table[table["eligible"]], resamples, tolerances, statistics)
    return _in_order(table, pairs, tolerances), pairs


def assess(
    scores: Scores,
    model: ErrorModel,
    guard: Guard,
    resamples: Resamples,
    tolerances: Tolerances,
    statistics: Statistics,
) -> pd.DataFrame:
    """Return each pipeline's error and whether it passes the guard, in the order of `scores`."""
    error = model.error()
    # A pipeline that leaves nothing has no noise to speak of either, but its fault is distortion.
    no_gain = scores[terms.GAIN].isna()
    no_score = no_gain | scores[terms.NOISE].isna() | (scores[terms.GAIN] < LEAST_GAIN)
    passes = guard.passed()
    failed = np.where(passes, no_score, no_gain).mean(axis=0)
    reliable = (no_score.mean() <= tolerances.max_failed).to_numpy() & (failed < 1)
    change = error.decibels[-1] - error.decibels[:-1]
    untouched = (np.abs(change) < _NIL) & (
        np.abs(error.distortion - error.distortion[-1])[:-1] < _NIL
    )
    reach = special.stdtrit(resamples.n - 1, (1 + _CONFIDENCE) / 2)
    margin = reach * resamples.standard_error(resamples.kept)
    with np.errstate(divide="ignore", invalid="ignore"):
        worth = np.where(reliable, (error.noise[-1] / error.noise[:-1]) ** 2, np.nan)
    return pd.DataFrame(
        {
            "pipeline": scores.pipelines,
            "eligible": passes & reliable,
            "brain_kept": error.kept[:-1],
            "brain_kept_low": error.kept[:-1] - margin,
            "brain_kept_high": error.kept[:-1] + margin,
            "distortion": guard.farthest_gain(),
            "expected_error": np.where(reliable, error.total[:-1], np.nan),
            "error_distortion": error.distortion[:-1],
            "error_confound": np.where(reliable, error.confound[:-1], np.nan),
            "error_noise": np.where(reliable, error.noise[:-1], np.nan),
            "error_uncleaned": error.total[-1],
            "error_change": np.where(reliable, change, np.nan),
            "snr_change": 10 * np.log10(worth),
            "trials_worth": worth,
            "untouched": untouched,
            "changed": centres(scores.by_subject(terms.CHANGED)),
            "filter_kept": centres(scores.by_subject(terms.FILTER_GAIN), statistics.trim),
            "filter_kept_uncleaned": scores.uncleaned(terms.FILTER_GAIN, statistics.trim),
            "failed": failed,
            "destroys": guard.destroys() & ~passes,
            "faults": guard.faults(),
            # Cleaning must earn its place: where it gains next to nothing, leaving it out wins.
            "chance_of_best": resamples.chance_of_best(
                reliable, tolerances.min_difference_db * untouched
            ),
            "n": resamples.n,
        }
    )


def _pairs(
    passed: pd.DataFrame, resamples: Resamples, tolerances: Tolerances, statistics: Statistics
) -> pd.DataFrame:
    """Tell, for each pipeline and each with a higher error, whether the two are tied."""
    rows, changes = [], _by_error(passed)["error_change"]
    for a, b in combinations(changes.index, 2):
        difference = changes[a] - changes[b]
        (spread,) = resamples.standard_error(
            resamples.decibels[:, [b]] - resamples.decibels[:, [a]]
        )
        p = 2 * special.stdtr(resamples.n - 1, -abs(difference) / max(spread, 1e-12))
        large = difference >= max(tolerances.min_difference_db, 1e-9)
        is_clear = large and (p < statistics.alpha or difference > tolerances.max_tie_db)
        tied = pd.NA if large and resamples.n < 2 else not is_clear
        rows.append((passed["pipeline"][a], passed["pipeline"][b], difference, p, tied))
    return pd.DataFrame(rows, columns=PAIR_COLUMNS).astype({"tied": "boolean"})


def _by_error(table: pd.DataFrame) -> pd.DataFrame:
    """Sort by the error, and those that only rounding tells apart by their distortion."""
    keys = table["error_distortion"].round(4), -table["error_change"].round(4).fillna(-np.inf)
    return table.iloc[np.lexsort(keys)]


def _in_order(table: pd.DataFrame, pairs: pd.DataFrame, tolerances: Tolerances) -> pd.DataFrame:
    table = _by_error(table)
    passed = table[table["eligible"]]
    lowest = table["pipeline"].isin(passed["pipeline"][:1])
    ties = pairs[pairs["pipeline_a"].isin(passed["pipeline"][:1]) & pairs["tied"].fillna(False)]
    tied = lowest | table["pipeline"].isin(ties["pipeline_b"])
    # Without `filter_only` in the study, the gentlest could still be no better than doing nothing.
    worthwhile = table["untouched"] | (table["error_change"] >= tolerances.min_difference_db)
    distortions = table.loc[tied & worthwhile, "error_distortion"].sort_values(kind="stable")
    # Of those that distort about equally little, the gentlest is the one that changes the least.
    alike = distortions.index[distortions <= distortions.min() + _ALIKE]
    recommended = table.index.isin(table["changed"][alike].fillna(0).nsmallest(1).index)
    reliable = table["failed"] <= tolerances.max_failed
    groups = [recommended, table["eligible"], reliable & ~table["destroys"], reliable]
    group = np.select(groups, range(len(groups)), len(groups))
    table = table.assign(
        recommended=recommended,
        error_rank=np.where(table["expected_error"].notna(), np.arange(len(table)) + 1, np.nan),
        tied_with_best=tied & ~recommended & (recommended.any() | ~lowest),
    )
    table = table.iloc[np.lexsort((table["failed"].where(~reliable, 0), group))]
    return table.assign(rank=range(1, len(table) + 1)).reset_index(drop=True)
