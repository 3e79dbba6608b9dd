"""The parameters of this analysis's jobs, each named for its rule."""

from typing import Any

from cleanbench.analyses.erps.settings import Averaging
from cleanbench.analyses.export.choice import Choice
from cleanbench.analyses.export.settings import Format
from cleanbench.analyses.spectra.settings import Estimating
from cleanbench.job import Job
from cleanbench.stages.jobs import FilterJob, WrittenSteps
from cleanbench.study.roster import Roster


class Handover(Job):
    """Whose cleaned data are written."""

    roster: Roster  # of all recordings, in the sample or not
    choice: Choice
    sources: dict[str, FilterJob]  # by recording; empty unless the other channels are wanted


class ExportJob(Handover):
    """The format, and the provenance without any path."""

    format: Format
    settings: dict[str, Any]
    steps: dict[str, WrittenSteps]  # by listed pipeline. A tuned one's are in its records.
    own: dict[str, dict[str, Any]]  # the `filter` and `preparation` of those that have their own


class ExportEpochsJob(Handover):
    """How the study cuts its epochs."""

    averaging: Averaging
    spectra: Estimating | None
    in_sheet: list[str]  # the conditions of the sheet


class ExportTwinJob(Job):
    """How the recording is read, and the format."""

    source: FilterJob
    format: Format
    in_use: list[str]  # the names of the files in `twins/` that pipelines take as cleaned twins
