"""The memory and time that each kind of job takes, from the size of its recording or its study.

The figures lie above those that `tests/benchmarks/memory.py` measures, by enough for a recording
with no rejected channel and for the costlier formats. `requests.py` adds its margins to them.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from cleanbench.recordings.size import Size
from cleanbench.study.config import Config

_LIBRARIES = 450e6  # bytes that a job holds before it reads a signal
_JAX = 800e6
_SOURCE_SPACE = 600e6  # at the default spacing
_WIENER_MATRICES = 8  # of the lagged channels' covariance and its like, at once


@dataclass(frozen=True)
class Cost:
    """Peak memory and CPU time."""

    memory: float  # bytes
    seconds: float
    spreads: bool = False  # whether more threads help


@dataclass(frozen=True)
class Rate:
    """A cost for each value, that is, each sample of each channel."""

    memory: float  # bytes
    microseconds: float
    spreads: bool = False

    def of(self, values: float, fixed: float = 0) -> Cost:
        """Return the cost of so many values, with `fixed` bytes more."""
        memory = _LIBRARIES + fixed + self.memory * values
        return Cost(memory, 1e-6 * self.microseconds * values, self.spreads)


_READING = {
    "measure_size": Rate(6, 0.01),  # Some formats can only be read whole.
    "simulate": Rate(60, 0.5),
    "filter": Rate(18, 0.25, spreads=True),
    "export_twin": Rate(45, 0.3),
}
_BY_RULE = _READING | {
    "prepare": Rate(18, 0.6),  # A recording that must be re-referenced takes the most.
    "make_twin": Rate(19, 0.2),
    "clean": Rate(14, 0.1),
    "score": Rate(16, 0.15),
    "score_twin": Rate(20, 0.4),
    "average": Rate(12, 0.15),
    "score_movement": Rate(16, 0.15),
    "measure_spectra": Rate(16, 0.5),
    "draw_recording": Rate(14, 0.05),  # The time is for each pipeline.
    "export": Rate(45, 0.2),
}
# Bytes for each sample, whatever the channels: up to 66 planted courses, and 40 recovered ones.
_PLANTED = {"make_twin": 330, "score_twin": 430, "export_twin": 530}
_BY_STEP = {
    "asr": Rate(75, 2),
    "average_reference": Rate(14, 0.02),
    "bootstrap_cca": Rate(32, 0.2),
    "cca": Rate(18, 0.1),
    "dwt_ica": Rate(48, 1),
    "eliminate_trials": Rate(18, 0.05),
    "erase": Rate(34, 1),
    "filter": Rate(16, 0.1),
    "gross_artifacts": Rate(18, 0.05),
    "hatband_ica": Rate(34, 1),
    "ica": Rate(19, 2.5, spreads=True),
    "mwf": Rate(17, 0.5, spreads=True),
    "ocular_ica": Rate(22, 0.5),
    "ratio_cca": Rate(32, 0.2),
    "subtract": Rate(14, 0.02),
    "targeted_wica": Rate(16, 0.25),
    "trim": Rate(14, 0.02),
    "wavelet_bands": Rate(20, 0.5),
    "wica": Rate(16, 0.1, spreads=True),
}
_UNKNOWN = Rate(60, 5)  # a user's step, a file from elsewhere, or a step that is not listed
_BY_ALGORITHM = {"picard": (Rate(62, 5), 0.0), "amica": (Rate(45, 50), _JAX)}


def of_rule(rule: str, size: Size, config: Config) -> Cost:
    """Return what a rule costs on one recording, less any steps that it runs."""
    values = max(size.values, size.values_read * (rule in _READING))
    planted = _PLANTED.get(rule, 0) * size.samples
    return _BY_RULE[rule].of(values, _for_sources(rule, config) + planted)


def of_step(step: Mapping[str, Any], size: Size) -> Cost:
    """Return what a step costs, given as users write it."""
    fixed = 0.0
    if step["step"] == "mwf":
        fixed = _WIENER_MATRICES * 8 * (size.channels * (2 * step["delay"] + 1)) ** 2
    cost = _BY_STEP.get(step["step"], _UNKNOWN).of(size.values, fixed)
    if step.get("algorithm") in _BY_ALGORITHM:
        rate, fixed = _BY_ALGORITHM[step["algorithm"]]
        solver = rate.of(size.values, fixed)
        cost = Cost(max(cost.memory, solver.memory), solver.seconds)
    # Most of the work is in products of channels with channels.
    return Cost(cost.memory, cost.seconds * max(size.channels / 64, 1), cost.spreads)


def of_gathering(rule: str, recordings: int, pipelines: int, channels: int, config: Config) -> Cost:
    """Return what a job of the whole study costs."""
    pairs = recordings * pipelines * max(channels / 64, 1)
    memory = _LIBRARIES + 50e3 * pairs + _for_sources(rule, config) * (1 + recordings / 100)
    return Cost(memory, 120 + 3 * recordings + 0.02 * pairs)


def of_experiment(name: str, config: Config) -> Cost:
    """Return what one part of a paper's simulation costs, from its channels, seconds and Hz."""
    settings = getattr(config.experiments, name)
    if name == "erase":
        return Rate(100, 60).of(32 * settings.size.duration * settings.size.sfreq)
    return Rate(150, 60).of(64 * settings.duration * (1024 if name == "cca" else 200))


def in_turn(costs: Iterable[Cost]) -> Cost:
    """Return the cost of doing one after the other."""
    parts = list(costs)
    memory = max((part.memory for part in parts), default=_LIBRARIES)
    return Cost(memory, sum(part.seconds for part in parts), any(part.spreads for part in parts))


def _for_sources(rule: str, config: Config) -> float:
    sources = config.spectra and config.spectra.sources
    if not (sources and rule.endswith("_spectra")):
        return 0
    return _SOURCE_SPACE * max(7 / sources.spacing_mm, 1) ** 3
