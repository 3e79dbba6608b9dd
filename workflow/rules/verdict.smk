PLANTED = f"{WORK}/planted/{{recording}}.{{twin}}.npz"
KNOWN = f"{WORK}/known/{{pipeline}}/{{recording}}.{{twin}}.json"

if PLAN.config.known_signals:
    SCORE_FILES.update({f"scores_{twin}": per_pipeline(KNOWN, twin=twin) for twin in TWINS})

    rule make_twin:
        """Plant known brain signals, or artifacts, in a copy of one recording, and mark it."""
        input:
            prepared=PREPARED,
        output:
            planted=PLANTED,
            twin=f"{WORK}/prepared/{{recording}}.{{twin}}.npz",
        log:
            f"{LOGS}/make_twin/{{recording}}.{{twin}}.log",
        group:
            on_cluster("preparing")
        conda:
            "../../envs/eeg.yaml"
        resources:
            **needs_of("make_twin"),
        params:
            job=lambda wildcards: known_jobs.twinning(PLAN, wildcards.recording),
        script:
            "../../scripts/make_twin.py"

    rule score_twin:
        """Run a pipeline's last steps on one twin, and see what is left of what was planted."""
        input:
            unpack(stage_inputs),
            prepared=PREPARED,
            planted=PLANTED,
            record=RECORD,
        output:
            scores=KNOWN,
        log:
            f"{LOGS}/score_twin/{{pipeline}}/{{recording}}.{{twin}}.log",
        group:
            on_cluster("scoring")
        conda:
            "../../envs/eeg.yaml"
        threads: threads_of("score_twin")
        resources:
            **needs_of("score_twin"),
        params:
            job=lambda wildcards: known_jobs.recovering(PLAN, **wildcards),
        script:
            "../../scripts/score_twin.py"

    rule judge:
        """Give the verdict, and draw its trade-off."""
        input:
            **gather(**{twin: per_pipeline(KNOWN, twin=twin) for twin in TWINS}),
            timings=rules.tabulate.output.timings,
        output:
            **table_outputs(["verdict", "verdict_pairs"], "verdict.rst"),
            **figure_outputs("verdict", "verdict.rst", "Verdict"),
        log:
            f"{LOGS}/judge.log",
        conda:
            "../../envs/tables.yaml"
        resources:
            **needs_of("judge"),
        params:
            job=known_jobs.judging(PLAN),
        script:
            "../../scripts/judge.py"
