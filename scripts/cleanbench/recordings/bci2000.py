"""Open BCI2000's .dat, with the names, offsets and gains that MNE passes over."""

import re
from pathlib import Path
from urllib.parse import unquote

import mne
import numpy as np

from cleanbench.errors import RecordingError
from cleanbench.recordings.companions import header_text
from cleanbench.recordings.limits import check_channels, check_whole_samples
from cleanbench.recordings.units import volts_in


def open_bci2000(path: Path) -> mne.io.BaseRaw:
    """Return the file, loaded, since MNE's reader leaves no choice."""
    text = header_text(path)
    first = dict(re.findall(r"(\w+)= *(\S+)", text.partition("\n")[0]))
    check_channels(n_channels := int(first["SourceCh"]))
    width = 2 if first.get("DataFormat", "int16") == "int16" else 4
    start = int(first["HeaderLen"])
    check_whole_samples(path, width * n_channels + int(first["StatevectorLen"]), start)
    names, offsets, gains = (
        _listed(text[:start], name)[:n_channels]
        for name in ("ChannelNames", "SourceChOffset", "SourceChGain")
    )
    if len(gains) < n_channels or len(offsets) < n_channels:
        raise RecordingError("Its header lacks some channels' gains. Export it with BCI2000.")
    raw = mne.io.read_raw_bci2k(path, preload=True)
    zeros, volts = np.array(offsets, float)[:, None], np.array([[_volts(gain)] for gain in gains])
    raw.apply_function(lambda data: (data - zeros) * volts, "eeg", channel_wise=False)
    return raw.rename_channels(dict(zip(raw.ch_names, names, strict=False)))


def _listed(header: str, name: str) -> list[str]:
    """Return the values of a list, which begins with their number or with labels in braces."""
    found = re.search(rf" {name}= *(?:(\d+)|\{{(.*?)\}})(.*)", header)
    if not found:
        return []
    count = int(found[1]) if found[1] else len(found[2].split())
    return [unquote(value) for value in found[3].split()[:count]]


def _volts(gain: str) -> float:
    """Return the volts in one step. A gain with no unit is in µV."""
    number = gain.rstrip("munV")
    unit = gain[len(number) :].replace("mu", "u") or "uV"
    return float(number) * (volts_in(unit) or np.nan)
