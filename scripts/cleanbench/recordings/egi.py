"""Open EGI's simple binary format."""

import struct
from pathlib import Path

import mne
import numpy as np

from cleanbench.recordings.limits import check_channels, check_held, epoched
from cleanbench.recordings.units import rescale

_HEADER = struct.Struct(">i18xh2xhhih")  # version, channels, bits, range, samples, kinds of event
_BYTES = {2: 2, 4: 4, 6: 8}  # of a value, by the version. The odd versions are segmented.


def open_simple_binary(path: Path) -> mne.io.BaseRaw:
    """Return the file, not loaded, with an annotation at the start of each event."""
    with path.open("rb") as file:
        head = file.read(_HEADER.size)
    check_held(_HEADER.size, len(head))
    version, n_channels, bits, span, n_samples, n_codes = _HEADER.unpack(head)
    if version not in _BYTES:
        raise epoched()
    check_channels(n_channels)
    values = (n_channels + n_codes) * n_samples
    check_held(_HEADER.size + 4 * n_codes + values * _BYTES[version], path.stat().st_size)
    raw = mne.io.read_raw_egi(path)
    if bits and span and np.isclose(raw.info["chs"][0]["cal"], span / 2**bits):
        rescale(raw, 1e-6)  # The file holds the converter's steps, which MNE turns into µV.

    # MNE gives each kind of event a channel, and an annotation for every sample that it lasts.
    sfreq, marks = raw.info["sfreq"], raw.annotations
    held = set(zip(np.rint(marks.onset * sfreq).tolist(), marks.description, strict=True))
    starts = sorted((at, code) for at, code in held if (at - 1, code) not in held)
    labels = ["EDGE boundary" if code == "epoc" else code.strip() for _, code in starts]
    raw.set_annotations(mne.Annotations([at / sfreq for at, _ in starts], 0, labels))
    return raw.drop_channels(raw.ch_names[n_channels:]) if n_codes else raw
