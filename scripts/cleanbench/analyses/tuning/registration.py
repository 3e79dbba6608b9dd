"""The tuning, as the planner, `check` and the report know it."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from cleanbench.analyses.tuning import wording
from cleanbench.analyses.tuning.jobs import (
    CleanTunedJob,
    JudgeTuningJob,
    Origin,
    PickCandidatesJob,
    Search,
    TryCandidatesJob,
)
from cleanbench.analyses.tuning.methods_text import methods_text
from cleanbench.analyses.tuning.options import builder_of, grid_of, settled_space
from cleanbench.analyses.tuning.paths import TUNED, search_stem
from cleanbench.analyses.tuning.requests import cost_of_cleaning, cost_of_picking, cost_of_trying
from cleanbench.analyses.tuning.schedule import Schedule
from cleanbench.analyses.tuning.settings import Tune, TuningKeys
from cleanbench.analyses.verdict.registration import VerdictKeys, aim_of
from cleanbench.report.cautions import failures, far_rates, idle_wiener_filters
from cleanbench.report.words import is_true
from cleanbench.stages.registration import filter_job, recording_stamps
from cleanbench.steps.call import Call
from cleanbench.steps.registration import STEPS
from cleanbench.study.analysis import (
    Analysis,
    Draft,
    Finding,
    NamedEvent,
    Outputs,
    RowsOf,
    Section,
    Settings,
)
from cleanbench.study.config import Config
from cleanbench.study.fingerprint import fingerprint, user_fingerprint
from cleanbench.study.layout import RECORD, TWINS
from cleanbench.study.pipelines import Stage
from cleanbench.study.plan import Plan
from cleanbench.study.rules import RecordingRule, Rule, StudyRule, Wildcards

TABLES = ("tuning", "tuning_candidates", "tuning_settings", "tuning_status")
_STEPS_OF_ICA = ("ica", "subtract", "wica", "targeted_wica")


def tune_of(config: Config) -> Tune:
    """Return the config's `tune` block."""
    return config.part(TuningKeys).tune


def searches_of(plan: Plan) -> dict[str, Search]:
    """Return each task's search, by its name in paths."""
    config, searches = plan.config, {}
    tune, verdict = tune_of(config), config.part(VerdictKeys)
    groups = plan.sample.groups if plan.sample else {}
    for task in dict.fromkeys(source.task for source in plan.compared.values()):
        own = {stem: one for stem, one in plan.compared.items() if one.task == task}
        everyone = {one.subject for one in plan.sources.values() if one.task == task}
        size = verdict.verdict.subjects or len(everyone)
        searches[search_stem(task)] = Search(
            task=task,
            roster=replace(plan.roster_of(own), metrics={}),
            schedule=Schedule.of({one.subject for one in own.values()}, groups, tune, config.seed),
            grid=grid_of(tune.space),
            band=verdict.band,
            tolerances=verdict.verdict.model_copy(update={"subjects": size}),
            statistics=config.statistics,
            seed=config.seed,
        )
    return searches


def tuned_records(plan: Plan) -> list[str]:
    """Return, below `results`, the records of the compared recordings after the tuned pipeline."""
    tune, kept = tune_of(plan.config), plan.config.keep_cleaned
    stems = plan.compared if tune.enabled and (kept is None or tune.name in kept) else ()
    return [RECORD.format(pipeline=tune.name, recording=stem) for stem in stems]


def own_steps(config: Config) -> Stage:
    """Return all the steps that may come before the ICA or after it, as if they were one job's."""
    tune = tune_of(config)
    entries: Sequence[Any] = [*tune.space.before, *tune.space.after] * tune.enabled
    return Stage(tuple(Call.parse(step) for entry in entries for step in entry["steps"]), None)


def _watched(plan: Plan, wildcards: Wildcards) -> list[Any]:
    """Return stamps of a recording's files, and of the code of every step that may run on it."""
    own = own_steps(plan.config)
    names = {*_STEPS_OF_ICA, *(call.step for call in own.calls)}
    return [
        recording_stamps(plan, wildcards),
        fingerprint(*sorted({STEPS[name].module for name in names})),
        [user_fingerprint(Path(file)) for file in own.user_files],
    ]


class TuningAnalysis(Analysis):
    """The search, the test of what it finds, and the recordings after that pipeline."""

    name, place, keys = "tuning", 11, TuningKeys

    def is_on(self, config: Config) -> bool:
        return tune_of(config).enabled

    def settled(self, config: Config, draft: Draft) -> Config:
        if not (tune := tune_of(config)).enabled:
            return config
        if not config.known_signals:
            what = "The search goes by the verdict, which needs `known_signals: true`."
            draft.problems.add("`tune`", f"{what} Set it, or remove `tune`.")
        taken = {name.casefold() for p in draft.pipelines for name in (p.name, p.written_as)}
        names = (tune.name + f"_{number}" * (number > 1) for number in count(1))
        name = next(one for one in names if one.casefold() not in {*taken, "recommended"})
        space = settled_space(tune.space, config, draft)
        tune = tune.model_copy(update={"name": name, "space": space})
        return config.model_copy(update={"tune": tune})

    def found_pipelines(self, config: Config) -> Sequence[str]:
        return [tune_of(config).name] * self.is_on(config)

    def events(self, config: Config, in_sheet: Collection[str]) -> Iterator[NamedEvent]:
        for call in own_steps(config).calls:
            yield from (NamedEvent("tune.space", label) for label in call.events())

    def files(self, config: Config) -> Sequence[str]:
        return own_steps(config).user_files

    def rules(self, plan: Plan) -> Mapping[str, Rule]:
        config, tune, searches = plan.config, tune_of(plan.config), searches_of(plan)
        builder, own = builder_of(tune.space, config), own_steps(config).calls
        aim = aim_of(config)
        rounds = [
            {"search": stem, "round": str(number)}
            for stem, search in searches.items()
            for number in range(1, len(search.schedule.rounds) + 1)
        ]

        def try_job(wildcards: Wildcards) -> TryCandidatesJob:
            source = plan.sources[wildcards["recording"]]
            is_test = source.subject in searches[search_stem(source.task)].schedule.held_out
            return TryCandidatesJob(
                origin=_origin(plan, wildcards),
                recording=source.name,
                builder=builder,
                aim=aim,
                twins=TWINS if is_test else ("brain",),  # The other plays no part in the choice.
            )

        return {
            "pick_candidates": StudyRule(
                job=lambda w: PickCandidatesJob(
                    search=searches[w["search"]], number=int(w["round"])
                ),
                cost=lambda _, sizes: cost_of_picking(sizes, tune.budget + len(plan.pipelines)),
                each=rounds,
            ),
            # These two are never run within the job of a whole recording.
            "try_candidates": RecordingRule(
                job=try_job,
                watched=lambda wildcards: _watched(plan, wildcards),
                cost=lambda w, size: cost_of_trying(
                    searches[w["search"]].schedule.rounds[int(w["round"]) - 1], own, size
                ),
                largest=next(reversed(rounds), None),
                each=(),
            ),
            "clean_tuned": RecordingRule(
                job=lambda w: CleanTunedJob(origin=_origin(plan, w), builder=builder),
                watched=lambda wildcards: _watched(plan, wildcards),
                cost=lambda _, size: cost_of_cleaning(own, size),
                each=(),
            ),
            "judge_tuning": StudyRule(
                job=lambda _: JudgeTuningJob(
                    searches=tuple(searches.values()),
                    builder=builder,
                    name=tune.name,
                    is_test_wanted=bool(tune.held_out),
                ),
                cost=lambda _, sizes: cost_of_picking(sizes, tune.budget + len(plan.pipelines)),
            ),
        }

    def outputs(self, plan: Plan) -> Outputs:
        return Outputs(tables=TABLES, figures=["tuning"], targets=[TUNED, *tuned_records(plan)])

    def copies(self, plan: Plan) -> int:
        return int(bool(tuned_records(plan)))

    def sections(self, settings: Settings) -> Sequence[Section]:
        about = "What the search tried and found, and how that fared on other subjects"
        return [Section("tuning", "Tuning", place=9, about=about, figure="figure.html")]

    def findings(self, settings: Settings, rows_of: RowsOf) -> Iterable[Finding]:
        return wording.findings(settings, rows_of)

    def cautions(self, rows_of: RowsOf) -> Iterable[str]:
        status = rows_of("tuning_status")
        if not any(is_true(row["recommended"]) for row in rows_of("tuning")):
            return failures(status)
        return [*failures(status), *far_rates(status), *idle_wiener_filters(status)]

    def methods(self, settings: Settings, rows_of: RowsOf) -> Iterable[str]:
        return methods_text(settings, rows_of)


def _origin(plan: Plan, wildcards: Wildcards) -> Origin:
    source, config = filter_job(plan, {"recording": wildcards["recording"]}), plan.config
    return Origin(source=source, preparation=config.preparation, seed=config.seed)


ANALYSIS = TuningAnalysis()
