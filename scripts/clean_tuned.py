"""Clean one recording with the candidate that the search chose."""

from pathlib import Path
from typing import Any

from cleanbench.analyses.tuning.cleaning import clean_tuned
from cleanbench.analyses.tuning.jobs import CleanTunedJob
from cleanbench.analyses.tuning.results import read_candidates
from cleanbench.jobs.beginning import begin

snakemake: Any  # Snakemake defines it ahead of this script.
job = begin(snakemake, CleanTunedJob)
clean_tuned(Path(snakemake.output.record), job, read_candidates(snakemake.params.chosen))
