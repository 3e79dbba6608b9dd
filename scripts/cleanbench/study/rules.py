"""What the planner knows of a rule: its jobs' parameters, what else reruns them, and their cost."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cleanbench.costs import LIBRARIES, Cost, Rate
from cleanbench.job import Job
from cleanbench.recordings.size import Size

Wildcards = Mapping[str, str]


@dataclass(frozen=True, kw_only=True)
class Rule:
    """What both kinds of rule have. Each function takes the wildcards of one job."""

    job: Callable[[Wildcards], Job]
    """The job's parameters. The fewer keys of the config they hold, the less often it reruns."""
    watched: Callable[[Wildcards], Any] = lambda wildcards: None
    """What else reruns the job when it changes, as JSON values: stamps of the user's files, and
    fingerprints of code that is called by name. What its script imports is watched anyway."""
    each: Sequence[Wildcards] = ({},)
    """The wildcards of each of its jobs, other than `recording`."""
    script: str = ""
    """The stem of its script, if that cannot be the rule's name."""


@dataclass(frozen=True, kw_only=True)
class RecordingRule(Rule):
    """A rule whose jobs each work on one recording."""

    cost: Callable[[Wildcards, Size], Cost]
    largest: Wildcards | None = None
    """If `each` is empty and its jobs may be the study's largest: the wildcards of that one."""


@dataclass(frozen=True, kw_only=True)
class StudyRule(Rule):
    """A rule whose jobs work on the whole study, or on no recording at all."""

    cost: Callable[[Wildcards, Sequence[Size]], Cost] | None = None
    """Given every recording's size. None stands for `cost_of_gathering`."""


def at_rate(rate: Rate) -> Callable[[Wildcards, Size], Cost]:
    """Return the cost of a rule that takes `rate` for each value of the filtered recording."""
    return lambda wildcards, size: rate.of(size.values)


def cost_of_gathering(sizes: Sequence[Size], n_pipelines: int) -> Cost:
    """Return the cost of a job that reads a small result of each recording and pipeline."""
    channels = max((size.channels for size in sizes), default=0)
    pairs = len(sizes) * n_pipelines * max(channels / 64, 1)
    return Cost(LIBRARIES + 50e3 * pairs, 120 + 3 * len(sizes) + 0.02 * pairs)
