"""MNE's montages, the user's own, and how a cap's positions compare with the standard ones."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import mne
import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.errors import RecordingError, suggestion
from cleanbench.methods.reference import head_centre
from cleanbench.recordings.names import OLD_NAMES, VERTEX_NAMES, is_socket, key

STANDARD = "colin27_1005"
EGI_VERTICES = (33, 65, 129, 257)  # A net's last number is its reference.
_RELABELLED = {"biosemi16": 16, "biosemi32": 32, "biosemi64": 64}  # MNE gives these 10-20 names.


@cache
def _builtin_montage(name: str) -> "mne.channels.DigMontage":
    with mne.use_log_level("ERROR"):  # MNE's older names, such as standard_1020, warn.
        return mne.channels.make_standard_montage(name)


def load_montage(name: str) -> "mne.channels.DigMontage":
    """Return one of MNE's montages, or the one in a file."""
    is_file = Path(name).is_file()
    try:
        return mne.channels.read_custom_montage(name) if is_file else _builtin_montage(name)
    except (ValueError, LookupError, RuntimeError, SyntaxError, TypeError) as error:
        hint = str(error) if is_file else suggestion(name, mne.channels.get_builtin_montages())
        raise RecordingError(f"The montage `{name}` cannot be used. {hint}") from error


@cache
def standard_directions() -> dict[str, FloatArray]:
    """Return the direction of each 10-05 electrode from the head's centre, by its key."""
    montage = load_montage(STANDARD)
    info = mne.create_info(montage.ch_names, 1.0, "eeg").set_montage(montage, verbose="ERROR")
    places = np.array([channel["loc"][:3] for channel in info["chs"]])
    return dict(zip(map(key, montage.ch_names), directions(places), strict=True))


@cache
def _standard_spellings() -> dict[str, str]:
    names = load_montage(STANDARD).ch_names
    return {key(name): name for name in names if name.casefold() not in OLD_NAMES}


def standard_spelling(name: str) -> str:
    """Return `Fp1` for `FP1` and `T7` for `T3`, and any name that is not 10-05 as it is."""
    return _standard_spellings().get(key(name), name)


def directions(positions: FloatArray) -> FloatArray:
    """Return unit vectors from the head's centre."""
    centred = positions - head_centre(positions)
    return centred / np.linalg.norm(centred, axis=1, keepdims=True)


def has_standard_names(names: Sequence[str]) -> bool:
    """Tell a 10-05 cap from a numbered one, where C3 or F4 is only a socket."""
    return 2 * sum(key(name) in standard_directions() for name in names) > len(names)


def sockets(n_channels: int) -> list[str]:
    """Return BioSemi's names: A1 to A32, B1 and so on."""
    return [f"{chr(ord('A') + row // 32)}{row % 32 + 1}" for row in range(n_channels)]


def names_by_socket(names: Sequence[str], montage: str) -> dict[str, str]:
    """Return the 10-20 name of each of BioSemi's sockets, if the file and montage are such."""
    own = {key(name) for name in names}
    listed = sockets(_RELABELLED.get(montage, 0))
    if 2 * len(own & set(map(key, listed))) <= len(own):
        return {}
    return dict(zip(map(key, listed), load_montage(montage).ch_names, strict=True))


def likely_montage(names: Sequence[str]) -> str:
    """Return the maker's usual montage for exactly these sockets, or nothing."""
    own = {"cz" if key(name) in VERTEX_NAMES else key(name) for name in names}
    own = {name for name in own if is_socket(name) or name == "cz"}
    count = len(own)
    if count in EGI_VERTICES and "cz" not in own and f"e{count}" in own:
        own ^= {f"e{count}", "cz"}
    if count in (16, 32, 64, 128, 160, 256) and own == set(map(key, sockets(count))):
        return f"biosemi{count}"
    nets = [name for name in mne.channels.get_builtin_montages() if name.startswith("GSN")]
    return next((net for net in nets if own == set(map(key, load_montage(net).ch_names))), "")
