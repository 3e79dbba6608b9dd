"""Whether a gap in one channel costs the channel or the time."""

import numpy as np

from cleanbench.arrays import BoolArray

# A channel whose own gaps cost more than this share of the time goes; otherwise the time does.
_MAX_MISSING = 0.05
_GAP_COST = 5.0  # seconds, about what the default filter needs to settle on the two sides of a gap


def lost(absent: BoolArray, marked_bad: BoolArray, sfreq: float) -> tuple[BoolArray, BoolArray]:
    """Return the channels and the samples to give up so that none of the rest is `absent`."""
    lacking = np.zeros(len(absent), dtype=bool)
    affected = np.flatnonzero(absent.any(axis=1))
    count = np.zeros(absent.shape[1], dtype=int)
    for row in affected:
        count += absent[row]
    everywhere = 2 * count > len(absent)
    missing = everywhere.copy()
    for row in affected:
        own = absent[row] & ~everywhere
        n_gaps = (own[1:] & ~own[:-1]).sum()
        lacking[row] = own.sum() + n_gaps * _GAP_COST * sfreq > _MAX_MISSING * len(own)
        if not lacking[row] and not marked_bad[row]:
            missing |= own
    return lacking, missing
