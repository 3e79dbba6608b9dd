# The job of a whole recording starts this workflow again, with that recording's files as targets.
import json
import os


def own_command():
    """The folder and the command that start this workflow again, on this machine and unlocked."""
    deployment = workflow.deployment_settings
    flags = {
        "--snakefile": [workflow.main_snakefile],
        "--directory": [workflow.overwrite_workdir],
        "--configfiles": workflow.overwrite_configfiles,
        "--config": workflow.config_settings.config_args or [],
        "--deployment-method": [one.item_to_choice() for one in deployment.deployment_method],
        "--conda-prefix": [deployment.conda_prefix],
        "--rerun-triggers": [one.item_to_choice() for one in workflow.rerun_triggers],
        "--workflow-profile": ["none"],
        "--scheduler": ["greedy"],
        "--quiet": ["rules", "host", "progress"],
    }
    words = [word for flag, given in flags.items() if any(given) for word in (flag, *given)]
    words += [
        "--nolock",
        "--no-hooks",
        "--show-failed-logs",
        "--target-files-omit-workdir-adjustment",
    ]
    return list(map(str, [workflow.workdir_init, sys.executable, "-m", "snakemake", *words]))


def refuse_flags_on_hidden_rules():
    """They would find no such jobs in the plan, and quietly do nothing."""
    settings = workflow.dag_settings
    named = {*settings.forcerun, *settings.until, *settings.omit_from}
    hidden = {one.name for one in INNER_RULES}
    if settings.forceall or named & hidden:
        raise StudyError(
            "This study takes one job per recording, and the flag cannot reach the rules within "
            "it. Add `--config job_per=step`, without `keep_cleaned`, or choose a new `results`."
        )


def nesting(execute):
    def run(**settings):
        whole.check_unchanged(STUDY)
        if workflow.is_main_process:
            refuse_flags_on_hidden_rules()
        os.environ[whole.COMMAND] = json.dumps(own_command())
        return execute(**settings)

    return run


if PER_RECORDING:
    workflow.execute = nesting(workflow.execute)
