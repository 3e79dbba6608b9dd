"""How a file's channels are chosen and located."""

from typing import Literal

from cleanbench.parameters import Label
from cleanbench.recordings.event_settings import EventReading


class Reading(EventReading):
    """The keys of the config that reading a recording depends on."""

    montage: str = "auto"
    """`auto` (the file's positions, else the 10-05 names), a montage name of MNE's, or a file."""
    unit: Literal["auto", "V", "mV", "uV", "nV"] = "auto"
    """The true unit of a file's numbers, used where its own gives no EEG. `auto` refuses those."""
    neuroscan_bits: Literal["auto", 16, 32] = "auto"
    """A sample's width in Neuroscan files whose header leaves it open. `auto` refuses those."""
    rename_channels: dict[Label, Label] = {}  # noqa: RUF012
    """The electrode's name for a channel's name in the file, such as `{Ch1: Fp1, Ch2: Fp2}`."""
    drop_channels: tuple[str, ...] = ("M1", "M2", "CB1", "CB2")
    """Electrodes to leave out, in any case. Channels that are not EEG are always left out."""
    emg_channels: tuple[str, ...] | None = None
    """Channels over head and neck muscles, for ERASE; null for all that are typed or named EMG."""
