"""A methods paragraph, written from the settings and the versions that ran."""

from collections import ChainMap, Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from pydantic import BaseModel

from cleanbench import __version__
from cleanbench.preparation.settings import Preparation
from cleanbench.report.cautions import idle_wiener_filters
from cleanbench.report.choice import recommended_in
from cleanbench.report.references import REFERENCES
from cleanbench.report.words import listed
from cleanbench.steps.registration import STEPS
from cleanbench.study.analysis import Analysis, RowsOf, Settings
from cleanbench.study.preprocessing import is_none

_ALWAYS_STATED = ("algorithm",)
_RULES = {
    "prep": "noisy channels were rejected by PREP (Bigdely-Shamlo et al. 2015)",
    "electrodes": "electrodes that were often extreme{or_muscle} were rejected",
    "extremes": "extreme periods were rejected",
}
_MARKS = {
    "blinks": "blinks",
    "muscle": "muscle",
    "eye_movements": "eye movements",
    "drift": "drift",
}


@dataclass(frozen=True)
class Methods:
    """The paragraph, and the references that it cites."""

    text: str
    references: list[str]


def methods(
    settings: Settings,
    rows_of: RowsOf,
    simulated: bool,
    versions: Mapping[str, str],
    analyses: Sequence[Analysis],
) -> Methods:
    """Describe a study, given its settings as they ran and the rows of its tables."""
    libraries = listed(f"{name} {number}" for name, number in versions.items())
    sentences = [
        f"We compared {len(settings['pipelines'])} cleaning pipelines with cleanbench "
        f"{__version__} (seed {settings['seed']}), which builds on MNE-Python "
        "(Gramfort et al. 2013)" + (f", with {libraries}." if libraries else "."),
        *_data(settings, rows_of("recordings"), simulated),
        _exclusions(settings["exclude_subjects"]),
        _preparation(settings, rows_of("recordings")),
        *_losses(rows_of("recordings")),
        *_adaptations(settings["preparation"], rows_of("recordings")),
        *(
            _pipeline(name, settings, rows_of("recordings"))
            for name in _described(settings, rows_of)
        ),
        *idle_wiener_filters(rows_of("status")),
        "Every result was average-referenced, with rejected channels interpolated by spherical "
        "splines.",
        *(text for analysis in analyses for text in analysis.methods(settings, rows_of)),
    ]
    text = " ".join(filter(None, sentences))
    references = dict(ChainMap(REFERENCES, *(dict(one.references) for one in analyses)))
    for short in references:  # Each is cited where it first comes up.
        before, citation, after = text.partition(f" ({short})")
        text = before + citation + after.replace(f" ({short})", "")
    return Methods(text, sorted(full for short, full in references.items() if short in text))


def _data(
    settings: Settings, recordings: Sequence[Mapping[str, Any]], simulated: bool
) -> Iterator[str]:
    read = [row for row in recordings if row["sfreq"] == row["sfreq"]]

    def values(column: str) -> str:
        found = sorted({row[column] for row in read if row[column] == row[column]})
        return " or ".join(f"{value:g}" for value in found)

    yield (
        f"The data were {len(read)}{' simulated' * simulated} recordings of "
        f"{len({row['subject'] for row in read})} subjects"
        + (f", with {values('channels')} scalp channels" if read else "")
        + (f", analysed at {values('sfreq')} Hz" if read else "")
        + (
            f"; {len(recordings) - len(read)} more could not be used."
            if read != recordings
            else "."
        )
    )
    mains, lowest = values("line_frequency"), min((row["sfreq"] for row in read), default=0)
    if filters := _filters(settings["filter"], mains and f"{mains} Hz", lowest):
        unless = (
            "Unless a pipeline has its own filter, they" if _has_own(settings, "filter") else "They"
        )
        yield f"{unless} were filtered with {filters}."


def _has_own(settings: Settings, key: str) -> bool:
    return any(own[key] != settings[key] for own in settings["own_preprocessing"].values())


def _filters(chosen: Settings, mains: str, lowest: float) -> str:
    """Describe a filter, given the words for the mains and the lowest sampling rate."""
    filters = []
    if has_notch := bool(chosen["notch_width"] and mains):
        filters.append(f"a notch {chosen['notch_width']:g} Hz wide at {mains}")
    if chosen["highpass"]:
        filters.append(f"a high-pass at {chosen['highpass']:g} Hz")
    if chosen["lowpass"]:
        proviso = " (where that lay below Nyquist)" * (chosen["lowpass"] >= lowest / 2)
        filters.append(f"a low-pass at {chosen['lowpass']:g} Hz{proviso}")
    order = f"of order {chosen['order']}, run forwards and backwards"
    design = f"Butterworth designs {order}"
    if chosen["design"] == "fir" and len(filters) > has_notch:
        design = "MNE's default zero-phase FIR design, with those as the edges of the pass band"
        design += f", and for the notch a Butterworth {order}" * has_notch
    return f"{listed(filters)}: {design}" if filters else ""


def _exclusions(reasons: Mapping[str, str]) -> str:
    """Count the excluded subjects, and how many of them each reason holds for."""
    if not reasons:
        return ""
    counts = Counter(reason.rstrip(".") or "no reason given" for reason in reasons.values())
    why = "; ".join(reason + f": {n}" * (len(counts) > 1) for reason, n in counts.items())
    who = "1 further subject was" if len(reasons) == 1 else f"{len(reasons)} further subjects were"
    return f"{who} excluded{f' ({why})' * any(reasons.values())}."


def _preparation(study: Settings, recordings: Sequence[Mapping[str, Any]]) -> str:
    settings = study["preparation"]
    whom = "all pipelines" + " without a preparation of their own" * _has_own(study, "preparation")
    rules = {rule for rule in (*_RULES, *_MARKS) if settings[rule]["enabled"]}
    if not any(row["share_muscle"] == row["share_muscle"] for row in recordings):
        rules.discard("muscle")  # It could be looked for in no recording.
    or_muscle = " or showed muscle" * ("muscle" in rules)
    done = [phrase.format(or_muscle=or_muscle) for rule, phrase in _RULES.items() if rule in rules]
    if marked := [phrase for rule, phrase in _MARKS.items() if rule in rules]:
        done.append(f"{listed(marked)} were marked where the remaining channels showed them")
    changed = [one for one in _changed(settings, Preparation) if ".enabled" not in one]
    departures = f", but for {listed(changed)}" if changed else ""
    return (
        f"Once for {whom}, {'; '.join(done)}, with the rules and thresholds of RELAX 1.1.5 "
        f"(Bailey et al. 2023){departures}."
        if done
        else ""
    )


def _losses(recordings: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    """Say how many channels and how much time the preparation rejected."""
    if read := [row for row in recordings if row["share_ignored"] == row["share_ignored"]]:
        channels = _typical([row["channels_rejected"] for row in read], "{:g}")
        time = _typical([row["share_ignored"] for row in read], "{:.1%}")
        yield f"Per recording, {channels} channels and {time} of the time were rejected."


def _typical(values: Sequence[float], form: str) -> str:
    middle, low, high = (form.format(one(values)) for one in (median, min, max))
    return middle if low == high else f"a median of {middle} (range {low} to {high})"


def _adaptations(settings: Settings, recordings: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    if settings["extremes"]["enabled"] and settings["extremes"]["spare_blinks"]:
        yield "Unlike in RELAX, blinks above the amplitude limit were kept."
    top = settings["muscle"]["band"][1]
    if narrow := [row["bandwidth"] for row in recordings if row["bandwidth"] < top]:
        ends = " to ".join(f"{end:g}" for end in sorted({min(narrow), max(narrow)}))
        yield (
            f"In {len(narrow)} of the recordings, an earlier low-pass had ended the spectrum at "
            f"{ends} Hz, so the tests that need higher frequencies, such as those for muscle, were "
            "not applied."
        )


def _described(settings: Settings, rows_of: RowsOf) -> list[str]:
    """Return the pipelines, with the recommended ones first."""
    return list(
        dict.fromkeys([*recommended_in(rows_of("verdict")).values(), *settings["pipelines"]])
    )


def _own_filter(chosen: Settings, recordings: Sequence[Mapping[str, Any]]) -> str:
    mains = "the mains" * any(row["line_frequency"] > 0 for row in recordings)
    lowest = min((row["sfreq"] for row in recordings if row["sfreq"] > 0), default=0)
    filters = _filters(chosen, mains, lowest)
    return f"its own filter ({filters})" if filters else "no filter"


def _own(name: str, settings: Settings, recordings: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    """Yield the phrases for a pipeline's own filter and preparation."""
    own = settings["own_preprocessing"].get(name, settings)
    if own["filter"] != settings["filter"]:
        yield _own_filter(own["filter"], recordings)
    if own["preparation"] != settings["preparation"]:
        changed = list(_changed(own["preparation"], Preparation))
        departures = f", but for {listed(changed)}" if changed else ""
        yield (
            "no preparation but the rejection of flat channels"
            if is_none(own["preparation"])
            else f"its own preparation (that of RELAX 1.1.5{departures})"
        )


def _pipeline(name: str, settings: Settings, recordings: Sequence[Mapping[str, Any]]) -> str:
    phrases = list(_own(name, settings, recordings))
    for step in settings["pipelines"][name]:
        keys = {
            key: value for key, value in step.items() if key not in ("step", "files", "movement")
        }
        changed = ", ".join(_changed(keys, STEPS[step["step"]].parameters))
        phrases.append(STEPS[step["step"]].phrase + (changed and f" with {changed}"))
    return f"{name} was {', then '.join(phrases) or 'the prepared data with no further step'}."


def pipeline_in_full(pipeline: Settings, recordings: Sequence[Mapping[str, Any]]) -> str:
    """Describe the `filter` and the `steps` of a pipeline that readers cannot look up."""
    phrases = [_own_filter(pipeline["filter"], recordings), "the study's preparation"]
    for step in pipeline["steps"]:
        keys = (f"{key} = {_shown(value)}" for key, value in step.items() if key != "step")
        phrases.append(f"{STEPS[step['step']].phrase} [{', '.join([step['step'], *keys])}]")
    return ", then ".join(phrases)


def _changed(written: Settings, model: type[BaseModel], prefix: str = "") -> Iterator[str]:
    """Yield `key = value` for each setting that is not at its default."""
    for key, value in written.items():
        field = model.model_fields.get(key)
        default = field.default if field else ...
        if isinstance(default, BaseModel):
            yield from _changed(value, type(default), f"{prefix}{key}.")
        elif key in _ALWAYS_STATED or _plain(value) != _plain(default):
            yield f"{prefix}{key} = {_shown(value)}"


def _plain(value: Any) -> Any:
    return list(map(_plain, value)) if isinstance(value, list | tuple) else value


def _shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        is_nested = any(isinstance(one, list | tuple) for one in value)
        return (" then " if is_nested else "/").join(map(_shown, value))
    return f"{value:g}" if isinstance(value, float) else "none" if value is None else str(value)
