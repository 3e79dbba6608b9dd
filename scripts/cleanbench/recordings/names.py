"""The many spellings of an electrode's name."""

import re
from functools import lru_cache

OLD_NAMES = {"t3": "t7", "t4": "t8", "t5": "p7", "t6": "p8"}
VERTEX_NAMES = ("vref", "vertex reference", "vertex")  # EGI's reference, which sits at Cz
_DECORATION = re.compile(r"^\s*(eeg[\s_-]+)?|(\s*[-_]\s*(ref|le|avg?|ar))?[\s.]*$", re.IGNORECASE)
_NOT_EEG = re.compile(
    r"eog|ecg|ekg|emg|^(status|trig|trg|sti\b|sti\d|stim|marker|acc|gyro|resp|gsr|erg\d|aux"
    r"|exg(?![\W_]+[a-z]{1,3}[\dz])"  # but not ExG_Fp1
    r"|plet|temp|spo2|sao2|pulse|photic|[xyz]$|[xyz][-_ ]?(dir|axis|acc)|[lr]oc\b)"
    # What headsets, clinical amplifiers and sleep laboratories record beside the EEG
    r"|(?<![a-z])(cq|eq|hsi|pow|quality|imp|impedance|counter|interpolated|battery|sync|ppg"
    r"|time.?stamp|snore|flow|thor(ax)?|abd(omen)?|chin|(dc|bip) ?\d+)(?![a-z])|\$"
)
_SOCKET = re.compile(r"[a-h]\d{1,2}|e\d{3}")  # BioSemi's and EGI's


def bare(name: str) -> str:
    """Return a name without padding, `EEG` before it or `-REF` after it."""
    short = _DECORATION.sub("", name)
    return short if short and not short.isdecimal() else name.strip()


@lru_cache(maxsize=8192)
def key(name: str) -> str:
    """Return a spelling that is the same for `Fp1.`, `FP1` and `EEG FP1-REF`."""
    short = bare(name).casefold()
    return OLD_NAMES.get(short, short)


def unpadded(name: str) -> str:
    """Return `A1` for the socket `A01`, and any other name as it is."""
    return re.sub(r"(?<=\D)0+(?=\d)", "", name) if is_socket(name) else name


def is_other_signal(name: str) -> bool:
    """Tell whether a name says that its channel is not scalp EEG."""
    return bool(_NOT_EEG.search(key(name)))


def is_socket(name: str) -> bool:
    """Tell whether a name could be that of a socket on a numbered cap, as C3 could and Cz not."""
    return bool(_SOCKET.fullmatch(key(name)))
