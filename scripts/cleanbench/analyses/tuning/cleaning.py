"""Clean one recording with the candidate that the search chose."""

from collections.abc import Sequence
from pathlib import Path

from cleanbench.analyses.tuning.jobs import CleanTunedJob
from cleanbench.analyses.tuning.space import Candidate
from cleanbench.analyses.tuning.workbench import after, prepared_by
from cleanbench.errors import NotApplicableError
from cleanbench.jobs.store import Failure
from cleanbench.stages.cleaning import write_result
from cleanbench.stages.jobs import StepsJob
from cleanbench.study.pipelines import Stage

_NONE_FOUND = "The search found no pipeline that passes the guard."


def clean_tuned(record: Path, job: CleanTunedJob, chosen: Sequence[Candidate]) -> None:
    """Write the record and the cleaned recording. `chosen` holds the candidate, if there is one."""
    seed = job.origin.seed
    if not chosen:
        nothing = StepsJob(steps=[], history=[], seed=seed)
        write_result(record, Failure(NotApplicableError.status, _NONE_FOUND), nothing)
        return
    pipeline = job.builder.pipeline(chosen[0])
    start, whole = prepared_by(job.origin), Stage(pipeline.calls, None)
    # Results are read back on the study's prepared recording, so they cannot do without it.
    if pipeline.own and not isinstance(start, Failure):
        start = prepared_by(job.origin, pipeline.own)
    steps = StepsJob(steps=whole.written, history=whole.written, seed=seed, own=pipeline.own)
    write_result(record, after(start, whole, seed), steps)
