"""Apply a recording's BIDS sidecars, through mne-bids.

Its `read_raw_bids` is not used, and is the tests' oracle. That puts lock files into the dataset,
misses sidecars below a folder with brackets in its name, and drops the file's boundaries.
"""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import mne
import numpy as np
from mne.io.constants import FIFF

from cleanbench.errors import RecordingError
from cleanbench.recordings.bids_events import set_events
from cleanbench.recordings.companions import entities, nearest_sidecar, sidecars
from cleanbench.recordings.limits import epoched
from cleanbench.recordings.settings import Reading
from cleanbench.spreadsheets import unescape_formula


def apply_sidecars(raw: mne.io.BaseRaw, path: Path, scratch: Path, reading: Reading) -> list[str]:
    """Set the channels' types, the bad channels, events, positions and mains; return notes."""
    stated: dict[str, Any] = {}
    for file in sidecars(path, "eeg.json"):
        with _reading(file):
            stated |= json.loads(file.read_text(encoding="utf-8-sig"))
    if stated.get("RecordingType") == "epoched":
        raise epoched()
    if str(stated.get("PowerLineFrequency")).removesuffix(".0") in ("50", "60"):
        raw.info["line_freq"] = float(stated["PowerLineFrequency"])
    notes, rate = [], stated.get("SamplingFrequency")
    if isinstance(rate, int | float) and abs(rate / raw.info["sfreq"] - 1) > 1e-3:
        notes.append(
            f"Its sidecar states {rate:g} Hz; the file's {raw.info['sfreq']:g} Hz is used."
        )
    if table := nearest_sidecar(path, "channels.tsv"):
        with _reading(table):
            _set_channels(raw, table)
    if table := nearest_sidecar(path, "events.tsv"):
        with _reading(table):
            notes += set_events(raw, table, reading)
    if tables := sidecars(path, "electrodes.tsv"):
        notes += _set_positions(raw, tables, sidecars(path, "coordsystem.json"), scratch)
    raw.rename_channels(unescape_formula)  # as the export wrote them
    return notes


@contextmanager
def _reading(sidecar: Path) -> Iterator[None]:
    try:
        yield
    except RecordingError:
        raise
    except (ValueError, LookupError, TypeError, RuntimeError, FileNotFoundError) as error:
        raise RecordingError(
            f"{sidecar.name} cannot be read ({type(error).__name__}). "
            "Check it with the BIDS validator."
        ) from None


def _set_channels(raw: mne.io.BaseRaw, table: Path) -> None:
    from mne_bids.read import _handle_channels_reading
    from mne_bids.tsv_handler import _from_tsv

    listed = _from_tsv(table)["name"]
    # mne-bids would pass over a name that differs, and with it the mark of a bad channel.
    if odd := sorted((set(listed) ^ set(raw.ch_names)) - {"STI 014"}):
        absent = [name for name in odd if name in listed]
        if absent and len(absent) < len(odd):
            raise RecordingError(
                f"{table.name} and the file name different channels ({', '.join(odd[:6])}). "
                "Give them the same names."
            )
    triggers = {name: "stim" for name in raw.ch_names if _is_trigger(raw, name)}
    marked = list(raw.info["bads"])
    _handle_channels_reading(table, raw, on_ch_mismatch="reorder")
    raw.info["bads"] = [name for name in raw.ch_names if name in (*marked, *raw.info["bads"])]
    raw.set_channel_types({name: "stim" for name in triggers if name in raw.ch_names})


def _is_trigger(raw: mne.io.BaseRaw, name: str) -> bool:
    return raw.get_channel_types([raw.ch_names.index(name)]) == ["stim"]


def _set_positions(
    raw: mne.io.BaseRaw, tables: list[Path], systems: list[Path], scratch: Path
) -> list[str]:
    from mne_bids.dig import _read_dig_bids

    table = max(reversed(tables), key=lambda file: "space-CapTrak" in file.name)
    space = entities(table.name).get("space")
    systems = [file for file in systems if entities(file.name).get("space") == space]
    if not systems:
        return [f"{table.name} was not used: it has no coordsystem.json."]
    placed = mne.io.RawArray(np.zeros((len(raw.ch_names), 1)), raw.info.copy())
    with _reading(table):
        system = shutil.copyfile(systems[-1], scratch / systems[-1].name)  # It gets a lock file.
        _read_dig_bids(table, system, datatype="eeg", raw=placed)
    montage = placed.get_montage()
    if montage is None or placed.info["chs"][0]["coord_frame"] == FIFF.FIFFV_COORD_UNKNOWN:
        return [f"{table.name} was not used: its axes or its unit are not known."]
    raw.set_montage(montage, on_missing="ignore")
    return []
