"""Score one cleaned recording's movement trials."""

from pathlib import Path
from typing import Any

from cleanbench.jobs.beginning import begin
from cleanbench.jobs.moving import score_movement
from cleanbench.jobs.store import write_json
from cleanbench.movement.settings import Movement

snakemake: Any  # Snakemake defines it ahead of this script.
begin(snakemake)
settings = Movement.model_validate(snakemake.params.job["settings"])
files = snakemake.input
scores, maps = score_movement(Path(files.prepared), Path(files.record), settings)
write_json(snakemake.output.scores, scores)
write_json(snakemake.output.maps, maps)
