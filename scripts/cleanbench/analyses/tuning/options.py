"""Check the config's `tune.space`, and spell out what it leaves to the study."""

import math
from collections.abc import Sequence
from typing import Any

from cleanbench.analyses.tuning.settings import NONE, Space
from cleanbench.analyses.tuning.space import Builder, Candidate, Grid
from cleanbench.analyses.verdict.known.settings import Twinning
from cleanbench.errors import suggestion
from cleanbench.methods.iclabel_classes import CLASSES
from cleanbench.preparation.settings import check_pass_band
from cleanbench.report.cautions import searched_thresholds
from cleanbench.stages.jobs import WrittenSteps
from cleanbench.study.analysis import Draft
from cleanbench.study.config import Config
from cleanbench.study.pipelines import built_in, parse_pipelines
from cleanbench.study.preprocessing import Preprocessing
from cleanbench.study.problems import Problems

MOST_COMBINATIONS = 200_000
_FOR_ERPS = (0.1, 0.25, 0.5)  # Hz. At 1 Hz, over half of a wave as slow as the P3 is lost.
_FOR_BANDS = (0.5, 1.0, 2.0)
_BELOW_BAND = 0.25  # of its low end, where a Butterworth of order 2 takes under 1% of the band


def named_steps() -> dict[str, WrittenSteps]:
    """Return the steps that a name in `before` or `after` stands for."""
    return {
        NONE: [],
        # Without lags the filter is spatial alone, and so cannot change a wave's shape.
        "mwf_eyes": [{"step": "mwf", "delay": 0, "rounds": [["blinks"], ["eye_movements"]]}],
        "mwf_muscle": [{"step": "mwf", "rounds": [["muscle"]]}],
        "mwf": built_in()["MWF_only"],
        "asr": built_in()["ASR"],
        "cca": [{"step": "cca"}],
    }


def settled_space(space: Space, config: Config, draft: Draft) -> Space:
    """Return the space with its high-passes and steps spelt out, and add what is wrong with it."""
    spelt: dict[str, Any] = {
        key: _spelt_steps(getattr(space, key), f"`tune.space.{key}`", config, draft)
        for key in ("before", "after")
    }
    spelt["highpass"] = space.highpass or _usual_highpasses(config)
    spelt["classes"] = tuple(tuple(filter(one.__contains__, CLASSES)) for one in space.classes)
    for cutoff in spelt["highpass"]:
        if fault := _fault_of_highpass(cutoff, config):
            draft.problems.add("`tune.space.highpass`", f"{fault} (found {cutoff:g}). Remove it.")
    space = space.model_copy(update=spelt)
    if (size := math.prod(len(values) for _, values in space)) > MOST_COMBINATIONS:
        what = f"It has {size:,} combinations, and the limit is {MOST_COMBINATIONS:,}."
        draft.problems.add("`tune.space`", f"{what} Shorten its lists.")
    return space


def builder_of(space: Space, config: Config) -> Builder:
    """Return what builds the pipelines of a settled space."""
    before, after = _by_name(space.before), _by_name(space.after)
    return Builder(study=config.part(Preprocessing), before=before, after=after)


def grid_of(space: Space) -> Grid:
    """Return the values of a settled space."""
    values = space.model_dump(mode="json") | {
        "before": [*_by_name(space.before)],
        "after": [*_by_name(space.after)],
    }
    return Grid(values={key: values[key] for key in Candidate._fields})


def _by_name(entries: Sequence[Any]) -> dict[str, WrittenSteps]:
    return {entry["name"]: entry["steps"] for entry in entries}


def _usual_highpasses(config: Config) -> tuple[float | None, ...]:
    band = config.part(Twinning).band
    usual = [one for one in _FOR_BANDS if one <= _BELOW_BAND * band[0]] if band else _FOR_ERPS
    sound = (one for one in usual if not _fault_of_highpass(one, config))
    return tuple(dict.fromkeys([config.filter.highpass, *sound]))


def _fault_of_highpass(cutoff: float | None, config: Config) -> str:
    band = config.part(Twinning).band
    try:
        check_pass_band(cutoff, config.filter.lowpass, config.filter.design)
    except ValueError as error:
        return f"In the study's `filter`, {error}"
    is_own = cutoff == config.filter.highpass  # The verdict says what is wrong with that one.
    return "It lies within the `goal`" * bool(band and cutoff and cutoff > band[0] and not is_own)


def _spelt_steps(
    entries: Sequence[Any], place: str, config: Config, draft: Draft
) -> tuple[dict[str, Any], ...]:
    """Return each entry, and each value of its sweeps, as a name and steps with all their keys."""
    known, written = named_steps(), []
    for entry in entries:
        if isinstance(entry, str) and entry in known:
            written.append({"name": entry, "steps": known[entry]})
        elif isinstance(entry, str):
            draft.problems.add(place, f"There is no `{entry}`. {suggestion(entry, known)}")
        elif set(entry) != {"name", "steps"}:
            found = ", ".join(map(str, entry))
            draft.problems.add(place, f"Your own entry has a name and steps (found {found}).")
        elif isinstance(entry["name"], str) and entry["name"] in known:
            draft.problems.add(place, f"`{entry['name']}` is built in. Give yours another name.")
        else:
            written.append(entry)
    within = Problems(f"{draft.problems.source}, {place}")
    parsed = parse_pipelines(written, draft.config_folders, within, config.movement)
    draft.problems.take(within)
    spelt = {one.name: [call.written() for call in one.calls] for one in parsed}
    if searched_thresholds(spelt):
        what = "`erase` would choose its threshold by your movement contrast, which must not enter"
        draft.problems.add(place, f"{what} the search. Give it a `gain`.")
    return tuple({"name": name, "steps": steps} for name, steps in spelt.items())
