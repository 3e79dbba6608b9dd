"""Test what each search found, draw it, and write tuned.yaml."""

from pathlib import Path
from typing import Any

from cleanbench.analyses.tuning.figures import draw_tuning
from cleanbench.analyses.tuning.jobs import JudgeTuningJob
from cleanbench.analyses.tuning.judging import judge_tuning
from cleanbench.jobs.beginning import begin
from cleanbench.jobs.gathered import gathered
from cleanbench.jobs.store import write_json
from cleanbench.jobs.tables import write_tables
from cleanbench.writing import write_text

snakemake: Any  # Snakemake defines it ahead of this script.
job, outputs = begin(snakemake, JudgeTuningJob), snakemake.output
judged = judge_tuning(job, gathered(snakemake.input))
write_tables(judged.tables, outputs)
write_text(outputs.tuned, judged.tuned)
write_json(outputs.drawn, draw_tuning(Path(outputs.folder), judged.tables, job))
