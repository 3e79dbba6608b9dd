"""The export, as the planner and `check` know it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from cleanbench.analyses.erps.settings import Averaging
from cleanbench.analyses.export.choice import Choice
from cleanbench.analyses.export.jobs import ExportEpochsJob, ExportJob, ExportTwinJob
from cleanbench.analyses.export.settings import RECOMMENDED, TOO_LARGE, Export
from cleanbench.analyses.spectra.registration import spectra_of
from cleanbench.analyses.spectra.settings import Estimating
from cleanbench.costs import Cost, Rate, in_turn
from cleanbench.errors import suggestion
from cleanbench.parameters import Parameters
from cleanbench.recordings.size import Size
from cleanbench.report.cautions import notes_by_condition
from cleanbench.report.words import first_few
from cleanbench.stages.registration import filter_job, recording_stamps, values_read
from cleanbench.study.analysis import Analysis, Draft, Outputs, RowsOf, found_pipelines
from cleanbench.study.config import Cleaning, Config
from cleanbench.study.layout import PREPARED, RECORD, TWINS
from cleanbench.study.plan import Plan
from cleanbench.study.rules import RecordingRule, Rule, StudyRule, Wildcards
from cleanbench.study.shown import shown_settings

FOLDER = "export"
EPOCHS = "epochs"  # a folder, and a table
TWIN_RECORD = "twins/{recording}_twin-{twin}.json"
_PLANTED = 530  # bytes for each sample, whatever the channels


class ExportKeys(Parameters):
    """The analysis's key of the config."""

    export: Export | None = None
    """What is written for other tools; `{}` takes the defaults, and null is nothing."""


def export_of(config: Config) -> Export:
    """Return the config's `export` block, or one that exports nothing."""
    return config.part(ExportKeys).export or Export(pipeline=None)


def choice_of(plan: Plan) -> Choice:
    """Return the pipeline that the config names for the export, or else all that may be chosen."""
    wanted = export_of(plan.config).pipeline
    named = None if wanted == RECOMMENDED else wanted
    stems = {one.name: stem for stem, one in plan.pipelines.items() if named in (None, one.name)}
    found = {name: name for name in plan.found if named in (None, name)}
    return Choice(stems=stems | found, named=named, tuned=next(iter(found), None))


class ExportAnalysis(Analysis):
    """One pipeline's cleaned recordings as BIDS derivatives and as epochs, and the twins."""

    name, place, keys = "export", 90, ExportKeys

    def is_on(self, config: Config) -> bool:
        return config.part(ExportKeys).export is not None

    def settled(self, config: Config, draft: Draft) -> Config:
        export, problems, kept = export_of(config), draft.problems, config.keep_cleaned
        wanted, found = export.pipeline, found_pipelines(config)
        names = [RECOMMENDED, *(one.name for one in draft.pipelines), *found]
        if wanted is not None and wanted not in names:
            what = f"`{wanted}` is not among the study's pipelines. {suggestion(wanted, names)}"
            problems.add("`export.pipeline`", what)
        if not config.known_signals and (wanted == RECOMMENDED or export.twins):
            remedy = "Set it, or name a pipeline."
            what = f"Twins and a recommendation need `known_signals: true`. {remedy}"
            problems.add("`export`", what)
        if wanted is None and (export.epochs or export.other_channels):
            what = "`epochs` and `other_channels` need a pipeline. Name one, or `recommended`."
            problems.add("`export.pipeline`", what)
        exportable = [one for one in draft.pipelines if wanted in (RECOMMENDED, one.name)]
        lost = [one.name for one in exportable if not one.is_among(kept or ())]
        lost += [
            name for name in found if wanted in (RECOMMENDED, name) and name not in (kept or ())
        ]
        if lost and kept is not None:
            what = f"It may need `{lost[0]}`, which `keep_cleaned` deletes. Name one that is kept."
            problems.add("`export.pipeline`", what)
        return config

    def rules(self, plan: Plan) -> Mapping[str, Rule]:
        export, rules = export_of(plan.config), dict[str, Rule]()
        if export.pipeline:
            rules["export"] = StudyRule(
                job=lambda _: _export_job(plan),
                watched=lambda _: _stamps(plan),
                cost=lambda _, sizes: _cost(plan, sizes, Rate(45, 0.2)),
            )
        if export.pipeline and export.epochs:
            rules["export_epochs"] = StudyRule(
                job=lambda _: _epochs_job(plan),
                watched=lambda _: _stamps(plan),
                cost=lambda _, sizes: _cost(plan, sizes, Rate(20 + 28 * _overlap(plan), 0.6)),
            )
        if export.twins:
            rules["export_twin"] = RecordingRule(
                job=lambda wildcards: _twin_job(plan, wildcards),
                watched=lambda wildcards: recording_stamps(plan, wildcards),
                cost=lambda _, size: Rate(45, 0.3).of(values_read(size), _PLANTED * size.samples),
                each=[{"twin": twin} for twin in TWINS],
            )
        return rules

    def outputs(self, plan: Plan) -> Outputs:
        export, gathered, targets = export_of(plan.config), {}, []
        if export.pipeline:
            gathered["prepared"] = [PREPARED]
            stems = choice_of(plan).listed
            gathered["exportable"] = [RECORD.replace("{pipeline}", stem) for stem in stems]
            targets += [FOLDER, *[EPOCHS] * export.epochs]
        if export.twins:
            gathered["twins"] = [TWIN_RECORD.replace("{twin}", twin) for twin in TWINS]
        return Outputs(gathered=gathered, targets=targets, tables=[EPOCHS] * export.epochs)

    def copies(self, plan: Plan) -> int:
        """Count the prepared recording too, if `keep_cleaned` would otherwise delete it."""
        export, prepared = export_of(plan.config), plan.config.keep_cleaned is not None
        return exported_copies(plan) + bool(export.pipeline) * prepared + len(TWINS) * export.twins

    def cautions(self, rows_of: RowsOf) -> Iterator[str]:
        """Warn of each condition of which a cleaned recording has no epoch left, or few."""
        empty = (row for row in rows_of(EPOCHS) if row["condition"] and not float(row["kept"]))
        for condition, recordings, note in notes_by_condition(empty):
            yield (
                f"No epoch of the condition {condition} was exported for {recordings}. {note} "
                "See tables/epochs.tsv."
            )
        thinned = (row for row in rows_of(EPOCHS) if row["note"] == TOO_LARGE)
        if recordings := first_few(dict.fromkeys(row["recording"] for row in thinned)):
            yield f"{recordings}: {TOO_LARGE} See tables/epochs.tsv."


def exported_copies(plan: Plan) -> int:
    """Return how many float32 copies of each cleaned recording are exported."""
    export = export_of(plan.config)
    return bool(export.pipeline) + export.epochs * _overlap(plan)


def _overlap(plan: Plan) -> int:
    """Return in about how many epochs a sample lies. Events are taken to come once a second."""
    own, spectra = plan.config.part(Averaging), spectra_of(plan.config)
    locks = {condition.locked_to for condition in own.erp.conditions.values()}
    windows = [own.epochs.timing(lock).window for lock in locks]
    windows += [own.epochs.window] * (not locks and not spectra)
    seconds = sum(stop - start for start, stop in windows)
    of_spectra = 1 / (1 - spectra.overlap) if spectra else 0
    return max(1, round(seconds / (1 if locks else min(1, own.epochs.spacing)) + of_spectra))


def _cost(plan: Plan, sizes: Sequence[Size], rate: Rate) -> Cost:
    """Return the cost of going through the recordings, and through their files if need be."""
    costs = [rate.of(size.values) for size in sizes]
    if export_of(plan.config).other_channels:  # The cleaned recording is held meanwhile.
        costs += [Rate(30, 0.3).of(values_read(size)) for size in sizes]
    return in_turn(costs)


def _read_again(plan: Plan) -> list[str]:
    """Return the recordings whose own files the export reads."""
    return list(plan.sources) if export_of(plan.config).other_channels else []


def files_read(plan: Plan) -> list[str]:
    """Return the files from which the export takes the other channels."""
    return list(dict.fromkeys(f for stem in _read_again(plan) for f in plan.recording_files(stem)))


def _stamps(plan: Plan) -> list[Any]:
    return [recording_stamps(plan, {"recording": stem}) for stem in _read_again(plan)]


def _handover(plan: Plan) -> dict[str, Any]:
    return {
        "roster": replace(plan.roster_of(plan.sources), pipelines=(), metrics={}),
        "choice": choice_of(plan),
        "sources": {stem: filter_job(plan, {"recording": stem}) for stem in _read_again(plan)},
    }


def _epochs_job(plan: Plan) -> ExportEpochsJob:
    spectra = spectra_of(plan.config)
    keys = ("conditions", "epoch", "overlap", "min_epochs")
    in_sheet = {row.condition for source in plan.sources.values() for row in source.rows}
    return ExportEpochsJob(
        **_handover(plan),
        averaging=plan.config.part(Averaging),
        spectra=Estimating(**{key: getattr(spectra, key) for key in keys}) if spectra else None,
        in_sheet=sorted(in_sheet - {""}),
    )


def _export_job(plan: Plan) -> ExportJob:
    shown, names = shown_settings(plan), choice_of(plan).stems
    return ExportJob(
        **_handover(plan),
        format=export_of(plan.config).format,
        settings={key: shown[key] for key in Cleaning.model_fields},
        steps={name: steps for name, steps in shown["pipelines"].items() if name in names},
        own={name: own for name, own in shown["own_preprocessing"].items() if name in names},
    )


def _twin_job(plan: Plan, wildcards: Wildcards) -> ExportTwinJob:
    folder, recording = Path(plan.config.results, "twins").resolve(), wildcards["recording"]
    cleaned = (f for (_, twin), files in plan.elsewhere.items() if twin for f in files[recording])
    return ExportTwinJob(
        source=filter_job(plan, wildcards),
        format=export_of(plan.config).format,
        in_use=[Path(file).name for file in cleaned if Path(file).resolve().parent == folder],
    )


ANALYSIS = ExportAnalysis()
