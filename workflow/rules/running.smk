# How a run begins and ends. Snakemake calls these handlers once it has built the environments, and
# not if nothing is to be done. In a module, it leaves them to the host.
import logging
import time
from contextlib import contextmanager

from cleanbench.report.terminal import closing_words, has_failed, stopping_words, words_for
from cleanbench.runs.locking import STARTED
from cleanbench.runs.markers import note_writer
from cleanbench.runs.run import Run

START = time.time_ns() if IN_CONTROL else int(os.environ.get(STARTED, 0))
RUN = Run(Path(RESULTS), PLAN.simulated, START, logger.warning)
OWN_RULES = set(workflow.modifier.rules)

if IN_CONTROL and not IS_MODULE:
    os.environ[STARTED] = str(START)

    envvars:
        STARTED,

    if not workflow.output_settings.dryrun:
        RUN.restore(of_recordings(PLAN.outputs.gathered["records"]))


def outputs_of(jobs):
    return {str(file) for job in jobs if job.rule in OWN_RULES for file in job.output}


def outputs_within(jobs):
    """What the jobs of whole recordings make beside their receipts."""
    whole = (job for job in jobs if job.rule in OWN_RULES and "receipt" in job.output.keys())
    patterns = {pattern for some in PLAN.outputs.gathered.values() for pattern in some}
    shown = [pattern for pattern in patterns if not pattern.startswith(in_results("work/"))]
    # Outside the sample, it is not yet known which pipeline's record will be made.
    return {
        one.format(recording=recording)
        for recording in (job.wildcards.recording for job in whole)
        for one in (shown if recording in PLAN.compared else PLAN.possible_records)
    }


def is_whole_study():
    settings = workflow.dag_settings
    is_cut = settings.batch or settings.allowed_rules or settings.until or settings.omit_from
    return not is_cut and set(PLAN.outputs.targets) <= outputs_of(workflow.dag.jobs)


@contextmanager
def in_plain_words():
    try:
        yield
    except (StudyError, OSError) as error:
        raise WorkflowError(words_for(error)) from None


def start_run():
    jobs, due = workflow.dag.jobs, [] if workflow.touch else list(workflow.dag.needrun_jobs())
    logging.raiseExceptions = False  # On a full disk, each line would bring a traceback.
    if IS_WITHIN:  # The run around this one holds the lock and the ledger.
        RUN.set_aside(outputs_of(due))
    else:
        outputs = outputs_of(jobs) | outputs_within(jobs)
        RUN.start(outputs, outputs_of(due), outputs_within(due), is_whole_study())


def end_run(succeeded):
    jobs = (job for job in workflow.dag.jobs if job.rule in OWN_RULES)
    records = [str(job.output.record) for job in jobs if "cleaned" in job.output.keys()]
    is_finished = succeeded and not IS_WITHIN and is_whole_study()
    if is_finished:
        note_writer(Path(RESULTS), RECORDS_ID, finished=DIGESTS.of_study())
    RUN.end(records, succeeded)
    if is_finished:
        logger.warning(closing_words(PLAN))


def failed_logs():
    failed = workflow.scheduler.failed
    jobs = [one for job in failed for one in (job.jobs if job.is_group() else [job])]
    logs = [Path(log) for job in jobs for log in job.log]
    return logs if len(jobs) == len(failed) else [log for log in logs if has_failed(log)]


onstart:
    with in_plain_words():
        start_run()
    thin_out_timers()


onsuccess:
    with in_plain_words():
        end_run(succeeded=True)


onerror:
    logger.warning(stopping_words(Path(RESULTS), failed_logs()))
    with in_plain_words():
        end_run(succeeded=False)
