"""Cut what Snakemake shows on the terminal down to progress, warnings and errors."""

import errno
import logging
import os
import re
import sys
import time

from cleanbench.report.terminal import RESUME

_SECONDS_BETWEEN_LINES = 30
_NO_ROOM = [os.strerror(number) for number in (errno.ENOSPC, errno.EDQUOT)]
_ROUTINE_EVENTS = {
    *("workflow_started", "run_info", "resources_info"),
    *("job_info", "job_started", "job_finished", "group_info"),
}
_OUR_ERROR = re.compile(
    r'WorkflowError in file "[^\n]*\b(?:common|running|per_recording)\.smk", line \d+:\n'
    r'(.*?)(\n  File "[^\n]*)*\s*',
    re.DOTALL,
)
_ROUTINE_WORDS = (
    *("Assuming unrestricted", "Building DAG", "Using shell", "Conda environments: ignored"),
    *("Select jobs", "Config file ", "Shutting down", "Exiting because", "Elapsed time"),
    *("Complete log", "Removing output files", "Will exit after", "Group jobs: inactive"),
)


class Concise(logging.Filter):
    """A filter for the terminal. Snakemake's log file still gets everything."""

    def __init__(self, everything: bool) -> None:
        super().__init__()
        self.interrupted = self.was_idle = False
        self._everything = everything
        self._tenth, self._shown_at = -1, 0.0

    def attach(self, record: logging.LogRecord) -> bool:
        """Serve as the logger's filter, to get at the handler that Snakemake adds later."""
        self.was_idle |= str(record.msg).startswith("Nothing to be done")
        for handler in logging.getLogger(record.name).handlers:
            if handler.name == "DefaultStreamHandler" and not self._everything:
                handler.addFilter(self)
        return True

    def filter(self, record: logging.LogRecord) -> bool:
        """Tell whether a line is shown."""
        event, text = str(getattr(record, "event", "")), str(record.msg)
        if event == "progress":
            done, total = record.__dict__["done"], record.__dict__["total"]
            if self._is_news(done, total):  # Snakemake says "steps", which here are a pipeline's.
                print(f"{done} of {total} jobs ({done * 100 // total}%) done", file=sys.stderr)
            return False
        if event == "job_info" and (message := record.__dict__.get("rule_msg")):
            print(message, file=sys.stderr)
        if event == "job_error" and not record.__dict__.get("aux"):  # A cluster says more in `aux`.
            if not self.interrupted:
                print(f"A job failed. See {', '.join(record.__dict__['log'])}", file=sys.stderr)
            return False
        if "At least one job did not complete" in text:  # Our handler has said which, and why.
            return False
        if "returned non-zero exit status" in text or "died with <Signals." in text:
            return False
        if any(cause in text for cause in _NO_ROOM) and "Traceback" in text:  # for its own files
            print(f"The disk is full. Free some space. {RESUME}", file=sys.stderr)
            return False
        if ours := _OUR_ERROR.fullmatch(text):
            print(ours[1], file=sys.stderr)
            return False
        return event not in _ROUTINE_EVENTS and not text.startswith(_ROUTINE_WORDS)

    def _is_news(self, done: int, total: int) -> bool:
        tenth, now = 10 * done // total, time.monotonic()
        if tenth == self._tenth and now - self._shown_at < _SECONDS_BETWEEN_LINES:
            return False
        self._tenth, self._shown_at = tenth, now
        return True
