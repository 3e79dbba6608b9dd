EXPERIMENT_ROWS = f"{WORK}/experiments/{{name}}/{{part}}.tsv"


rule run_experiment:
    """Run one part of a paper's simulation."""
    output:
        rows=EXPERIMENT_ROWS,
    log:
        f"{LOGS}/run_experiment/{{name}}/{{part}}.log",
    conda:
        "../../envs/eeg.yaml"
    resources:
        **needs_of("run_experiment"),
    params:
        job=lambda wildcards: jobs.experimenting(PLAN, wildcards.name, "experiments"),
    script:
        "../../scripts/run_experiment.py"


for experiment in PLAN.config.experiments.chosen():

    rule:
        name:
            f"summarise_{experiment.name}"
        input:
            parts=expand(EXPERIMENT_ROWS, name=experiment.name, part=experiment.parts),
        output:
            **table_outputs(experiment.tables, "experiments.rst"),
            **figure_outputs(experiment.name, "experiments.rst", "Simulations"),
        log:
            f"{LOGS}/summarise_{experiment.name}.log",
        conda:
            "../../envs/eeg.yaml"
        resources:
            **needs_of("summarise_experiment"),
        params:
            job=jobs.experimenting(PLAN, experiment.name, "experiments", "figures"),
        script:
            "../../scripts/summarise_experiment.py"
