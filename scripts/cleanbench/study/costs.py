"""The memory and time that each kind of job takes, from the size of its recording or its study.

The figures are measured by `tests/benchmarks/memory.py`. Their margins are in `requests.py`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from cleanbench.recordings.size import Size

_LIBRARIES = 400e6  # bytes that a job holds before it reads a signal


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


_BY_RULE = {
    "measure_size": Rate(12, 0.01),  # Some formats can only be read whole.
    "simulate": Rate(100, 2),
    "filter": Rate(18, 0.2, spreads=True),
    "prepare": Rate(18, 1),
    "make_twin": Rate(18, 0.5),
    "clean": Rate(18, 0.05),
    "score": Rate(18, 0.2),
    "score_twin": Rate(20, 0.3),
    "average": Rate(18, 0.1),
    "score_movement": Rate(24, 0.2),
    "measure_spectra": Rate(40, 2),
    "draw_recording": Rate(18, 0.05),
    "export_twin": Rate(50, 0.3),
    "export": Rate(50, 0.1),
}
_BY_STEP = {
    "mwf": Rate(18, 1, spreads=True),
    "ica": Rate(18, 3, spreads=True),
    "wica": Rate(18, 0.2, spreads=True),
    "subtract": Rate(18, 0.02),
}
_OTHER_STEP = Rate(60, 5)
_AMICA = Rate(60, 40)
_JAX = 800e6
_WIENER_MATRICES = 8  # of the lagged channels' covariance and its like, at once


def of_rule(rule: str, size: Size) -> Cost:
    """Return what a rule costs on one recording, less any steps that it runs."""
    reads = rule in ("measure_size", "simulate", "filter", "export_twin")
    return _BY_RULE[rule].of(max(size.values, size.values_read if reads else 0))


def of_step(step: Mapping[str, Any], size: Size) -> Cost:
    """Return what a step costs, given as users write it. An ICA's time grows with its channels."""
    rate, fixed = _BY_STEP.get(step["step"], _OTHER_STEP), 0.0
    if step.get("algorithm") == "amica":
        rate, fixed = _AMICA, _JAX
    if step["step"] == "mwf":
        fixed = _WIENER_MATRICES * 8 * (size.channels * (2 * step["delay"] + 1)) ** 2
    cost = rate.of(size.values, fixed)
    return Cost(cost.memory, cost.seconds * max(size.channels / 64, 1), cost.spreads)


def of_gathering(rule: str, recordings: int, pipelines: int, channels: int) -> Cost:
    """Return what a job of the whole study costs."""
    return Cost(600e6 + 0.1e6 * recordings * pipelines, 300 + recordings * pipelines)


def in_turn(costs: Iterable[Cost]) -> Cost:
    """Return the cost of doing one after the other."""
    parts = list(costs)
    memory = max((part.memory for part in parts), default=_LIBRARIES)
    return Cost(memory, sum(part.seconds for part in parts), any(part.spreads for part in parts))
