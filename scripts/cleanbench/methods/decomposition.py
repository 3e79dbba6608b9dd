"""A linear split of channels into components."""

from dataclasses import dataclass

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray
from cleanbench.methods.blocks import fill, mean_and_covariance


@dataclass(frozen=True)
class Decomposition:
    """data ≈ mixing @ sources + mean, exactly so within the data's rank."""

    unmixing: FloatArray  # (n_components, n_channels)
    mixing: FloatArray  # (n_channels, n_components)
    mean: FloatArray  # (n_channels,)

    def sources(
        self,
        data: FloatArray,
        chosen: BoolArray | slice = slice(None),
        rows: BoolArray | slice = slice(None),
    ) -> FloatArray:
        """Return the time courses of the chosen components, in the precision of `data`.

        `rows` are the decomposed channels, if `data` has others too.
        """
        unmixing = self.unmixing[chosen]
        offset = (unmixing @ self.mean)[:, None]
        sources = np.empty((len(unmixing), data.shape[1]), dtype=data.dtype)
        return fill(sources, lambda block: unmixing @ block - offset, data, rows)

    def without(self, data: FloatArray, chosen: BoolArray) -> FloatArray:
        """Return the data with the chosen components subtracted whole."""
        mixing, unmixing = self.mixing[:, chosen], self.unmixing[chosen]
        offset = (unmixing @ self.mean)[:, None]
        return data - mixing @ (unmixing @ data - offset)

    def variance_accounted(self, data: FloatArray) -> FloatArray:
        """Return the share of the data's variance that goes when each component is subtracted.

        This is EEGLAB's `compvar`. Components are not orthogonal, so a share can be negative.
        """
        covariance = mean_and_covariance(data)[1]
        cross = self.unmixing @ covariance
        shared = np.einsum("kc,ck->k", cross, self.mixing)
        own = np.einsum("kc,kc->k", cross, self.unmixing) * (self.mixing**2).sum(axis=0)
        return (2 * shared - own) / np.trace(covariance)
