"""Score one round's candidates on one recording, and keep each score as soon as it exists."""

import json
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cleanbench.analyses.tuning.jobs import TryCandidatesJob
from cleanbench.analyses.tuning.space import Candidate
from cleanbench.analyses.tuning.workbench import Workbench
from cleanbench.jobs.store import read_json, write_json
from cleanbench.study.fingerprint import stamp
from cleanbench.study.locations import digest

SCORES = "work/tuning/scores"  # below `results`. As an output, it would not outlast a killed job.


def try_candidates(
    job: TryCandidatesJob, candidates: Sequence[Candidate], kept_in: Path, job_digest: str
) -> list[tuple[Candidate, dict[str, Any]]]:
    """Return each candidate with its values.

    Scores are kept below `kept_in`, so that neither a job that was killed nor another budget
    computes one twice. They hold while the `job_digest` and the recording's files are the same.
    """
    stamps = [stamp(path) for path, _ in job.origin.source.files]
    folder = kept_in / digest(json.dumps([job_digest, stamps]))
    folder.mkdir(parents=True, exist_ok=True)
    files = {one: folder / f"{digest(json.dumps(one))}.json" for one in candidates}
    due = {file.name: one for one, file in files.items() if not file.exists()}
    print(f"{len(files) - len(due)} of {len(files)} candidates have a score already.")
    pipelines = [job.builder.pipeline(one, name) for name, one in due.items()]
    bench = Workbench(job.origin, job.recording, job.aim, job.twins)
    for count, scored in enumerate(bench.score(pipelines), start=1):
        write_json(folder / scored.pipeline.name, scored.values)
        print(f"Scored {count} of {len(due)}: {due[scored.pipeline.name].in_words()}", flush=True)
    for other in kept_in.iterdir():
        if other != folder and other.is_dir():
            shutil.rmtree(other)
    return [(one, read_json(file)) for one, file in files.items()]
