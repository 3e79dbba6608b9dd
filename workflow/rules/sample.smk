from cleanbench.analyses.export.registration import choice_of
from cleanbench.analyses.sample import registration as sample


rule clean_remaining:
    """Clean one recording outside the sample, with the chosen pipeline alone."""
    input:
        files=recording_files,
        measured=size_file,
        records=MARKERS.records,
        unchanged=remaining_marker,
        verdict=list(map(table_path, choice_of(PLAN).tables)),
    output:
        receipt=in_results(layout.REMAINING_RECEIPT),
        measured=in_results(sample.QUALITY),
    log:
        f"{LOGS}/clean_remaining/{{recording}}.log",
    conda:
        environment_of(PLAN.shared_stages.values())
    threads: threads_of("clean_remaining")
    resources:
        **needs_of_recording("clean_remaining"),
    params:
        **job_params(
            lambda wildcards: PLAN.rules["clean_remaining"].job(dict(wildcards)),
            lambda wildcards: DIGESTS.of_job("clean_remaining", dict(wildcards))
            + nested_digest(wildcards)
            + (DIGESTS.of_job("clean_tuned", dict(wildcards)) if PLAN.found else ""),
        ),
        whole=lambda wildcards, output: nested_job(wildcards).model_dump_json(),
    script:
        "../../scripts/clean_remaining.py"


rule list_remaining:
    """List who is in the sample, and how the other recordings fared."""
    input:
        receipts=of_recordings([in_results(layout.REMAINING_RECEIPT)], PLAN.remaining),
        measured=of_recordings([in_results(sample.QUALITY)], PLAN.remaining),
        unedited=UNEDITED,
    output:
        **table_outputs(sample.TABLES, "sample.rst"),
    log:
        f"{LOGS}/list_remaining.log",
    conda:
        "../../envs/tables.yaml"
    threads: threads_of("list_remaining")
    resources:
        **needs_of("list_remaining"),
    params:
        **params_of("list_remaining"),
    script:
        "../../scripts/list_remaining.py"
