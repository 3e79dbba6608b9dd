"""What `environments.py` has every Python of a rule's environment load, as its `sitecustomize`.

Snakemake's preamble appends its own search path to a script's, and imports packages from there.
Either would stand in for a package that the environment lacks. So at the script's first import
that path is taken away, those packages are forgotten, and the job is written in a list.
"""

import builtins
import json
import os
import sys
from pathlib import Path

OWN_PATH = list(sys.path)
PLAIN_IMPORT = builtins.__import__


def import_sealed(*arguments, **keys):
    script = sys.modules["__main__"]
    if hasattr(script, "__real_file__"):  # The preamble sets this last.
        builtins.__import__ = PLAIN_IMPORT
        seal(script)
    return PLAIN_IMPORT(*arguments, **keys)


def seal(script):
    kept = [*OWN_PATH, str(Path(script.__file__).parent)]
    sys.path[:] = kept
    own = tuple(f"{folder}{os.sep}" for folder in kept)
    for name, module in list(sys.modules.items()):
        file = getattr(module, "__dict__", {}).get("__file__")
        is_exempt = name == "__main__" or name.startswith("snakemake")
        if file and not is_exempt and not file.startswith(own):
            del sys.modules[name]
    job = {"rule": script.snakemake.rule, "environment": Path(sys.prefix).resolve().name}
    with Path(os.environ["CLEANBENCH_JOBS"]).open("a") as jobs:
        jobs.write(json.dumps(job) + "\n")
    if job["rule"] == "download":
        answer_requests_with(Path(os.environ["CLEANBENCH_DOWNLOAD"]))


def answer_requests_with(file):
    """Let MNE's download run without the network. The file is not the real one: skip its hash."""
    import pooch.core
    import requests

    def send(adapter, request, **keys):
        response = requests.Response()
        response.status_code, response.raw, response.request = 200, file.open("rb"), request
        response.headers["content-length"] = str(file.stat().st_size)
        return response

    requests.adapters.HTTPAdapter.send = send
    pooch.core.hash_matches = lambda *arguments, **keys: True


if __name__ == "sitecustomize":
    builtins.__import__ = import_sealed
