from cleanbench.analyses.export import registration as export
from cleanbench.analyses.verdict.registration import PLANTED

EXPORT = export.export_of(PLAN.config)
REMAINING = of_recordings([in_results(layout.REMAINING_RECEIPT)], PLAN.remaining)


if EXPORT.pipeline:
    # The cleaned recordings that may be exported, and what chooses among them.
    CHOICE = export.choice_of(PLAN)
    TUNED = [RECORD.replace("{pipeline}", name) for name in PLAN.found if name == CHOICE.tuned]
    EXPORTED = {
        "prepared": gather("prepared")["prepared"] + REMAINING,
        "exportable": gather("exportable")["exportable"] + of_recordings(TUNED) + REMAINING,
        "unedited": UNEDITED,
        "files": declarable(export.files_read(PLAN)),
        "verdict": list(map(table_path, CHOICE.tables)),
    }

    rule export:
        """Write the recommended or the named pipeline's data as BIDS derivatives."""
        input:
            **EXPORTED,
        output:
            folder=directory(in_results(export.FOLDER)),
        log:
            f"{LOGS}/export.log",
        conda:
            "../../envs/eeg.yaml"
        threads: threads_of("export")
        resources:
            **needs_of("export"),
        params:
            **params_of("export"),
        script:
            "../../scripts/export.py"


if EXPORT.epochs:

    rule export_epochs:
        """Write the same pipeline's epochs as MNE's files, and count them."""
        input:
            **EXPORTED,
        output:
            **table_outputs([export.EPOCHS], "epochs.rst"),
            folder=directory(in_results(export.EPOCHS)),
        log:
            f"{LOGS}/export_epochs.log",
        conda:
            "../../envs/eeg.yaml"
        threads: threads_of("export_epochs")
        resources:
            **needs_of("export_epochs"),
        params:
            **params_of("export_epochs"),
        script:
            "../../scripts/export_epochs.py"


if EXPORT.twins:

    rule export_twin:
        """Write one twin beside its record. The folder is no output: other tools may write to it."""
        input:
            planted=in_results(PLANTED),
        output:
            record=in_results(export.TWIN_RECORD),
        log:
            f"{LOGS}/export_twin/{{recording}}.{{twin}}.log",
        group:
            on_cluster("preparing")
        conda:
            "../../envs/eeg.yaml"
        threads: threads_of("export_twin")
        resources:
            **needs_of("export_twin"),
        params:
            **params_of("export_twin"),
        script:
            "../../scripts/export_twin.py"
