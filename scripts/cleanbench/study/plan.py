"""From a config to everything that the rules need to know."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec
from os.path import expanduser, isfile
from pathlib import Path
from typing import Any

from cleanbench.errors import StudyError, suggestion
from cleanbench.preparation.settings import Filter
from cleanbench.recordings.companions import coordsystem_beside
from cleanbench.steps.call import Call
from cleanbench.study.analysis import Analysis, Draft, Outputs, analyses, found_pipelines
from cleanbench.study.config import Config, whole_config
from cleanbench.study.config_file import config_faults
from cleanbench.study.config_size import check_size
from cleanbench.study.default_pipelines import default_pipelines
from cleanbench.study.elsewhere import match_files
from cleanbench.study.exclusion import excluded_subjects
from cleanbench.study.finding import find_rows
from cleanbench.study.layout import RECORD, TWINS
from cleanbench.study.locations import bundled, is_declarable, is_one_line, locate
from cleanbench.study.measures import chosen_metrics
from cleanbench.study.named_events import with_events_kept
from cleanbench.study.overrulings import OverrulingRow, by_result, read_overrulings
from cleanbench.study.per_recording import check_kept, is_per_recording
from cleanbench.study.pipelines import ELSEWHERE, Pipeline, Stage, parse_pipelines
from cleanbench.study.preprocessing import Preprocessing
from cleanbench.study.problems import Problems
from cleanbench.study.roster import Description, Roster
from cleanbench.study.rules import Rule, Wildcards
from cleanbench.study.sampling import Drawn, drawn_sample
from cleanbench.study.sources import Source, eegmmidb_rows, group_rows, simulated_rows
from cleanbench.study.workload import check_workload


@dataclass(frozen=True)
class Plan:
    """A checked study. The mappings are by the names used in paths."""

    config: Config
    sources: Mapping[str, Source]
    pipelines: Mapping[str, Pipeline]
    metrics: Mapping[str, Description]
    # The files that were cleaned elsewhere, by pipeline and twin ("" for none), and by recording.
    elsewhere: Mapping[tuple[str, str], Mapping[str, tuple[str, ...]]]
    config_files: Sequence[Path] = ()  # relative to the working folder, if they lie in it
    sample: Drawn | None = None  # None if the pipelines are compared on all subjects
    overrulings: Sequence[OverrulingRow] = ()

    @property
    def simulated(self) -> bool:
        """Whether this is the demo study."""
        return self.config.recordings is None and self.config.eegmmidb is None

    @cached_property
    def compared(self) -> dict[str, Source]:
        """The recordings on which all pipelines run: those of the sample, or all."""
        return {
            stem: source
            for stem, source in self.sources.items()
            if self.sample is None or source.subject in self.sample.subjects
        }

    @cached_property
    def remaining(self) -> dict[str, Source]:
        """The recordings outside the sample, on which only the chosen pipeline runs."""
        return {stem: one for stem, one in self.sources.items() if stem not in self.compared}

    @property
    def found(self) -> list[str]:
        """The pipelines that are found as the study runs. Their names need no stand-in in paths."""
        return found_pipelines(self.config)

    @cached_property
    def possible_records(self) -> list[str]:
        """The patterns of the records of all pipelines, listed or found."""
        return self.paths([RECORD, *(RECORD.replace("{pipeline}", name) for name in self.found)])

    @property
    def twins(self) -> tuple[str, ...]:
        """The twins that each recording has."""
        return TWINS if self.config.known_signals else ()

    @property
    def per_recording(self) -> bool:
        """Whether each recording is one job."""
        return is_per_recording(self.config, len(self.compared), len(self.pipelines))

    @cached_property
    def analyses(self) -> list[Analysis]:
        """The analyses that the study has, in order."""
        return [analysis for analysis in analyses() if analysis.is_on(self.config)]

    @cached_property
    def rules(self) -> dict[str, Rule]:
        """Their rules, by name."""
        return {name: rule for one in self.analyses for name, rule in one.rules(self).items()}

    @cached_property
    def outputs(self) -> Outputs:
        """All that they write. In its patterns, only `{recording}` is left to fill."""
        every = [analysis.outputs(self) for analysis in self.analyses]
        return Outputs(
            gathered={k: self.paths(some) for one in every for k, some in one.gathered.items()},
            scores=[kind for one in every for kind in one.scores],
            tables=[name for one in every for name in one.tables],
            long_tables=[name for one in every for name in one.long_tables],
            figures=[name for one in every for name in one.figures],
            targets=self.paths(pattern for one in every for pattern in one.targets),
            intermediates=self.paths(pattern for one in every for pattern in one.intermediates),
        )

    @cached_property
    def shared_stages(self) -> dict[str, Stage]:
        """The stages that end in a costly step, once each, by key."""
        return {s.key: s for pipeline in self.pipelines.values() for s in pipeline.stages()[:-1]}

    @cached_property
    def own(self) -> dict[str, Preprocessing]:
        """The pipelines' own filters and preparations, each pair once, by key."""
        return {one.own.key: one.own for one in self.pipelines.values() if one.own}

    @cached_property
    def own_filters(self) -> dict[str, Filter]:
        """The filters among them that are not the study's, once each, by key."""
        others = (own for own in self.own.values() if own.filter != self.config.filter)
        return {own.filter_key: own.filter for own in others}

    @cached_property
    def overruled(self) -> dict[str, dict[str, list[Stage]]]:
        """By recording and then by pipeline, the jobs that the user's overrulings change."""
        return {
            recording: {p: self.pipelines[p].overruled_stages(some) for p, some in own.items()}
            for recording, own in by_result(self.overrulings).items()
        }

    @cached_property
    def roster(self) -> Roster:
        """Who and what is compared, for the jobs that gather the whole study."""
        return self.roster_of(self.compared)

    def roster_of(self, sources: Mapping[str, Source]) -> Roster:
        """Return the roster of some of the recordings, given by their stems."""
        recordings = tuple(
            {"stem": stem, "recording": s.name, "subject": s.subject, "session": s.session}
            | {"task": s.task}
            for stem, s in sources.items()
        )
        names = tuple(pipeline.name for pipeline in self.pipelines.values())
        return Roster(recordings, names, dict(self.metrics), self.simulated)

    @cached_property
    def user_files(self) -> frozenset[str]:
        """The files that the config or the sheet names."""
        stages = [stage for pipeline in self.pipelines.values() for stage in pipeline.stages()]
        cleaned = [files for found in self.elsewhere.values() for files in found.values()]
        return frozenset().union(
            [row.path for source in self.sources.values() for row in source.rows],
            self.montage_files,
            filter(None, [self.config.overrule]),
            *(stage.user_files for stage in stages),
            *cleaned,
            *(analysis.files(self.config) for analysis in self.analyses),
        )

    @cached_property
    def montage_files(self) -> list[str]:
        """The montage, if that is a file, and the file that gives its coordinate system."""
        montage = Path(self.config.montage)
        found = [montage, coordsystem_beside(montage)] if montage.suffix else []
        return [str(file) for file in found if file]

    def recording_files(self, recording: str) -> list[str]:
        """Return every file that reading a recording opens."""
        return self.sources[recording].files() + self.montage_files

    def each_pipeline(self, **more: str) -> list[Wildcards]:
        """Return the wildcards of a job for each pipeline, with `more` in each."""
        return [{"pipeline": stem, **more} for stem in self.pipelines]

    def paths(self, patterns: Iterable[str]) -> list[str]:
        """Return patterns below `results` as paths, with each pipeline in place of `{pipeline}`."""
        return [
            f"{self.config.results}/{pattern.replace('{pipeline}', stem)}"
            for pattern in patterns
            for stem in (self.pipelines if "{pipeline}" in pattern else [""])
        ]

    def stage_of(self, wildcards: Wildcards) -> Stage:
        """Return the steps of a `stage`, or those that end a `pipeline` on a recording or twin.

        A twin is never overruled, and neither is a pipeline that is asked for without a recording.
        """
        overruled = self.overruled.get(wildcards.get("recording", ""), {})
        if "stage" in wildcards:
            own = {stage.key: stage for stages in overruled.values() for stage in stages}
            return own.get(wildcards["stage"]) or self.shared_stages[wildcards["stage"]]
        if wildcards["pipeline"] in overruled and "twin" not in wildcards:
            return overruled[wildcards["pipeline"]][-1]
        pipeline = self.pipelines[wildcards["pipeline"]]
        if not pipeline.folders:
            return pipeline.stages()[-1]
        found = self.elsewhere.get((pipeline.stem, wildcards.get("twin", "")), {})
        files = found.get(wildcards["recording"], ())
        return Stage((Call.parse({"step": ELSEWHERE, "files": files}),), None)


def make_plan(written: Mapping[str, Any], config_files: Sequence[str | Path] = ()) -> Plan:
    """Check a config, its sheet and its pipelines. A `StudyError` lists all that is wrong."""
    plan, problems = draft_plan(written, config_files)
    problems.stop_if_any()
    return plan


def draft_plan(
    written: Mapping[str, Any], config_files: Sequence[str | Path] = (), *, vet: bool = False
) -> tuple[Plan, Problems]:
    """Return the sound part of a study, and what is wrong. With `vet`, read the files' text too."""
    here = Path.cwd()  # Snakemake hands over whole paths, which make long messages.
    files = [f.relative_to(here) if f.is_relative_to(here) else f for f in map(Path, config_files)]
    problems = Problems(" + ".join(map(str, files)) or "the config")
    for place, what in config_faults(files if vet else ()):
        problems.add("", what, place)
    check_size(written, problems.source)
    folders = [file.parent for file in files]
    config = _config(written, problems)
    rows = []
    try:
        if config.recordings is not None:
            rows = find_rows(locate(config.recordings, folders), problems, Path(config.results))
        elif config.eegmmidb is not None:
            folder = config.eegmmidb.folder
            held_in = None if folder is None else locate(folder, folders)
            downloads = Path(config.results, "recordings")
            rows = eegmmidb_rows(config.eegmmidb, held_in, downloads, problems)
        else:
            rows = simulated_rows(config.simulation.subjects, Path(config.results, "recordings"))
    except StudyError as error:
        problems.add("`eegmmidb.folder`" if config.eegmmidb else "`recordings`", str(error))
    everyone = group_rows(rows, problems)
    excluded = excluded_subjects(config, [source.subject for source in everyone], problems)
    config = config.model_copy(update={"exclude_subjects": excluded})
    sources = [source for source in everyone if source.subject not in excluded]
    shared = config.part(Preprocessing)
    pipelines = parse_pipelines(config.pipelines, folders, problems, config.movement, shared)
    config = config.model_copy(update={"montage": find_montage(config.montage, folders, problems)})
    config = _with_families_spelt_out(config, pipelines, problems)
    config, overrulings = _with_overrulings(config, everyone, pipelines, folders, problems)
    for analysis in analyses():
        config = analysis.settled(config, Draft(rows, pipelines, folders, problems))
    config = with_events_kept(config, pipelines, rows)
    metrics = chosen_metrics(config, problems)
    check_kept(config, pipelines, problems)
    by_stem = {source.stem: source for source in sources}
    # An excluded subject's files stay its own, even if their names begin like another's.
    owners = {source.stem: source for source in everyone}
    elsewhere = {
        (one.stem, twin): match_files(path, owners, twin, f"pipeline `{one.name}`", problems)
        for one in pipelines
        for key, path in one.folders.items()
        for twin in (TWINS if key == "twins" else [""])
    }
    overrulings = [row for row in overrulings if row.recording in by_stem]  # not the excluded
    sample = drawn_sample(config, sources, list(excluded), folders, problems)
    by_name = {one.stem: one for one in pipelines}
    plan = Plan(config, by_stem, by_name, metrics, elsewhere, files, sample, overrulings)
    check_workload(config, len(plan.compared), len(pipelines), problems)
    return plan, problems


def find_montage(montage: str, config_folders: Sequence[Path], problems: Problems) -> str:
    """Return a file's whole path, or a name as it is.

    A name is checked here if MNE is installed. Otherwise the job that reads a recording checks it.
    """
    if montage == "auto":
        return montage
    try:
        if Path(montage).suffix:
            return str(locate(montage, config_folders))
        if find_spec("mne"):
            from cleanbench.recordings.channels import load_montage

            load_montage(montage)
    except ValueError as error:
        problems.add("`montage`", str(error))
    return montage


def _config(written: Mapping[str, Any], problems: Problems) -> Config:
    """Return the config with each faulty key at its default, so that checking can go on."""
    if not any(key in written for key in ("recordings", "eegmmidb")):
        # The demo's choices come in here and not from a config file, into which Snakemake would
        # merge a user's own: they would then leak into that user's study.
        written = bundled("demo.yaml") | dict(written)
    elif not (written.get("recordings") or written.get("eegmmidb")):
        problems.add(
            "`recordings`", "It is empty. Name a sheet or a folder, or remove it for the demo."
        )
    if "pipelines" not in written:
        written = {**written, "pipelines": default_pipelines(written)}
    model, sound = whole_config(), {}
    for key, value in written.items():
        with problems.validating(model):
            model.model_validate({key: value})
            sound[key] = value
    config = model.model_validate(sound)
    if config.recordings is not None and config.eegmmidb is not None:
        problems.add("`eegmmidb`", "It takes the place of `recordings`. Remove one of the two.")
    results = Path(expanduser(config.results))  # noqa: PTH111 (Path's can raise)
    if not (is_declarable(config.results) and is_one_line(config.results)):
        what = "Snakemake cannot write to a path with braces, `<name>` or a tab. Choose another."
        problems.add("`results`", what)
    elif file := next(filter(isfile, [results, *results.parents]), None):
        problems.add("`results`", f"{file} is a file. Name a folder.")
    return config.model_copy(update={"results": str(results)})


def _with_overrulings(
    config: Config,
    sources: Sequence[Source],
    pipelines: Sequence[Pipeline],
    config_folders: Sequence[Path],
    problems: Problems,
) -> tuple[Config, list[OverrulingRow]]:
    """Return the config with the whole path of the table `overrule`, and the table's rows."""
    if config.overrule is None or not sources:
        return config, []
    try:
        file = locate(config.overrule, config_folders)
        if file.is_relative_to(Path(config.results, "tables").resolve()):
            raise StudyError(f"A run replaces {file}. Name a copy of it that lies elsewhere.")
        rows = read_overrulings(file, sources, pipelines, problems)
    except StudyError as error:
        problems.add("`overrule`", str(error))
        return config, []
    return config.model_copy(update={"overrule": str(file)}), rows


def _with_families_spelt_out(
    config: Config, pipelines: Sequence[Pipeline], problems: Problems
) -> Config:
    """Check the families' members, and let the name of a sweep stand for all its pipelines."""
    known = [name for pipeline in pipelines for name in (pipeline.name, pipeline.written_as)]
    families = {}
    for family, members in config.statistics.families.items():
        for name in members:
            if name not in known:
                what = f"`{name}` is not among the study's pipelines. {suggestion(name, known)}"
                problems.add(f"`statistics.families.{family}`", what)
        names = (p.name for name in members for p in pipelines if p.is_among([name]))
        families[family] = tuple(dict.fromkeys(names))
    statistics = config.statistics.model_copy(update={"families": families})
    return config.model_copy(update={"statistics": statistics})
