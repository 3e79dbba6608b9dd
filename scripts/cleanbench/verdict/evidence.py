"""One recording's evidence on one pipeline: its distortion, its noise and its confound."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cleanbench.arrays import BoolArray, FloatArray
from cleanbench.errors import NotApplicableError
from cleanbench.known.coarse import Coarse, quiet_time
from cleanbench.known.kept import Kept
from cleanbench.known.leaked import why_no_muscle
from cleanbench.known.noise import epoch_variance, score_variance
from cleanbench.known.ongoing import SpatialFilter
from cleanbench.known.planted import Part, Planted
from cleanbench.known.settings import BAND_PLACES, DIPOLE, EVOKED, OWN, VARYING, WAVES
from cleanbench.known.sources import near_eyes, sphere_of
from cleanbench.methods.intervals import interval_mask, samples, true_intervals, window_starts
from cleanbench.methods.recovery import Transfer
from cleanbench.recordings.annotation import CONDITION_PREFIX
from cleanbench.recordings.recording import Recording
from cleanbench.simulate.signals import MICROVOLT
from cleanbench.verdict import terms
from cleanbench.verdict.confound import MarkedArtifacts
from cleanbench.verdict.settings import Aim
from cleanbench.verdict.targets import Target, score_weights, targets_of

Terms = Iterator[tuple[str, float]]

_WAVE_BANDS = {"slow": (0.5, 3.0), "fast": (3.0, 13.0)}  # Hz, where most of each wave's energy lies
_EYE_BAND = (0.1, 13.0)  # Hz
_WORST_SHARE = 0.2
# An ERP's RMS over the scalp and the epoch, as a share of its peak: a broad map has 0.4 of its
# peak, and waves that fill half of the epoch have 0.5 of theirs.
_RMS_OVER_SCALP, _RMS_OVER_EPOCH = 0.4, 0.5
_POWER_WINDOW = 1.0  # seconds
_FEWEST_WINDOWS = 3  # of a condition


@dataclass(frozen=True, eq=False)
class Evidence:
    """What the verdict needs of a cleaned recording and its cleaned twin with brain signals.

    `probe` has the maps at which the recording's own activity is looked at. It is what was planted,
    unless the twin is of the earlier design.
    """

    kept: Kept
    probe: Planted
    aim: Aim

    def distortion(self) -> Terms:
        """Yield what the pipeline does to the planted signals and to the recording's own."""
        kept, parts = self.kept, self.kept.parts(self._kinds)
        planted, sources = kept.transfer.of(parts), [kept.planted.parts[k] for k in parts]
        ongoing, probes, scale = self._ongoing()
        aimed = [self._at(target, planted, sources) for target in self._targets]
        aimed_ongoing = [self._at(target, ongoing, probes) for target in self._targets]
        yield terms.GAIN, _mean(one.gain for one in aimed)
        yield terms.SQUARED_ERROR, _mean(one.squared_error for one in aimed)
        yield terms.ONGOING_GAIN, _mean(one.gain for one in aimed_ongoing)
        yield terms.ONGOING_SQUARED_ERROR, _mean(one.squared_error for one in aimed_ongoing)
        yield terms.SCALE, scale
        yield terms.ONGOING, ongoing.gain
        yield terms.WORST_GAIN, planted.worst_gain(_WORST_SHARE)
        yield terms.SQUARED_MAP_ERROR, planted.squared_map_error
        yield terms.SQUARED_SHAPE_ERROR, kept.squared_shape_error(self._kinds)
        for target, one in zip(self._targets, aimed, strict=True):
            if target.name:
                yield terms.GAIN_AT_NAMED + target.name, one.gain
        for family in (DIPOLE, OWN):
            if members := [k for k, source in enumerate(sources) if source.family == family]:
                yield terms.GAIN_OF + family, planted.of(members).gain
        yield from self._at_events(planted.gain)
        before = self._before
        away = ~near_eyes(sphere_of(before))[before.good]
        for name, gain in zip(
            np.array(before.good_channels)[away], planted.channel_gains[away], strict=True
        ):
            yield terms.GAIN_AT + name, gain

    def errors(self) -> Terms:
        """Yield the noise and the confound of the study's result, as means over its targets."""
        each = [
            dict(self._of_erp(target) if self.aim.band is None else self._of_band(target))
            for target in self._targets
        ]
        for name in each[0]:
            yield name, _mean(one[name] for one in each)

    def facts(self) -> Terms:
        """Yield what the verdict must say about the recording."""
        yield terms.SFREQ, self._before.sfreq
        yield terms.FIVE_DIPOLES, self.kept.planted.five_dipoles
        yield terms.NO_MUSCLE, bool(why_no_muscle(self._before))

    @property
    def _before(self) -> Recording:
        return self.kept.prepared.recording

    @property
    def _kinds(self) -> Sequence[str]:
        return WAVES if self.aim.band is None else [*BAND_PLACES]

    @cached_property
    def _targets(self) -> list[Target]:
        return targets_of(self._before, self.aim)

    @cached_property
    def _usable(self) -> BoolArray:
        return ~(self._before.annotated_bad() | self.kept.cleaned.annotated_bad())

    @cached_property
    def _coarse(self) -> list[Coarse]:
        """The recording before and after cleaning: in the goal's band, or up to the waves' top."""
        band, good = self.aim.band, self._before.good
        pair = (Coarse.of(r, good, (band or _EYE_BAND)[1]) for r in (self._before, self.kept.cleaned))
        return [one.within(band) if band else one for one in pair]

    def _ongoing(self) -> tuple[Transfer, list[Part], float]:
        """Return what happens to ongoing activity with the probe's maps, its parts, and the scale."""
        quiet = quiet_time(self.kept.prepared, self._usable)
        bands: Mapping[tuple[str, ...], tuple[float, float] | None] = {(*BAND_PLACES,): None}
        if self.aim.band is None:
            bands = {(kind,): band for kind, band in _WAVE_BANDS.items()}
        transfers, probes, scales = [], [], []
        for kinds, band in bands.items():
            before, after = (one.within(band) if band else one for one in self._coarse)
            nearest = SpatialFilter.between(before, after, before.mask(quiet))
            parts = self.probe.where(*kinds)
            maps = self.probe.maps[self._before.good][:, parts]
            maps -= maps.mean(axis=0)
            transfers.append(nearest.applied_to(maps / np.linalg.norm(maps, axis=0)))
            probes += [self.probe.parts[k] for k in parts]
            scales.append(nearest.scale)
        return Transfer.joined(transfers), probes, max(scales)

    def _at(self, target: Target, transfer: Transfer, sources: Sequence[Part]) -> Transfer:
        """Return a transfer at the target's channels, led by the waves as wide as its window."""
        if target.measure is not None:
            areas = np.array([one.waveform.sum() / one.waveform.max() for one in sources])
            ratios = areas / self._before.sfreq / np.ptp(target.measure.window)
            transfer = transfer.weighted(1 / (1 + np.log2(ratios) ** 2))
        return transfer.through(target.mixing)

    def _at_events(self, typical: float) -> Terms:
        """Yield the gain of the waves that follow the events.

        They are few, so each is held against its copy at random times, which has the same map.
        """
        kept = self.kept
        for timing in (EVOKED, VARYING):
            try:
                parts, scored = kept.parts([timing]), kept.parts(WAVES)
            except NotApplicableError:
                continue
            if parts := [k for k in parts if kept.planted.parts[k].like in scored]:
                copies = [kept.planted.parts[k].like for k in parts]
                excess = kept.transfer.of(parts).gain - kept.transfer.of(copies).gain
                yield terms.GAIN_OF + timing, typical + excess

    @cached_property
    def _artifacts(self) -> tuple[MarkedArtifacts, FloatArray]:
        """The marked artifacts, and the maps of what the pipeline leaves of them."""
        prepared, band = self.kept.prepared, self.aim.band
        drifts = band is None and self._before.highpass < _EYE_BAND[0]
        before, after = (one.within(_EYE_BAND) if drifts else one for one in self._coarse)
        usable, marks = ~self._before.annotated_bad(), prepared.marks
        # Muscle has no fixed phase, so it averages out of an ERP. It adds to a band's power.
        kinds = [marks.blinks, marks.eye_movements, *[marks.muscle] * bool(band)]
        found = MarkedArtifacts.of(
            before,
            [before.mask(marked & usable) for marked in kinds],
            before.mask(quiet_time(prepared, usable)),
            float(np.ptp(band or _EYE_BAND)),
        )
        return found, found.maps_in(after, before.mask(self._usable))

    def _of_erp(self, target: Target) -> Terms:
        size = MICROVOLT * (1 if target.name else _RMS_OVER_SCALP)
        size *= 1 if target.measure else _RMS_OVER_EPOCH
        spacing, counts = self.aim.epochs.spacing, []
        for name, recording in ((terms.NOISE_BEFORE, self._before), (terms.NOISE, self.kept.cleaned)):
            counts.append(_mean(map(len, target.usable_trials(recording, spacing))))
            if not counts[-1]:
                raise NotApplicableError("No whole trial is left.")
            rows = [recording.data[row] for row in np.flatnonzero(self._before.good)]
            if target.measure is None:
                variance = epoch_variance(rows, recording, target.mixing)
            else:
                weights = score_weights(target, recording.sfreq)[1]
                variance = score_variance(rows, weights, recording, target.mixing)
                variance /= len(target.mixing)
            yield name, variance / counts[-1] / size**2
        yield terms.TRIALS, counts[0]
        yield terms.CONFOUND, self._locked_power(target) / size**2
        yield terms.NO_DESIGN, not target.trials

    def _locked_power(self, target: Target) -> float:
        (artifacts, left), coarse = self._artifacts, self._coarse[0]
        maps = target.mixing @ left
        if not target.trials:
            return artifacts.assumed_locked_power(maps, coarse.mask(self._usable))
        if target.measure is None:
            first, last = (samples(end, coarse.sfreq) for end in target.timing.window)
            scoring = np.eye(last - first)
            scoring[:-first] += 1 / first  # less the baseline, which is the time before the event
        else:
            first, weights = score_weights(target, coarse.sfreq)
            scoring = weights[:, None]
        latest, powers = coarse.data.shape[1] - len(scoring), []
        for events in target.usable_trials(self.kept.cleaned, self.aim.epochs.spacing):
            starts = np.clip(events // coarse.step + first, 0, latest)
            powers.append((artifacts.locked_power(maps, starts, scoring), len(starts)))
        values, counts = np.transpose(powers)
        return float(np.average(values, weights=counts))

    def _of_band(self, target: Target) -> Terms:
        (before, after), usable = self._coarse, ~self._before.annotated_bad()
        quiet = before.mask(quiet_time(self.kept.prepared, usable))
        own = before.data[:, quiet]
        level = np.einsum("ci,ij,cj->c", target.mixing, own @ own.T / quiet.sum(), target.mixing)
        squared_level, conditions = float((level**2).mean()), self._conditions(usable)
        counts = []
        for name, data, time in ((terms.NOISE_BEFORE, before, usable), (terms.NOISE, after, self._usable)):
            powers = [_powers(data, data.mask(time & one), target.mixing) for one in conditions]
            if min(map(len, powers)) < _FEWEST_WINDOWS:
                raise NotApplicableError("Too little is left of a condition.")
            counts.append(_mean(map(len, powers)))
            variance = _mean(power.var(axis=0, ddof=1).mean() / len(power) for power in powers)
            yield name, variance / squared_level
        artifacts, left = self._artifacts
        times = [before.mask(self._usable & one) for one in conditions]
        yield terms.TRIALS, counts[0]
        yield terms.CONFOUND, artifacts.squared_difference(target.mixing @ left, times) / squared_level
        yield terms.NO_DESIGN, len(conditions) < 2

    def _conditions(self, usable: BoolArray) -> list[BoolArray]:
        """Return the time of each condition that has enough of it; without any, all the time."""
        before, spans = self._before, dict[str, list[tuple[int, int]]]()
        for mark in before.annotations:
            if mark.label.startswith(CONDITION_PREFIX):
                start, stop = (samples(t, before.sfreq) for t in (mark.onset, mark.onset + mark.duration))
                spans.setdefault(mark.label, []).append((start, stop))
        masks = (interval_mask(spans[label], before.n_samples) for label in sorted(spans))
        coarse = self._coarse[0]
        return [
            mask for mask in masks if len(_windows(coarse, coarse.mask(mask & usable))) >= _FEWEST_WINDOWS
        ] or [usable]


def _windows(data: Coarse, time: BoolArray) -> list[slice]:
    length = max(1, samples(_POWER_WINDOW, data.sfreq))
    starts = window_starts(true_intervals(time, data.runs), length, length)
    return [slice(start, start + length) for start in starts]


def _powers(data: Coarse, time: BoolArray, mixing: FloatArray) -> FloatArray:
    """Return the power of each signal in each second of `time`, shape (n_seconds, n_signals)."""
    return np.array([((mixing @ data.data[:, one]) ** 2).mean(axis=1) for one in _windows(data, time)])


def _mean(values: Iterator[float]) -> float:
    return float(np.mean(list(values)))
