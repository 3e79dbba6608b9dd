"""Tell whether a channel of zeros is the recording's reference or a dead electrode.

In the average reference, a channel of zeros becomes the potential of the recording's reference.
That potential is most like the channels that lie nearest to it, which shows where on the head the
reference was: at this electrode, or somewhere else.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cleanbench.arrays import FloatArray

BAND = (2, 25)  # Hz: above the drifts, and below most muscle and any low-pass
FEWEST_CHANNELS = 6  # Fewer do not show a place.

_WILD = 3.0  # A channel of this many times the median size stays out of the average.
_SITES = 1500
_LOWEST_SITE = -0.7  # the height on the unit sphere; ears, nose and mastoids lie above it
# The limits were set on real recordings of 9 to 64 channels; see docs/preparation.md.
_LEAST_FIT = 0.45
_CLEAR_FIT = 0.85
_MOST_BETTER_ELSEWHERE = 0.2
_LEAST_SIZE, _LEAST_SIZE_IF_CLEAR = 0.6, 0.4
_LEAST_FOCUS = 0.3


@dataclass(frozen=True)
class Evidence:
    """How well the reference's potential passes for one electrode's."""

    fit: float  # the correlation of its likeness to each channel with that channel's nearness
    best_fit: float  # the same for the best place on the head
    size: float  # its amplitude over the median channel's; near 0 if the reference is the average
    focus: float  # the range of its likeness over the median channel's; small if it is off the head

    @property
    def is_reference(self) -> bool:
        """Whether the reference lies at this electrode."""
        if self.focus < _LEAST_FOCUS:
            return False
        if self.fit >= _CLEAR_FIT:
            return self.size >= _LEAST_SIZE_IF_CLEAR
        near_best = self.best_fit - self.fit <= _MOST_BETTER_ELSEWHERE
        return near_best and self.fit >= _LEAST_FIT and self.size >= _LEAST_SIZE


def weigh(
    coefficients: NDArray[np.complex128], positions: FloatArray, place: FloatArray
) -> Evidence:
    """Return the evidence that the channels were recorded against an electrode at `place`.

    Parameters
    ----------
    coefficients : array, shape (n_channels, n_windows, n_frequencies)
        Fourier coefficients of the channels that are not flat, within `BAND`.
    positions : array, shape (n_channels, 3)
    place : array, shape (3,)
        Both are from the centre of the head.
    """
    values = np.concatenate([np.zeros_like(coefficients[:1]), coefficients])
    typical = np.median(np.abs(values - values.mean(axis=0)), axis=(0, 1))
    values = (values / np.maximum(typical, np.finfo(float).tiny)).reshape(len(values), -1)
    middle = np.median(values.real, axis=0) + 1j * np.median(values.imag, axis=0)
    sizes = np.median(np.abs(values - middle), axis=1)
    values -= values[sizes <= _WILD * np.median(sizes)].mean(axis=0)
    sizes = np.median(np.abs(values), axis=1)
    # Phases alone are compared, so that no blink, rhythm or interference outweighs the rest.
    phases = np.exp(1j * np.angle(values))
    together = (phases @ phases.conj().T).real
    likeness = together[0, 1:]
    ranges = np.ptp(together[~np.eye(len(phases), dtype=bool)].reshape(len(phases), -1), axis=1)

    sites = np.vstack([_unit(place), _head_sites()])
    nearness = np.exp(-np.arccos((sites @ _unit(positions).T).clip(-1, 1)))
    fits = _unit(nearness - nearness.mean(axis=1, keepdims=True)) @ _unit(
        likeness - likeness.mean()
    )
    size = sizes[0] / max(np.median(sizes), np.finfo(float).tiny)
    return Evidence(
        float(fits[0]), float(fits.max()), float(size), float(ranges[0] / max(np.median(ranges), 1))
    )


def _head_sites() -> FloatArray:
    """Return directions that cover the head evenly, along a golden spiral."""
    heights = np.linspace(_LOWEST_SITE, 1, _SITES)
    around = np.sqrt(1 - heights**2) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * np.arange(_SITES))
    return np.column_stack([around.real, around.imag, heights])


def _unit(vectors: FloatArray) -> FloatArray:
    lengths = np.linalg.norm(vectors.astype(np.float64), axis=-1, keepdims=True)
    return vectors / np.maximum(lengths, np.finfo(float).tiny)
