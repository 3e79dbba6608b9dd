"""What one pipeline keeps of the planted brain signals."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.errors import NotApplicableError
from cleanbench.known.noise import (
    TRIAL,
    epoch_variance,
    planted_score,
    score_variance,
    share_of_trials,
)
from cleanbench.known.recovery import NEGLIGIBLE, Recovery
from cleanbench.known.settings import WAVES
from cleanbench.methods.intervals import samples
from cleanbench.methods.recovery import delay, mix
from cleanbench.recordings.recording import Recording

_LONGEST_SHIFT = 0.2  # seconds


class Kept(Recovery):
    """The scores of the twin with brain signals."""

    def gain(self, kinds: Sequence[str], site: str | None = None) -> float:
        """Return the mean gain of the brain signals of these kinds, at one site or at all."""
        return float(self._gains_and_errors[0][self._parts(kinds, site)].mean())

    def topographic_error(self, kinds: Sequence[str], site: str | None = None) -> float:
        """Return the mean size of what their maps gained in other directions."""
        return float(self._gains_and_errors[1][self._parts(kinds, site)].mean())

    def latency_shift(self) -> float:
        """Return the seconds by which the waves come out later than they went in."""
        if self.gain(WAVES) < NEGLIGIBLE:
            raise NotApplicableError("Too little of the waves is left to have a latency.")
        lag = self._lag()
        # The nuisance takes up part of a misfit by chance, so a large lag comes out too small.
        if whole := round(lag):
            moved = replace(self.planted, filtered=np.roll(self.planted.filtered, whole, axis=1))
            lag = whole + replace(self, planted=moved)._lag()
        return lag / self.cleaned.sfreq

    def _lag(self) -> float:
        parts = self._parts(WAVES)
        most = samples(_LONGEST_SHIFT, self.cleaned.sfreq)
        lag = delay(self._traces(parts), [self.planted.filtered[k] for k in parts], most)
        if np.isnan(lag):
            raise NotApplicableError(f"The waves have no peak within {_LONGEST_SHIFT:g} s.")
        return lag

    def snr(self, kinds: Sequence[str], *, uncleaned: bool = False) -> float:
        """Return the mean over kinds and sites of a single trial's signal-to-noise, in dB.

        The signal is the recovered score, and the noise is the SD of the same score in the cleaned
        recording. Both are RMS over the channels. Losing half of the trials costs 3 dB.
        """
        noisy = self.prepared.recording if uncleaned else self.cleaned
        courses, ratios = self.planted.filtered, []
        for kind in kinds:
            parts = self._parts([kind])
            if (kind, uncleaned) not in self._variances:
                first = self.planted.parts[parts[0]]
                self._variances[kind, uncleaned] = score_variance(self._rows(noisy), first, noisy)
            variance = self._variances[kind, uncleaned]
            scores = [planted_score(self.planted.parts[k], courses[k], noisy.sfreq) for k in parts]
            gains = 1 if uncleaned else self._gains_and_errors[0][parts]
            signals = gains * np.linalg.norm(self._maps[:, parts], axis=0) * scores
            if not (np.mean(signals) > 0 and variance > 0):
                raise NotApplicableError("Nothing of the planted signal is left.")
            ratios.append(np.mean(signals) ** 2 / variance)
        kept = self._share_of_trials(noisy)
        return float(10 * np.log10(kept * np.array(ratios)).mean())

    def expected_error(self) -> float:
        """Return the RMS error, in volts, of an average of a fast and a slow wave.

        It has one trial for each usable second. The error is the distortion of the waves, and the
        noise of the cleaned recording that the average leaves.
        """
        gains, errors = self._gains_and_errors
        length, bias = samples(TRIAL, self.cleaned.sfreq), 0.0
        for kind in WAVES:
            parts = self._parts([kind])
            waveform = self.planted.parts[parts[0]].waveform
            power = (self._maps[:, parts] ** 2).mean(axis=0) * (waveform**2).sum() / length
            bias += (power * ((1 - gains[parts]) ** 2 + errors[parts] ** 2)).mean()
        before = self.prepared.recording
        trials = (~before.annotated_bad()).sum() / length * self._share_of_trials(self.cleaned)
        noise = epoch_variance(self._rows(self.cleaned), self.cleaned)
        return float(np.sqrt(bias + noise / trials))

    def _share_of_trials(self, recording: Recording) -> float:
        kept = share_of_trials(recording, self.prepared.recording)
        if not kept:
            raise NotApplicableError("The pipeline leaves no whole second.")
        return kept

    @cached_property
    def _variances(self) -> dict[tuple[str, bool], float]:
        """The noise of each kind's score, once it is known: several metrics need it."""
        return {}

    def _traces(self, parts: Sequence[int]) -> FloatArray:
        """Return the course of each part after cleaning, as seen through its planted map."""
        fit, maps = self._fit, self._maps[:, parts]
        through = (maps / (maps**2).sum(axis=0)).T  # The maps are centred, so this centres too.
        others = through @ fit.maps
        others[np.arange(len(parts)), parts] = 0
        used = ~self._both.annotated_bad()
        # The twin less the nuisance's part and the intercept counts only where it was fitted.
        traces = mix(
            np.column_stack([through, -through @ fit.weights, -through @ fit.intercept]),
            [*self._rows(self.cleaned_twin), *self._nuisance, np.ones(len(used), np.float32)],
        )
        traces *= used
        traces -= mix(others, self.planted.filtered)
        return traces
