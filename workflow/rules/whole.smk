# One job per recording, for a large study and for one that keeps few of its cleaned recordings.
INNER_RULES = [r for r in workflow.modifier.rules if r.script and "recording" in r.wildcard_names]
RECORDING_RULE = None


if PER_RECORDING:
    gather(**SCORE_FILES)
    STUDY = whole.study_digest(PLAN, [Path(one.script).name for one in INNER_RULES])

    rule run_recording:
        """Run all of one recording's jobs, and then delete what is not kept."""
        input:
            files=recording_files,
            measured=size_file,
        output:
            receipt=RECEIPT,
        log:
            f"{LOGS}/run_recording/{{recording}}.log",
        conda:
            environment_of(PLAN.shared_stages.values())
        threads: threads_of("run_recording")
        resources:
            **needs_of("run_recording"),
        params:
            job=lambda wildcards: whole.running(PLAN, wildcards.recording, STUDY, GATHERED),
        script:
            "../../scripts/run_recording.py"

    RECORDING_RULE = rules.run_recording.rule
