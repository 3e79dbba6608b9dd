"""The threads, memory and time that each job asks for."""

import json
import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from cleanbench.costs import Cost, in_turn
from cleanbench.recordings.size import Size
from cleanbench.study.layout import SIZE
from cleanbench.study.plan import Plan
from cleanbench.study.rules import RecordingRule, StudyRule, Wildcards, cost_of_gathering

WHOLE_RECORDING = "run_recording"  # the rule that runs all of one recording's jobs
SNAKEMAKE_MB = 300  # A submitted job holds Snakemake too, and so does that of a whole recording.
_MEMORY_MARGIN = 1.1
_TIME_MARGIN = 5  # A node can be slower than the one measured, and an ICA slower to converge.
_START_SECONDS = 30
_MEMORY_GROWTH, _TIME_GROWTH = 1.5, 2  # with each retry
_THREADS_FROM = {4: 100e6, 2: 25e6, 1: 0}  # values: 26 and 6.5 minutes of 64 channels at 1000 Hz
_GUESSED_CHANNELS, _FEWEST_BYTES_PER_VALUE = 64, 2


@dataclass(frozen=True)
class Request:
    """In Snakemake's units."""

    threads: int
    mem_mb: int
    runtime: int  # minutes


class Requests:
    """The requests of one study's jobs."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._guess, self._whole = cache(self._guess_size), cache(self._whole_cost)

    def of(
        self, rule: str, wildcards: Wildcards, attempt: int = 1, *, submitted: bool = False
    ) -> Request:
        """Return what a job asks for on its first try, or on a later one."""
        if "recording" in wildcards:
            size = self.size(wildcards["recording"].partition(".")[0])
            cost, values = self._cost(rule, wildcards, size), size.values
        else:
            cost, values = self._study_cost(rule, wildcards), 0
        threads = max(n for n, least in _THREADS_FROM.items() if values * cost.spreads >= least)
        mem_mb = _MEMORY_MARGIN * cost.memory / 1e6
        mem_mb += SNAKEMAKE_MB * (submitted + (rule == WHOLE_RECORDING))
        minutes = math.ceil(_TIME_MARGIN * (_START_SECONDS + cost.seconds) / 60)
        retries = attempt - 1
        return Request(
            threads, math.ceil(mem_mb * _MEMORY_GROWTH**retries), minutes * _TIME_GROWTH**retries
        )

    def size(self, recording: str) -> Size:
        """Return a recording's size. Until its headers are read, as in a dry run, it is a guess."""
        if not self._plan.simulated:
            with suppress(OSError):
                file = Path(self._plan.config.results, SIZE.format(recording=recording))
                return Size(**json.loads(file.read_bytes()))
        return self._guess(recording)

    def largest_job(self, size: Size) -> int:
        """Return the most bytes that a job on a recording of this size asks for."""
        rules = (rule for rule in self._plan.rules.values() if isinstance(rule, RecordingRule))
        apart = (rule.cost(rule.largest, size) for rule in rules if rule.largest is not None)
        return int(_MEMORY_MARGIN * in_turn([self._whole(size), *apart]).memory)

    def _guess_size(self, recording: str) -> Size:
        if self._plan.simulated:
            return simulated_size(self._plan)
        files = filter(Path.is_file, map(Path, self._plan.sources[recording].files()))
        values = sum(file.stat().st_size for file in files) / _FEWEST_BYTES_PER_VALUE
        return Size(_GUESSED_CHANNELS, values / _GUESSED_CHANNELS, values)

    def _cost(self, name: str, wildcards: Wildcards, size: Size) -> Cost:
        if name == WHOLE_RECORDING:
            return self._whole(size)
        rule = self._plan.rules[name]
        assert isinstance(rule, RecordingRule)
        return rule.cost(wildcards, size)

    def _whole_cost(self, size: Size) -> Cost:
        rules = (rule for rule in self._plan.rules.values() if isinstance(rule, RecordingRule))
        parts = [rule.cost(wildcards, size) for rule in rules for wildcards in rule.each]
        return in_turn([*parts, Cost(0, len(parts))])  # Each job takes a second to start.

    def _study_cost(self, name: str, wildcards: Wildcards) -> Cost:
        rule = self._plan.rules[name]
        assert isinstance(rule, StudyRule)
        if rule.cost:
            return rule.cost(wildcards, list(map(self.size, self._plan.sources)))
        sizes = list(map(self.size, self._plan.compared))
        return cost_of_gathering(sizes, len(self._plan.pipelines))


def simulated_size(plan: Plan) -> Size:
    """Return the size of each of the demo's recordings."""
    demo = plan.config.simulation
    samples = demo.duration * (plan.config.resample or demo.sfreq)
    return Size(demo.channels, samples, demo.channels * demo.duration * demo.sfreq)
