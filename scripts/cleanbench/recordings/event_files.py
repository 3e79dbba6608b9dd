"""EDF and BDF files that hold only the events of a recording beside them. No MNE here."""

import re
from collections import defaultdict
from datetime import datetime
from functools import lru_cache
from pathlib import Path

_NO_SIGNAL = re.compile(rb"[EB]DF Annotations *|Empty Event Data")  # The second is Neuracle's.
_MOST_SIGNALS = 16
# The words by which the names of a recording and of its events differ.
_ROLE = re.compile(
    r"(?<![a-z])(data|eeg|psg|raw|signals?|evts?|events?|annot(ation)?s?|markers?|triggers?"
    r"|hypnogram|(sleep)?scoring)(?![a-z])"
)
_LATER_PART = re.compile(r"data\.(\d{1,4})\.bdf", re.IGNORECASE)  # of Neuracle's data.bdf


def holds_only_events(path: Path) -> bool:
    """Tell whether a file is an EDF or a BDF of annotations, with no signal."""
    if path.name.lower() == "evt.bdf":
        return True
    head = _header(path)
    count = head[252:256].strip(b" \0")
    if not count.isdigit() or not 0 < int(count) <= _MOST_SIGNALS:
        return False
    return all(
        _NO_SIGNAL.fullmatch(head, at, at + 16) for at in range(256, 256 + 16 * int(count), 16)
    )


def event_files(path: Path) -> list[Path]:
    """Return the files beside an EDF or a BDF that hold its events."""
    name = "data.bdf" if _LATER_PART.fullmatch(path.name) else path.name.lower()
    owners = _owners(path.parent.absolute(), path.parent.stat().st_mtime_ns)
    return [path.with_name(file) for file, owner in owners.items() if owner.lower() == name]


def stray_event_files(folder: Path) -> list[Path]:
    """Return a folder's files of events that belong to no one recording."""
    owners = _owners(folder.absolute(), folder.stat().st_mtime_ns)
    return [folder / file for file, owner in owners.items() if not owner]


def earlier_parts(path: Path) -> list[Path]:
    """Return the files of a Neuracle recording that come before `data.1.bdf` or a later one."""
    number = int(found[1]) if (found := _LATER_PART.fullmatch(path.name)) else 0
    return [path.with_name(f"data.{n}.bdf" if n else "data.bdf") for n in range(number)]


def start_of(path: Path) -> datetime:
    """Return the start that the header states, or the earliest time if it states none."""
    try:
        return datetime.strptime(_header(path)[168:184].decode(), "%d.%m.%y%H.%M.%S")
    except ValueError:
        return datetime.min


def _header(path: Path) -> bytes:
    try:
        if path.suffix.lower() in (".edf", ".bdf") and path.is_file():
            with path.open("rb") as file:
                return file.read(256 + 16 * _MOST_SIGNALS)
    except OSError:
        pass  # Reading it as a recording will say why.
    return b""


@lru_cache(maxsize=8)
def _owners(folder: Path, changed: int) -> dict[str, str]:
    """Return the name of each file of events with that of its recording, which may be empty.

    `changed` renews the cache, which spares a folder of many files a survey for each of them.
    """
    events, by_core = [], defaultdict(list)
    for file in sorted(folder.iterdir()):
        if file.suffix.lower() not in (".edf", ".bdf") or file.name.startswith("."):
            continue
        if holds_only_events(file):
            events.append(file)
        elif not _LATER_PART.fullmatch(file.name):
            by_core[_core(file)].append(file)
    owners, recordings = {}, [file for files in by_core.values() for file in files]
    for file in events:
        core = _core(file)
        fitting = by_core.get(core, [])
        if not fitting and not core and len(recordings) == 1:  # events.edf beside anna.edf
            fitting = recordings
        elif not fitting and re.fullmatch(r"s[ct]\d{4}[a-z]{2}", core):
            # Sleep-EDF puts the scorer's initial last: SC4001EC-Hypnogram, SC4001E0-PSG.
            fitting = by_core.get(f"{core[:-1]}0", [])
        owners[file.name] = fitting[0].name if len(fitting) == 1 else ""
    return owners


def _core(path: Path) -> str:
    return " ".join(re.findall(r"[^\W_]+", _ROLE.sub("", path.stem.lower())))
