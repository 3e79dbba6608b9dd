# What a rule needs whose job starts this workflow again, with one recording's files as targets.
from cleanbench.runs.receipts import doubt_of
from cleanbench.stages.per_recording_job import recording_job
from cleanbench.study.locations import digest
from cleanbench.study.rules import RecordingRule

INNER_RULES = {
    name for name, one in PLAN.rules.items() if isinstance(one, RecordingRule) and one.each
}
KEPT = digest(repr([PLAN.outputs.gathered, PLAN.config.keep_cleaned]))  # what a receipt lists
SET_RESOURCES = workflow.resource_settings.overwrite_resources


def own_command():
    """The command that starts this workflow again, on this machine and unlocked."""
    threads = workflow.resource_settings.overwrite_threads
    flags = {
        "--snakefile": [workflow.main_snakefile],
        "--directory": [os.getcwd()],
        "--configfiles": workflow.overwrite_configfiles,
        "--config": workflow.config_settings.config_args or [],
        "--deployment-method": DEPLOYMENT,
        "--conda-prefix": [workflow.deployment_settings.conda_prefix],
        "--rerun-triggers": [one.item_to_choice() for one in workflow.rerun_triggers],
        "--set-resources": [
            f"{name}:{key}={raw(value)}"
            for name, some in SET_RESOURCES.items()
            for key, value in some.items()
        ],
        "--set-threads": [f"{name}={raw(value)}" for name, value in threads.items()],
        "--workflow-profile": ["none"],
        "--scheduler": ["greedy"],
        "--quiet": ["rules", "host", "progress"],
    }
    words = [word for flag, given in flags.items() if any(given) for word in (flag, *given)]
    words += ["--nolock", "--rerun-incomplete", "--show-failed-logs"]
    words += ["--target-files-omit-workdir-adjustment", *["--no-hooks"] * IS_MODULE]
    return list(map(str, [sys.executable, "-m", "snakemake", *words]))


def raw(resource):
    return getattr(resource, "raw", resource)


def set_within(key):
    """The most of a resource that --set-resources gives a rule within the job, as a number."""
    given = (raw(some.get(key)) for name, some in SET_RESOURCES.items() if name in INNER_RULES)
    return max((value for value in given if isinstance(value, int)), default=0)


def needs_of_recording(name):
    own = needs_of(name)
    return {
        key: lambda wildcards, attempt, key=key: max(own[key](wildcards, attempt), set_within(key))
        for key in own
    }


def receipt_marker(pattern, wildcards, doubt=doubt_of):
    receipt = Path(in_results(pattern.format(recording=wildcards.recording)))
    return MARKERS.marker(f"{receipt.parent.name}/{receipt.stem}", lambda: doubt(receipt))


def nested_job(wildcards):
    return recording_job(PLAN, wildcards.recording, own_command(), DIGESTS, set_within("mem_mb"))


def nested_digest(wildcards):
    return DIGESTS.of_recording(wildcards.recording) + KEPT


def doubt_of_remaining(receipt):
    """A recording that has been in the sample since its receipt has other pipelines' records."""
    records = of_recordings(PLAN.possible_records, [receipt.stem])
    if receipt.exists() and sum(map(os.path.exists, records)) > 1:
        return str(receipt.stat().st_mtime_ns)
    return doubt_of(receipt)


def remaining_marker(wildcards):
    return receipt_marker(layout.REMAINING_RECEIPT, wildcards, doubt_of_remaining)
