"""Turn a pipeline with `{sweep: [...]}` in place of values into one pipeline per combination."""

import itertools
import math
from collections import Counter
from typing import Any

from cleanbench.errors import StudyError
from cleanbench.study.config_size import check_size

MOST_COMBINATIONS = 200
MOST_SWEPT_VALUES = 1_000_000  # in all the pipelines of one sweep


def expand(name: str, steps: list[Any]) -> list[tuple[str, list[Any]]]:
    """Return each combination's name, such as `mine_delay-4`, and its steps."""
    swept = [
        (index, key, _values(key, value))
        for index, step in enumerate(steps)
        if isinstance(step, dict)
        for key, value in step.items()
        if isinstance(value, dict) and "sweep" in value
    ]
    count = math.prod(len(values) for _, _, values in swept)
    if count > MOST_COMBINATIONS:
        shown = f"{count:,}" if count < 10**12 else "over a trillion"
        raise StudyError(
            f"Its sweeps give {shown} pipelines, and the limit is {MOST_COMBINATIONS}. "
            "Sweep fewer values, or one parameter at a time."
        )
    if count > 1 and (n_values := count * check_size(steps, "Its steps")) > MOST_SWEPT_VALUES:
        raise StudyError(
            f"Its sweeps give {count} pipelines of {n_values:,} values in all, and the limit is "
            f"{MOST_SWEPT_VALUES:,}. Sweep fewer values, or shorten its lists."
        )
    uses = Counter(key for _, key, _ in swept)
    pipelines = []
    for combination in itertools.product(*(values for _, _, values in swept)):
        filled, parts = list(steps), [name]
        for (index, key, _), value in zip(swept, combination, strict=True):
            filled[index] = {**filled[index], key: value}
            parts.append(f"{key}{index + 1 if uses[key] > 1 else ''}-{_spelt(value)}")
        pipelines.append(("_".join(parts), filled))
    return pipelines


def _values(key: str, written: dict[str, Any]) -> list[Any]:
    values = written["sweep"]
    if len(written) > 1 or not isinstance(values, list | tuple) or not values:
        raise StudyError(f"Write the sweep of `{key}` as `{key}: {{sweep: [first, second]}}`.")
    return list(values)


def _spelt(value: Any) -> str:
    if isinstance(value, list | tuple):
        joint = "_" if any(isinstance(item, list | tuple) for item in value) else "+"
        return joint.join(map(_spelt, value))
    return "none" if value is None else " ".join(str(value).split())
