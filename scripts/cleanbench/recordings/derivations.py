"""Find the electrode and the reference in a channel's name, such as `EEG.C3` or `C3:M2`.

What stands around an electrode's name is its frame. A frame of words that say nothing (`EEG`, `uV`)
is always removed. Any other is removed only if the electrodes share it, since it could as well tell
another signal from the same electrode, as in `Alpha_C3`.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import product

from cleanbench.errors import RecordingError
from cleanbench.recordings.montages import standard_directions
from cleanbench.recordings.names import VERTEX_NAMES, bare, is_socket, key

_WORD = re.compile(r"[^\W_]+")
_SAYS_NOTHING = re.compile(r"(eeg|pol|raw|[uµμ]v|ref|le|avg?|c?ar|[-\s_.:/+()\[\]])*")
_LONGEST_PREFIX = 60
_EYE_CHANNELS = 2  # E1-M2 and E2-M1 of a sleep laboratory are no sockets with their sites.
_GLUED = re.compile(r"(?<=^eeg)(?=[a-z])|(?<=[\dz])(?=([am][12]){1,2}$|ref$)", re.IGNORECASE)


@dataclass(frozen=True)
class Derivation:
    """What a name says that its channel records."""

    electrode: str  # or, where it has none, the name without the frame that the others share
    reference: str = ""  # as in the name; `A1+A2` for the mean of two
    is_electrode: bool = False


@dataclass(frozen=True)
class _Parts:
    before: str
    electrode: str
    reference: str
    after: str

    @property
    def frame(self) -> str:
        """What is not electrode or reference, the same for `Ch1_Fp1` and `Ch2_Fp2`."""
        return re.sub(r"\d+", "#", f"{self.before}+{self.after}".casefold())

    @property
    def signal(self) -> tuple[str, str]:
        """What two channels must not share."""
        return key(self.electrode), key(self.reference)


def derivations(
    names: Sequence[str], known: Collection[str] = (), eeg: Sequence[bool] | None = None
) -> list[Derivation]:
    """Return what each channel's name says.

    Parameters
    ----------
    names : sequence of str
    known : collection of str
        The keys of the cap's electrodes, where they are not 10-05 names or sockets.
    eeg : sequence of bool, optional
        Which channels may be EEG; all, if not given.
    """
    parts = {
        row: found
        for row, name in enumerate(names)
        if (eeg is None or eeg[row]) and (found := _split(name, known))
    }
    parts |= _without_sockets(parts)
    parts |= _by_shared_letters(names, parts, known, eeg or [True] * len(names))
    # In Fp1-Nose, the word is the reference, if that is how the file names its channels.
    worded = {row: found for row in parts if (found := _with_word_as_reference(parts[row]))}
    if 2 * (len(worded) + sum(bool(one.reference) for one in parts.values())) > len(parts):
        parts |= worded
    chosen = _without_frames(parts, names)
    prefixes = {parts[row].before for row in chosen}
    found_in = []
    for row, name in enumerate(names):
        if row in chosen:
            found_in.append(Derivation(parts[row].electrode, parts[row].reference, True))
        elif row in parts:
            found_in.append(Derivation(bare(name)))
        else:
            shortest = min((bare(name).removeprefix(p) for p in ("", *prefixes)), key=len)
            found_in.append(Derivation(shortest or bare(name)))
    return found_in


def electrodes_in(text: str, known: Collection[str] = ()) -> list[str]:
    """Return the words of a text that are electrodes' names."""
    return [word for word in _WORD.findall(text) if _is_electrode(word, known)]


def _is_electrode(word: str, known: Collection[str]) -> bool:
    short = key(word)
    is_site = short in standard_directions() or short in VERTEX_NAMES
    return is_site or short in known or is_socket(short)


def _split(name: str, known: Collection[str]) -> _Parts | None:
    if _is_electrode(text := bare(name), known):
        return _Parts("", text, "", "")
    text = _GLUED.sub(" ", text)
    words = list(_WORD.finditer(text))
    sites = [index for index, word in enumerate(words) if _is_electrode(word[0], known)]
    if not sites:
        return None
    first = last = sites[0]
    while last + 1 in sites:
        last += 1
    reference = "+".join(word[0] for word in words[first + 1 : last + 1])
    after = text[words[last].end() :].removesuffix("/2")
    return _Parts(text[: words[first].start()], words[first][0], reference, after)


def _without_sockets(parts: dict[int, _Parts]) -> dict[int, _Parts]:
    """Find the sites in names that give the amplifier's socket too: `A1_Fp1`, or `Fp1 (A1)`."""
    standard = standard_directions()
    named = {row: [one.electrode, *one.reference.split("+")] for row, one in parts.items()}
    for socket, site in ((0, 1), (1, 0)):
        pairs = {
            row: words
            for row, words in named.items()
            if is_socket(words[socket]) and key(words[site]) in standard
        }
        # A reference is shared, and both ends of a bipolar channel are sites.
        sockets = {key(words[socket]) for words in pairs.values()} - standard.keys()
        sites = {key(words[site]) for words in pairs.values()}
        if min(len(sockets), len(sites)) > max(len(parts) / 2, _EYE_CHANNELS):
            return {
                row: replace(parts[row], electrode=words[site], reference="+".join(words[2:]))
                for row, words in pairs.items()
            }
    return {}


def _by_shared_letters(
    names: Sequence[str], parts: dict[int, _Parts], known: Collection[str], eeg: Sequence[bool]
) -> dict[int, _Parts]:
    """Find a frame that words do not show, as in `AmpFp1`, or that looks like a site: `P1_Fp1`."""
    found = {key(one.electrode) for one in parts.values()}
    if 2 * len(found) > sum(eeg):
        return {}
    by_frame: dict[tuple[str, str], dict[int, str]] = defaultdict(dict)
    for row, text in enumerate(map(bare, names)):
        if eeg[row] and not _is_electrode(text, known):
            for start, length in product(range(min(len(text), _LONGEST_PREFIX)), range(2, 7)):
                site = text[start : start + length]
                if len(site) == length and site.isalnum() and key(site) in standard_directions():
                    by_frame[text[:start], text[start + length :]][row] = site
    (before, after), sites = max(by_frame.items(), key=lambda i: len(i[1]), default=(("", ""), {}))
    is_difference = re.search(r"[-:]\s*$", before) and electrodes_in(before, known)  # Cz-Fp1
    if is_difference or sum(not is_socket(site) for site in sites.values()) <= max(len(found), 3):
        return {}
    rest = _split(f"Cz{after}" if not after[:1].isalnum() else "Cz", known)
    return {
        row: replace(rest, before=before, electrode=site) for row, site in sites.items() if rest
    }


def _with_word_as_reference(parts: _Parts) -> _Parts | None:
    found = re.fullmatch(r"\s*[-:]\s*([^\W\d].*)", parts.after)
    if parts.reference or not found or _SAYS_NOTHING.fullmatch(parts.after.casefold()):
        return None
    return _Parts(parts.before, parts.electrode, found[1], "")


def _without_frames(parts: dict[int, _Parts], names: Sequence[str]) -> set[int]:
    """Return the rows whose frame can be removed."""
    by_frame = defaultdict(list)
    for row, one in parts.items():
        by_frame[one.frame].append(row)
    chosen = set(by_frame.pop("+", ()))  # those without any
    groups = sorted(by_frame.values(), key=len, reverse=True)
    telling = [rows for rows in groups if not _SAYS_NOTHING.fullmatch(parts[rows[0]].frame)]

    def signals(rows: Collection[int]) -> set[tuple[str, str]]:
        return {parts[row].signal for row in rows}

    def add(rows: list[int]) -> None:
        taken = signals(chosen)
        chosen.update(row for row in rows if parts[row].signal not in taken)

    for rows in groups:
        if rows not in telling:
            add(rows)
    # In Ch1-A1, Ch2-A1 and so on, the one electrode that is named is not the channel's own.
    shared = [rows for rows in telling if len(rows) > 1 and 2 * len(signals(rows)) > len(rows)]
    if not shared or len(signals(shared[0]) - signals(chosen)) <= len(chosen):
        return chosen
    add(shared[0])
    for rows in shared[1:]:
        if signals(rows) == signals(shared[0]):
            raise RecordingError(
                f"It has several channels for each electrode ({names[shared[0][0]]}, "
                f"{names[rows[0]]}). Give the EEG ones their plain names in `rename_channels`."
            )
        if not signals(rows) & signals(chosen):
            add(rows)
    return chosen
