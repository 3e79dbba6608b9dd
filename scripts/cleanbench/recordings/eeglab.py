"""Open EEGLAB's .set, in any of MATLAB's formats, with its samples inside or in an .fdt."""

import math
from pathlib import Path
from typing import Any

import h5py
import mne
import numpy as np
from pymatreader import read_mat
from scipy.io import whosmat

from cleanbench.errors import RecordingError
from cleanbench.recordings.companions import beside
from cleanbench.recordings.layouts import layout_of
from cleanbench.recordings.limits import check_channels, check_held, cut_off, epoched
from cleanbench.recordings.statements import Layout, state

_BEST_COMPRESSION = 1100  # Deflate cannot do better.
# MNE turns the positions as if the nose were along +X. These are its axes where it is not.
_AXES_BY_NOSE = {"+Y": "PRS", "-X": "LPS", "-Y": "ALS"}


def open_eeglab(path: Path, scratch: Path) -> tuple[mne.io.BaseRaw, list[str]]:
    """Return the file, loaded only where its format leaves no choice, and notes on it."""
    fields, notes = _fields(path), []
    if int(fields.get("trials", 1)) > 1:
        raise epoched()
    n_channels, n_samples = int(fields["nbchan"]), int(fields["pnts"])
    check_channels(n_channels)
    stated, samples = n_channels * n_samples, None
    if isinstance(fields["data"], str):
        samples = beside(path, fields["data"], f"{path.stem}.fdt")
        if samples is None:
            raise RecordingError("Its samples are in an .fdt, which is missing. Put it beside it.")
        if samples.stem.lower() != path.stem.lower():
            notes.append("Its header names an .fdt with another name, and that was read.")
        elif samples.name.lower() != fields["data"].lower():
            notes.append(f"The .fdt that its header names is missing, so {samples.name} was read.")
        held = samples.stat().st_size // 4
    else:
        held = fields["data"]
    if stated != held:
        detail = f"its header states {stated:,} values, and it holds {held:,}"
        if stated > held:
            raise cut_off(detail)
        raise RecordingError(f"Its samples are not its own: {detail}. Save it again in EEGLAB.")
    if path.suffix != ".set" or (samples and samples.name != fields["data"]):
        # MNE knows these extensions in lower case only.
        (scratch / "recording.set").symlink_to(path.absolute())
        if samples:
            (scratch / "recording.fdt").symlink_to(samples.absolute())
        path = scratch / "recording.set"
    raw = mne.io.read_raw_eeglab(path)
    if "-99" in (label.removesuffix(".0") for label in raw.annotations.description):
        labels = set(raw.annotations.description) & {"-99", "-99.0"}
        raw.annotations.rename(dict.fromkeys(labels, "boundary"))  # its code among numeric events
    state(raw).reference = _reference(fields)
    about = fields.get("chaninfo")
    if isinstance(about, dict) and (axes := _AXES_BY_NOSE.get(str(about.get("nosedir")).upper())):
        state(raw).own_layout = Layout("", layout_of(raw).places, axes)
    return raw, notes


def _reference(fields: dict[str, Any]) -> str:
    """Return the recording's `ref`, or where that says nothing, the one that all channels have."""
    own, channels = fields.get("ref"), fields.get("chanlocs")
    if isinstance(own, str) and own not in ("", "common"):
        return own
    listed = channels.get("ref", ()) if isinstance(channels, dict) else ()
    named = {name for name in listed if isinstance(name, str)} if isinstance(listed, list) else ()
    return next(iter(named)) if len(named) == 1 else ""


def _fields(path: Path) -> dict[str, Any]:
    """Return the sizes, and under `data` the .fdt's name or the number of values inside."""
    names, inside = ["EEG", "nbchan", "pnts", "trials", "data", "ref", "chanlocs", "chaninfo"], None
    if h5py.is_hdf5(path):
        with h5py.File(path, "r") as file:
            data = file.get("EEG/data", file.get("data"))
            check_held(data.nbytes // _BEST_COMPRESSION, path.stat().st_size)
    else:
        for name, shape, kind in whosmat(path):
            if name == "data" and kind != "char":
                inside = math.prod(shape)
                check_held(inside // _BEST_COMPRESSION, path.stat().st_size)
                names.remove("data")
    fields = read_mat(path, variable_names=names)
    fields = fields.get("EEG", fields)
    if inside is not None or not isinstance(fields["data"], str):
        fields["data"] = np.size(fields["data"]) if inside is None else inside
    return fields
