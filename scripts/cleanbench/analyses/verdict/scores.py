"""One task's values, as a table of recordings by pipelines for each name."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from cleanbench.analyses.verdict import terms
from cleanbench.arrays import FloatArray
from cleanbench.stats.subjects import by_recording, by_subject


class Scores:
    """Every table has the same rows, (subject, recording), and NaN where there is no value."""

    def __init__(self, rows: pd.DataFrame, pipelines: Sequence[str]) -> None:
        """Take rows with the columns of `metrics.tsv`."""
        # A recording that has no twin says nothing about any pipeline.
        rows = rows[~rows["recording"].isin(rows.loc[rows["metric"] == terms.NO_TWIN, "recording"])]
        self.pipelines = list(pipelines)
        self._rows, self._places = rows, rows.groupby("metric").indices
        self._index = by_recording(rows[rows["metric"] == terms.GAIN], pipelines).index

    def __getitem__(self, name: str) -> pd.DataFrame:
        rows = self._rows.iloc[self._places.get(name, [])]
        return by_recording(rows, self.pipelines).reindex(self._index)

    def by_subject(self, name: str) -> FloatArray:
        """Return the means over each subject's recordings, shape (n_subjects, n_pipelines)."""
        return by_subject(self[name]).to_numpy(float)

    def uncleaned(self, name: str, trim: float, otherwise: float = 1) -> float:
        """Return the trimmed mean that a value has after the study's filter alone, if known."""
        values = by_subject(self[terms.UNCLEANED + name].max(axis=1).to_frame()).to_numpy(float)
        return float(np.nan_to_num(centres(values, trim)[0], nan=otherwise))

    def endings(self, prefix: str) -> list[str]:
        """Return the rest of each name that begins with `prefix`."""
        return sorted(
            str(n).removeprefix(prefix) for n in self._places if str(n).startswith(prefix)
        )


def centres(values: FloatArray, trim: float = 0) -> FloatArray:
    """Return the trimmed mean over the subjects that have a value: the last axis but one."""
    counts = (~np.isnan(values)).sum(axis=-2, keepdims=True)
    cut, places = np.floor(trim * counts), np.arange(values.shape[-2])[:, None]
    kept = np.where((places >= cut) & (places < counts - cut), np.sort(values, axis=-2), 0)
    return kept.sum(axis=-2) / np.where(counts, counts - 2 * cut, np.nan)[..., 0, :]
