"""The config's `export` block."""

from typing import Literal

from cleanbench.parameters import Parameters

TOO_LARGE = "Most trials go beyond `epochs.max_amplitude_uv`. Raise it, or clean more firmly."
RECOMMENDED = "recommended"
Format = Literal["fif", "eeglab", "brainvision", "edf"]


class Export(Parameters):
    """What is written for other tools."""

    pipeline: str | None = RECOMMENDED
    """Whose cleaned data are written as BIDS derivatives: `recommended`, a name, or null. With
    `tune`, the name may be `tuned`, and that is also `recommended` if it is reliably better."""
    format: Format = "fif"
    """The format of the data."""
    epochs: bool = False
    """Whether to write that pipeline's epochs too, as MNE's `_epo.fif` in the folder `epochs`."""
    other_channels: bool = False
    """Whether to add the channels that are not scalp EEG, such as EOG and ECG, unfiltered."""
    twins: bool = False
    """Whether to write each recording's twins, unfiltered, to be cleaned elsewhere."""
