"""The cells of an `events.tsv`, however it was saved."""

import csv
import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.errors import RecordingError
from cleanbench.recordings.delimited import DELIMITERS, NotTextError, decode, tidy
from cleanbench.spreadsheets import unescape_formula

MAX_BYTES = 50_000_000
_MOST_TITLE_LINES = 50
_MISSING = ("", "n/a", "#n/a", "nan", "<na>")
_MISSING_NUMBER = ("na", "null", "none", "-")  # Among words, these are words.
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?\d{1,3}(,\d{3})+(\.\d*)?")


@dataclass(frozen=True)
class EventTable:
    """Columns by their `column_name`. A cell without a value is empty."""

    name: str
    lines: list[int]  # each row's, in the file
    columns: dict[str, list[str]]
    guessed_encoding: bool = False

    def numbers(self, column: str, *, strict: bool = True) -> FloatArray:
        """Return a column, with NaN where it has no number. If `strict`, other text is refused."""
        cells = self.columns.get(column, [""] * len(self.lines))
        # A comma is the decimal sign, unless the column counts samples or has points too.
        commas_group = column == "sample" or any("." in cell for cell in cells)
        numbers = np.full(len(cells), np.nan)
        for row, cell in enumerate(cells):
            text = cell.replace("\N{MINUS SIGN}", "-")
            text = text.replace(",", "") if commas_group and _GROUPED.fullmatch(text) else text
            if _NUMBER.fullmatch(text) and math.isfinite(value := float(text.replace(",", "."))):
                numbers[row] = value
            elif cell and strict:
                raise RecordingError(
                    f"{self.name} cannot be read: in line {self.lines[row]}, `{cell[:20]}` under "
                    f"`{column}` is no number. Write one, or n/a."
                )
        return numbers


def read_event_table(path: Path) -> EventTable:
    """Read the rows below the header, which is the first line with `onset` or `sample`."""
    if path.stat().st_size > MAX_BYTES:
        raise RecordingError(f"{path.name} is past the limit, {MAX_BYTES // 10**6} MB. Shorten it.")
    try:
        text, guessed = decode(path.read_bytes())
    except NotTextError as error:
        raise RecordingError(f"{path.name}{error} Save it as UTF-8.") from None
    lines = [(n, line) for n, line in enumerate(re.split(r"\r\n?|\n", text), 1) if tidy(line)]
    for index, (_, line) in enumerate(lines[:_MOST_TITLE_LINES]):
        for delimiter in (*DELIMITERS, " "):
            header = list(map(column_name, _cells(line, delimiter)))
            if {"onset", "sample"} & set(header) and (delimiter != " " or "duration" in header):
                return _table(path.name, header, lines[index + 1 :], delimiter, guessed)
    if len(lines) > 1:
        raise RecordingError(
            f"{path.name} cannot be read: it has no column `onset`. Name the column of seconds so."
        )
    return EventTable(path.name, [], {})


def column_name(written: str) -> str:
    """Return `trial_type` for `Trial Type`."""
    return written.casefold().replace(" ", "_")


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number."""
    return bool(_NUMBER.fullmatch(cell))


def _cells(line: str, delimiter: str) -> list[str]:
    """Split one line. A stray quotation mark is text, and so cannot swallow other cells."""
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        cells = line.split(delimiter)
    return [unescape_formula(tidy(cell)) for cell in cells]  # as the export wrote them


def _table(
    name: str, header: list[str], lines: list[tuple[int, str]], delimiter: str, guessed: bool
) -> EventTable:
    if twice := [column for column in header if column and header.count(column) > 1]:
        raise RecordingError(f"{name} has the column `{twice[0]}` twice. Remove one.")
    rows = {}
    for number, line in lines:
        cells = _cells(line, delimiter)
        if any(cells[len(header) :]):
            raise RecordingError(
                f"{name} cannot be read: line {number} has more cells than the header. "
                "Give every column a name, and separate them by tabs."
            )
        is_comment = cells[0].startswith("#") and not any(cells[1:])
        if any(cells) and not is_comment and list(map(column_name, cells)) != header:
            rows[number] = cells + [""] * (len(header) - len(cells))
    columns = {
        column: _without_missing([cells[index] for cells in rows.values()])
        for index, column in enumerate(header)
        if column
    }
    return EventTable(name, list(rows), columns, guessed)


def _without_missing(cells: list[str]) -> list[str]:
    words = {cell.lower() for cell in set(cells) if not is_number(cell)}
    is_numeric = words <= {*_MISSING, *_MISSING_NUMBER}
    missing = words if is_numeric else _MISSING
    return ["" if cell.lower() in missing else cell for cell in cells]
