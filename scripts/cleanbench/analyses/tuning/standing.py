"""How the candidates and the listed pipelines stand on some subjects, by the verdict's measures."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from cleanbench.analyses.tuning.jobs import Search
from cleanbench.analyses.tuning.settings import NONE
from cleanbench.analyses.tuning.space import Candidate
from cleanbench.analyses.verdict import terms
from cleanbench.analyses.verdict.error import ErrorModel
from cleanbench.analyses.verdict.guard import Guard
from cleanbench.analyses.verdict.ranking import Resamples, assess
from cleanbench.analyses.verdict.scores import Scores, centres
from cleanbench.arrays import IntArray
from cleanbench.jobs.values import values_table

Entrant = Candidate | str  # A text is the name of a pipeline that the study lists.
# Each entrant's values on each recording, by the recording's name in paths
Results = Mapping[Entrant, Mapping[str, Mapping[str, Any]]]


@dataclass(frozen=True)
class Place:
    """One entrant's measures. Errors are shares of the signal, as in `verdict.tsv`."""

    eligible: bool = False  # whether it passes the guard
    chance_to_pass: float = 0.0  # over resamples of the subjects
    improvement: float = np.nan  # dB by which its expected error lies below that of no cleaning
    expected_error: float = np.nan
    brain_kept: float = np.nan
    disturbance_left: float = np.nan  # its confound and noise, over those without cleaning
    artifact_left: float = np.nan  # of the planted artifacts, if that twin was scored
    fault: str = ""  # why it is not eligible


class Standing:
    """The entrants of `results` that have been run on all these subjects."""

    def __init__(self, search: Search, results: Results, subjects: tuple[str, ...]) -> None:
        self._search, recordings = search, search.recordings_of(subjects)
        stems = {who["stem"] for who in recordings}
        self.entrants = [one for one, values in results.items() if stems and stems <= values.keys()]
        self._rows = values_table(
            (who | {"pipeline": str(column)}, results[entrant][who["stem"]].items())
            for who in recordings
            for column, entrant in enumerate(self.entrants)
        )

    @cached_property
    def places(self) -> dict[Entrant, Place]:
        """Every entrant's measures."""
        noise = self._rows[self._rows["metric"] == terms.NOISE]
        notes = noise[noise["value"].isna()].groupby("pipeline")["note"].first()
        shares = noise["value"].isna().groupby(noise["pipeline"]).mean()
        unscored = [
            f"it has no score on {shares[name]:.0%} of the recordings "
            f"({notes.get(name, 'it leaves no signal').rstrip('.')})"
            for name in self._names
        ]
        if noise["value"].isna().all():
            return {one: Place(fault=why) for one, why in zip(self.entrants, unscored, strict=True)}
        search, scores, model = self._search, self._scores, self.model
        guard = Guard.of(scores, search.band, search.tolerances, search.statistics.trim)
        resamples, error = Resamples.of(model, guard, search.seed), model.error()
        table = assess(scores, model, guard, resamples, search.tolerances, search.statistics)
        disturbance = np.hypot(error.confound, error.noise)
        leaks = centres(scores.by_subject("artifact_leak"), search.statistics.trim)
        places = {}
        for k, row in enumerate(table.to_dict("records")):
            is_scored = bool(np.isfinite(row["error_change"]))
            faults = [f"it {fault}" for fault in row["faults"]] or [unscored[k]]
            places[self.entrants[k]] = Place(
                eligible=row["eligible"] and is_scored,
                chance_to_pass=resamples.passed[:, k].mean() * is_scored,
                improvement=row["error_change"],
                expected_error=row["expected_error"],
                brain_kept=row["brain_kept"],
                disturbance_left=disturbance[k] / disturbance[-1] if is_scored else np.nan,
                artifact_left=leaks[k],
                fault="" if row["eligible"] and is_scored else faults[0],
            )
        return places

    @cached_property
    def baseline(self) -> str | None:
        """The listed pipeline with the lowest error of those that pass the guard.

        None stands for no cleaning, if none of them does as well.
        """
        listed = {one: place for one, place in self.places.items() if isinstance(one, str)}
        able = [one for one, place in listed.items() if place.eligible]
        best = max(able, key=lambda one: listed[one].improvement, default=None)
        return best if best and round(listed[best].improvement, 3) >= 0 else None

    @property
    def uncleaned(self) -> Place:
        """The measures of no cleaning, if any entrant has a score."""
        error = self.model.error()
        return Place(True, 1, 0, error.total[-1], error.kept[-1], 1, 1)

    @property
    def n_scored(self) -> int:
        """The number of subjects on whom any entrant has a score."""
        noise = self._rows[self._rows["metric"] == terms.NOISE]
        return int(noise.dropna(subset="value")["subject"].nunique())

    def lead(self, entrant: Entrant, over: Entrant | None) -> float:
        """Return the dB by which an entrant's error lies below another's, or no cleaning's."""
        other = 0 if over is None else self.places[over].improvement
        return self.places[entrant].improvement - other

    def margin(self, entrant: Entrant, over: Entrant | None) -> float:
        """Return half of the width of that lead's interval over subjects."""
        scored = np.flatnonzero(np.isfinite(self.model.variance).any(axis=1))
        columns = self.entrants.index(entrant), -1 if over is None else self.entrants.index(over)
        return margin_of(self.model, scored, columns, self._search.statistics.alpha)

    @cached_property
    def candidates(self) -> list[Candidate]:
        """The candidates, best first.

        Those that pass the guard go by their lead over the baseline. The best of many tends to lie
        at a limit of the guard and to fail it on other subjects, so a lead counts only as far as
        the candidate passes in resamples. The others go by how often they pass there.
        """

        def order(candidate: Candidate) -> tuple[float, ...]:
            place = self.places[candidate]
            lead = np.nan_to_num(self.lead(candidate, self.baseline), nan=-np.inf)
            if not place.eligible:
                return 1, -place.chance_to_pass, -lead
            # Rounding must not choose among candidates that do the same.
            return (
                0,
                -round(lead * place.chance_to_pass if lead > 0 else lead, 3),
                _steps(candidate),
            )

        return sorted((one for one in self.entrants if isinstance(one, Candidate)), key=order)

    @property
    def winner(self) -> Candidate | None:
        """The best candidate that can be expected to pass the guard on other subjects too.

        It must pass in nearly all resamples. If none does, it is the one that passes in most.
        """
        enough = 1 - self._search.statistics.alpha
        passing = (one for one in self.candidates if self.places[one].eligible)
        return max(
            passing, key=lambda one: min(self.places[one].chance_to_pass, enough), default=None
        )

    @property
    def _names(self) -> list[str]:
        return [str(column) for column in range(len(self.entrants))]

    @cached_property
    def _scores(self) -> Scores:
        return Scores(self._rows, self._names)

    @cached_property
    def model(self) -> ErrorModel:
        """What each subject adds to each entrant's error."""
        return ErrorModel.of(self._scores, self._search.band is not None, self._search.tolerances)


def margin_of(
    model: ErrorModel, subjects: IntArray, columns: tuple[int, int], alpha: float
) -> float:
    """Return half of the width, in dB, of the interval for the difference of two `columns`' errors.

    The standard error comes from leaving out each of the `subjects` in turn.
    """
    if (n := len(subjects)) < 2:
        return np.nan
    decibels = model.error(np.array([np.delete(subjects, one) for one in range(n)])).decibels
    spread = np.sqrt((n - 1) * np.var(decibels[:, columns[0]] - decibels[:, columns[1]]))
    return float(special.stdtrit(n - 1, 1 - alpha / 2) * spread)


def _steps(candidate: Candidate) -> int:
    return sum(one != NONE for one in (candidate.before, candidate.removal, candidate.after))
