"""Download one run of the EEG Motor Movement/Imagery Dataset."""

from pathlib import Path
from typing import Any

from cleanbench.jobs.beginning import begin
from cleanbench.recordings.eegmmidb import download

snakemake: Any  # Snakemake defines it ahead of this script.
begin(snakemake)
download(int(snakemake.wildcards.subject), int(snakemake.wildcards.run), Path(snakemake.output.edf))
