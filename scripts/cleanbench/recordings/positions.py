"""Choose where the electrodes' positions come from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import mne
import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.errors import RecordingError
from cleanbench.recordings import montages
from cleanbench.recordings.axes import MisplacedError, on_head
from cleanbench.recordings.channel_list import Channel, vertex_channel
from cleanbench.recordings.layouts import by_key, layout_of, montage_layout
from cleanbench.recordings.names import is_socket, key
from cleanbench.recordings.statements import Layout, statements

_NUMBERED = re.compile(r"(eeg|ch|chan|channel)?[\s_.]*\d+")
# So many 10-05 names are the EEG: beside any number of numbered inputs, or beside some of them
_CAP, _HEADSET = 10, 4
_SERIES = 12  # sockets of a bank that has names in common with the 10-05 system
_HOW_TO_ORIENT = (
    "add the rows Nasion, LPA and RPA to them, or state the axes in a BIDS coordsystem.json."
)


@dataclass(frozen=True)
class Placed:
    """The channels that one source places, by their rows in the Raw."""

    names: dict[int, str]  # in the spelling that they keep
    places: dict[int, FloatArray]  # in metres, on MNE's axes
    fiducials: FloatArray | None
    placing: str = ""  # where the positions come from, as a sentence
    notes: tuple[str, ...] = ()
    is_untouched: bool = False  # whether these are the positions in the Raw
    fault: str = ""  # how the source was not as stated, going on from "the positions"
    is_confirmed: bool = True


def place(raw: mne.io.BaseRaw, channels: Sequence[Channel], montage: str) -> Placed:
    """Return the positions of those `channels` that have one, or refuse the recording."""
    if montage != "auto":
        return _from_montage(channels, montage)
    standard = _matched(montage_layout(montages.STANDARD), channels)
    found, faults = _from_files(raw, channels, standard)
    if found is None:
        if not _is_enough(standard, channels):
            raise _unplaced(channels, standard, _passed_over(faults, with_own=True))
        why = faults.get("", ".").replace("Its positions", ", since the file's own")
        placing = f"Positions are the standard 10-05 ones, by the channels' names{why}"
        found = replace(standard, placing=placing)
    return replace(found, notes=_passed_over(faults, with_own=False))


def _from_files(
    raw: mne.io.BaseRaw, channels: Sequence[Channel], standard: Placed
) -> tuple[Placed | None, dict[str, str]]:
    """Return the sidecar's positions or the recording's, and by source why any were passed over."""
    stated = statements(raw)
    own = stated.own_layout or replace(layout_of(raw), axes="RAS", fiducials=None)
    mended, faults = {}, dict[str, str]()
    for layout in filter(None, (stated.sidecar_layout, own)):
        found = _matched(layout, channels, is_own=layout is own)
        if layout.fault or not _is_enough(found, channels) or _is_outdone(found, standard):
            if layout.source:
                faults[layout.source] = layout.fault or "It has too few of the channels' positions."
            continue
        try:
            found = _oriented(layout, found)
        except MisplacedError as error:
            faults[layout.source] = f"Its positions {error}."
            continue
        source = f"from {layout.source}" if layout.source else "the file's own"
        found = replace(found, placing=f"Positions are {source}.{found.placing}")
        if not found.fault:
            given = [raw.info["chs"][row]["loc"][:3] for row in found.places]
            is_same = np.array_equal(given, list(found.places.values()))
            return replace(found, is_untouched=is_same and layout is own), faults
        faults[layout.source] = f"Its positions {found.fault}."
        # The standard positions need no mending, so they come first if they lose no channel.
        if found.is_confirmed and not found.names.keys() <= standard.names.keys():
            mended[layout.source] = found
    used = next(iter(mended), None)
    return None if used is None else mended[used], {s: f for s, f in faults.items() if s != used}


def _passed_over(faults: dict[str, str], *, with_own: bool) -> tuple[str, ...]:
    return tuple(
        f"{source} was not used. {why}" if source else why
        for source, why in faults.items()
        if source or with_own
    )


def _from_montage(channels: Sequence[Channel], montage: str) -> Placed:
    layout = montage_layout(montage)
    found = _matched(layout, channels)
    # The sockets of a smaller cap have the same names, and other places.
    lacking = 0 if layout.source else len(_numbered(found, channels))
    if 2 * lacking >= max(len(found.names), 32) or not _is_enough(found, channels):
        raise _unplaced(channels, found, (f"The montage {Path(montage).name} lacks them.",))
    if layout.source:
        try:
            found = _oriented(layout, found)
        except MisplacedError as error:
            raise RecordingError(
                f"The positions of `montage` {error}. Correct them, or set another. "
                f"If only their axes differ, {_HOW_TO_ORIENT}"
            ) from None
    share = f"{len(found.names)} of its {len(layout.places)}"
    placing = f"Positions are from the montage {Path(montage).name} ({share}).{found.placing}"
    if not found.is_confirmed:
        placing += (
            " Nothing states or shows its axes, so they were taken as x right, y forward and z up. "
            f"If they differ, the head is turned or mirrored: {_HOW_TO_ORIENT}"
        )
    return replace(found, placing=placing)


def _matched(layout: Layout, channels: Sequence[Channel], *, is_own: bool = False) -> Placed:
    """Return the layout's positions of those channels that it has, as they are in it."""
    entries, names, places = by_key(layout), {}, {}
    vertex = vertex_channel(channels) if not any(key(c.name) == "cz" for c in channels) else None
    # Where the socket D19 was renamed C3, a layout of sockets must not give it that of socket C3.
    by_old, by_new = (sum(key(c.aliases[end]) in entries for c in channels) for end in (0, -1))
    is_by_socket = by_old > by_new and not montages.has_standard_names(list(entries))
    for one in channels:
        aliases = list(one.aliases if is_by_socket else reversed(one.aliases))
        if not (is_by_socket or is_own or layout.source):
            aliases = [one.name]
        aliases += ["Cz"] * (one is vertex)
        if entry := next((entries[key(name)] for name in aliases if key(name) in entries), None):
            is_same = key(entry[0]) == key(one.name) or (one is vertex and entry[0] == "Cz")
            names[one.row], places[one.row] = entry[0] if is_same else one.name, entry[1]
    return Placed(names, places, layout.fiducials)


def _oriented(layout: Layout, found: Placed) -> Placed:
    head = on_head(layout, list(found.names.values()), np.array(list(found.places.values())))
    return Placed(
        names=found.names,
        places=dict(zip(found.places, head.places, strict=True)),
        fiducials=head.fiducials,
        placing=f" They {', and '.join(head.changes)}." if head.changes else "",
        fault=next(iter(head.faults), ""),
        is_confirmed=head.is_confirmed,
    )


def _is_enough(found: Placed, channels: Sequence[Channel]) -> bool:
    """Tell a cap among other inputs from a numbered cap of which a few names are also sites."""
    if 2 * len(found.names) > len(channels):
        return True
    numbered = _numbered(found, channels)
    if sum(is_socket(name) and name[0] in "acf" for name in numbered) >= _SERIES:
        return False  # Then A1, C3 and F4 are sockets too.
    sites = sum(not is_socket(name) for name in found.names.values())
    if sites >= _CAP or (sites >= _HEADSET and len(numbered) < _HEADSET * sites):
        return True
    return len(found.names) > max(len(numbered), 1)


def _is_outdone(found: Placed, standard: Placed) -> bool:
    """Tell whether a source lacks most of the channels that it or their names could place."""
    return 2 * len(found.names) <= len(found.names | standard.names)


def _numbered(found: Placed, channels: Sequence[Channel]) -> set[str]:
    """Return the channels without a position whose names are those of electrodes on some cap."""
    left = {key(one.name) for one in channels if one.row not in found.names}
    left -= set() if "e3" in left else {"e1", "e2"}  # a sleep laboratory's eye channels
    sites = montages.standard_directions()
    return {name for name in left if is_socket(name) or name in sites or _NUMBERED.fullmatch(name)}


def _unplaced(channels: Sequence[Channel], found: Placed, causes: Sequence[str]) -> RecordingError:
    unknown = [one.name for one in channels if one.row not in found.names]
    likely = montages.likely_montage([one.name for one in channels])
    sentences = [
        f"Most of its channels have no position ({', '.join(unknown[:4])}).",
        *causes,
        "Set `montage` to the name of your cap in MNE, or to a file of positions.",
        f"If the cap has its maker's usual layout, that is `{likely}`."
        if likely
        else "If they are at 10-05 sites, give them those names in `rename_channels`.",
        "If they are no EEG, list them in `drop_channels`.",
    ]
    return RecordingError(" ".join(sentences))
