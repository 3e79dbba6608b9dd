"""The columns of a small table about channels, however it was saved."""

import csv
import math
import re
from collections.abc import Collection
from pathlib import Path

from cleanbench.errors import RecordingError
from cleanbench.recordings.delimited import DELIMITERS, NotTextError, decode, tidy

MAX_BYTES = 5_000_000
_MOST_TITLE_LINES = 50
_MISSING = ("", "n/a", "#n/a", "na", "nan", "null", "none", "-", "[]")


def read_columns(path: Path, wanted: Collection[str]) -> dict[str, list[str]]:
    """Return the cells below the first line that has the `wanted` names, by column in lower case.

    The result is empty if no line has them. A unit in brackets after a name is passed over.
    """
    if path.stat().st_size > MAX_BYTES:
        raise RecordingError(f"{path.name} is past the limit, {MAX_BYTES // 10**6} MB. Check it.")
    try:
        text = decode(path.read_bytes())[0]
    except NotTextError as error:
        raise RecordingError(f"{path.name}{error} Save it as UTF-8.") from None
    lines = [line for line in re.split(r"\r\n?|\n", text) if tidy(line)]
    for index, line in enumerate(lines[:_MOST_TITLE_LINES]):
        for delimiter in (*DELIMITERS, " "):
            header = _names(_cells(line, delimiter))
            if set(wanted) <= set(header) and (delimiter != " " or len(wanted) > 1):
                rows = [_cells(line, delimiter) for line in lines[index + 1 :]]
                return _by_column(path, header, rows)
    return {}


def is_missing(cell: str) -> bool:
    """Tell whether a cell says that there is no value."""
    return cell.lower() in _MISSING


def number_in(cell: str) -> float:
    """Return a cell's number, with a point or a comma, or NaN if it has no value."""
    if is_missing(cell):
        return math.nan
    return float(cell.replace("\N{MINUS SIGN}", "-").replace(",", "."))


def _cells(line: str, delimiter: str) -> list[str]:
    line = line.strip() if delimiter == " " else line
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        cells = line.split(delimiter)
    return [tidy(cell) for cell in cells]


def _names(cells: list[str]) -> list[str]:
    return [re.sub(r" *[(\[].*", "", cell.casefold()) for cell in cells]


def _by_column(path: Path, header: list[str], rows: list[list[str]]) -> dict[str, list[str]]:
    if twice := [name for name in header if name and header.count(name) > 1]:
        raise RecordingError(f"{path.name} has the column `{twice[0]}` twice. Remove one.")
    rows = [row for row in rows if any(row) and _names(row) != header and row[0][:1] != "#"]
    if long := [row for row in rows if any(row[len(header) :])]:
        raise RecordingError(
            f"{path.name} has more cells than columns in the row of `{long[0][0][:20]}`. "
            "Give every column a name, and separate them by tabs."
        )
    padded = [row + [""] * len(header) for row in rows]
    return {name: [row[index] for row in padded] for index, name in enumerate(header)}
