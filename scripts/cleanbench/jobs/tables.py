"""Write and read the tables, with every name kept as the text that it was."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd

from cleanbench.writing import staged

_TEXT = {
    *("subject", "recording", "session", "task", "family", "metric", "best"),
    *("pipeline", "pipeline_a", "pipeline_b", "pipelines_left_out", "subjects_left_out"),
    *("status", "reason", "note", "notes", "done", "rejected", "order", "letters"),
    *("contrast", "measure", "condition", "test", "direction"),
    *("claim", "paper", "ours", "data", "rule"),
    *("experiment", "scenario", "method", "case", "channel"),
    *("band", "regression", "emg_index", "space", "region", "members", "quality", "rating"),
}
_FLAGS = {"agrees", "recommended", "eligible", "tied", "tied_with_best"}
_PIECE = 100_000  # rows


def write_table(table: pd.DataFrame, path: str | Path) -> None:
    """Write tab-separated UTF-8. An undefined value is an empty cell."""
    with staged(path) as partial:
        table.to_csv(partial, sep="\t", index=False, lineterminator="\n")


@contextmanager
def table_writer(
    path: str | Path, columns: Sequence[str]
) -> Iterator[Callable[[pd.DataFrame], None]]:
    """Yield a function that appends rows to a table too long to hold. What they lack is empty."""
    with staged(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:

        def append(rows: pd.DataFrame, header: bool = False) -> None:
            rows = rows.reindex(columns=columns)
            rows.to_csv(file, sep="\t", index=False, header=header, lineterminator="\n")

        append(pd.DataFrame(), header=True)
        yield append


def read_table(path: str | Path) -> pd.DataFrame:
    """Read what `write_table` wrote. Subjects such as `01` and `NA` stay as typed."""
    return pd.concat(_read_pieces(path), ignore_index=True)


def _read_pieces(path: str | Path) -> Iterator[pd.DataFrame]:
    with pd.read_csv(path, sep="\t", dtype=str, keep_default_na=False, chunksize=_PIECE) as reader:
        yield from map(_typed, reader)


def _typed(table: pd.DataFrame) -> pd.DataFrame:
    for column in table:
        if "significant" in column or column in _FLAGS:
            table[column] = table[column].map({"True": True, "False": False}).astype("boolean")
        elif column == "n":
            table[column] = table[column].astype(int)
        elif column not in _TEXT:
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
