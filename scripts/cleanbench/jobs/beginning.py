"""What every rule's script does first."""

import atexit
import os
import resource
import sys
from pathlib import Path
from typing import Any

from cleanbench.jobs.logs import log_to
from cleanbench.parallel import ONE_BLAS_THREAD, THREADS

_STATUS = Path("/proc/self/status")


def begin(snakemake: Any) -> None:
    """Send the job's output to its log, keep it to its threads, and log in the end what it used."""
    log_to(snakemake.log[0])
    THREADS.set(snakemake.threads)
    if any(os.environ.get(name) != one for name, one in ONE_BLAS_THREAD.items()):
        from threadpoolctl import threadpool_limits

        os.environ.update(ONE_BLAS_THREAD)  # for the libraries that are still to load
        threadpool_limits(1)
    asked = snakemake.resources.get("mem_mb"), snakemake.resources.get("runtime")
    explain = sys.excepthook

    def fail(*error: Any) -> None:
        atexit.unregister(_tell_use)  # The error stays the log's last line.
        explain(*error)

    sys.excepthook = fail
    atexit.register(_tell_use, *asked)


def peak_memory() -> int:
    """Return the most memory that this process or its reader of files has held, in bytes."""
    unit = 1 if sys.platform == "darwin" else 1024
    own = unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    if _STATUS.exists():  # On Linux, `ru_maxrss` starts at the peak of the process that spawned us.
        own = 1024 * int(_STATUS.read_text().partition("VmHWM:")[2].split()[0])
    return max(own, unit * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)


def _tell_use(mem_mb: int | None, minutes: int | None) -> None:
    print(
        f"Used {peak_memory() / 1e6:.0f} MB and {sum(os.times()[:4]):.1f} s of CPU; "
        f"asked for {mem_mb} MB and {minutes} min."
    )
