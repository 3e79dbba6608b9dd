if PLAN.simulated:

    rule simulate:
        """Simulate one subject of the demo study."""
        output:
            raw=f"{RESULTS}/recordings/{{recording}}_eeg.fif",
        log:
            f"{LOGS}/simulate/{{recording}}.log",
        conda:
            "../../envs/eeg.yaml"
        resources:
            **needs_of("simulate"),
        params:
            job=jobs.simulating(PLAN),
        script:
            "../../scripts/simulate.py"

else:

    rule measure_size:
        """Read one recording's size, from which its jobs take their threads, memory and time."""
        input:
            files=recording_files,
        output:
            measured=SIZE,
        log:
            f"{LOGS}/measure_size/{{recording}}.log",
        localrule: True
        conda:
            "../../envs/eeg.yaml"
        resources:
            **needs_of("measure_size"),
        params:
            job=lambda wildcards: jobs.sizing(PLAN, wildcards.recording),
        script:
            "../../scripts/measure_size.py"


if PLAN.config.eegmmidb and PLAN.config.eegmmidb.folder is None:

    rule download:
        """Download one run of the EEG Motor Movement/Imagery Dataset."""
        output:
            edf=rf"{RESULTS}/recordings/S{{subject,\d+}}R{{run,\d+}}.edf",
        log:
            f"{LOGS}/download/S{{subject}}R{{run}}.log",
        localrule: True
        conda:
            "../../envs/eeg.yaml"
        resources:
            **needs_of("download"),
        script:
            "../../scripts/download.py"
