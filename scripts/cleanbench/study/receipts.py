"""What a job that ran a whole recording leaves: its files by kind, each with its date.

Snakemake watches only the receipt, since a hundred files for each of a thousand recordings take it
minutes to plan. The dates show whether the files are still those that the job left.
"""

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from cleanbench.study.ledger import FINISHED
from cleanbench.writing import write_text

SUFFIX = ".receipt"


def write_receipt(receipt: Path, files: Mapping[str, Sequence[str]]) -> None:
    """List the files as they are now."""
    dated = {kind: {file: _date(file) for file in some} for kind, some in files.items()}
    write_text(receipt, json.dumps(dated))


def read_receipt(receipt: Path) -> dict[str, dict[str, int]]:
    """Return each kind's files in order, with their dates."""
    return json.loads(receipt.read_text(encoding="utf-8"))


def still_holds(receipt: Path) -> bool:
    """Tell whether no listed file has been deleted or written since."""
    try:
        kinds = read_receipt(receipt).values()
        return all(_date(file) == date for files in kinds for file, date in files.items())
    except (OSError, ValueError):
        return False


def _date(file: str) -> int:
    # Without pathlib, which takes longer than the system does.
    return os.stat(f"{file}/{FINISHED}" if os.path.isdir(file) else file).st_mtime_ns  # noqa: PTH112, PTH116
