EXPORT = PLAN.config.export
EXPORTED = []
TWIN_RECORD = f"{RESULTS}/twins/{{recording}}_twin-{{twin}}.json"

if EXPORT and EXPORT.pipeline:
    EXPORTED.append(f"{RESULTS}/export")

    rule export:
        """Write the recommended or the named pipeline's data as BIDS derivatives."""
        input:
            **gather(prepared=[PREPARED]),
            **gather(exportable=per_pipeline(RECORD, list(known_jobs.exportable(PLAN)))),
            verdict=f"{TABLES}/verdict.tsv" if EXPORT.pipeline == "recommended" else [],
        output:
            folder=directory(f"{RESULTS}/export"),
        log:
            f"{LOGS}/export.log",
        conda:
            "../../envs/eeg.yaml"
        resources:
            **needs_of("export"),
        params:
            job=known_jobs.exporting(PLAN),
        script:
            "../../scripts/export.py"


if EXPORT and EXPORT.twins:
    EXPORTED += gather(twins=expand(TWIN_RECORD, twin=TWINS, allow_missing=True))["twins"]

    rule export_twin:
        """Write one twin beside its record. The folder is no output: other tools may write to it."""
        input:
            planted=PLANTED,
        output:
            record=TWIN_RECORD,
        log:
            f"{LOGS}/export_twin/{{recording}}.{{twin}}.log",
        group:
            on_cluster("preparing")
        conda:
            "../../envs/eeg.yaml"
        resources:
            **needs_of("export_twin"),
        params:
            job=lambda wildcards: known_jobs.exporting_twin(PLAN, wildcards.recording),
        script:
            "../../scripts/export_twin.py"
