"""What the methods paragraph says of a search."""

import json
from collections.abc import Iterator

from cleanbench.analyses.tuning import outcomes
from cleanbench.analyses.tuning.schedule import FEWEST_SEARCHED
from cleanbench.analyses.tuning.wording import comparisons, extent
from cleanbench.report.cautions import idle_wiener_filters
from cleanbench.report.methods import pipeline_in_full
from cleanbench.report.words import counted, listed
from cleanbench.study.analysis import RowsOf, Settings

_SETTINGS = {
    "highpass": "the high-pass in Hz",
    "before": "the first steps",
    "fit_highpass": "the high-pass for fitting the ICA",
    "removal": "the treatment of ICA components",
    "classes": "the classes treated",
    "min_probability": "their least probability",
    "threshold": "the factor on the wavelet threshold",
    "after": "the last steps",
}


def methods_text(settings: Settings, rows_of: RowsOf) -> Iterator[str]:
    """Yield how each task's search went, and every setting of the pipeline that it found."""
    for row in rows_of("tuning"):
        where = row["task"] and f" for task {row['task']}"
        varied = listed(_varied(row["task"], rows_of))
        yield (
            f"A pipeline was also tuned{where}, by a seeded search of {extent(row)}"
            f"{' drawn at random' * bool(row['n_held_out'])}, with the same expected error and "
            f"the same limits.{varied and f' The candidates differed in {varied}.'}"
        )
        if row["n_searched"] > FEWEST_SEARCHED:
            yield "All ran on some of those subjects, and the best ones on the rest."
        if row["outcome"] == outcomes.NONE_FOUND:
            yield "No candidate was eligible."
            continue
        whole = pipeline_in_full(json.loads(row["definition"]), rows_of("recordings"))
        yield f"The tuned pipeline was {whole}."
        others = f"In the {counted(row['n_tested'], 'subject')} held out of the search,"
        if row["outcome"] == outcomes.UNTESTED:
            yield "It was not tested on subjects held out of the search."
        elif row["outcome"] == outcomes.FAILS:
            yield f"{others} it was not eligible."
        else:
            compared = comparisons(row, settings["statistics"]["alpha"], "was")
            yield f"{others} it was eligible, and {compared}"
        if row["recommended"]:
            yield f"It was therefore chosen{where} in place of the other pipelines."
        elif row["outcome"] == outcomes.NO_BETTER:
            yield "That was no reliable improvement, so it was not recommended."
    yield from idle_wiener_filters(rows_of("tuning_status"))


def _varied(task: str, rows_of: RowsOf) -> Iterator[str]:
    """Yield each setting of which several values were tried, with those values."""
    tried: dict[str, list[str]] = {key: [] for key in _SETTINGS}
    for row in rows_of("tuning_settings"):
        if row["task"] == task and row["tried"]:
            tried[row["setting"]].append("none" if row["option"] == "null" else row["option"])
    for key, values in tried.items():
        if len(values) > 1:
            yield f"{_SETTINGS[key]} ({', '.join(values)})"
