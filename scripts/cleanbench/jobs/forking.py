"""Run scripts through a fork server, which spares each the second or two of its imports."""

import json
import os
import socket
import subprocess
import sys
import threading
from collections.abc import Mapping
from typing import Any

from cleanbench.parallel import ONE_BLAS_THREAD
from cleanbench.study.locations import PACKAGE

_START = """
import sys
if sys.argv[1] not in sys.path:
    sys.path.insert(0, sys.argv[1])
from cleanbench.jobs.fork_server import serve
serve(int(sys.argv[2]))
"""


class Forker:
    """Starts its server with the first script. Several threads may run scripts at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._server: tuple[subprocess.Popen[bytes], socket.socket] | None = None
        self._learnt: list[str] = []

    def run(self, script: str, environment: Mapping[str, str]) -> None:
        """Run a script in a new process, and raise `CalledProcessError` unless it ends well."""
        ours, theirs = socket.socketpair()
        with ours, ours.makefile("rb") as lines:
            with self._lock, theirs:
                socket.send_fds(self._control(), [b"j"], [theirs.fileno()])
                modules, self._learnt = self._learnt, []
            request = {"script": script, "environment": dict(environment), "modules": modules}
            ours.sendall(json.dumps(request).encode() + b"\n")
            told: dict[str, Any] = {}
            while "code" not in told and (line := lines.readline()):
                told |= json.loads(line)
        with self._lock:
            self._learnt += told.get("modules", [])
        if code := told.get("code", 1):
            raise subprocess.CalledProcessError(code, script)

    def close(self) -> None:
        """End the server once its jobs have ended."""
        with self._lock:
            if self._server:
                self._server[1].close()
                self._server[0].wait()
                self._server = None

    def _control(self) -> socket.socket:
        if self._server and self._server[0].poll() is not None:  # The system killed it.
            self._server[1].close()
            self._server = None
        if self._server is None:
            ours, theirs = socket.socketpair()
            with theirs:
                process = subprocess.Popen(
                    [sys.executable, "-P", "-c", _START, PACKAGE.parent, str(theirs.fileno())],
                    pass_fds=[theirs.fileno()],
                    env=os.environ | ONE_BLAS_THREAD,
                )
            self._server = process, ours
        return self._server[1]
