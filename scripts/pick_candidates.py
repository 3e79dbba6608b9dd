"""Pick the candidates of one round of a search."""

from typing import Any

from cleanbench.analyses.tuning.jobs import PickCandidatesJob
from cleanbench.analyses.tuning.picking import pick
from cleanbench.analyses.tuning.results import read_results
from cleanbench.jobs.beginning import begin
from cleanbench.jobs.gathered import gathered
from cleanbench.jobs.store import write_json

snakemake: Any  # Snakemake defines it ahead of this script.
job = begin(snakemake, PickCandidatesJob)
files = gathered(snakemake.input)
results = read_results(job.search, files.get("brain", ()), files.get("tried", ()))
write_json(snakemake.output.picked, pick(job.search, job.number, results))
