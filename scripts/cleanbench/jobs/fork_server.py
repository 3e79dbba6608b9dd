"""A process that has imported the scientific libraries once, and forks a fresh one for each job.

It never runs a job itself, so no job sees what another did. It learns what to import from the jobs
that have ended. `forking.py` is its client.
"""

import atexit
import gc
import json
import os
import runpy
import signal
import socket
import sys
import tempfile
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn

# These start no thread as they load. jax and onnxruntime may, and a fork would lose it.
_SHARED = {
    *("cleanbench", "snakemake", "pydantic", "numpy", "scipy", "pandas", "matplotlib", "PIL"),
    *("mne", "mne_denoise", "picard", "pywt", "sklearn", "threadpoolctl"),
}


def serve(descriptor: int) -> None:
    """Take a socket per job from the socket `descriptor`, until the client closes that."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the jobs.
    with socket.socket(fileno=descriptor) as control:
        while passed := socket.recv_fds(control, 1, 1)[1]:
            with socket.socket(fileno=passed[0]) as line, line.makefile("rb") as lines:
                request = json.loads(lines.readline())
                for name in request["modules"]:
                    with suppress(Exception):  # The job that needs it will say why.
                        import_module(name)
                gc.freeze()  # A collection in a job would otherwise copy every shared page.
                if os.fork() == 0:
                    control.close()
                    _mind(request, line)
            _reap(os.WNOHANG)
    _reap(0)


def _reap(options: int) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass


def _mind(request: dict[str, Any], line: socket.socket) -> NoReturn:
    """Start the job, and tell how it ended, which a job that is killed cannot."""
    try:
        if (job := os.fork()) == 0:
            _run(request, line)
        _send(line, {"code": os.waitstatus_to_exitcode(os.waitpid(job, 0)[1])})
    finally:
        os._exit(0)


def _run(request: dict[str, Any], line: socket.socket) -> NoReturn:
    code, before = 1, set(sys.modules)
    try:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        os.environ.update(request["environment"])
        tempfile.tempdir = None
        if random := sys.modules.get("numpy.random"):
            random.seed()  # A new process would not repeat the last one's unseeded draws.
        sys.argv = [request["script"]]
        runpy.run_path(request["script"], run_name="__main__")
        new = [name for name in list(sys.modules) if name not in before]
        _send(line, {"modules": [name for name in new if name.partition(".")[0] in _SHARED]})
        code = 0
    except SystemExit as ended:
        code = ended.code if isinstance(ended.code, int) else int(ended.code is not None)
    except BaseException as error:
        sys.excepthook(type(error), error, error.__traceback__)
    finally:
        with suppress(BaseException):
            atexit._run_exitfuncs()
            sys.stdout.flush()
            sys.stderr.flush()
        os._exit(code)  # Tearing down the libraries takes longer than many a job.


def _send(line: socket.socket, message: dict[str, Any]) -> None:
    with suppress(BrokenPipeError):  # The run was killed.
        line.sendall(json.dumps(message).encode() + b"\n")
