"""Open the files of Curry 7 (.dat) and of Curry 8 and later (.cdt)."""

import re
from dataclasses import replace
from pathlib import Path

import mne
import numpy as np

from cleanbench.errors import RecordingError
from cleanbench.recordings.companions import header_text, own_files
from cleanbench.recordings.layouts import layout_of
from cleanbench.recordings.limits import check_channels, check_held, epoched
from cleanbench.recordings.statements import state

_COMPRESSED = "2912E8D8-F5C8-4E25-A8E7-A1385967DA09"  # the `DataGuid` of such a file
_ON_AXES = [[0, 1, 0], [-1, 0, 0], [1, 0, 0]]  # the nasion and the ears


def open_curry(path: Path) -> mne.io.BaseRaw:
    """Return the file, not loaded. Its extensions must be in lower case."""
    headers = [file for file in own_files(path) if file.suffix in (".dpa", ".dpo", ".dap")]
    if not headers:
        raise RecordingError("Its header (.cdt.dpa or .cdt.dpo) is missing. Put it beside it.")
    text = header_text(headers[0])
    pairs = re.findall(r"(?m)^\s*(\w+)[ \t]*=[ \t]*(\S+)", text)[::-1]  # The first one holds.
    keys = {name.replace("_", "").lower(): value for name, value in pairs}
    if int(keys["numtrials"]) > 1:
        raise epoched()
    if _COMPRESSED in text or keys.get("datasamporder") == "CHAN":
        raise RecordingError(
            "It is compressed or stored channel by channel, which MNE does not read. "
            "Save it in Curry as raw floats, sample by sample."
        )
    check_channels(n_channels := int(keys["numchannels"]))
    width = 2 if keys.get("dataformat") == "ASCII" else 4  # the fewest bytes of a value
    check_held(width * n_channels * int(keys["numsamples"]), path.stat().st_size)
    raw = mne.io.read_raw_curry(path)
    if not isinstance(raw, mne.io.BaseRaw):
        raise epoched()
    # MNE leaves the positions on Curry's axes, and calls them its own. Fiducials that lie exactly
    # on its axes are ones that it has made up or moved, and say nothing of those positions.
    layout = layout_of(raw)
    if layout.fiducials is not None and np.allclose(np.sign(layout.fiducials.round(6)), _ON_AXES):
        layout = replace(layout, fiducials=None)
    state(raw).own_layout = layout
    return raw
