"""Run the benchmarks of speed and memory, and print them as Markdown.

    PYTHONPATH=tests ./run python tests/benchmarks/speed.py FOLDER [--only NAME ...]

FOLDER holds EDF files of eegmmidb. Each ratio is a peer's CPU time over ours, in the same run and
on one thread. Progress goes to standard error.
"""

import argparse
import importlib
import inspect
import os
import platform
import re
import sys
from contextlib import redirect_stdout
from importlib.metadata import version
from pathlib import Path

COMPARISONS = ("pipelines", "infomax", "fastica", "wiener", "bids_pipeline")  # with `rows(data)`
REPORTS = ("startup", "memory", "planning")  # with `report(data)`
LIBRARIES = ("numpy", "scipy", "mne", "pyprep", "mne-icalabel", "onnxruntime", "pywavelets")
LIBRARIES += ("scikit-learn", "snakemake")
COLUMNS = ("work", "peer", "ours, s", "peer, s", "ratio", "target", "met?", "quality")


def machine():
    import numpy  # noqa: F401  It loads the BLAS that is described.
    from threadpoolctl import threadpool_info

    cpus = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", cpus.read_text()) if cpus.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    blas = [
        f"{one['internal_api']} {one['version']} ({one.get('architecture', 'unknown')} kernels)"
        for one in threadpool_info()
        if one["user_api"] == "blas"
    ]
    versions = [f"{name} {version(name)}" for name in LIBRARIES]
    return (
        f"{named[1] if named else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB, "
        f"{platform.system()}. Python {platform.python_version()}, {', '.join(versions + blas)}."
    )


def line(row):
    """A target is the least ratio of CPU times. `memory_target` is that of the peak bytes."""
    ratio = row["peer_seconds"] / row["ours_seconds"]
    shown, target, met = f"{ratio:.2f}×", "", []
    if row["target"]:
        target, met = f"{row['target']:g}×", [ratio >= row["target"]]
    if "ours_bytes" in row:
        smaller = row["peer_bytes"] / row["ours_bytes"]
        sizes = f"{row['ours_bytes'] / 1e6:.0f} against {row['peer_bytes'] / 1e6:.0f} MB"
        shown += f", 1/{smaller:.1f} of the memory ({sizes})"
        if wanted := row.get("memory_target"):
            target, met = f"{target}, 1/{wanted:g} of the memory", [*met, smaller >= wanted]
    verdict = ", ".join("yes" if one else "**no**" for one in met)
    seconds = (f"{row[key]:.2f}" for key in ("ours_seconds", "peer_seconds"))
    return table_line([row["work"], row["peer"], *seconds, shown, target, verdict, row["quality"]])


def table_line(cells):
    return f"| {' | '.join(cells)} |"


def run(name, options):
    """Return a part's rows or its report, having given it the options that it takes."""
    module = importlib.import_module(name)
    function = module.rows if name in COMPARISONS else module.report
    taken = inspect.signature(function).parameters
    chosen = {key: getattr(options, key) for key in ("subjects", "runs") if key in taken}
    with redirect_stdout(sys.stderr):
        return function(options.folder.resolve(), **{k: v for k, v in chosen.items() if v})


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="holds the EDF files of eegmmidb")
    parser.add_argument("--only", nargs="+", choices=COMPARISONS + REPORTS, metavar="NAME")
    parser.add_argument("--subjects", nargs="+", type=int, help="for the parts that take them")
    parser.add_argument("--runs", nargs="+", type=int, help="for the pipelines; default 3 7 11")
    options = parser.parse_args()
    print(machine(), flush=True)
    is_in_table, after = False, []
    for name in (one for one in COMPARISONS + REPORTS if one in (options.only or [one])):
        print(f"Running {name}", file=sys.stderr)
        try:
            result = run(name, options)
        except (ModuleNotFoundError, FileNotFoundError) as error:
            after.append(f"`{name}` was skipped: {error}.")
            continue
        if name in REPORTS:
            after.append(result)
        else:
            if not is_in_table:
                print("", table_line(COLUMNS), table_line(["---"] * len(COLUMNS)), sep="\n")
            is_in_table = True
            print(*map(line, result), sep="\n", flush=True)
            after += [row["details"] for row in result if "details" in row]
    for text in after:
        print(f"\n{text}")


if __name__ == "__main__":
    main()
