"""Run a study as a user would, and read what it and each of its jobs used."""

import re
import resource
import time
from typing import NamedTuple

import pandas as pd

from studies import CLEANBENCH, ENVIRONMENT, finished, write_config

USE = re.compile(r"Used (\d+) MB and ([\d.]+) s of CPU; asked for (\d+) MB and (\d+) min\.\n$")


class Spent(NamedTuple):
    cpu: float  # seconds, of every process of the run
    wall: float


def run_study(folder, config, *flags, **environment):
    write_config(folder, config)
    before, start = _cpu(), time.monotonic()
    finished(folder, [*CLEANBENCH, "run", *flags], env=ENVIRONMENT | environment)
    return Spent(_cpu() - before, time.monotonic() - start)


def _cpu():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def jobs_of(results):
    """A row per job, from the last line of its log."""
    rows = []
    for log in sorted((results / "logs").rglob("*.log")):
        numbers = map(float, USE.search(log.read_text()).groups())
        name = log.relative_to(results / "logs").with_suffix("")
        rows.append([name.parts[0], str(name), *numbers])
    return pd.DataFrame(rows, columns=["rule", "job", "used", "cpu", "asked", "minutes"])


def markdown(rows):
    head, *rest = ([str(cell) for cell in row] for row in rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in [head, ["---"] * len(head), *rest])
