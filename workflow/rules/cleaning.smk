rule run_steps:
    """Run steps up to a costly one, once for all the pipelines that begin with them."""
    input:
        unpack(stage_inputs),
    output:
        state=f"{WORK}/steps/{{stage}}/{{recording}}.npz",
    log:
        f"{LOGS}/run_steps/{{stage}}/{{recording}}.log",
    wildcard_constraints:
        recording=rf"[\w-]+(\.({'|'.join(TWINS)}))?",
    conda:
        stage_environment
    threads: threads_of("run_steps")
    resources:
        **needs_of("run_steps"),
    params:
        job=lambda wildcards: jobs.cleaning(PLAN, stage_of(wildcards)),
    script:
        "../../scripts/run_steps.py"


rule clean:
    """Run a pipeline's last steps, and write its record and the cleaned recording.

    The FIF file lies beside the record. It is no declared output, because a recording that
    cannot be cleaned has none.
    """
    input:
        unpack(stage_inputs),
    output:
        record=RECORD,
    log:
        f"{LOGS}/clean/{{pipeline}}/{{recording}}.log",
    group:
        on_cluster("scoring")
    conda:
        "../../envs/eeg.yaml"
    threads: threads_of("clean")
    resources:
        **needs_of("clean"),
    params:
        job=lambda wildcards: jobs.cleaning(PLAN, stage_of(wildcards)),
    script:
        "../../scripts/clean.py"
