"""The config's `tune` block."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from cleanbench.methods.iclabel_classes import Class
from cleanbench.parameters import Cutoff, Name, Parameters, Positive

NONE = "none"
MOST_CANDIDATES = 500

Removal = Literal["subtract", "wica", "targeted_wica", "none"]
Classes = Annotated[tuple[Class, ...], Field(min_length=1, max_length=7)]
Probability = Annotated[float, Field(gt=0, le=1)]


def _as_list(written: Any) -> Any:
    entries = written if isinstance(written, list | tuple) else [written]
    if any(isinstance(entry, bool) for entry in entries):
        raise ValueError("an entry is not a switch, so it cannot be true, false, on or off")
    return entries


def _as_lists(written: Any) -> Any:
    """Read a list of names as one set of classes."""
    entries = _as_list(written)
    is_one = entries and all(isinstance(entry, str) for entry in entries)
    return [entries] if is_one else list(map(_as_list, entries))


def _as_block(written: Any) -> Any:
    return {"enabled": bool(written)} if written is None or isinstance(written, bool) else written


_FEW = Field(min_length=1, max_length=20)
_ONE_OR_MORE = BeforeValidator(_as_list)
_Steps = Annotated[tuple[str | dict[str, Any], ...], _FEW, _ONE_OR_MORE]


class Space(Parameters):
    """The values that each setting may take. The search starts from the first of each list."""

    highpass: Annotated[tuple[Cutoff | None, ...], _FEW, _ONE_OR_MORE] | None = None
    """The cut-offs of the high-pass, in Hz; a null in the list is no high-pass. Without a list,
    they are the study's own, and also 0.1, 0.25 and 0.5 for ERPs, or for a band those of 0.5, 1 and
    2 that are at most a quarter of its low end."""
    before: _Steps = (NONE, "mwf_eyes", "mwf_muscle", "mwf", "asr", "cca")
    """What goes before the ICA: any of these names, or steps of your own as a `name` and a list of
    `steps`, which may hold sweeps."""
    fit_highpass: Annotated[tuple[Cutoff | None, ...], _FEW, _ONE_OR_MORE] = (None, 1.0)
    """The high-pass, in Hz, of the copy on which the ICA is fitted; null fits it on the data."""
    removal: Annotated[tuple[Removal, ...], _FEW, _ONE_OR_MORE] = (
        "subtract",
        "wica",
        "targeted_wica",
        "none",
    )
    """The step that cleans the ICA's components. With `none`, no ICA is fitted."""
    classes: Annotated[tuple[Classes, ...], _FEW, BeforeValidator(_as_lists)] = (
        ("eye",),
        ("muscle", "eye"),
        ("muscle", "eye", "heart", "line_noise", "channel_noise"),
    )
    """The sets of ICLabel's classes that this step treats."""
    min_probability: Annotated[tuple[Probability | None, ...], _FEW, _ONE_OR_MORE] = (
        None,
        0.5,
        0.7,
        0.9,
    )
    """The probability from which a component is treated; null goes by its most probable class."""
    threshold: Annotated[tuple[Positive, ...], _FEW, _ONE_OR_MORE] = (1.0, 0.5, 2.0)
    """The factor on the wavelet threshold of `wica` and `targeted_wica`. Higher removes less."""
    after: _Steps = (NONE,)
    """What comes last, written like `before`."""


class Tune(Parameters):
    """A search for the steps and settings that suit the study."""

    enabled: bool = True
    """Whether to search. `tune: true` and `tune: false` stand for this key alone."""
    budget: Annotated[int, Field(ge=1, le=MOST_CANDIDATES)] = 60
    """The most candidates that are tried for each task."""
    held_out: Annotated[float, Field(ge=0, lt=1)] = 0.5
    """The share of the subjects that the search never sees, on whom its result is tested. At least
    four are held out, and three searched on. With 0, or under seven subjects, there is no test."""
    name: Name = "tuned"
    """The name of the pipeline that is found. If `pipelines` has that name, a number is added."""
    space: Space = Space()
    """The pipelines among which it searches."""


class TuningKeys(Parameters):
    """The analysis's key of the config."""

    tune: Annotated[Tune, BeforeValidator(_as_block, json_schema_input_type=Tune | bool | None)] = (
        Tune(enabled=False)
    )
    """Search for a better pipeline than those of `pipelines`: true, or a block of the keys below.
    Without this key there is no search."""
