"""Build a recording's twins: one with known brain signals added, and one with known artifacts."""

from dataclasses import replace

import numpy as np

from cleanbench.arrays import FloatArray, IntArray
from cleanbench.errors import NotApplicableError
from cleanbench.known.artifacts import artifact_parts
from cleanbench.known.brain import brain_parts, passes, site_maps, sphere_of
from cleanbench.known.effects import Windows
from cleanbench.known.planted import ACTIVE, NOISY, Part, Planted
from cleanbench.known.settings import Planting
from cleanbench.known.timing import BLOCK, draw_conditions
from cleanbench.methods.blocks import time_blocks
from cleanbench.methods.intervals import samples, true_intervals
from cleanbench.methods.recovery import mean_and_products
from cleanbench.methods.whitening import whitener
from cleanbench.preparation.epochs import Grid, settled_stretches
from cleanbench.preparation.filtering import band_pass, without_mains
from cleanbench.preparation.marks import Prepared
from cleanbench.preparation.prepare import mark
from cleanbench.preparation.settings import Filter
from cleanbench.recordings.recording import Recording
from cleanbench.simulate.acquisition import streams
from cleanbench.simulate.signals import Clock, band_noise

_MIN_BLOCKS = 6
_MIN_CHANNELS = 4
_EFFECT_SITE = "central"
_RAMP = 0.25  # seconds in which the effect's rhythm comes and goes


def plant(prepared: Prepared, twin: str, name: str, filters: Filter, settings: Planting) -> Planted:
    """Draw what is added to a recording to make one of `TWINS`.

    The recording's `name` and the seed decide all that is random.
    """
    recording, stream = prepared.recording, streams(f"twin of {name}", settings.seed)
    condition = draw_conditions(recording, stream("conditions"))
    blocks = (condition >= 0).sum() / samples(BLOCK, recording.sfreq)
    if blocks < _MIN_BLOCKS or recording.good.sum() < _MIN_CHANNELS:
        raise NotApplicableError(
            f"Known signals need {_MIN_CHANNELS} good channels and {_MIN_BLOCKS} usable stretches "
            f"of {BLOCK:g} s; there are {recording.good.sum()} and {blocks:.0f}."
        )
    head = sphere_of(recording)
    maps = site_maps(head)
    if twin == "brain":
        return _planted(brain_parts(recording, maps, settings.band, stream), recording, filters)
    parts = artifact_parts(
        prepared, head, true_intervals(condition == NOISY, recording.runs), stream
    )
    if not passes(recording, sum(settings.effect_band) / 2):
        return _planted(parts, recording, filters)
    course = _rhythm(recording, condition, settings.effect_band, stream("effect"))
    parts.append(Part("effect", _EFFECT_SITE, maps[_EFFECT_SITE], course))
    windows = Windows.of(recording, condition, settings.effect_band)
    planted = _with_effect_sized(_planted(parts, recording, filters), recording, windows)
    return replace(planted, condition=condition)


def twin_of(prepared: Prepared, planted: Planted) -> Prepared:
    """Return the prepared twin: the same bad channels and extreme periods, and its own marks."""
    recording, settings = prepared.recording, prepared.settings
    data, maps = np.empty_like(recording.data), planted.maps
    for block in time_blocks(0, recording.n_samples):
        data[:, block] = recording.data[:, block] + maps @ planted.filtered[:, block]
    twin = replace(recording, data=data)
    # The detectors see it as they saw the recording: before its edges and extremes were rejected.
    unmarked = replace(twin, annotations=()).with_marked(prepared.marks.absent, "BAD")
    grid = Grid.over(settled_stretches(unmarked, settings.edge), twin.sfreq, twin.n_samples)
    extreme = ~np.isin(grid.starts, prepared.marks.grid.starts)
    return Prepared(twin, mark(unmarked, grid, extreme, settings), settings)


def _planted(parts: list[Part], recording: Recording, filters: Filter) -> Planted:
    within = _range_of(recording)
    parts = [replace(p, map=within @ p.map) for p in parts]
    parts = [
        replace(p, waveform=p.course.astype(np.float32)) if p.starts is None else p for p in parts
    ]
    return Planted(tuple(parts), _filtered(recording, np.array([p.course for p in parts]), filters))


def _filtered(recording: Recording, courses: FloatArray, filters: Filter) -> FloatArray:
    """Return the courses after the filters that the recording went through."""
    beside = replace(recording, data=courses, emg=None, notch=None)
    notched = without_mains(beside, filters)
    if notched.notch is not None and recording.notch is None:
        # The recording was filtered at a rate too low for a notch, and resampled after that.
        notched = band_pass(beside, None, notched.notch[0], filters.order)
    return band_pass(notched, filters.highpass, filters.lowpass, filters.order).data


def _rhythm(
    recording: Recording, condition: IntArray, band: tuple[float, float], rng: np.random.Generator
) -> FloatArray:
    envelope = np.zeros(recording.n_samples)
    for start, stop in true_intervals(condition == ACTIVE, recording.runs):
        inside = np.arange(stop - start) / recording.sfreq
        envelope[start:stop] = np.minimum(1, np.minimum(inside, inside[::-1]) / _RAMP)
    clock = Clock(recording.n_samples, recording.sfreq)
    return 1e-6 * envelope * band_noise(sum(band) / 2, (band[1] - band[0]) / 6, clock, rng)


def _with_effect_sized(planted: Planted, recording: Recording, windows: Windows) -> Planted:
    """Make the rhythm, the last part, as strong as the artifacts in its band: they then hide it."""
    maps = planted.maps[recording.good] - planted.maps[recording.good].mean(axis=0)
    noise = windows.levels(windows.power(planted.filtered[:-1], maps[:, :-1]))
    rhythm = windows.levels(windows.power(planted.filtered[-1:], maps[:, -1:]))
    size = float(np.sqrt(max(noise[NOISY] - noise[ACTIVE], 0) / (rhythm[ACTIVE] - rhythm[NOISY])))
    *artifacts, effect = planted.parts
    parts = *artifacts, replace(effect, waveform=size * effect.course)
    return Planted(parts, np.vstack([planted.filtered[:-1], size * planted.filtered[-1]]))


def _range_of(recording: Recording) -> FloatArray:
    """Return the projection of a map onto the space that the good channels span.

    In data of reduced rank, a map outside that space would be free of noise, and ICA would find it.
    """
    basis = whitener(mean_and_products(recording.good_traces(), ~recording.annotated_bad())[1])
    basis /= np.linalg.norm(basis, axis=1, keepdims=True)
    projection = np.eye(len(recording.channels))
    projection[np.ix_(recording.good, recording.good)] = basis.T @ basis
    return projection
