"""What the planner knows of the rules that every study has."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from cleanbench.costs import Cost, Rate, in_turn
from cleanbench.preparation.settings import Filtering
from cleanbench.recordings.companions import companions
from cleanbench.recordings.settings import Reading
from cleanbench.recordings.size import Size
from cleanbench.simulate.settings import Simulation
from cleanbench.stages import jobs
from cleanbench.steps.registration import STEPS
from cleanbench.study import layout
from cleanbench.study.analysis import Analysis, Outputs
from cleanbench.study.fingerprint import (
    fingerprint,
    stamp,
    templates_fingerprint,
    user_fingerprint,
    version,
)
from cleanbench.study.plan import Plan
from cleanbench.study.rules import (
    RecordingRule,
    Rule,
    StudyRule,
    Wildcards,
    at_rate,
    cost_of_gathering,
)
from cleanbench.study.sheet import notes_of
from cleanbench.study.shown import shown_settings

TABLES = ("recordings", "preparation", "status", "metrics", "timings")


class Stages(Analysis):
    """From the user's files to the cleaned recordings, and from all results to the report."""

    name, place = "stages", 0

    def rules(self, plan: Plan) -> Mapping[str, Rule]:
        config = plan.config
        versions = 1 + len(plan.twins)
        filtering = RecordingRule(
            job=lambda wildcards: filter_job(plan, wildcards),
            watched=lambda wildcards: recording_stamps(plan, wildcards),
            cost=lambda wildcards, size: Rate(18, 0.25, spreads=True).of(values_read(size)),
        )
        preparing = RecordingRule(
            job=lambda wildcards: jobs.PrepareJob(
                preparation=plan.own.get(wildcards.get("own", ""), config).preparation,
                seed=config.seed,
            ),
            cost=at_rate(Rate(18, 0.6)),  # One that must be re-referenced takes the most.
        )
        own_filters = [{"own_filter": key} for key in plan.own_filters]
        return _before_filtering(plan) | {
            "filter": filtering,
            "prepare": preparing,
            "filter_own": replace(filtering, each=own_filters, script="filter"),
            "prepare_own": replace(preparing, each=[{"own": key} for key in plan.own]),
            "run_steps": RecordingRule(
                job=lambda wildcards: steps_job(plan, wildcards),
                watched=lambda wildcards: watched_by_steps(plan, wildcards),
                cost=lambda wildcards, size: cost_of_steps(plan, wildcards, size),
                each=[{"stage": key} for key in plan.shared_stages] * versions,
            ),
            "clean": RecordingRule(
                job=lambda wildcards: steps_job(plan, wildcards),
                watched=lambda wildcards: watched_by_steps(plan, wildcards),
                cost=lambda wildcards, size: cost_of_cleaning(plan, wildcards, size),
                each=plan.each_pipeline(),
            ),
            "tabulate": StudyRule(
                job=lambda _: jobs.TabulateJob(
                    roster=plan.roster, scores=list(plan.outputs.scores)
                ),
                script="tabulate_",  # As tabulate.py, it would hide a package of Snakemake's.
            ),
            "report": StudyRule(
                job=lambda _: report_job(plan),
                watched=lambda _: [
                    templates_fingerprint(),
                    fingerprint(*(type(analysis).__module__ for analysis in plan.analyses)),
                    plan.outputs.tables,
                ],
            ),
        }

    def outputs(self, plan: Plan) -> Outputs:
        gathered = {"findings": [layout.FINDINGS], "records": [layout.RECORD]}
        stages = [layout.STAGE.replace("{stage}", key) for key in plan.shared_stages]
        stages += [layout.OWN_PREPARED.replace("{own}", key) for key in plan.own]
        filtered = [layout.OWN_FILTERED.replace("{own_filter}", key) for key in plan.own_filters]
        of_twins = [
            pattern.replace("{recording}", f"{{recording}}.{twin}")
            for pattern in stages
            for twin in layout.TWINS
        ]
        return Outputs(
            gathered=gathered,
            tables=TABLES,
            targets=[layout.REPORT],
            intermediates=[layout.FILTERED, layout.PREPARED, *filtered, *stages, *of_twins],
        )


def _before_filtering(plan: Plan) -> dict[str, Rule]:
    """Return the rules that run ahead of a recording's job, and never within it."""
    config = plan.config
    if plan.simulated:
        written = config.simulation.model_dump(mode="json")
        one_subject = Simulation.model_validate(written | {"subjects": 1})
        return {
            "simulate": RecordingRule(
                job=lambda _: jobs.SimulateJob(simulation=one_subject, seed=config.seed),
                cost=lambda wildcards, size: Rate(60, 0.5).of(values_read(size)),
                each=(),
            )
        }
    return {
        "download": StudyRule(
            job=lambda wildcards: jobs.DownloadJob.model_validate(wildcards),
            cost=lambda wildcards, sizes: cost_of_gathering([], 0),
            each=(),
        ),
        "measure_size": RecordingRule(
            job=lambda wildcards: jobs.MeasureSizeJob(
                files=[row.path for row in plan.sources[wildcards["recording"]].rows],
                reading=config.part(Reading),
                resample=config.resample,
            ),
            watched=lambda wildcards: recording_stamps(plan, wildcards),
            # Some formats can only be read whole.
            cost=lambda wildcards, size: Rate(6, 0.01).of(values_read(size)),
            each=(),
        ),
    }


def report_job(plan: Plan) -> jobs.ReportJob:
    """Return what the report and the end of a run need to know besides the tables."""
    files, kept = plan.config_files, plan.config.keep_cleaned
    is_nameable = not any(file.is_absolute() for file in files)
    listed = (one.name for one in plan.pipelines.values() if one.is_among(kept or ()))
    return jobs.ReportJob(
        roster=plan.roster,
        settings=shown_settings(plan),
        analyses=[analysis.name for analysis in plan.analyses],
        config_files=list(map(str, files)) if is_nameable else [],
        kept=None if kept is None else [*listed, *filter(kept.__contains__, plan.found)],
    )


def values_read(size: Size) -> float:
    """Return how many numbers a job holds that reads a recording's own files."""
    return max(size.values, size.values_read)


def filter_job(plan: Plan, wildcards: Wildcards) -> jobs.FilterJob:
    """Return how a job's `recording` is made from its files, with its `own_filter` if any."""
    rows = plan.sources[wildcards["recording"]].rows
    chosen = plan.own_filters.get(wildcards.get("own_filter", ""), plan.config.filter)
    return jobs.FilterJob(
        files=[(row.path, row.condition) for row in rows],
        notes=list(notes_of(rows)),
        reading=plan.config.part(Reading),
        filtering=plan.config.part(Filtering).model_copy(update={"filter": chosen}),
    )


def recording_stamps(plan: Plan, wildcards: Wildcards) -> list[tuple[int, str]]:
    """Return stamps of the user's files, so that an older copy put in a file's place is new."""
    made_here = Path(plan.config.results, "recordings")
    files = map(Path, plan.recording_files(wildcards["recording"]))
    return [stamp(file) for file in files if plan.config.recordings or file.parent != made_here]


def steps_job(plan: Plan, wildcards: Wildcards) -> jobs.StepsJob:
    """Return the steps of a job, given the wildcards that `Plan.stage_of` takes."""
    stage = plan.stage_of(wildcards)
    return jobs.StepsJob(
        steps=stage.written,
        history=stage.history,
        seed=plan.config.seed,
        overrulings=stage.overrulings,
        own=stage.own,
    )


def watched_by_steps(plan: Plan, wildcards: Wildcards) -> list[Any]:
    """Return the code and the files of a job's own steps, so that a new step reruns nothing."""
    stage = plan.stage_of(wildcards)
    data = [file for path in map(Path, stage.data_files) for file in (path, *companions(path))]
    return [
        stage.parent and stage.parent.key,
        fingerprint(*sorted({STEPS[call.step].module for call in stage.calls})),
        [user_fingerprint(Path(file)) for file in stage.user_files],
        list(map(stamp, data)),
        version("jax") if any(call.needs_jax() for call in stage.calls) else None,
    ]


def cost_of_steps(plan: Plan, wildcards: Wildcards, size: Size) -> Cost:
    """Return the cost of a job's steps, which does not depend on the recording's name."""
    stage = plan.stage_of({"recording": "", **wildcards})
    return in_turn(call.cost(size) for call in stage.calls)


def cost_of_cleaning(plan: Plan, wildcards: Wildcards, size: Size) -> Cost:
    """Return the cost of a pipeline's last steps, and of writing its result."""
    return in_turn([cost_of_steps(plan, wildcards, size), Rate(14, 0.1).of(size.values)])


ANALYSIS = Stages()
