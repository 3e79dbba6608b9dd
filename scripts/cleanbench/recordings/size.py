"""The size of a recording, which decides the memory, time and disk that it takes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cleanbench.recordings.headers import Header


@dataclass(frozen=True)
class Size:
    """One recording, with its runs joined."""

    channels: int  # of scalp EEG
    samples: float  # after resampling
    values_read: float  # in its files, of every channel

    @property
    def values(self) -> float:
        """How many numbers the filtered recording holds."""
        return self.channels * self.samples

    @classmethod
    def of(cls, headers: Sequence["Header"], resample: float | None) -> "Size":
        """Return the size of the recording that these files make."""
        return cls(
            max((len(one.channels) for one in headers), default=0),
            sum(one.n_samples * (resample or one.sfreq) / one.sfreq for one in headers),
            sum(one.n_samples * (len(one.channels) + one.other_channels) for one in headers),
        )
