"""Download files of PhysioNet's EEG Motor Movement/Imagery Dataset through MNE."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from mne.datasets import eegbci
from requests import exceptions

from cleanbench.errors import DownloadError
from cleanbench.writing import no_room, staged

_OR_BY_HAND = "Or fetch the files yourself, and set `eegmmidb.folder` to where they are."


def download(subject: int, run: int, target: Path) -> None:
    """Fetch one run, which MNE checks against its checksum, and put it at `target`.

    Raises
    ------
    DownloadError
        If the file did not arrive whole. Nothing of it is left on the disk.
    """
    try:
        with staged(target) as partial, tempfile.TemporaryDirectory(dir=partial.parent) as folder:
            (fetched,) = eegbci.load_data(subject, [run], path=folder, update_path=False)
            Path(fetched).replace(partial)
    except OSError as error:  # All of `requests`' errors are among these.
        raise DownloadError(target.name, no_room(error) or _explain(error)) from error
    except ValueError as error:
        if "hash of downloaded file" not in str(error):  # pooch has no class for this.
            raise
        cause = (
            "What arrived has the wrong checksum: it was damaged, or a login page took its place."
        )
        remedy = "Check that a browser can open physionet.org, and run again."
        raise DownloadError(target.name, f"{cause} {remedy} {_OR_BY_HAND}") from error


def _chain(error: BaseException) -> Iterator[BaseException]:
    """Yield an error, then the one that led to it, and so on."""
    yield error
    if earlier := error.__cause__ or error.__context__:
        yield from _chain(earlier)


def _explain(error: OSError) -> str:
    """Return the cause of a failed transfer, and the remedy."""
    remedy = "Check the connection and any proxy, and run again."
    if isinstance(error, exceptions.HTTPError) and error.response is not None:
        cause = f"The server answered with HTTP error {error.response.status_code}."
        remedy = "Run again later."
    elif any(isinstance(one, TimeoutError | exceptions.Timeout) for one in _chain(error)):
        cause = "The connection to PhysioNet timed out."
    elif isinstance(error, exceptions.ChunkedEncodingError | exceptions.ContentDecodingError):
        cause = "The transfer was cut off or garbled."
    elif isinstance(error, exceptions.SSLError):
        cause = "No secure connection to PhysioNet could be made."
        remedy = "If your network has a certificate of its own, name it in REQUESTS_CA_BUNDLE."
    elif isinstance(error, exceptions.ConnectionError | ConnectionError):
        reasons = [one.strerror for one in _chain(error) if isinstance(one, OSError)]
        reason = next((f" ({one})" for one in reversed(reasons) if isinstance(one, str)), "")
        cause = f"PhysioNet cannot be reached{reason}."
    elif error.filename:
        cause = f"{error.filename} cannot be written ({error.strerror})."
        remedy = "Mend that, or set another `results`."
    else:
        cause = f"The transfer failed ({' '.join(str(error).split())})."
    return f"{cause} {remedy} {_OR_BY_HAND}"
