# What each job asks for, and how much a workstation has to give.
from cleanbench.study.machine import usable_memory
from cleanbench.study.plan import QUICK
from cleanbench.study.requests import Requests

REQUESTS = Requests(PLAN)


def request(name, wildcards, attempt=1):
    return REQUESTS.of(name, dict(wildcards), attempt, submitted=not workflow.local_exec)


def threads_of(name):
    return lambda wildcards: request(name, wildcards).threads


def needs_of(name):
    return {
        "mem_mb": lambda wildcards, attempt: request(name, wildcards, attempt).mem_mb,
        "runtime": lambda wildcards, attempt: request(name, wildcards, attempt).runtime,
    }


def on_cluster(group):
    """A dry run on a workstation would otherwise show groups that the run does not form."""
    return lambda wildcards: None if workflow.local_exec else group


def group_of_score(wildcards):
    """A costly metric is a job of its own on a cluster."""
    return on_cluster("scoring")(wildcards) if wildcards.job == QUICK else None


def within_memory(execute):
    """Without `--resources mem_mb=`, Snakemake would start as many jobs as there are cores."""

    def run(**settings):
        is_here = settings["executor_plugin"].common_settings.local_exec
        is_told = any(name.startswith("mem") for name in workflow.global_resources.keys())
        if is_here and workflow.is_main_process and not is_told:
            workflow.register_resource("mem_mb", usable_memory() // 10**6)
        return execute(**settings)

    return run


if not IS_MODULE:  # The limit would hold for the other rules too.
    workflow.execute = within_memory(workflow.execute)
