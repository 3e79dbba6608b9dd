"""Which files are recordings, and which others belong to them. Planning uses this: no MNE here."""

import re
from pathlib import Path

from cleanbench.errors import RecordingError
from cleanbench.recordings.event_files import event_files, holds_only_events

# The extensions that tell a recording by themselves.
FORMATS = {
    ".edf": "EDF",
    ".bdf": "BDF",
    ".vhdr": "BrainVision",
    ".ahdr": "BrainVision",
    ".set": "EEGLAB",
    ".fif": "FIF",
    ".fif.gz": "FIF",
    ".mff": "EGI MFF",
    ".cnt": "CNT",
    ".gdf": "GDF",
    ".nedf": "NEDF",
    ".xdf": "XDF",
    ".cdt": "Curry",
    ".nxe": "eXimia",
    ".mefd": "MEF3",
    ".ns3": "Blackrock NSx",
}
# With those that other files have too, so that the content or a companion has to tell
EXTENSIONS = (*FORMATS, ".raw", ".eeg", ".dat", ".lay", ".data")
_SIGNATURES = {
    ".raw": ("EGI simple binary", rb"\0\0\0[\2-\7]"),  # its version
    ".eeg": ("Nihon Kohden", rb"(EEG|QI|DAE)-\d{3}[ -~]{3,4}V\d\d\.\d\d"),
    ".dat": ("BCI2000", rb"(BCI2000V=[ -~]*)?HeaderLen="),
    ".lay": ("Persyst", rb"(?is).*\[FileInfo\](?!.*FileType *=(?![^\n]*Interleaved))"),
    ".mat": ("FieldTrip", rb"MATLAB"),
}
_SIGNATURE_BYTES = 4096
_TOLD_BY_HEADER = {".dat": ("Curry", ".dap"), ".data": ("Nicolet", ".head")}
# What a recorder's own file is exported to, for other programs to read.
_EXPORTS = (".edf", ".bdf", ".vhdr", ".set", ".fif", ".mff", ".cnt", ".gdf")
_SIDECARS = ("eeg.json", "channels.tsv", "events.tsv", "electrodes.tsv", "coordsystem.json")
_BESIDE = {
    ".set": (".fdt",),
    ".cnt": (".evt", ".seg", ".trg"),
    ".cdt": (".cdt.dpa", ".cdt.dpo", ".cdt.cef", ".cdt.ceo"),
    ".dat": (".dap", ".rs3", ".cef", ".ceo"),
    ".eeg": (".21E", ".PNT", ".LOG"),
    ".data": (".head",),
}
_BRAINVISION = {"DataFile": (".eeg", ".dat"), "MarkerFile": (".vmrk", ".amrk")}
_HEADER_BYTES = 2**20


def suffix_of(path: Path) -> str:
    """Return the extension in lower case."""
    return ".fif.gz" if path.name.lower().endswith(".fif.gz") else path.suffix.lower()


def stem_of(path: Path) -> str:
    """Return the name without its extension."""
    return path.name[: len(path.name) - len(suffix_of(path))]


def format_of(path: Path) -> str:
    """Return the name of a recording's format, or nothing for a file that is none."""
    suffix = suffix_of(path)
    if suffix in FORMATS:
        return FORMATS[suffix]
    if suffix in _SIGNATURES and re.match(_SIGNATURES[suffix][1], _beginning(path)):
        return _SIGNATURES[suffix][0]
    if suffix in _TOLD_BY_HEADER and not path.is_dir() and path.parent.is_dir():
        name, header = _TOLD_BY_HEADER[suffix]
        return name if beside(path, stem_of(path) + header) else ""
    return ""


def is_recording(path: Path) -> bool:
    """Tell whether an entry of a folder is one of the study's recordings.

    A companion is none. Nor is a recorder's own file that has an export of the same name beside it,
    nor a `.mat`, which holds other things more often than continuous EEG.
    """
    suffix = suffix_of(path)
    if suffix not in EXTENSIONS or not format_of(path) or holds_only_events(path):
        return False
    if suffix in (*_EXPORTS, ".fif.gz", ".nedf", ".xdf"):
        return True
    exports = (spell(export) for export in _EXPORTS for spell in (str.lower, str.upper))
    return not any(path.with_name(stem_of(path) + export).exists() for export in exports)


def _beginning(path: Path) -> bytes:
    try:
        if path.is_file():
            with path.open("rb") as file:
                return file.read(_SIGNATURE_BYTES)
    except OSError:
        pass  # What cannot be opened is not known to be a recording.
    return b""


def beside(path: Path, *names: str) -> Path | None:
    """Return the first of `names` that lies in the folder of `path`, in any case."""
    for name in names:
        if (path.parent / name).is_file():
            return path.parent / name
        alike = [other for other in path.parent.iterdir() if other.name.lower() == name.lower()]
        if len(alike) == 1 and alike[0].is_file():
            return alike[0]
    return None


def header_text(path: Path) -> str:
    """Return a header that is text, in UTF-8 or else in Windows-1252."""
    with path.open("rb") as file:
        content = file.read(_HEADER_BYTES)
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def brainvision_keys(path: Path) -> dict[str, str]:
    """Return the keys of a BrainVision header, in lower case, with their values."""
    text = header_text(path).partition("[Comment]")[0]
    pairs = re.findall(r"^(\w+) *=([^\r\n\0]*)", text, re.MULTILINE)
    return {key.lower(): value.strip() for key, value in pairs}


def brainvision_file(path: Path, key: str) -> Path | None:
    """Return the file that the header names under `key`, or else the one of the header's name."""
    stated = brainvision_keys(path).get(key.lower(), "").replace("$b", stem_of(path))
    own = [stem_of(path) + suffix for suffix in _BRAINVISION[key]]
    return beside(path, stated.replace("\\", "/")[-255:], *own) if stated else None


def persyst_samples(path: Path) -> Path | None:
    """Return the file of samples that a Persyst layout names, or else the one of its own name."""
    stated = re.findall(r"(?im)^File *=(?:.*[/\\])?([^\r\n\0]{1,255})", header_text(path))
    return beside(path, *(name.strip() for name in stated[:1]), f"{stem_of(path)}.dat")


def later_parts(path: Path) -> list[Path]:
    """Return the files in which a large FIF recording goes on."""
    parts: list[Path] = []
    while suffix_of(path) == ".fif":
        if "_split-01_" in path.name:
            name = path.name.replace("_split-01_", f"_split-{len(parts) + 2:02d}_")
        else:
            name = f"{path.stem}-{len(parts) + 1}{path.suffix}"
        if not path.with_name(name).is_file():
            break
        parts.append(path.with_name(name))
    return parts


def own_files(path: Path) -> list[Path]:
    """Return the further files that hold a recording's samples or events."""
    suffix = suffix_of(path)
    if suffix == ".mff" and path.is_dir():
        return sorted(file for file in path.iterdir() if file.suffix in (".xml", ".bin"))
    if suffix == ".mefd" and path.is_dir():
        return sorted(file for file in path.rglob("*") if file.is_file())
    if not path.is_file() or not format_of(path):
        return []
    if suffix in (".edf", ".bdf"):
        return event_files(path)
    if suffix in (".vhdr", ".ahdr"):
        found = [brainvision_file(path, key) for key in _BRAINVISION]
    elif suffix == ".lay":
        found = [persyst_samples(path)]
    else:
        found = [beside(path, stem_of(path) + other) for other in _BESIDE.get(suffix, ())]
    return [file for file in found if file] + later_parts(path)


def bytes_held(path: Path) -> int:
    """Return the size of a recording with its own files."""
    return sum(file.stat().st_size for file in [path, *own_files(path)])


def companions(path: Path) -> list[Path]:
    """Return every other file that reading a recording may open."""
    return own_files(path) + [file for kind in _SIDECARS for file in sidecars(path, kind)]


def entities(name: str) -> dict[str, str]:
    """Return the `key-value` parts of a BIDS file's name."""
    return dict(part.split("-", 1) for part in name.split("_")[:-1] if "-" in part)


def is_bids(path: Path) -> bool:
    """Tell whether a recording is named as BIDS prescribes."""
    return bool(re.fullmatch(r"sub-[^_]+(_[a-z]+-[^_]+)*_eeg", stem_of(path)))


def sidecars(path: Path, kind: str) -> list[Path]:
    """Return the BIDS files of a kind, such as `events.tsv`, that apply; the nearest comes last."""
    if not is_bids(path) or not path.parent.is_dir():
        return []
    own, folders = entities(path.name), list(path.absolute().parents[:4])
    names = [folder.name for folder in folders[:3]]
    depth = names.index(f"sub-{own['sub']}") + 2 if f"sub-{own['sub']}" in names else 1
    found = []
    for folder in reversed(folders[:depth]):
        here = [
            file
            for file in folder.iterdir()
            if f"_{file.name}".endswith(f"_{kind}") and _applies(file.name, own)
        ]
        found += sorted(here, key=lambda file: (len(entities(file.name)), file.name))
    return found


def nearest_sidecar(path: Path, kind: str) -> Path | None:
    """Return the one table of a kind that holds for a recording, if there is any."""
    found = sidecars(path, kind)
    if len(found) > 1 and found[-2].parent == found[-1].parent:
        wider, nearer = (entities(file.name).keys() for file in found[-2:])
        if not wider < nearer:
            raise RecordingError(
                f"Both {found[-2].name} and {found[-1].name} apply to it. Remove or rename one."
            )
    return found[-1] if found else None


def coordsystem_beside(table: Path) -> Path | None:
    """Return the coordsystem.json of an electrodes.tsv that is given as `montage`."""
    name = re.sub(r"electrodes\.tsv$", "coordsystem.json", table.name)
    return table.with_name(name) if name != table.name and table.with_name(name).is_file() else None


def _applies(name: str, own: dict[str, str]) -> bool:
    parts = [part.partition("-") for part in name.split("_")[:-1]]
    return all(key == "space" or own.get(key) == value for key, _, value in parts)
