# The plan of the study, and the functions with which all rules name their files and parameters.
import os
import sys
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.utils import min_version

min_version("9.27")
IS_MODULE = not workflow.modifier.is_main_snakefile()


def load_library():
    """Take the library beside the rules. On `sys.path`, our scripts would hide other modules."""
    root = Path(workflow.current_basedir.get_path_or_uri(secret_free=True)).parents[1]
    beside = root / "scripts" / "cleanbench" / "__init__.py"
    if "cleanbench" not in sys.modules and beside.is_file():
        spec = spec_from_file_location("cleanbench", beside)
        sys.modules["cleanbench"] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules["cleanbench"])
    elif not find_spec("cleanbench"):
        raise WorkflowError(
            "The rules need cleanbench's library. Install the same version beside Snakemake, "
            "or take the rules from a checkout."
        )


load_library()

from cleanbench.errors import StudyError
from cleanbench.runs.ledger import doubt_of_tables
from cleanbench.runs.locking import join_run
from cleanbench.runs.markers import Markers
from cleanbench.runs.nesting import WITHIN, check_unchanged
from cleanbench.study import layout
from cleanbench.study.cleaned import lost_files
from cleanbench.study.digests import Digests
from cleanbench.study.fingerprint import environments_fingerprint
from cleanbench.study.locations import ROOT, is_declarable
from cleanbench.study.plan import draft_plan

# Snakemake would merge a --configfile into this one, so it is read only in the absence of any.
if not workflow.overwrite_configfiles:

    configfile: str(ROOT / "config" / "config.yaml")


# The Snakefile is read again for each job on a cluster, and within the job of a whole recording.
IS_WITHIN = WITHIN in os.environ
IN_CONTROL = workflow.is_main_process and not IS_WITHIN
DEPLOYMENT = sorted(one.item_to_choice() for one in workflow.deployment_settings.deployment_method)

try:
    PLAN, problems = draft_plan(config, workflow.configfiles, vet=not IS_MODULE)
    problems.stop_if_any()
    RESULTS = PLAN.config.results
    DIGESTS = Digests(PLAN, environments_fingerprint() if "conda" in DEPLOYMENT else "")
    if not IN_CONTROL:  # Here, because Snakemake deletes a job's outputs before its script starts.
        join_run(Path(RESULTS))
    if IS_WITHIN:
        check_unchanged(PLAN, DIGESTS)
except StudyError as error:
    raise WorkflowError(f"The study cannot start.\n{error}") from None

LOGS = f"{RESULTS}/logs"
PREPARED = f"{RESULTS}/{layout.PREPARED}"
RECORD = f"{RESULTS}/{layout.RECORD}"
MARKERS = Markers(RESULTS, may_write=IN_CONTROL)
RECORDS_ID = MARKERS.check_records(DIGESTS.of_study)
UNEDITED = MARKERS.marker(
    "tables",
    lambda: doubt_of_tables(
        Path(RESULTS), [layout.TABLE.format(name=name) for name in PLAN.outputs.tables]
    ),
)


wildcard_constraints:
    recording=r"[\w-]+",
    pipeline=r"[\w-]+",
    stage=r"[\w-]+",
    own=r"\w+",
    own_filter=r"\w+",
    twin="|".join(layout.TWINS),


def in_results(pattern):
    return f"{RESULTS}/{pattern}"


def table_path(name):
    return in_results(layout.TABLE.format(name=name))


def of_recordings(patterns, recordings=PLAN.compared):
    return [one.format(recording=recording) for recording in recordings for one in patterns]


def declarable(files):
    """The files that can be inputs. A change in another reruns its job through its stamp."""
    return [file for file in files if is_declarable(file)]


def params_of(name):
    """The `params` of a rule, from its registration."""
    return job_params(
        lambda wildcards: PLAN.rules[name].job(dict(wildcards)),
        lambda wildcards: DIGESTS.of_job(name, dict(wildcards)),
    )


def job_params(job, digest):
    """Snakemake compares only `digest` and `records`: it skips a function that takes `output`."""
    return {
        "job": lambda wildcards, output: job(wildcards).model_dump_json(),
        "results": lambda wildcards, output: RESULTS,
        "digest": digest,
        "records": RECORDS_ID,
    }


def gather(*kinds):
    """The inputs of a rule that takes these kinds of file from every recording, or its receipt."""
    receipt = [in_results(layout.RECEIPT)]
    patterns = {k: receipt if PLAN.per_recording else PLAN.outputs.gathered[k] for k in kinds}
    return {kind: of_recordings(some) for kind, some in patterns.items()} | {"unedited": UNEDITED}


def table_outputs(names, caption):
    """The outputs of a rule that writes tables, which the claims and the report then read."""
    return {name: report(table_path(name), f"../report/{caption}", "Tables") for name in names}


def figure_outputs(name, caption, category):
    """The outputs of a rule that draws a folder of figures for the report, and lists them."""
    folder = directory(in_results(layout.FIGURES.format(name=name)))
    shown = {"patterns": ["{figure}.png"], "caption": f"../report/{caption}", "category": category}
    drawn = in_results(layout.FIGURE_LIST.format(name=name))
    return {"folder": report(folder, **shown), "drawn": drawn}


def stage_inputs(wildcards):
    """What the steps of a `run_steps`, `clean` or `score_twin` job start from."""
    name = ".".join(filter(None, [wildcards.recording, wildcards.get("twin")]))
    return inputs_of_stage(PLAN.stage_of(dict(wildcards)), name)


def inputs_of_stage(stage, name):
    start = layout.STAGE if stage.parent else layout.OWN_PREPARED if stage.own else layout.PREPARED
    keys = {"stage": stage.parent and stage.parent.key, "own": stage.own and stage.own.key}
    start = start.format(**keys, recording=name)
    fitted = stage.fitted and in_results(
        layout.STAGE.format(stage=stage.fitted.key, recording=name)
    )
    return {"start": in_results(start), "fitted": fitted or [], "own": declarable(stage.user_files)}


def filtered_for_own(wildcards):
    """What a pipeline's own preparation starts from."""
    key = PLAN.own[wildcards.own].filter_key
    pattern = layout.OWN_FILTERED if key in PLAN.own_filters else layout.FILTERED
    return in_results(pattern.format(own_filter=key, recording=wildcards.recording))


def after_own_filter(wildcards):
    """The recording after a pipeline's own filter, on which its brain signals are scored."""
    own = PLAN.pipelines[wildcards.pipeline].own
    if wildcards.twin != "brain" or not own or own.filter_key not in PLAN.own_filters:
        return []
    return in_results(layout.OWN_PREPARED.format(own=own.key, recording=wildcards.recording))


def record_without_overrulings(wildcards):
    """The record of a recording as the pipeline cleans it by itself, which is how twins are."""
    is_overruled = wildcards.pipeline in PLAN.overruled.get(wildcards.recording, {})
    pattern = in_results(layout.NOT_OVERRULED) if is_overruled else RECORD
    return pattern.replace("{pipeline}", wildcards.pipeline).replace(
        "{recording}", wildcards.recording
    )


def environment_of(stages):
    needs_jax = any(call.needs_jax() for stage in stages for call in stage.calls)
    return str(ROOT / "envs" / f"{'amica' if needs_jax else 'eeg'}.yaml")


def stage_environment(wildcards):
    return environment_of([PLAN.stage_of(dict(wildcards))])


def recording_files(wildcards):
    return declarable(PLAN.recording_files(wildcards.recording))


def size_file(wildcards):
    """Not `ancient`: Snakemake checks no parameters behind an ancient input that it makes again."""
    return [] if PLAN.simulated else in_results(layout.SIZE.format(recording=wildcards.recording))


def all_results(wildcards):
    """Snakemake makes a deleted file again only if it is asked for, so all that users read is."""
    outputs = PLAN.outputs
    files = [*outputs.targets, *map(table_path, outputs.tables)]
    files += [in_results(layout.FIGURES.format(name=name)) for name in outputs.figures]
    files += lost_files(one for one in outputs.targets if one.startswith(in_results("cleaned/")))
    if PLAN.per_recording:
        return files + of_recordings([in_results(layout.RECEIPT)])
    each = [one for some in outputs.gathered.values() for one in some]
    files += of_recordings([one for one in each if not one.startswith(in_results("work/"))])
    return files + lost_files(of_recordings(outputs.gathered["records"]))
