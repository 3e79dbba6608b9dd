# How a run begins and ends. Snakemake's handlers do not serve: they run after its lock and its
# plan, and not at all in a module or when nothing is to be done. So `execute` is wrapped.
import logging
import os

from cleanbench.report.terminal import RESUME, closing_words, stopping_words
from cleanbench.study.fingerprint import script_fingerprint
from cleanbench.study.ledger import FINISHED, Ledger, clear_away
from cleanbench.study.locking import sole_run
from cleanbench.writing import no_room

OWN_RULES = [one for one in workflow.modifier.rules if one.script]
OWN_NAMES = {one.name for one in OWN_RULES}
TARGETS = {f"{RESULTS}/report.html", *EXPORTED}


def own_jobs(chosen):
    return [job for job in chosen if job.rule.name in OWN_NAMES]


def outputs_of(chosen):
    return {str(file) for job in own_jobs(chosen) for file in job.output}


def outputs_within(chosen):
    """What the jobs of whole recordings make beside their receipts."""
    names = [job.wildcards.recording for job in chosen if job.rule is RECORDING_RULE]
    patterns = {pattern for some in GATHERED.values() for pattern in some}
    shown = [pattern for pattern in patterns if not pattern.startswith(f"{WORK}/")]
    return {pattern.format(recording=name) for name in names for pattern in shown}


def is_whole_study():
    settings = workflow.dag_settings
    is_cut = settings.batch or settings.allowed_rules or settings.until or settings.omit_from
    return not is_cut and TARGETS <= outputs_of(workflow.dag.jobs)


def is_vouched_for(output):
    """Snakemake takes a file for current if it has no record of it, whatever has changed since.

    Its records lie in the working folder, so they miss what a run from elsewhere wrote, too.
    """
    file = Path(output, FINISHED) if output.is_directory else Path(output)
    record = workflow.persistence.metadata(output)
    is_known = record is not None and file.exists() and record.endtime == file.lstat().st_mtime
    return is_known and (file.suffix != receipts.SUFFIX or receipts.still_holds(file))


def begin(ledger):
    dag, due = workflow.dag, list(workflow.dag.needrun_jobs())
    outputs = outputs_of(dag.jobs) | outputs_within(dag.jobs)
    for file in ledger.begin(outputs, outputs_of(due), is_whole_study(), outputs_within(due)):
        logger.warning(f"{file} is not of this study. It stays, since you changed it.")


def plan_with_care(clear_up=None):
    """Have Snakemake redo what it cannot vouch for, and then clear away what is out of date."""
    build_dag = workflow._build_dag

    def build():
        dag = workflow.dag
        check_incomplete, postprocess = dag.check_incomplete, dag.postprocess

        async def check():
            await check_incomplete()
            files = (file for job in own_jobs(dag.jobs) if job.params for file in job.output)
            dag.forcefiles.update(f for f in files if Path(f).exists() and not is_vouched_for(f))

        async def clear(**settings):
            dag.postprocess = postprocess
            await postprocess(**settings)
            clear_up()

        dag.check_incomplete = check
        build_dag()
        if clear_up:
            dag.postprocess = clear

    workflow.dag_settings.force_incomplete = True
    workflow._build_dag = build


def execute_or_explain(execute, settings):
    try:
        execute(**settings)
    except WorkflowError as error:
        if not str(error).startswith("At least one job"):
            raise
        failed = workflow.scheduler.failed
        logs = [Path(log) for job in failed if not job.is_group() for log in job.log]
        if failed and not logs:
            raise
        raise StudyError(stopping_words(Path(RESULTS), logs)) from None


def execute_alone(execute, settings):
    with sole_run(Path(RESULTS), logger.warning) as is_held:
        if is_held and not IS_MODULE:
            # Snakemake's own lock outlives a kill, and one study's end lifts another's.
            workflow.execution_settings.lock = False
        ledger = Ledger(Path(RESULTS), PLAN.simulated)
        ledger.restore(of_recordings(per_pipeline(RECORD)))
        plan_with_care(lambda: begin(ledger))
        try:
            execute_or_explain(execute, settings)
        finally:
            ledger.settle()
        if is_whole_study():
            logger.warning(closing_words(Path(RESULTS), [Path(t).stem for t in STUDY_TABLES]))


def execute_with_care(execute, settings):
    if whole.WITHIN in os.environ:  # The run around this one holds the lock and the ledger.
        plan_with_care(lambda: clear_away(Path(RESULTS), outputs_of(workflow.dag.needrun_jobs())))
    elif settings["executor_plugin"].common_settings.dryrun_exec:
        plan_with_care()
    else:
        return execute_alone(execute, settings)
    return execute_or_explain(execute, settings)


def guarded(execute):
    def run(**settings):
        if not workflow.is_main_process or settings["executor_plugin"].common_settings.touch_exec:
            return execute(**settings)
        logging.raiseExceptions = False  # On a full disk, each line would bring a traceback.
        try:
            return execute_with_care(execute, settings)
        except StudyError as error:
            said = str(error)
        except Exception as error:
            if no_room(error):
                said = f"{no_room(error)}\n{RESUME}"
            elif isinstance(error, OSError) and error.filename:
                said = f"{error.filename}: {error.strerror}. Mend that, or set another `results`."
            else:
                raise
        raise WorkflowError(said)

    return run


# Here, so that no rule can lack it. Snakemake itself goes by the script's date alone.
for one in OWN_RULES:
    if len(one.params):
        one.set_params(script_code=script_fingerprint(Path(one.script).name))

workflow.execute = guarded(workflow.execute)
