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
_TINY = 1e-100
_SITES = 1500
_LOWEST_SITE = -0.7  # the height on the unit sphere; ears, nose and mastoids lie above it
# The limits were set on real recordings of 9 to 64 channels; see docs/preparation.md.
_LEAST_FIT = 0.45
_CLEAR_FIT = 0.85
_MOST_BETTER_ELSEWHERE = 0.2
_LEAST_SIZE, _LEAST_SIZE_IF_CLEAR = 0.6, 0.4
_LEAST_FOCUS = 0.3
_LEAST_BESIDE = 0.92
# A usual site competes if it is within the first angle of the electrode, and the second from all.
_NEAR, _TAKEN = np.cos(np.radians([45, 10]))
_NUGGET = 0.1  # radians: the distance that a channel's own noise is worth


@dataclass(frozen=True)
class Evidence:
    """How well the reference's potential passes for one electrode's."""

    fit: float  # the correlation of its likeness to each channel with that channel's nearness
    best_fit: float  # the same for the best place on the head
    size: float  # its amplitude over the median channel's; near 0 if the reference is the average
    focus: float  # the range of its likeness over the median channel's; small if it is off the head
    beside: float  # the interpolated signal at the quietest competing site, over that at this one

    @property
    def is_reference(self) -> bool:
        """Whether the reference lies at this electrode."""
        if self.focus < _LEAST_FOCUS or self.beside < _LEAST_BESIDE:
            return False
        if self.fit >= _CLEAR_FIT:
            return self.size >= _LEAST_SIZE_IF_CLEAR
        near_best = self.best_fit - self.fit <= _MOST_BETTER_ELSEWHERE
        return near_best and self.fit >= _LEAST_FIT and self.size >= _LEAST_SIZE


def weigh(
    coefficients: NDArray[np.complex128],
    positions: FloatArray,
    place: FloatArray,
    usual: FloatArray,
) -> Evidence:
    """Return the evidence that the channels were recorded against an electrode at `place`.

    Parameters
    ----------
    coefficients : array, shape (n_channels, n_windows, n_frequencies)
        Fourier coefficients of the channels that are not flat, within `BAND`.
    positions : array, shape (n_channels, 3)
    place : array, shape (3,)
    usual : array, shape (n_sites, 3)
        Where caps often have a reference that is not stored. All are from the centre of the head.
    """
    values = np.concatenate([np.zeros_like(coefficients[:1]), coefficients])
    typical = np.median(np.abs(values - values.mean(axis=0)), axis=(0, 1))
    values = (values / np.maximum(typical, _TINY)).reshape(len(values), -1)
    middle = np.median(values.real, axis=0) + 1j * np.median(values.imag, axis=0)
    sizes = np.median(np.abs(values - middle), axis=1)
    sound = sizes <= _WILD * np.median(sizes)
    competing = _competing(_unit(usual), _unit(place), _unit(positions))
    here, *there = _interpolated_sizes(
        values[1:][sound[1:]], _unit(positions[sound[1:]]), np.vstack([_unit(place), competing])
    )
    values -= values[sound].mean(axis=0)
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
    return Evidence(
        fit=float(fits[0]),
        best_fit=float(fits.max()),
        size=float(sizes[0] / max(np.median(sizes), _TINY)),
        focus=float(ranges[0] / max(np.median(ranges), _TINY)),
        beside=float(min(there) / max(here, _TINY)) if there else np.inf,
    )


def _competing(usual: FloatArray, place: FloatArray, electrodes: FloatArray) -> FloatArray:
    is_free = (usual @ np.vstack([electrodes, place]).T).max(axis=1) < _TAKEN
    return usual[is_free & (usual @ place > _NEAR)]


def _interpolated_sizes(
    values: NDArray[np.complex128], electrodes: FloatArray, sites: FloatArray
) -> FloatArray:
    """Return the typical size of the signal at `sites`, which is least at the reference.

    This is kriging, with differences between channels that grow in proportion to their distance.
    """
    apart = np.arccos((np.vstack([electrodes, sites]) @ electrodes.T).clip(-1, 1))
    n = len(electrodes)
    system = np.ones((n + 1, n + 1))
    system[:n, :n], system[n, n] = _NUGGET * np.eye(n) - apart[:n], 0
    terms = np.column_stack([-apart[n:], np.ones(len(sites))]).T
    weights = np.linalg.solve(system, terms)
    return np.median(np.abs(weights[:n].T @ values), axis=1)


def _head_sites() -> FloatArray:
    """Return directions that cover the head evenly, along a golden spiral."""
    heights = np.linspace(_LOWEST_SITE, 1, _SITES)
    around = np.sqrt(1 - heights**2) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * np.arange(_SITES))
    return np.column_stack([around.real, around.imag, heights])


def _unit(vectors: FloatArray) -> FloatArray:
    lengths = np.linalg.norm(vectors.astype(np.float64), axis=-1, keepdims=True)
    return vectors / np.maximum(lengths, _TINY)
