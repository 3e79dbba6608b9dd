rule run_steps:
    """Run steps up to a costly one, once for all the pipelines that begin with them."""
    input:
        unpack(stage_inputs),
    output:
        state=in_results(layout.STAGE),
    log:
        f"{LOGS}/run_steps/{{stage}}/{{recording}}.log",
    wildcard_constraints:
        recording=rf"[\w-]+(\.({'|'.join(layout.TWINS)}))?",
    conda:
        stage_environment
    threads: threads_of("run_steps")
    resources:
        **needs_of("run_steps"),
    params:
        **params_of("run_steps"),
    script:
        "../../scripts/run_steps.py"


rule clean:
    """Run a pipeline's last steps, and write its record and the cleaned recording."""
    input:
        unpack(stage_inputs),
    output:
        record=RECORD,
        cleaned=in_results(layout.CLEANED),
        icas=in_results(layout.ICAS),
    log:
        f"{LOGS}/clean/{{pipeline}}/{{recording}}.log",
    wildcard_constraints:
        pipeline="".join(f"(?!{name}/)" for name in PLAN.found) + r"[\w-]+",
    group:
        on_cluster("scoring")
    conda:
        "../../envs/eeg.yaml"
    threads: threads_of("clean")
    resources:
        **needs_of("clean"),
    params:
        **params_of("clean"),
    script:
        "../../scripts/clean.py"
