"""Clean one recording outside the sample with the chosen pipeline.

Which pipeline that is, is not known when the run is planned. So the job starts the workflow again,
with that pipeline's record as its target. The same rules run as in any study, and only for what is
out of date. A checkpoint would hide these jobs from the handler that moves older results out of
view, and from a dry run.
"""

from collections.abc import Sequence
from pathlib import Path

from cleanbench.analyses.sample.jobs import CleanRemainingJob
from cleanbench.runs.ledger import RETIRED
from cleanbench.runs.previous import files_of, move
from cleanbench.runs.receipts import write_receipt
from cleanbench.stages.jobs import RunRecordingJob
from cleanbench.stages.per_recording import run_recording
from cleanbench.study.layout import FINDINGS, ICAS, PREPARED, RECORD


def clean_remaining(
    receipt: Path,
    recording: str,
    job: CleanRemainingJob,
    whole: RunRecordingJob,
    verdict: Sequence[str],
    threads: int,
    mem_mb: int,
) -> None:
    """Clean the recording, and list its files in `receipt`. If no pipeline is chosen, it has none.

    `whole` is the job that would run all pipelines on it. `verdict` is as for `Choice.by_task`.
    """
    name = job.choice.by_task([job.task], verdict).get(job.task)

    def paths(pattern: str) -> list[str]:
        if name is None:
            return []
        filled = pattern.format(recording=recording, pipeline=job.choice.stems[name])
        return [f"{whole.results}/{filled}"]

    records = paths(RECORD)
    found = (RECORD.format(recording=recording, pipeline=one) for one in job.found)
    every = [*whole.gathered["records"], *(f"{whole.results}/{record}" for record in found)]
    _keep_in_view(Path(whole.results), records, every)
    gathered = {"findings": paths(FINDINGS), "prepared": paths(PREPARED), "exportable": records}
    gathered["icas"] = [] if name in job.found else paths(ICAS)
    if name is None:
        write_receipt(receipt, gathered)
        return
    narrowed = whole.model_copy(update={"gathered": gathered, "kept": records, "discarded": []})
    run_recording(receipt, recording, narrowed, threads, mem_mb)


def _keep_in_view(results: Path, chosen: list[str], records: list[str]) -> None:
    """Retire what other pipelines made of the recording, since nothing keeps it up to date.

    The chosen pipeline's result comes back, if an earlier run retired it.
    """
    retired = results / RETIRED
    for record in records:
        in_view = files_of(Path(record))
        if record not in chosen:
            move(in_view, results, retired)
        elif not in_view:
            move(files_of(retired / Path(record).relative_to(results)), retired, results)
