"""The parameters of this analysis's jobs, each named for its rule."""

from cleanbench.analyses.tuning.schedule import Schedule
from cleanbench.analyses.tuning.space import Builder, Grid
from cleanbench.analyses.verdict.settings import Aim, Tolerances
from cleanbench.job import Job
from cleanbench.preparation.settings import Preparation
from cleanbench.stages.jobs import FilterJob
from cleanbench.stats.settings import Statistics
from cleanbench.study.roster import Roster


class Origin(Job):
    """All that it takes to prepare one recording from its files, as the study does."""

    source: FilterJob
    preparation: Preparation
    seed: int


class Search(Job):
    """One task's search: who takes part, among what it chooses, and by what rules."""

    task: str
    roster: Roster  # the task's recordings, and the pipelines that the study lists
    schedule: Schedule
    grid: Grid
    band: tuple[float, float] | None  # the goal, in Hz; None for ERPs
    tolerances: Tolerances  # with the number of subjects that the whole study has
    statistics: Statistics
    seed: int

    def recordings_of(self, subjects: tuple[str, ...]) -> list[dict[str, str]]:
        """Return the roster's recordings of these subjects."""
        return [who for who in self.roster.recordings if who["subject"] in subjects]


class PickCandidatesJob(Job):
    """The round whose candidates are picked."""

    search: Search
    number: int


class TryCandidatesJob(Job):
    """How one recording's candidates are built and scored. It is the same in every round."""

    origin: Origin
    recording: str  # its name in tables, which is mixed into what is planted
    builder: Builder
    aim: Aim
    twins: tuple[str, ...]


class CleanTunedJob(Job):
    """How the chosen candidate is run on one recording."""

    origin: Origin
    builder: Builder


class JudgeTuningJob(Job):
    """Every task's search, and what its result is called."""

    searches: tuple[Search, ...]
    builder: Builder
    name: str
    is_test_wanted: bool  # whether the config asks for subjects to be held out
