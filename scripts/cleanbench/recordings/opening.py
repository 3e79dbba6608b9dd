"""Open a recording of any format, refusing what is damaged or too large before it is loaded."""

import errno
import gc
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import mne
import numpy as np

from cleanbench.errors import RecordingError
from cleanbench.recordings import claims
from cleanbench.recordings.bids import apply_sidecars
from cleanbench.recordings.brainvision import open_brainvision
from cleanbench.recordings.companions import FORMATS, later_parts, own_files, suffix_of
from cleanbench.recordings.edf import open_edf
from cleanbench.recordings.limits import VALUES_PER_BYTE, check_held, check_size
from cleanbench.recordings.settings import Reading

_FAULTS_OF_THE_FILE = (None, errno.ENOENT, errno.EINVAL, errno.EISDIR, errno.ENOTDIR)
_PARTS = {".fdt": ".set", ".eeg": ".vhdr", ".dat": ".vhdr", ".vmrk": ".vhdr"}
_NEDF_HEADER = 10240  # bytes


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before any refusal."""
    try:
        yield
    except RecordingError as error:
        raise type(error)(f"{path.name}: {error}") from None


def open_raw(path: Path, reading: Reading) -> tuple[mne.io.BaseRaw, list[str]]:
    """Return a file's content with its BIDS sidecars applied, and notes on what was assumed."""
    with opened(path, reading, load=True) as (raw, notes):
        return raw.load_data(), notes


@contextmanager
def opened(
    path: Path, reading: Reading, *, load: bool = False
) -> Iterator[tuple[mne.io.BaseRaw, list[str]]]:
    """Hold a file open, and turn a reader's faults into refusals. `load` says if it will be."""
    if not path.exists():
        raise RecordingError("There is no such file. Correct the path.")
    if path.is_file() and not path.stat().st_size:
        raise RecordingError("It cannot be read: it is empty. Copy it again.")
    # Readers' warnings and errors quote the header, where names and birth dates are.
    with (
        tempfile.TemporaryDirectory() as scratch,
        mne.use_log_level("CRITICAL"),
        warnings.catch_warnings(action="ignore"),
    ):
        try:
            raw, notes = _by_format(path, Path(scratch), load)
            check_size(len(raw.ch_names), raw.n_times, raw.info["sfreq"])
            raw.get_channel_types()  # A damaged type would otherwise raise later, as if a bug.
            if path.is_file() and suffix_of(path) in FORMATS:
                held = sum(file.stat().st_size for file in [path, *own_files(path)])
                check_held(len(raw.ch_names) * int(raw.n_times) // VALUES_PER_BYTE, held)
            yield raw, notes + apply_sidecars(raw, path, Path(scratch), reading)
        except (MemoryError, ImportError, RecordingError):
            raise
        except Exception as error:  # The readers raise every kind on a damaged file.
            if isinstance(error, OSError) and error.errno not in _FAULTS_OF_THE_FILE:
                raise  # The disk or the permissions are at fault, so a rerun should try again.
            raise _unreadable(path, error) from None
        finally:
            if suffix_of(path) == ".mff":
                gc.collect()  # mffpy leaves its files for the collector to close.


def _by_format(path: Path, scratch: Path, load: bool) -> tuple[mne.io.BaseRaw, list[str]]:
    match suffix_of(path):
        case ".edf" | ".bdf":
            return open_edf(path)
        case ".vhdr":
            return open_brainvision(path, scratch)
        case ".set":
            from cleanbench.recordings.eeglab import open_eeglab

            return open_eeglab(path, scratch)
        case ".xdf":
            from cleanbench.recordings.xdf import open_xdf

            return open_xdf(path, load)
        case ".fif" | ".fif.gz":
            return _open_fif(path, scratch), []
        case ".cnt" if claims.is_ant(path):
            from cleanbench.recordings.ant import open_ant

            claims.check_ant(path)
            return open_ant(_in_lower_case(path, scratch), load)
        case ".cnt":
            return _open_neuroscan(path), []
        case ".mff":
            claims.check_mff(path)
            raw = mne.io.read_raw_egi(_in_lower_case(path, scratch))
            raw.info["temp"] = {"events_listed": True}  # MNE adds a channel of ones per label.
            return raw, []
        case ".gdf":
            claims.check_gdf(path)
        case ".nedf":
            raw = mne.io.read_raw_nedf(path)
            layout = raw._raw_extras[0]
            check_held(_NEDF_HEADER + layout["n_full"] * layout["dt"].itemsize, path.stat().st_size)
            return raw, []
    return mne.io.read_raw(path), []


def _open_fif(path: Path, scratch: Path) -> mne.io.BaseRaw:
    claims.check_fif(path)
    raw = mne.io.read_raw_fif(
        _in_lower_case(path, scratch) if path.suffix.lower() == ".gz" else path
    )
    for part in later_parts(path)[: len(raw.filenames) - 1]:
        claims.check_fif(part)
    return raw


def _open_neuroscan(path: Path) -> mne.io.BaseRaw:
    claims.check_neuroscan(path)
    raw = mne.io.read_raw_cnt(path)
    for channel in raw.info["chs"]:
        channel["loc"][:] = np.nan  # The file has places on the screen, not on the head.
    with raw.info._unlock():
        raw.info["dig"] = None
    return raw


def _in_lower_case(path: Path, scratch: Path) -> Path:
    """Return the file under the extension that its reader insists on."""
    if path.name.endswith(suffix_of(path)):
        return path
    link = scratch / f"recording{suffix_of(path)}"
    link.symlink_to(path.absolute())
    for file in own_files(path) if path.is_file() else ():
        link.with_suffix(file.suffix.lower()).symlink_to(file.absolute())
    return link


def _unreadable(path: Path, error: Exception) -> RecordingError:
    if suffix_of(path) in _PARTS:
        return RecordingError(
            f"It is no recording by itself: it belongs to a {_PARTS[suffix_of(path)]}. Name that."
        )
    if suffix_of(path) not in FORMATS:
        return RecordingError(
            f"It cannot be read: its extension is none of {', '.join(FORMATS)}, and MNE does not "
            "open it. Convert it, or set a file of positions as `montage`."
        )
    return RecordingError(
        f"It cannot be read as {FORMATS[suffix_of(path)]}: it is damaged, lacks a part, or is of "
        f"another format ({type(error).__name__}). Copy or export it again."
    )
