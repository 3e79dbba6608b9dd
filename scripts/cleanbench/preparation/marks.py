"""What the preparation found in a recording. Every pipeline is scored against the same marks."""

from dataclasses import dataclass

from cleanbench.arrays import BoolArray, IntArray
from cleanbench.preparation.costs import Cost
from cleanbench.preparation.epochs import Grid
from cleanbench.preparation.masks import Mask
from cleanbench.preparation.settings import Preparation
from cleanbench.recordings.recording import Recording


@dataclass(frozen=True)
class Marks:
    """Masks have one value per sample and are not padded, but for `scoring`."""

    absent: BoolArray  # missing samples, and those under the user's own `BAD` annotations
    ignored: BoolArray  # those, the edges and the extreme periods
    extreme: BoolArray
    grid: Grid  # the epochs that are not extreme
    blink_peaks: IntArray
    blinks: BoolArray
    muscle: BoolArray
    eye_movements: BoolArray
    drift: BoolArray
    scoring: Mask  # all four kinds together, for SER and ARR


@dataclass(frozen=True)
class Prepared:
    """Where every pipeline starts: filtered data and marks."""

    recording: Recording
    marks: Marks
    settings: Preparation
    costs: tuple[Cost, ...] = ()
    warnings: tuple[str, ...] = ()  # They are among the recording's notes too.
