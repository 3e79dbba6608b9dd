"""Which pipeline the first screen speaks of."""

from collections.abc import Iterable, Mapping
from typing import Any

from cleanbench.report.words import is_true
from cleanbench.study.analysis import RowsOf, Settings

RECOMMENDED = "recommended"


def recommended_in(rows: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """Return each task's pipeline among rows of `verdict.tsv` or `tuning.tsv`. The last counts."""
    return {row["task"]: row["pipeline"] for row in rows if is_true(row["recommended"])}


def recommended(rows_of: RowsOf) -> dict[str, str]:
    """Return the recommended pipeline of each task that has one, be it a tuned one."""
    return recommended_in([*rows_of("verdict"), *rows_of("tuning")])


def exported(settings: Settings) -> str | None:
    """Return the config's `export.pipeline`: a name, `RECOMMENDED`, or None."""
    name: str | None = (settings["export"] or {}).get("pipeline")
    return name


def pipeline_in_use(settings: Settings, rows_of: RowsOf, task: str) -> str | None:
    """Return, of the listed pipelines, a task's recommended one, the exported or the only one."""
    names, named = list(settings["pipelines"]), exported(settings)
    other = named if named in names else names[0] if len(names) == 1 else None
    return recommended_in(rows_of("verdict")).get(task) or other
