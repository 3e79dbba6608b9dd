"""Spherical-spline interpolation, and RELAX's average reference."""

import mne
import numpy as np

from cleanbench.arrays import BoolArray, FloatArray

_USUAL_CENTRE = np.array([0.0, 0.0, 0.04])  # MNE's, in head coordinates


def interpolation_matrix(positions: FloatArray, good: BoolArray) -> FloatArray:
    """Return the matrix, shape (n_channels, n_good), that gives all channels from the good ones."""
    identity = np.eye(len(good))[:, good]
    if good.all():
        return identity
    names = [str(index) for index in range(len(good))]
    impulses = mne.io.RawArray(identity, mne.create_info(names, 1.0, "eeg"), verbose=False)
    by_name = dict(zip(names, positions, strict=True))
    impulses.set_montage(mne.channels.make_dig_montage(by_name, coord_frame="head"), verbose=False)
    impulses.info["bads"] = [names[index] for index in np.flatnonzero(~good)]
    return impulses.interpolate_bads(origin=head_centre(positions), verbose="ERROR").get_data()


def average_reference(data: FloatArray, positions: FloatArray, good: BoolArray) -> FloatArray:
    """Refer the good channels to the average of the whole montage and of the old reference.

    Rejected channels enter the average as interpolated, and the recording's reference as one more
    channel of zeros, which keeps the data's rank.

    Parameters
    ----------
    data : array, shape (n_good, n_samples)
    positions : array, shape (n_channels, 3)
    good : array of bool, shape (n_channels,)
    """
    return data - reference_weights(positions, good) @ data


def reference_weights(positions: FloatArray, good: BoolArray) -> FloatArray:
    """Return each good channel's weight in the average that `average_reference` subtracts."""
    return interpolation_matrix(positions, good).sum(axis=0) / (len(good) + 1)


def head_centre(positions: FloatArray) -> FloatArray:
    """Return the centre of the best sphere, or the usual one if the electrodes do not fix it."""
    design = np.column_stack([2 * positions, np.ones(len(positions))]).astype(np.float64)
    solution, _, rank, _ = np.linalg.lstsq(design, (positions**2).sum(axis=1))
    centre = solution[:3]
    return centre if rank == 4 and np.linalg.norm(centre - _USUAL_CENTRE) < 0.06 else _USUAL_CENTRE
