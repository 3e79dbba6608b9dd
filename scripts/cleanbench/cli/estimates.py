"""How much disk and memory a study needs, from its sizes."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from cleanbench.analyses.export.registration import choice_of, exported_copies
from cleanbench.analyses.tuning.registration import searches_of, tune_of
from cleanbench.cli.survey import counted
from cleanbench.recordings.headers import Header
from cleanbench.recordings.size import Size
from cleanbench.runs.machine import usable_memory
from cleanbench.study.plan import Plan
from cleanbench.study.requests import Requests, simulated_size
from cleanbench.study.sources import Source
from cleanbench.writing import free_bytes

_VALUE = 4  # bytes of a stored sample
_MARKS = 2  # the masks of an intermediate, in channels' worth of samples
_PLANTED = 45  # what is planted in both twins, in channels' worth of samples
_FIGURES_PER_RECORDING, _FIGURES_PER_METRIC = 1.5e6, 0.4e6  # bytes, with their share of the report


def estimates(plan: Plan, headers: Mapping[str, Header]) -> Iterator[str]:
    """Yield what will run and what it needs, with a warning if this machine has less."""
    pipelines = counted(len(plan.pipelines), "pipeline")
    yield f"{pipelines} will clean {counted(len(plan.compared), 'recording')}."
    if plan.sample:
        yield from _of_sample(plan, sorted(plan.sample.subjects))
    if any(len(source.rows) > 1 for source in plan.compared.values()):
        yield "  A subject's files of one session and task are joined into one recording."
    if plan.config.known_signals:
        yield f"  Each recording has {len(plan.twins)} twins: copies with known signals planted."
    if tune_of(plan.config).enabled:
        yield from _of_tuning(plan)
    sizes = list(_sizes(plan, plan.compared.values(), headers))
    remaining = list(_sizes(plan, plan.remaining.values(), headers))
    if not sizes:
        yield "Disk and memory cannot be estimated without a file that can be read."
        return
    disk, free = disk_bytes(plan, sizes, remaining), free_bytes(Path(plan.config.results))
    yield f"Disk: about {_spelt(disk)} in `{plan.config.results}`; {_spelt(free)} are free."
    if disk > free:
        yield "  That may not be enough. Set `keep_cleaned` or `resample`, or move `results`."
    memory, usable = max(map(Requests(plan).largest_job, sizes + remaining)), usable_memory()
    yield (
        f"Memory: up to about {_spelt(memory)} for one job; "
        f"jobs may share {_spelt(usable)} and {counted(_cores(), 'core')} on this machine."
    )
    if memory > usable:
        yield "  That may not be enough. Set `resample`, or cut the recordings into sessions."


def _of_sample(plan: Plan, subjects: Sequence[str]) -> Iterator[str]:
    if not plan.remaining:
        yield "The sample holds every subject."
        return
    n_subjects = len({source.subject for source in plan.sources.values()})
    yield f"These are a sample of {len(subjects)} of {n_subjects} subjects: {', '.join(subjects)}."
    chosen = choice_of(plan).named or "The recommended pipeline"
    yield f"{chosen} then runs alone on {counted(len(plan.remaining), 'more recording')}."


def _of_tuning(plan: Plan) -> Iterator[str]:
    for search in searches_of(plan).values():
        schedule, where = search.schedule, search.task and f" in task {search.task}"
        size = len(search.grid.candidates)
        most = min(tune_of(plan.config).budget, size)
        yield (
            f"Tuning will try {most} of {counted(size, 'candidate')}{where}, "
            f"on {counted(len(schedule.searched), 'subject')}."
        )
        if schedule.held_out:
            yield f"  The best is then tested on {len(schedule.held_out)} others."
        else:
            yield "  No subject is held out to test the best, so it will not be recommended."


def disk_bytes(plan: Plan, sizes: list[Size], remaining: Sequence[Size] = ()) -> float:
    """Return the most that the results folder holds. The `remaining` lie outside the sample."""
    config, kept = plan.config, plan.config.keep_cleaned
    versions = 1 + len(plan.twins)
    filtered, prepared = 1 + len(plan.own_filters), 1 + len(plan.own)
    intermediates = filtered + versions * (prepared + len(plan.shared_stages))
    discarded = 0 if kept is None else sum(not p.is_among(kept) for p in plan.pipelines.values())
    files = len(plan.pipelines) - discarded + plan.simulated
    files += sum(analysis.copies(plan) for analysis in plan.analyses)
    total = _FIGURES_PER_METRIC * len(plan.metrics) + _FIGURES_PER_RECORDING * len(sizes)
    passing = []
    for size in sizes:
        rows = intermediates * (size.channels + _MARKS) + discarded * size.channels
        passing.append(_VALUE * size.samples * (rows + _PLANTED * config.known_signals))
        total += _VALUE * size.values * files
    chosen = (plan.pipelines[stem] for stem in choice_of(plan).listed)
    stages = max((len(one.stages()) + 2 * bool(one.own) for one in chosen), default=0)
    for size in remaining:  # The last stage is the cleaned recording.
        total += _VALUE * size.values * (1 + plan.simulated + exported_copies(plan))
        total += (one_copy := _VALUE * size.samples * (size.channels + _MARKS))
        passing.append(one_copy * stages)  # the filtered recording, and the other stages
    return total + sum(passing if kept is None else sorted(passing)[-_cores() :])


def _cores() -> int:
    return os.cpu_count() or 1


def _sizes(plan: Plan, sources: Iterable[Source], headers: Mapping[str, Header]) -> Iterator[Size]:
    for source in sources:
        if plan.simulated:
            yield simulated_size(plan)
        elif found := [headers[row.path] for row in source.rows if row.path in headers]:
            yield Size.of(found, plan.config.resample)


def _spelt(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:.0f} MB"
