"""Score one round's candidates on one recording."""

from pathlib import Path
from typing import Any

from cleanbench.analyses.tuning.jobs import TryCandidatesJob
from cleanbench.analyses.tuning.results import read_candidates
from cleanbench.analyses.tuning.trying import SCORES, try_candidates
from cleanbench.jobs.beginning import begin
from cleanbench.jobs.store import write_json

snakemake: Any  # Snakemake defines it ahead of this script.
job, given = begin(snakemake, TryCandidatesJob), snakemake.params
kept_in = Path(given.results, SCORES, snakemake.wildcards.recording)
candidates = read_candidates(snakemake.input.picked)
write_json(snakemake.output.tried, try_candidates(job, candidates, kept_in, given.digest))
