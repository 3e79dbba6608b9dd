"""The parameters of this analysis's jobs, each named for its rule."""

from cleanbench.analyses.export.choice import Choice
from cleanbench.analyses.grades.settings import Grading
from cleanbench.job import Job
from cleanbench.study.roster import Roster


class CleanRemainingJob(Job):
    """What decides the pipeline of a recording outside the sample."""

    choice: Choice
    found: list[str]  # the pipelines that a search finds, whether or not they may be chosen
    task: str
    max_amplitude_uv: float | None  # that of `grades`; None if the study has no grades


class ListRemainingJob(Job):
    """Who is in the sample, and who is not."""

    groups: dict[str, str]  # of every subject; an empty text without `sample.balance`
    remaining: Roster
    grading: Grading
    choice: Choice
