"""Simulate one subject of the config's task."""

from typing import Any

from cleanbench.jobs.beginning import begin
from cleanbench.recordings.files import write_raw
from cleanbench.simulate.settings import Simulation
from cleanbench.simulate.subjects import simulate_subject
from cleanbench.writing import staged

snakemake: Any  # Snakemake defines it ahead of this script.
begin(snakemake)
job = snakemake.params.job
settings = Simulation.model_validate(job["settings"])
simulated = simulate_subject(snakemake.wildcards.recording, settings, job["seed"])
with staged(snakemake.output.raw) as partial:
    write_raw(simulated.raw, partial)
