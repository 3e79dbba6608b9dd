"""The recordings outside the sample, as the planner and the report know them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from cleanbench.analyses.export.choice import Choice
from cleanbench.analyses.export.registration import choice_of, export_of
from cleanbench.analyses.export.settings import RECOMMENDED
from cleanbench.analyses.grades.settings import GradesKeys
from cleanbench.analyses.sample import wording
from cleanbench.analyses.sample.jobs import CleanRemainingJob, ListRemainingJob
from cleanbench.costs import Cost, in_turn
from cleanbench.recordings.size import Size
from cleanbench.study.analysis import Analysis, Draft, Finding, Outputs, RowsOf, Settings
from cleanbench.study.config import Config
from cleanbench.study.plan import Plan
from cleanbench.study.requests import SNAKEMAKE_MB
from cleanbench.study.rules import RecordingRule, Rule, StudyRule

QUALITY = "work/remaining/{recording}.json"
TABLES = ("sample", "remaining")


class SampleAnalysis(Analysis):
    """The chosen pipeline, on the subjects that the comparison did not use."""

    name, place = "sample", 15

    def is_on(self, config: Config) -> bool:
        return config.sample is not None

    def settled(self, config: Config, draft: Draft) -> Config:
        is_named = export_of(config).pipeline not in (None, RECOMMENDED)
        if config.sample and not (config.known_signals or is_named):
            what = "Without `known_signals: true`, no pipeline is chosen for the other subjects."
            draft.problems.add("`sample`", f"{what} Set it, or name one in `export.pipeline`.")
        return config

    def rules(self, plan: Plan) -> Mapping[str, Rule]:
        choice, groups = choice_of(plan), plan.sample.groups if plan.sample else {}
        grading = plan.config.part(GradesKeys).grades
        return {
            "clean_remaining": RecordingRule(
                job=lambda wildcards: CleanRemainingJob(
                    choice=choice,
                    found=plan.found,
                    task=plan.sources[wildcards["recording"]].task,
                    max_amplitude_uv=grading.max_amplitude_uv if grading.enabled else None,
                ),
                cost=lambda _, size: _cost_of_cleaning(plan, choice, size),
                each=(),  # It is never run within the job of a whole recording.
            ),
            "list_remaining": StudyRule(
                job=lambda _: ListRemainingJob(
                    groups={s.subject: groups.get(s.subject, "") for s in plan.sources.values()},
                    remaining=replace(plan.roster_of(plan.remaining), metrics={}),
                    choice=choice,
                    grading=grading,
                )
            ),
        }

    def outputs(self, plan: Plan) -> Outputs:
        return Outputs(tables=TABLES)

    def findings(self, settings: Settings, rows_of: RowsOf) -> Iterable[Finding]:
        if rows_of("remaining"):
            yield Finding("certainty", wording.summary(rows_of))
        if text := wording.grades(rows_of):
            yield Finding("recordings", text)

    def cautions(self, rows_of: RowsOf) -> Iterable[str]:
        return wording.cautions(rows_of)

    def methods(self, settings: Settings, rows_of: RowsOf) -> Iterable[str]:
        return wording.methods_text(settings, rows_of)


def _cost_of_cleaning(plan: Plan, choice: Choice, size: Size) -> Cost:
    """Return the cost of a recording's jobs for the costliest pipeline that may be chosen."""

    def cost(name: str, **wildcards: str) -> Cost:
        rule = plan.rules[name]
        assert isinstance(rule, RecordingRule)
        return rule.cost(wildcards, size)

    every = [in_turn(map(cost, ["filter", "prepare", "clean_tuned"]))] if choice.tuned else []
    for stem in choice.listed:
        steps = [cost("run_steps", stage=stage.key) for stage in plan.pipelines[stem].stages()[:-1]]
        every.append(
            in_turn([cost("filter"), cost("prepare"), *steps, cost("clean", pipeline=stem)])
        )
    most = in_turn(every)
    return Cost(most.memory + 1e6 * SNAKEMAKE_MB, max(one.seconds for one in every), most.spreads)


ANALYSIS = SampleAnalysis()
