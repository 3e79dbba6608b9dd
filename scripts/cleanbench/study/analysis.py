"""The registration of an analysis, from which the planner, `check` and the report all find it.

Each package of `cleanbench.analyses` has a module `registration`, whose `ANALYSIS` is an instance
of a subclass of `Analysis`. Planning imports them all where only Snakemake is installed, so they
must not import NumPy.
"""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Literal

from cleanbench.parameters import Parameters

if TYPE_CHECKING:
    import pandas as pd

    from cleanbench.study.config import Config
    from cleanbench.study.pipelines import Pipeline
    from cleanbench.study.plan import Plan
    from cleanbench.study.problems import Problems
    from cleanbench.study.roster import Description
    from cleanbench.study.rules import Rule
    from cleanbench.study.sheet import Row

Settings = Mapping[str, Any]  # the config as it ran, as JSON values
RowsOf = Callable[[str], Sequence[Mapping[str, Any]]]  # a table's rows; none if it is absent
Topic = Literal["choice", "reason", "effect", "certainty", "recordings", "next"]


@dataclass(frozen=True)
class Draft:
    """The parts of a study against which an analysis checks its keys."""

    rows: Sequence[Row]
    pipelines: Sequence[Pipeline]
    config_folders: Sequence[Path]
    problems: Problems


@dataclass(frozen=True)
class NamedEvent:
    """An event's label that the config names, and the key that names it."""

    key: str
    label: str
    vouched: bool = True  # whether naming it there says that it is an event, and no gap


@dataclass(frozen=True)
class NamedBand:
    """A band that the data must hold, up to `top` in Hz."""

    name: str  # its key, or if it is not `needed`, how a sentence begins that names it
    top: float
    needed: bool = True  # Otherwise the analysis goes on without it.


@dataclass(frozen=True)
class Outputs:
    """What an analysis writes. Paths lie below `results`.

    In a pattern, `{pipeline}` stands for each pipeline, and `{recording}` for each recording.
    """

    gathered: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """By a name for their kind, the patterns of the files that jobs of the whole study read."""
    scores: Sequence[str] = ()
    """The kinds among those that hold values for `metrics.tsv`, as `{metric: [value, note]}`."""
    tables: Sequence[str] = ()
    """The names of its tables."""
    long_tables: Sequence[str] = ()
    """Those among them that are too long for the report to read."""
    figures: Sequence[str] = ()
    """The names of its folders of figures."""
    targets: Sequence[str] = ()
    """Any other files or folders that a run must make for the whole study."""
    intermediates: Sequence[str] = ()
    """The patterns of large files that `keep_cleaned` deletes once a recording is scored."""


@dataclass(frozen=True)
class Section:
    """A folded section of the report. The page gives it its heading.

    Its templates lie in the analysis's folder. So may a `section.css` and a `section.js`.
    """

    anchor: str  # its `id`. A link to that, or to any `id` within, unfolds it.
    title: str
    template: str = "section.html"
    place: int | None = None  # if not that of the analysis
    about: str = ""  # a line beside the title, on what it holds
    figure: str = ""  # a template that draws a `task`. The first screen takes the first that does.


@dataclass(frozen=True)
class Finding:
    """A few plain sentences for the report's first screen and for the end of a run."""

    topic: Topic
    text: str  # Words between backticks are shown as code.
    anchor: str = ""  # of the section that says more
    task: str | None = None  # if it holds for only one
    paste: Sequence[str] = ()  # lines of a config, or commands, to be copied as they are


class Analysis:
    """What the rest of cleanbench knows of an analysis. Override the parts that yours has.

    The methods that take a `config` are called for every study, and the others only if `is_on`.
    """

    name: ClassVar[str]
    """The name of its package, and of its file in `workflow/rules/`."""
    place: ClassVar[int]
    """Analyses go by this number in the tables, the report and the methods paragraph."""
    keys: ClassVar[type[Parameters]] = Parameters
    """Its keys of the config. `config.part(keys)` gives their values."""
    switch: ClassVar[str] = ""
    """What to write in the config to turn it on, if its metrics exist while it is off."""
    metrics_by_name: ClassVar[bool] = False
    """Whether a `metrics` list that names none of its metrics leaves them all out."""
    references: ClassVar[Mapping[str, str]] = {}
    """The full references for the short citations in its `methods`."""

    def is_on(self, config: Config) -> bool:
        """Tell whether the study has this analysis."""
        return True

    def settled(self, config: Config, draft: Draft) -> Config:
        """Add what is wrong to `draft.problems`, and return the config with its gaps filled."""
        return config

    def metrics(self, config: Config) -> Mapping[str, Description]:
        """Return the metrics that it can give, by name."""
        return {}

    def found_pipelines(self, config: Config) -> Sequence[str]:
        """Return the names of the pipelines that it finds as the study runs."""
        return ()

    def events(self, config: Config, in_sheet: Collection[str]) -> Iterable[NamedEvent]:
        """Return the events that its keys name, given the conditions of the sheet."""
        return ()

    def bands(self, config: Config) -> Iterable[NamedBand]:
        """Return the bands that its keys name."""
        return ()

    def files(self, config: Config) -> Sequence[str]:
        """Return the user's files that its keys name."""
        return ()

    def foreseen(self, plan: Plan) -> Iterable[tuple[str, str]]:
        """Return, for `check`, where and what is wrong although a run could start."""
        return ()

    def rules(self, plan: Plan) -> Mapping[str, Rule]:
        """Return its rules by name."""
        return {}

    def outputs(self, plan: Plan) -> Outputs:
        """Return what its rules write."""
        return Outputs()

    def copies(self, plan: Plan) -> int:
        """Return how many float32 copies of each recording it leaves on the disk."""
        return 0

    def sections(self, settings: Settings) -> Sequence[Section]:
        """Return its sections of the report."""
        return ()

    def variables(self, settings: Settings, tables: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
        """Return what its templates need besides `config`, `figures` and each table's rows."""
        return {}

    def findings(self, settings: Settings, rows_of: RowsOf) -> Iterable[Finding]:
        """Return what it adds to the first screen. At the end of a run, the cells are text."""
        return ()

    def cautions(self, rows_of: RowsOf) -> Iterable[str]:
        """Return its warnings for the top of the report and for the end of a run."""
        return ()

    def methods(self, settings: Settings, rows_of: RowsOf) -> Iterable[str]:
        """Return its sentences of the methods paragraph."""
        return ()


def found_pipelines(config: Config) -> list[str]:
    """Return the names of the pipelines that are not listed, but found as the study runs."""
    return [name for analysis in analyses() for name in analysis.found_pipelines(config)]


@cache
def analyses() -> tuple[Analysis, ...]:
    """Return every analysis in order, after the stages that all studies have."""
    found = pkgutil.iter_modules(import_module("cleanbench.analyses").__path__)
    packages = ["stages", *(f"analyses.{module.name}" for module in found if module.ispkg)]
    modules = (import_module(f"cleanbench.{package}.registration") for package in packages)
    return tuple(sorted((module.ANALYSIS for module in modules), key=lambda one: one.place))
