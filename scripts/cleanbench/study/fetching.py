"""Tell the files that stand in for content which has not been fetched."""

from collections.abc import Mapping
from contextlib import suppress
from os.path import lexists
from pathlib import Path

from cleanbench.recordings.companions import EXTENSIONS, FORMATS, companions, suffix_of

_POINTER_BYTES = 1024  # Git LFS' limit; git-annex's pointers are shorter.
# `companions` takes these for absent where their links lead nowhere.
_PARTS = {".vhdr": (".eeg", ".dat", ".vmrk"), ".set": (".fdt",)}
_MOST_NAMED = 3
_ANNEX = "Fetch the dataset's content, with `datalad get` or `git annex get`"
_REMEDIES = {
    "a link that leads nowhere": f"{_ANNEX}, or mend the link",
    "a git-annex pointer": _ANNEX,
    "a Git LFS pointer": "Fetch the dataset's content, with `git lfs pull`",
}


def stand_in(file: Path) -> str:
    """Return what lies in place of a file's content; nothing if it is there, or if nothing is."""
    with suppress(OSError):  # Reading it will say what is wrong.
        if file.is_symlink() and not file.exists():
            return "a link that leads nowhere"
        if file.is_file() and 0 < file.stat().st_size < _POINTER_BYTES:
            first = file.read_bytes().partition(b"\n")[0]
            if first.startswith(b"version https://git-lfs"):
                return "a Git LFS pointer"
            # Where there are no links, as on Windows, git writes a link's target into a file.
            if first.lstrip(b"./").startswith((b"annex/objects/", b"git/annex/objects/")):
                return "a git-annex pointer"
    return ""


def may_be_unfetched_recording(file: Path) -> bool:
    """Tell whether a file such as `S01.raw`, whose content would show its format, lacks it."""
    # Too many other files end in .dat.
    if suffix_of(file) not in set(EXTENSIONS) - {*FORMATS, ".dat"} or not stand_in(file):
        return False
    return not any(lexists(file.with_suffix(suffix)) for suffix in FORMATS)


def unfetched_part(recording: Path) -> Path | None:
    """Return the recording, or a file that belongs to it, if that has not been fetched."""
    if stand_in(recording):
        return recording
    with suppress(OSError):
        parts = map(recording.with_suffix, _PARTS.get(suffix_of(recording), ()))
        return next(filter(stand_in, [*parts, *companions(recording)]), None)
    return None


def why_unfetched(file: Path) -> str:
    """Return the cause and the remedy for a file that `stand_in` knows; else nothing."""
    what = stand_in(file)
    return what and f"{file} is {what}. {_REMEDIES[what]}."


def why_subjects_unfetched(root: Path) -> str:
    """Name the subjects of a BIDS root whose whole folders are not fetched; or nothing."""
    are_nested = (root / ".gitmodules").exists()
    absent = ", ".join(
        folder.name
        for folder in sorted(root.glob("sub-*"))
        if not folder.exists() or (are_nested and folder.is_dir() and not any(folder.iterdir()))
    )
    return (
        absent and f"These are empty subdatasets, or links that lead nowhere: {absent}. {_ANNEX}."
    )


def summary_of_unfetched(parts: Mapping[Path, Path], n_recordings: int) -> str:
    """Say at once which recordings lack content. `parts` holds `unfetched_part` of each."""
    first, *others = dict.fromkeys(parts.values())
    named = ", ".join(file.name for file in others[:_MOST_NAMED])
    more = f" and {len(others) - _MOST_NAMED:,} more" * (len(others) > _MOST_NAMED)
    share = f"The content of {len(parts):,} of its {n_recordings:,} recordings is not there. "
    likewise = f" The same goes for {named}{more}." * bool(others)
    return share * (n_recordings > 1) + why_unfetched(first) + likewise
