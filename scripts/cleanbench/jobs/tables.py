"""Write and read the tables, with every name kept as the text that it was."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO

import numpy as np
import pandas as pd

from cleanbench.spreadsheets import escape_formula, unescape_formula
from cleanbench.writing import staged

_TEXT = {
    *("subject", "recording", "session", "task", "family", "metric", "best"),
    *("pipeline", "pipeline_a", "pipeline_b", "pipelines_left_out", "subjects_left_out"),
    *("status", "reason", "note", "notes", "done", "rejected", "order", "letters"),
    *("contrast", "measure", "condition", "test", "direction"),
    *("claim", "paper", "ours", "data", "rule"),
    *("experiment", "scenario", "method", "case", "channel"),
    *("band", "regression", "emg_index", "space", "region", "members", "quality", "rating"),
    *("criterion", "key", "warnings", "group", "grade_reason"),
    *("ica", "overrule", "pipeline_did", "why", "outcome"),
    *("against", "verdict_choice", "subjects_searched", "subjects_held_out", "summary"),
    *("definition", "setting", "option"),
}
_FLAGS = {"agrees", "recommended", "eligible", "tied", "tied_with_best", "chosen"}
_PIECE = 100_000  # rows


def write_table(table: pd.DataFrame, path: str | Path) -> None:
    """Write tab-separated UTF-8. An undefined value is an empty cell, and no cell is a formula."""
    with table_writer(path, list(table.columns)) as append:
        append(table)


def write_tables(tables: Mapping[str, pd.DataFrame], paths: Mapping[str, str]) -> None:
    """Write each table to the path of its name."""
    for name, table in tables.items():
        write_table(table, paths[name])


@contextmanager
def table_writer(
    path: str | Path, columns: Sequence[str]
) -> Iterator[Callable[[pd.DataFrame], None]]:
    """Yield a function that appends rows to a table too long to hold. What they lack is empty."""
    with staged(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:

        def append(rows: pd.DataFrame) -> None:
            for start in range(0, len(rows), _PIECE):
                _write_rows(rows.iloc[start : start + _PIECE].reindex(columns=columns), file)

        _write_rows(pd.DataFrame([list(columns)]), file)
        yield append


def _write_rows(rows: pd.DataFrame, file: TextIO) -> None:
    # Before Python 3.13, a cell with a carriage return is quoted only if lines end in one.
    escaped = _with_texts_changed(rows, escape_formula)
    parts = escaped.to_csv(sep="\t", index=False, header=False, lineterminator="\r\n").split('"')
    parts[::2] = [unquoted.replace("\r\n", "\n") for unquoted in parts[::2]]
    file.write('"'.join(parts))


def _with_texts_changed(table: pd.DataFrame, change: Callable[[str], str]) -> pd.DataFrame:
    """Return the table with `change` applied to each cell that is text."""
    table = table.copy(deep=False)
    for name, column in table.items():
        if pd.api.types.is_numeric_dtype(column):
            continue
        cells: list[Any] = column.tolist()
        texts = {cell for cell in cells if isinstance(cell, str)}
        if changed := {text: new for text in texts if (new := change(text)) != text}:
            table[name] = [changed.get(c, c) if isinstance(c, str) else c for c in cells]
    return table


def read_table(path: str | Path) -> pd.DataFrame:
    """Read what `write_table` wrote. Subjects such as `01`, `NA` and `=1` are as typed."""
    return pd.concat(_read_pieces(path), ignore_index=True)


def _read_pieces(path: str | Path) -> Iterator[pd.DataFrame]:
    with pd.read_csv(path, sep="\t", dtype=str, keep_default_na=False, chunksize=_PIECE) as reader:
        for piece in reader:
            typed = _typed(piece.rename(columns=unescape_formula))
            yield _with_texts_changed(typed, unescape_formula)


def _typed(table: pd.DataFrame) -> pd.DataFrame:
    for column in table:
        if "significant" in column or column in _FLAGS:
            table[column] = table[column].map({"True": True, "False": False}).astype("boolean")
        elif column == "n":
            table[column] = table[column].astype(int)
        elif column not in _TEXT:
            with suppress(ValueError):  # A column of words stays text, whatever its name.
                table[column] = np.array([float(cell or "nan") for cell in table[column].tolist()])
    return table


class Tables(Mapping[str, pd.DataFrame]):
    """Tables by the stems of their files. Each is read when it is first asked for."""

    def __init__(self, paths: Iterable[str]) -> None:
        """Note where the tables are."""
        self._paths = {Path(path).stem: path for path in paths}
        self._held: dict[str, pd.DataFrame] = {}

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._held:
            self._held[name] = read_table(self._paths[name])
        return self._held[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)

    def pieces(self, name: str) -> Iterator[pd.DataFrame]:
        """Yield a long table some rows at a time, and keep none."""
        return _read_pieces(self._paths[name])


def read_tables(paths: Iterable[str]) -> Tables:
    """Return tables by the stems of their files."""
    return Tables(paths)


def rows_where(table: pd.DataFrame, wanted: Mapping[str, str]) -> pd.DataFrame:
    """Return the rows that have the wanted text in each of these columns."""
    for column, text in wanted.items():
        table = table[table[column] == text]
    return table
