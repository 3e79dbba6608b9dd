"""Open the files of Nihon Kohden, Persyst, Nicolet and eXimia, and mend what MNE gets wrong."""

import re
from itertools import pairwise
from pathlib import Path

import mne

from cleanbench.errors import RecordingError
from cleanbench.recordings.companions import header_text, persyst_samples
from cleanbench.recordings.limits import check_channels, check_held, check_whole_samples
from cleanbench.recordings.montages import has_standard_names, standard_directions
from cleanbench.recordings.names import key
from cleanbench.recordings.units import rescale

_PAUSE = 0.2  # seconds by which Persyst's clock may run ahead of its samples
_EXIMIA_FRAME = 128  # bytes: 64 channels of 16 bits


def open_nihon_kohden(path: Path) -> mne.io.BaseRaw:
    """Return the file, not loaded. Its companions' extensions must be in upper case."""
    raw = mne.io.read_raw_nihon(path, encoding="latin-1")
    for block in raw._raw_extras[0]["header"]["controlblocks"][0]["datablocks"]:
        n_channels, start = int(block["n_channels"]), int(block["address"]) + 0x27
        samples = 2 * (n_channels + 1) * int(block["n_samples"])
        check_held(start + 10 * n_channels + samples, path.stat().st_size)
    marks = raw.annotations
    marks.rename({str(label): _in_utf8(label) for label in set(marks.description)})
    return with_scalp_types(raw)  # MNE takes any name with a Z for no EEG: FZ, CZ and PZ too.


def _in_utf8(label: str) -> str:
    """Read a label again as UTF-8, if it is. MNE drops the events that it cannot decode."""
    try:
        return label.encode("latin-1").decode()
    except UnicodeError:
        return str(label)


def with_scalp_types(raw: mne.io.BaseRaw) -> mne.io.BaseRaw:
    """Make EEG of the channels with 10-05 names, in a format that states no types."""
    kinds = dict(zip(raw.ch_names, raw.get_channel_types(), strict=True))
    depth = [name for name, kind in kinds.items() if kind == "seeg"]
    if depth and not has_standard_names(depth):  # C3 or F4 is a contact of a depth electrode.
        return raw
    named = [name for name in kinds if key(name) in standard_directions()]
    return raw.set_channel_types(dict.fromkeys(named, "eeg"), on_unit_change="ignore")


def open_persyst(path: Path, scratch: Path) -> mne.io.BaseRaw:
    """Return the file, not loaded, with a boundary wherever its clock jumps."""
    samples = persyst_samples(path)
    if samples is None:
        raise RecordingError("Its file of samples (.dat) is missing. Put it beside it.")
    _, *parts = re.split(r"(?m)^\[(\w+)\]\s*$", path.read_text("latin-1"))
    sections = {name.lower(): text for name, text in zip(parts[::2], parts[1::2], strict=True)}
    stated = {name.lower(): value for name, value in _pairs(sections["fileinfo"])}
    if int(stated.get("headerlength", 0)):
        raise RecordingError("Its samples follow a header, which MNE does not read. Export it.")
    check_channels(n_channels := int(stated["waveformcount"]))
    check_whole_samples(samples, n_channels * (4 if stated["datatype"] == "7" else 2))

    # MNE fails without the patient's details, and on many ways to write them, so it gets blanks.
    (scratch / "samples.dat").symlink_to(samples.absolute())
    mapped = sorted(_pairs(sections["channelmap"]), key=lambda pair: int(pair[1]))
    lines = ["[FileInfo]", *(f"{n}={v}" for n, v in (stated | {"file": "samples.dat"}).items())]
    lines += ["[ChannelMap]", *(f"{name}={number}" for name, number in mapped)]
    lines += ["[Patient]", "Sex=", "Hand=", "BirthDate=01/01/70", "TestDate=01/01/2000"]
    lines += ["TestTime=00:00:00", "[Comments]"]
    lines += [_in_utf8(line) for line in sections.get("comments", "").split("\n")]
    (scratch / "blanked.lay").write_text("\n".join(lines))
    raw = mne.io.read_raw_persyst(scratch / "blanked.lay").set_meas_date(None)

    sfreq = raw.info["sfreq"]
    clock = [(int(at) / sfreq, float(time)) for at, time in _pairs(sections.get("sampletimes", ""))]
    for (before, then), (after, now) in pairwise(clock):
        if abs(now - then - (after - before)) > _PAUSE:
            raw.annotations.append(after, 0, "EDGE boundary")
    return raw


def _pairs(text: str) -> list[tuple[str, str]]:
    return [(name.strip(), value.strip()) for name, value in re.findall(r"(?m)^(.+?)=(.*)", text)]


def open_nicolet(path: Path) -> mne.io.BaseRaw:
    """Return the file, not loaded. Its extensions must be in lower case."""
    stated = dict(_pairs(header_text(path.with_suffix(".head"))))
    check_channels(n_channels := len(stated["elec_names"].split(",")))
    check_held(2 * n_channels * int(stated["num_samples"]), path.stat().st_size)
    return mne.io.read_raw_nicolet(path, "eeg")


def open_eximia(path: Path) -> mne.io.BaseRaw:
    """Return the file, not loaded."""
    check_whole_samples(path, _EXIMIA_FRAME)
    raw = mne.io.read_raw_eximia(path)
    if raw.info["chs"][-1]["cal"] > 1e-3:
        rescale(raw, 1e-6)  # MNE leaves it in µV.
    return raw
