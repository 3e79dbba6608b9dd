"""Limits on products of sizes that are each within their own limit."""

from cleanbench.parameters import MOST_VALUES_EACH
from cleanbench.study.config import Config
from cleanbench.study.problems import Problems

MOST_PAIRS = 500_000  # recordings × pipelines
MOST_PAIRS_BY_STEP = 50_000  # Snakemake plans about ten jobs for each.
MOST_DRAWS = 250_000_000  # resamples × subjects, which are held at once: 2 GB


def check_workload(config: Config, n_recordings: int, n_pipelines: int, problems: Problems) -> None:
    """Add to `problems` each way in which the study as a whole is too large."""
    n_pairs = n_recordings * n_pipelines
    pairs = f"{n_recordings:,} recordings × {n_pipelines} pipelines are {n_pairs:,} pairs"
    if n_pairs > MOST_PAIRS:
        remedy = "Compare fewer pipelines, or split the study."
        problems.add("`pipelines`", f"{pairs}, and the limit is {MOST_PAIRS:,}. {remedy}")
    elif config.job_per == "step" and n_pairs > MOST_PAIRS_BY_STEP:
        limit = f"the limit with a job per step is {MOST_PAIRS_BY_STEP:,}"
        problems.add("`job_per`", f"{pairs}, and {limit}. Set it to `auto`.")
    for key in ("bootstraps", "permutations"):
        count = getattr(config.statistics, key)
        if count * n_recordings > MOST_DRAWS:
            draws = f"{count:,} × {n_recordings:,} recordings are {count * n_recordings:,} draws"
            what = f"{draws}, and the limit is {MOST_DRAWS:,}. Lower it."
            problems.add(f"`statistics.{key}`", what)
    if config.recordings is None and config.eegmmidb is None and config.resample:
        n_values = config.simulation.channels * config.simulation.duration * config.resample
        if n_values > MOST_VALUES_EACH:
            found = f"At {config.resample:g} Hz a simulated recording has {n_values:,.0f} values"
            problems.add("`resample`", f"{found}, and the limit is {MOST_VALUES_EACH:,}. Lower it.")
