"""When a study takes one job per recording, and which of its cleaned recordings it keeps."""

from collections.abc import Sequence

from cleanbench.errors import suggestion
from cleanbench.study.analysis import found_pipelines
from cleanbench.study.config import Config
from cleanbench.study.pipelines import Pipeline
from cleanbench.study.problems import Problems

# Snakemake plans about 300 jobs a second, and a pipeline takes about seven on each recording.
_MOST_PAIRS = 1000
_FEWEST_RECORDINGS = 50  # Fewer would leave cores idle.


def is_per_recording(config: Config, n_recordings: int, n_pipelines: int) -> bool:
    """Tell whether each recording is one job."""
    if config.job_per != "auto":
        return config.job_per == "recording"
    is_large = n_recordings >= _FEWEST_RECORDINGS and n_recordings * n_pipelines > _MOST_PAIRS
    return is_large or config.keep_cleaned is not None


def check_kept(config: Config, pipelines: Sequence[Pipeline], problems: Problems) -> None:
    """Add to `problems` what is wrong with `keep_cleaned`."""
    if config.keep_cleaned is None:
        return
    known = [name for pipeline in pipelines for name in (pipeline.name, pipeline.written_as)]
    known += found_pipelines(config)
    for name in config.keep_cleaned:
        if name not in known:
            what = f"`{name}` is not among the study's pipelines. {suggestion(name, known)}"
            problems.add("`keep_cleaned`", what)
    if config.job_per == "step":
        problems.add("`job_per`", "`keep_cleaned` needs a job per recording. Remove one of them.")
