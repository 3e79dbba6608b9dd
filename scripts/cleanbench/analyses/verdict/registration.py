"""The known signals and the verdict, as the planner, `check` and the report know them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from cleanbench.analyses.erps.settings import Erp
from cleanbench.analyses.verdict.headline import findings
from cleanbench.analyses.verdict.jobs import (
    CleanedElsewhere,
    JudgeJob,
    MakeOwnTwinJob,
    MakeTwinJob,
    ScoreTwinJob,
)
from cleanbench.analyses.verdict.known.settings import Planting, Twinning
from cleanbench.analyses.verdict.methods_text import methods_text
from cleanbench.analyses.verdict.metrics import describe_known
from cleanbench.analyses.verdict.settings import Aim, Tolerances
from cleanbench.costs import Cost, Rate, in_turn
from cleanbench.recordings.size import Size
from cleanbench.stages.registration import (
    cost_of_steps,
    filter_job,
    recording_stamps,
    steps_job,
    watched_by_steps,
)
from cleanbench.study.analysis import (
    Analysis,
    Draft,
    Finding,
    NamedBand,
    Outputs,
    RowsOf,
    Section,
    Settings,
)
from cleanbench.study.config import Config
from cleanbench.study.layout import OWN_PREPARED, TWINS
from cleanbench.study.pipelines import Pipeline
from cleanbench.study.plan import Plan
from cleanbench.study.roster import Description
from cleanbench.study.rules import RecordingRule, Rule, StudyRule, Wildcards

PLANTED = "work/planted/{recording}.{twin}.npz"
PREPARED_TWIN = "work/prepared/{recording}.{twin}.npz"
OWN_TWIN = OWN_PREPARED.replace("{recording}", "{recording}.{twin}")
SCORES = "work/known/{pipeline}/{recording}.{twin}.json"
TABLES = ("verdict", "verdict_pairs")
# Bytes for each sample, whatever the channels: up to 66 planted courses, and 40 recovered ones.
_PLANTING, _RECOVERING = 330, 430


class VerdictKeys(Planting):
    """The analysis's keys of the config."""

    verdict: Tolerances = Tolerances()
    """What a pipeline must meet to be recommended."""


class VerdictAnalysis(Analysis):
    """Each recording's twins, what the pipelines do to them, and the recommendation."""

    name, place, keys, metrics_by_name = "verdict", 10, VerdictKeys, True
    switch = "known_signals: true"

    def is_on(self, config: Config) -> bool:
        return config.known_signals

    def settled(self, config: Config, draft: Draft) -> Config:
        band = config.part(Twinning).band
        low, high = config.filter.highpass or 0, config.filter.lowpass or float("inf")
        if band and not low <= band[0] < band[1] <= high:
            what = f"The filters pass only {low:g} to {high:g} Hz. Widen `filter`."
            draft.problems.add("`goal`", what)
        return config

    def metrics(self, config: Config) -> Mapping[str, Description]:
        return describe_known(config.part(Planting))

    def bands(self, config: Config) -> Iterator[NamedBand]:
        if (band := config.part(Twinning).band) and config.known_signals:
            yield NamedBand("goal", band[1])

    def rules(self, plan: Plan) -> Mapping[str, Rule]:
        config, own, aim = plan.config, plan.config.part(VerdictKeys), aim_of(plan.config)

        def is_elsewhere(wildcards: Wildcards) -> bool:
            return bool(plan.pipelines[wildcards["pipeline"]].folders)

        return {
            "make_twin": RecordingRule(
                job=lambda wildcards: MakeTwinJob(
                    recording=plan.sources[wildcards["recording"]].name,
                    filter=config.filter,
                    twinning=config.part(Twinning),
                ),
                cost=lambda _, size: Rate(19, 0.2).of(size.values, _PLANTING * size.samples),
                each=[{"twin": twin} for twin in TWINS],
            ),
            "make_own_twin": RecordingRule(
                job=lambda wildcards: MakeOwnTwinJob(filter=plan.own[wildcards["own"]].filter),
                cost=lambda _, size: Rate(19, 0.2).of(size.values, 2 * _PLANTING * size.samples),
                each=[{"own": key, "twin": twin} for key in plan.own for twin in TWINS],
            ),
            "score_twin": RecordingRule(
                job=lambda wildcards: ScoreTwinJob(
                    cleaning=steps_job(plan, wildcards),
                    aim=aim,
                    elsewhere=_elsewhere(plan, wildcards) if is_elsewhere(wildcards) else None,
                ),
                watched=lambda wildcards: [
                    watched_by_steps(plan, wildcards),
                    recording_stamps(plan, wildcards) if is_elsewhere(wildcards) else None,
                ],
                cost=lambda wildcards, size: in_turn(
                    [
                        cost_of_steps(plan, wildcards, size),
                        cost_of_scoring(plan.pipelines[wildcards["pipeline"]], size),
                    ]
                ),
                each=[wildcards for twin in TWINS for wildcards in plan.each_pipeline(twin=twin)],
            ),
            "judge": StudyRule(
                job=lambda _: JudgeJob(
                    roster=plan.roster,
                    band=own.band,
                    tolerances=own.verdict,
                    statistics=config.statistics,
                    seed=config.seed,
                    study_sizes=_study_sizes(plan),
                    sweeps=_sweeps(plan),
                )
            ),
        }

    def outputs(self, plan: Plan) -> Outputs:
        scores = {twin: [SCORES.replace("{twin}", twin)] for twin in TWINS}
        large = [one.replace("{twin}", twin) for one in (PLANTED, PREPARED_TWIN) for twin in TWINS]
        return Outputs(
            gathered=scores, scores=TWINS, tables=TABLES, figures=["verdict"], intermediates=large
        )

    def sections(self, settings: Settings) -> Sequence[Section]:
        about = "Every pipeline in order, with the reason for its place"
        return [Section("ranking", "Ranking", about=about, figure="figure.html")]

    def findings(self, settings: Settings, rows_of: RowsOf) -> Iterable[Finding]:
        return findings(settings, rows_of)

    def methods(self, settings: Settings, rows_of: RowsOf) -> Iterable[str]:
        return methods_text(settings, rows_of("verdict"))


def cost_of_scoring(pipeline: Pipeline, size: Size) -> Cost:
    """Count a copy of the recording, and of the planted courses, for a pipeline's own filters."""
    filters = pipeline.own is not None or any(call.step == "filter" for call in pipeline.calls)
    per_sample = _RECOVERING + 2 * _PLANTING * filters
    return Rate(26 + 8 * filters, 0.4 + 0.2 * filters).of(size.values, per_sample * size.samples)


def aim_of(config: Config) -> Aim:
    """Return what the study measures, without its contrasts, which must not enter the verdict."""
    aim = config.part(Aim)
    erp = {key: getattr(aim.erp, key) for key in ("reference", "conditions", "measures")}
    return aim.model_copy(update={"erp": Erp.model_construct(**erp)})


def _study_sizes(plan: Plan) -> dict[str, int]:
    """Return each task's number of subjects, if the pipelines are compared on a sample of them."""
    if len(plan.roster.recordings) == len(plan.sources):
        return {}
    subjects = {(source.task, source.subject) for source in plan.sources.values()}
    return dict(sorted(Counter(task for task, _ in subjects).items()))


def _sweeps(plan: Plan) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for one in plan.pipelines.values():
        if one.name != one.written_as:
            found.setdefault(one.written_as, []).append(one.name)
    return found


def _elsewhere(plan: Plan, wildcards: Wildcards) -> CleanedElsewhere:
    return CleanedElsewhere(
        files=plan.stage_of(wildcards).data_files,
        recording=plan.sources[wildcards["recording"]].name,
        source=filter_job(plan, wildcards),
        preparation=plan.config.preparation,
    )


ANALYSIS = VerdictAnalysis()
