"""The largest recording that is read, and the refusals that several formats share."""

from pathlib import Path

from cleanbench.errors import RecordingError

MAX_CHANNELS = 2048
MAX_HOURS = 72
MAX_VALUES = 10**10  # channels × samples
MIN_SFREQ = 50.0
VALUES_PER_BYTE = 100  # No EEG is packed or paused so much; a header that says so is wrong.


def check_channels(n_channels: int) -> None:
    """Refuse a count of channels before a reader makes room for them."""
    if not 0 < n_channels <= MAX_CHANNELS:
        raise RecordingError(
            f"Its header states {n_channels:,} channels, and 1 to {MAX_CHANNELS:,} can be read. "
            "Copy it again, or export the EEG channels alone."
        )


def check_length(seconds: float) -> None:
    """Refuse a recording that is too long."""
    if seconds > 3600 * MAX_HOURS:
        raise RecordingError(
            f"Its header states {seconds / 3600:,.0f} hours, and the limit is {MAX_HOURS}. "
            "Copy it again, or cut it into sessions."
        )


def check_size(n_channels: int, n_samples: int, sfreq: float) -> None:
    """Refuse a recording that is past any limit."""
    check_channels(n_channels)
    if n_samples < 2:
        raise RecordingError("It holds no samples. Copy or export it again.")
    if not MIN_SFREQ <= sfreq < float("inf"):
        raise RecordingError(
            f"It is sampled at {sfreq:g} Hz, and {MIN_SFREQ:g} Hz is the least. "
            "Export it at the rate at which it was recorded."
        )
    check_length(n_samples / sfreq)
    if n_channels * n_samples > MAX_VALUES:
        raise RecordingError(
            f"It has {n_channels} channels of {n_samples:,} samples, and the limit is "
            f"{MAX_VALUES:,} values. Lower its sampling rate, or cut it into sessions."
        )


def cut_off(detail: str) -> RecordingError:
    """Return the refusal of a file that holds less than it states."""
    return RecordingError(
        f"It is cut off: {detail}. Copy it again, or open it in MNE and save what is there as FIF."
    )


def check_held(stated: int, held: int) -> None:
    """Refuse a file with fewer bytes than its header states."""
    if stated > held:
        raise cut_off(f"its header states {stated:,} bytes, and it holds {held:,}")


def check_whole_samples(path: Path, frame: int, start: int = 0) -> None:
    """Refuse a file whose bytes from `start` on are no multiple of `frame`, those of a sample."""
    check_held(start, size := path.stat().st_size)
    if (size - start) % frame:
        raise cut_off("its data end in the middle of a sample")


def epoched() -> RecordingError:
    """Return the refusal of data that are not continuous."""
    return RecordingError(
        "It is cut into epochs or averaged, and cleaning needs continuous EEG. "
        "Use the recording from before that step."
    )
