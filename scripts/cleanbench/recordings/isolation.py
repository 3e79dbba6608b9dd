"""Read files in a process of its own, so that a reader that crashes or hangs costs only its file.

Several readers are written in C, where garbled bytes can end the process or send it into a loop.
"""

import faulthandler
import os
import pickle
import resource
import select
import signal
import sys
import tempfile
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO, Concatenate, Generic, NoReturn, ParamSpec, Self, TypeVar

from cleanbench.errors import RecordingError
from cleanbench.recordings.companions import bytes_held

Rest = ParamSpec("Rest")
Result = TypeVar("Result")

# The processor time that a file may take. A busy machine or a slow disk uses none of it.
CPU_SECONDS, CPU_SECONDS_PER_MB = 30.0, 1.0
WAIT_FACTOR = 4  # A reader that waits, and does not compute, gets so many times as long.
_TICK = 0.25  # seconds. Ticks are counted, so that the time of a suspended run is not.
_FAULTS = (
    signal.SIGSEGV,
    signal.SIGBUS,
    signal.SIGABRT,
    signal.SIGFPE,
    signal.SIGILL,
    signal.SIGTRAP,
)
_REMEDY = "The file is probably damaged. Copy or export it again."


class Isolated(Generic[Rest, Result]):
    """A function of a file that runs in a forked worker, for use in a `with` block.

    One worker serves every call, and is replaced after a crash. A call returns or raises what the
    function does; its arguments and its result must be able to be pickled.

    Raises
    ------
    RecordingError
        If the worker crashes, or overruns the file's time. The message begins with the file's name.
    ChildProcessError
        If it is killed from outside, by the user or for lack of memory. That is not the file's
        fault, so the job fails and a rerun tries again.

    Examples
    --------
    >>> with Isolated(read_header) as read:
    ...     headers = [read(path, reading) for path in paths]
    """

    def __init__(self, function: Callable[Concatenate[Path, Rest], Result]) -> None:
        self._function = function
        self._worker: _Worker | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._end_worker()

    def __call__(self, path: Path, *rest: Rest.args, **named: Rest.kwargs) -> Result:
        """Return the function's result for a file."""
        is_fresh, seconds = self._worker is None, _allowance(path)
        self._worker = self._worker or _Worker(self._function)
        try:
            result, error = self._worker.ask((path, *rest), named, seconds)
        except TimeoutError:
            self._end_worker()
            fate = f"had not finished after {WAIT_FACTOR * seconds:.0f} s, and was stopped"
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            code = self._end_worker(is_dying=True)
            if code == -signal.SIGPROF:
                fate = f"had not finished after {seconds:.0f} s of computing, and was stopped"
            elif code < 0 and -code not in _FAULTS:
                raise ChildProcessError(
                    f"The process that read {path.name} was killed ({signal.strsignal(-code)}), "
                    "by a user or for lack of memory. Run again."
                ) from None
            elif not is_fresh:  # An earlier file may have spoilt the worker's memory.
                return self(path, *rest, **named)
            else:
                fate = f"crashed ({signal.strsignal(-code) if code < 0 else f'exit code {code}'})"
        else:
            if error is not None:
                raise error
            return result
        raise RecordingError(f"{path.name}: The library that reads it {fate}. {_REMEDY}")

    def _end_worker(self, *, is_dying: bool = False) -> int:
        worker, self._worker = self._worker, None
        return worker.end(is_dying) if worker else 0


def _allowance(path: Path) -> float:
    size = 0
    with suppress(OSError):  # The reader will say why.
        size = bytes_held(path)
    return CPU_SECONDS + CPU_SECONDS_PER_MB * size / 1e6


class _Worker:
    """A forked process with a pipe each way."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()  # A worker that crashes cannot tidy up.
        (their_requests, self._requests), (self._replies, their_replies) = _pipe(), _pipe()
        _flush()
        # Python and JAX warn of a fork beside threads. The worker takes no lock of theirs.
        with their_requests, their_replies:
            with warnings.catch_warnings(action="ignore"):
                self._pid = os.fork()
            if not self._pid:
                self._serve(function, their_requests, their_replies)

    def ask(self, given: tuple[Any, ...], named: dict[str, Any], seconds: float) -> tuple[Any, Any]:
        """Return the result and the exception of one call, of which one is None."""
        _send(self._requests, (given, named, seconds))
        watch = select.poll()
        watch.register(self._replies, select.POLLIN)
        for _ in range(round(WAIT_FACTOR * seconds / _TICK) + 1):
            if watch.poll(1000 * _TICK):
                return pickle.load(self._replies)
        raise TimeoutError

    def end(self, is_dying: bool) -> int:
        """Return its exit code, or the negative of the signal that ended it."""
        if not is_dying:
            os.kill(self._pid, signal.SIGKILL)
        with suppress(BrokenPipeError):
            self._requests.close()
        self._replies.close()
        code = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
        self._scratch.cleanup()
        return code

    def _serve(
        self, function: Callable[..., Any], requests: BinaryIO, replies: BinaryIO
    ) -> NoReturn:
        try:
            self._requests.close()
            self._replies.close()
            tempfile.tempdir = self._scratch.name
            faulthandler.disable()
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # A dump would hold the recording.
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGPROF):
                signal.signal(number, signal.SIG_DFL)  # Python's handlers wait for C to return.
            while True:
                _send(replies, _answer(function, *pickle.load(requests)))
        except (EOFError, BrokenPipeError):
            pass  # Its parent has ended.
        except BaseException:
            traceback.print_exc()
        finally:
            # Only the reader's own exit may pass for a crash.
            os.kill(os.getpid(), signal.SIGKILL)
            os._exit(1)


def _answer(
    function: Callable[..., Any],
    given: tuple[Any, ...],
    named: dict[str, Any],
    seconds: float,
) -> tuple[Any, BaseException | None]:
    signal.setitimer(signal.ITIMER_PROF, seconds)
    reply: tuple[Any, BaseException | None]
    try:
        reply = function(*given, **named), None
    except BaseException as error:
        reply = None, _portable(error)
    signal.setitimer(signal.ITIMER_PROF, 0)
    _flush()
    return reply


def _portable(error: BaseException) -> BaseException:
    """Return an exception that survives pickling, with its traceback as a note."""
    trace = "".join(traceback.format_exception(error))
    try:
        error = pickle.loads(pickle.dumps(error))
    except Exception:
        error = RuntimeError(repr(error))
    if not isinstance(error, RecordingError):
        error.add_note(f"In the process that read the file:\n{trace}")
    return error


def _pipe() -> tuple[BinaryIO, BinaryIO]:
    reading, writing = os.pipe()
    return os.fdopen(reading, "rb"), os.fdopen(writing, "wb")


def _send(pipe: BinaryIO, message: Any) -> None:
    pickle.dump(message, pipe, protocol=5)  # which streams an array without copying it
    pipe.flush()


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.flush()
