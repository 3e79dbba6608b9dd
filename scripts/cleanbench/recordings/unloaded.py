"""Move samples between float32 and MNE's float64 a block at a time, never all at once."""

from collections.abc import Sequence

import mne
import numpy as np

from cleanbench.arrays import FloatArray, IntArray

_BLOCK = 2**20  # values


class UnloadedRaw(mne.io.BaseRaw):
    """A Raw that reads some rows of an array as it would read a file."""

    def __init__(self, data: FloatArray, rows: list[int], info: mne.Info, first: int) -> None:
        super().__init__(
            info,
            first_samps=[first],
            last_samps=[first + data.shape[1] - 1],
            raw_extras=[{"data": data, "rows": np.array(rows), "first": first}],
            verbose=False,
        )

    def _read_segment_file(
        self,
        data: FloatArray,
        idx: IntArray | slice,
        fi: int,
        start: int,
        stop: int,
        cals: FloatArray,
        mult: FloatArray | None,
    ) -> None:
        held = self._raw_extras[fi]
        block = held["data"][held["rows"][idx], start - held["first"] : stop - held["first"]]
        data[:] = block * cals if mult is None else mult @ block


def single_precision(
    raw: mne.io.BaseRaw, picks: Sequence[int], gains: FloatArray | None = None
) -> FloatArray:
    """Return some channels as float32, each times its row of `gains` before it is rounded."""
    data = np.empty((len(picks), raw.n_times), dtype=np.float32)
    step = max(_BLOCK // len(raw.ch_names), 1)
    for start in range(0, raw.n_times, step):
        block = raw.get_data(start=start, stop=start + step)[list(picks)]
        with np.errstate(over="ignore"):  # What float32 cannot hold is infinite, and so missing.
            data[:, start : start + step] = block if gains is None else block * gains
    return data
