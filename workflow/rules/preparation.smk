rule filter:
    """Read one recording's files, remove the mains, band-pass, resample, and join them."""
    input:
        files=recording_files,
        measured=size_file,
    output:
        filtered=f"{WORK}/filtered/{{recording}}.npz",
    log:
        f"{LOGS}/filter/{{recording}}.log",
    group:
        on_cluster("preparing")
    conda:
        "../../envs/eeg.yaml"
    threads: threads_of("filter")
    resources:
        **needs_of("filter"),
    params:
        job=lambda wildcards: jobs.filtering(PLAN, wildcards.recording),
    script:
        "../../scripts/filter.py"


rule prepare:
    """Set aside one recording's bad channels and extreme periods, and mark its artifacts."""
    input:
        filtered=rules.filter.output.filtered,
    output:
        prepared=PREPARED,
        findings=f"{WORK}/prepared/{{recording}}.json",
    log:
        f"{LOGS}/prepare/{{recording}}.log",
    group:
        on_cluster("preparing")
    conda:
        "../../envs/eeg.yaml"
    resources:
        **needs_of("prepare"),
    params:
        job=jobs.preparing(PLAN),
    script:
        "../../scripts/prepare.py"
