"""How long a large study takes to plan, and how the disk in use grows with `keep_cleaned`."""

import os
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

from benchmarks.accounts import markdown, run_study
from in_process import ALL_BUT_AMICA

SUBJECTS = 1000


def write_sheet(folder, file, count):
    """Each subject is a copy, since a file may stand in a sheet only once."""
    content = file.read_bytes()
    for number in range(count):
        (folder / f"s{number}.edf").write_bytes(content)
    rows = [f"s{number}\ts{number}.edf\n" for number in range(count)]
    (folder / "sheet.tsv").write_text("".join(["subject\tpath\n", *rows]))
    return {"recordings": "sheet.tsv", "line_frequency": 60}


def plans(file):
    yield "subjects", "pipelines", "a job per", "CPU, s", "wall, s"
    for count, pipelines, job_per in (
        (SUBJECTS, ALL_BUT_AMICA, "recording"),
        (49, ALL_BUT_AMICA, "step"),  # the largest that `auto` plans step by step
    ):
        with tempfile.TemporaryDirectory() as name:
            config = write_sheet(Path(name), file, count) | {"pipelines": list(pipelines)}
            spent = run_study(Path(name), config, "--dry-run")
        yield count, len(pipelines), job_per, f"{spent.cpu:.0f}", f"{spent.wall:.0f}"


def size_of(folder):
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with suppress(FileNotFoundError):
                total += Path(parent, name).stat().st_size
    return total


def disk(file, count, more):
    """Return the most MB that the results held, looked at five times a second, and the last."""
    with tempfile.TemporaryDirectory() as name:
        results, sizes, ended = Path(name, "results"), [], threading.Event()

        def watch():
            while not ended.wait(0.2):
                sizes.append(size_of(results))

        config = write_sheet(Path(name), file, count) | {"metrics": ["ser", "arr", "erp_gain"]}
        config["pipelines"] = ["filter_only", "MWF_only"]
        threading.Thread(target=watch, daemon=True).start()
        run_study(Path(name), config | more, "--cores", "2")
        ended.set()
        return f"{max(*sizes, size_of(results)) / 1e6:.0f}", f"{size_of(results) / 1e6:.0f}"


def report(data):
    file = next(data.rglob("S001R03.edf"))
    rows = [("`keep_cleaned`", "subjects", "most on disk, MB", "at the end, MB")]
    for kept, count in ((None, 2), (None, 8), ([], 2), ([], 8)):
        shown = "absent" if kept is None else "`[]`"
        rows.append((shown, count, *disk(file, count, {"keep_cleaned": kept})))
    return f"{markdown(plans(file))}\n\n{markdown(rows)}"
