"""Write a file whole or not at all, and say so plainly when the disk is full."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_NEARLY_FULL = 10**6  # bytes


@contextmanager
def staged(path: str | Path) -> Iterator[Path]:
    """Yield a hidden stand-in of the same name, which takes the place of `path` once it is whole.

    Files that are written beside the stand-in, such as a large FIF's later parts, move first.
    """
    path = Path(path)
    folder = path.with_name(f".{path.name}.partial")
    shutil.rmtree(folder, ignore_errors=True)  # A killed job leaves it.
    folder.mkdir(parents=True)  # Snakemake removes a failed job's empty folder, even a shared one.
    try:
        yield folder / path.name
        for file in sorted(folder.iterdir(), key=lambda file: file.name == path.name):
            with file.open("rb+") as written:
                os.fsync(written.fileno())  # A network disk reports only now that it is full.
            file.replace(path.with_name(file.name))
    except OSError as error:
        # NumPy reports a short write without a number, and the stand-in's room is soon free again.
        if error.errno in _NO_ROOM or (error.errno is None and is_full(folder)):
            number = error.errno or errno.ENOSPC
            raise OSError(number, os.strerror(number), str(path)) from error
        raise
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def write_text(path: str | Path, text: str) -> None:
    """Write UTF-8."""
    with staged(path) as partial:
        partial.write_text(text, encoding="utf-8")


def free_bytes(path: Path) -> int:
    """Return the room on the disk that holds `path`, or that would."""
    path = path.absolute()
    return shutil.disk_usage(next(filter(Path.exists, [path, *path.parents]))).free


def is_full(path: Path) -> bool:
    """Tell whether the disk of `path` has no room to speak of."""
    return free_bytes(path) < _NEARLY_FULL


def no_room(error: BaseException | None) -> str:
    """Return what to tell the user if a full disk caused `error`, and nothing otherwise."""
    while error is not None:
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            return (
                f"There is no room to write {error.filename or 'the results'} ({error.strerror}). "
                "Free some space, raise the quota, or set `results` to a folder on another disk."
            )
        error = error.__cause__ or error.__context__
    return ""
