from cleanbench.analyses.tuning import paths as tuning_paths
from cleanbench.analyses.tuning import registration as tuning
from cleanbench.study.fingerprint import sample as content_of

TUNING = tuning_paths.Paths(PLAN, tuning.searches_of(PLAN))
AROUND_ICA = tuning.own_steps(PLAN.config)
TUNED_NAME = tuning.tune_of(PLAN.config).name


wildcard_constraints:
    search=r"[\w-]+",
    round=r"\d+",


rule pick_candidates:
    """Pick a round's candidates. No file of a held-out subject is among the inputs."""
    input:
        unpack(lambda wildcards: TUNING.before(wildcards.search, int(wildcards.round))),
    output:
        picked=in_results(tuning_paths.PICKED),
    log:
        f"{LOGS}/pick_candidates/{{search}}.{{round}}.log",
    conda:
        "../../envs/tables.yaml"
    threads: threads_of("pick_candidates")
    resources:
        **needs_of("pick_candidates"),
    params:
        **params_of("pick_candidates"),
        progress=lambda wildcards, output: TUNING.progress(wildcards.search, int(wildcards.round)),
    message:
        "{params.progress}"
    script:
        "../../scripts/pick_candidates.py"


rule try_candidates:
    """Run a round's candidates on one recording and its twin, and score them."""
    input:
        files=recording_files,
        measured=size_file,
        records=MARKERS.records,
        own=declarable(AROUND_ICA.user_files),
        picked=in_results(tuning_paths.PICKED),
    output:
        tried=in_results(tuning_paths.TRIED),
    log:
        f"{LOGS}/try_candidates/{{search}}.{{round}}/{{recording}}.log",
    conda:
        environment_of([AROUND_ICA])
    threads: threads_of("try_candidates")
    resources:
        **needs_of("try_candidates"),
    params:
        **params_of("try_candidates"),
    script:
        "../../scripts/try_candidates.py"


rule clean_tuned:
    """Clean one recording with the candidate that the search chose."""
    input:
        files=recording_files,
        measured=size_file,
        records=MARKERS.records,
        own=declarable(AROUND_ICA.user_files),
        # Within the job of a recording outside the sample, the search must not be planned again.
        chosen=lambda wildcards: [] if IS_WITHIN else TUNING.chosen(wildcards.recording),
    output:
        record=RECORD.replace("{pipeline}", TUNED_NAME),
        cleaned=in_results(layout.CLEANED.replace("{pipeline}", TUNED_NAME)),
    log:
        f"{LOGS}/clean_tuned/{{recording}}.log",
    conda:
        environment_of([AROUND_ICA])
    threads: threads_of("clean_tuned")
    resources:
        **needs_of("clean_tuned"),
    params:
        **params_of("clean_tuned"),
        chosen=lambda wildcards, output: TUNING.chosen(wildcards.recording),
        choice=lambda wildcards: IS_WITHIN and content_of(Path(TUNING.chosen(wildcards.recording))),
    script:
        "../../scripts/clean_tuned.py"


rule judge_tuning:
    """Test each search's result on the held-out subjects, and write tuned.yaml."""
    input:
        **gather(*layout.TWINS),
        **TUNING.of_all_rounds(),
        records=list(map(in_results, tuning.tuned_records(PLAN))),
        verdict=table_path("verdict"),
    output:
        **table_outputs(tuning.TABLES, "tuning.rst"),
        **figure_outputs("tuning", "tuning.rst", "Tuning"),
        tuned=report(in_results(tuning_paths.TUNED), "../report/tuning.rst", "Tuning"),
    log:
        f"{LOGS}/judge_tuning.log",
    conda:
        "../../envs/tables.yaml"
    threads: threads_of("judge_tuning")
    resources:
        **needs_of("judge_tuning"),
    params:
        **params_of("judge_tuning"),
    script:
        "../../scripts/judge_tuning.py"
