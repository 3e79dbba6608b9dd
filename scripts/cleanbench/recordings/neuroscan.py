"""Open Neuroscan's CNT, whose header does not always tell 16 bits from 32."""

import struct
from pathlib import Path

import mne
import numpy as np

from cleanbench.errors import RecordingError
from cleanbench.recordings.limits import check_channels, check_held

_SETUP, _PER_CHANNEL = 900, 75  # bytes of the header
_PROBED = 2000  # samples
_MARGIN = 0.05  # of the logarithm of the ratio in `_likely_bits`; white noise stays within it


def open_neuroscan(path: Path, chosen: int | str) -> tuple[mne.io.BaseRaw, list[str]]:
    """Return the file, not loaded, and notes on it. `chosen` is the key `neuroscan_bits`.

    The wrong width gives noise and not a fault, so it is never guessed.
    """
    size = path.stat().st_size
    with path.open("rb") as file:
        head = file.read(_SETUP)
        check_held(_SETUP, size)
        (n_channels,) = struct.unpack_from("<H", head, 370)
        n_samples, events, block = struct.unpack_from("<i18xI4xi", head, 864)
        check_channels(n_channels)
        check_held(events + 9, size)
        file.seek(events + 1)
        check_held(events + 9 + int.from_bytes(file.read(4), "little"), size)
        start = file.seek(_SETUP + _PER_CHANNEL * n_channels)
        probe = file.read(min(2 * n_channels * _PROBED, max(events - start, 0)))
    if events - start in (2 * n_channels * n_samples, 4 * n_channels * n_samples):
        raw, notes = mne.io.read_raw_cnt(path), []
    else:
        likely = _likely_bits(probe, n_channels) if block <= 1 else None
        if chosen == "auto" or likely not in (None, chosen):
            raise RecordingError(
                f"Its header states {n_samples:,} samples, which fits neither 16 nor 32 bits each. "
                + (f"Its samples look like {likely} bits. " if likely else "")
                + f"Set `neuroscan_bits` to {likely or '16 or 32'}"
                + ("." if chosen == "auto" else ", or save it as FIF with mne.io.read_raw_cnt.")
            )
        raw = mne.io.read_raw_cnt(path, data_format=f"int{chosen}", recompute_n_samples=True)
        notes = [f"Its samples were taken as {chosen} bits each, by `neuroscan_bits`."]
    return raw.set_montage(None), notes  # The file has places on the screen, not on the head.


def _likely_bits(content: bytes, n_channels: int) -> int | None:
    """Return the width that the first samples show, if they show one.

    EEG changes less in one sample than in two. Where 32 bits are read as 16, successive rows belong
    to different channels, and every second row to the same, so it is the other way round.
    """
    count = len(content) // (2 * n_channels)
    rows = (
        np.frombuffer(content, "<i2", count * n_channels).reshape(count, n_channels).astype(float)
    )
    if count < 100:
        return None
    near, far = (np.abs(rows[lag:] - rows[:-lag]).mean(axis=0) + 0.01 for lag in (1, 2))
    evidence = np.log(near / far).mean()
    return None if abs(evidence) < _MARGIN else 32 if evidence > 0 else 16
