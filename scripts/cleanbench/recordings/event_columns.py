"""Which columns of an `events.tsv` hold the labels, and the label that they give each row."""

import re
from collections.abc import Sequence

from cleanbench.errors import RecordingError, suggestion
from cleanbench.recordings.ambiguous_labels import names_a_gap, role_of, some_of
from cleanbench.recordings.event_settings import EventReading
from cleanbench.recordings.event_table import EventTable, column_name, is_number

_TYPES = ("trial_type", "stim_type")  # BIDS' column, and its earlier name
_USUAL = (*_TYPES, "value", "event_type", "type")
_OF_LABELS = re.compile(r"type|value|code|event|mark|label|trig|desc|name|annot|cond")
_OF_OTHER_THINGS = re.compile(
    r"onset|offset|duration|sample|time|latency|urevent|subj|participant|channel|file"
    r"|(^|_)(rt|hed|index|idx|n|nr|no|num|number|trial|run|session)$"
)
_CHOOSE = "`event_columns` chooses the columns."


def row_labels(
    table: EventTable, reading: EventReading, *, has_own_events: bool
) -> tuple[list[str], list[str]]:
    """Return each row's label, which is empty where it has none, and notes.

    A row that marks a gap or a rejection gets that label, whichever columns were chosen.
    `has_own_events` says whether the recording has events to fall back on.
    """
    columns = {name: list(map(_whole, cells)) for name, cells in table.columns.items()}
    if reading.event_columns is None:
        used, labels, notes = _found(table, columns, has_own_events)
    else:
        used, notes = _chosen(table, reading.event_columns), []
        rows = zip(*(columns[name] for name in used), strict=True)
        labels = ["/".join(filter(None, cells)) for cells in rows]
    labels, said = _with_marks(labels, columns, used, reading.keep_as_events)
    return labels, notes + said


def _with_marks(
    labels: list[str], columns: dict[str, list[str]], used: list[str], named: Sequence[str]
) -> tuple[list[str], list[str]]:
    """Label the rows that have a word for a gap or a rejection in some column with that word."""
    marked, overruling, passed_over = list(labels), set(), set()
    for name, cells in columns.items():
        # A trial's condition may well be called `boundary`, and no recorder marks its gaps there.
        holds_labels = name in used or (_is_of_labels(name) and "cond" not in name)
        marks = {cell for cell in set(cells) if _is_mark(cell) and role_of(cell, named) != "event"}
        if name not in (*used, *_USUAL):  # There, -99 stands for a missing value.
            marks = {cell for cell in marks if not is_number(cell)}
        for row, (cell, label) in enumerate(zip(cells, labels, strict=True)):
            if cell not in marks or cell == label:
                continue
            if names_a_gap(label) and role_of(label, named) == "event":
                continue  # The config names `phrase/boundary`.
            # MNE's `edge` is a label by itself. Beside another, it is a place or a word.
            if not label or (holds_labels and cell.lower() != "edge"):
                marked[row] = cell
                overruling |= {name} if label else set()
            elif role_of(label, named) == "event":  # It may be a word on the screen.
                passed_over.add(name)
    fates = {
        "split or reject the data, whatever else their rows hold": overruling,
        "did not count: their rows are events": passed_over,
    }
    return marked, [
        f"In events.tsv, words for a gap or a rejection under {some_of(sorted(names))} {fate}."
        for fate, names in fates.items()
        if names
    ]


def _whole(cell: str) -> str:
    """Return `1` for `1.0`, which a column with gaps becomes in pandas."""
    return re.sub(r"^(-?\d+)[.,]0+$", r"\1", cell)


def _is_of_labels(name: str) -> bool:
    return bool(_OF_LABELS.search(name)) and not _OF_OTHER_THINGS.search(name)


def _is_mark(cell: str) -> bool:
    return names_a_gap(cell) or cell.startswith("BAD_")


def _chosen(table: EventTable, wanted: Sequence[str]) -> list[str]:
    for name in wanted:
        if column_name(name) not in table.columns:
            raise RecordingError(
                f"{table.name} has no column `{name}`, which `event_columns` names. "
                + suggestion(name, table.columns)
            )
    return [column_name(name) for name in wanted]


def _found(
    table: EventTable, columns: dict[str, list[str]], has_own_events: bool
) -> tuple[list[str], list[str], list[str]]:
    """Label each row from the likeliest column that has a value. Return the columns used first."""
    words = {name: {c for c in cells if c and not _is_mark(c)} for name, cells in columns.items()}
    filled = [name for name in columns if words[name] and not _OF_OTHER_THINGS.search(name)]
    worded = [name for name in filled if not all(map(is_number, words[name]))]
    likely = [
        name for name in (*_USUAL, *worded, *filled) if name in filled and _is_of_labels(name)
    ]
    coded = [name for name in filled if all(map(str.isdecimal, words[name]))]
    order = list(dict.fromkeys(likely)) or (worded or ([] if has_own_events else coded))[:1]
    labels, used = [""] * len(table.lines), []
    for name in order:
        cells = (
            _with_values(columns[name], columns.get("value")) if name in _TYPES else columns[name]
        )
        if any(cell and not label for cell, label in zip(cells, labels, strict=True)):
            labels = [label or cell for cell, label in zip(cells, labels, strict=True)]
            used.append(name)
    unused = (name for name in dict.fromkeys([*worded, *likely]) if name not in (*used, "value"))
    others = [name for name in unused if len(words[name]) > 1]
    if not used:
        return used, labels, [f"No column of events.tsv seems to hold labels. {_CHOOSE}"]
    if used == ["trial_type"] and not (others and len(set(labels)) == 1):
        return used, labels, []
    source = ", and else from ".join(f"`{name}`" for name in used)
    also = f" It also has {some_of(others)}." if others else ""
    return used, labels, [f"The labels in events.tsv were taken from {source}.{also} {_CHOOSE}"]


def _with_values(types: list[str], values: list[str] | None) -> list[str]:
    """Return `type/value` for each type that has several values, as mne-bids does."""
    pairs = list(zip(types, values or types, strict=True))
    values_of: dict[str, set[str]] = {}
    for kind, value in pairs:
        values_of.setdefault(kind, set()).add(value)
    return [
        f"{kind}/{value or 'na'}" if kind and len(values_of[kind]) > 1 else kind
        for kind, value in pairs
    ]
