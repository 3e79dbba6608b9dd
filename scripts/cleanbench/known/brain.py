"""The brain signals of a twin: waves and bursts from five dipoles."""

import numpy as np

from cleanbench.arrays import FloatArray
from cleanbench.known.planted import Part
from cleanbench.known.settings import BAND_PLACES, FREQUENCIES, SITES
from cleanbench.known.timing import balanced_signs, draw_starts, how_many
from cleanbench.methods.intervals import samples
from cleanbench.methods.reference import head_centre
from cleanbench.recordings.recording import Recording
from cleanbench.simulate.acquisition import Streams
from cleanbench.simulate.head import Head, unit, unit_peak
from cleanbench.simulate.signals import MICROVOLT

BASELINE = 0.2  # seconds of silence with which each wave's waveform begins
# From the centre of the head: x to the right, y to the front, z up. The dipoles are radial.
_DIRECTIONS = ((0.1, 0.75, 0.65), (-0.1, 0.05, 1), (0.15, -0.6, 0.8), (-1, 0, 0.2), (0.1, -1, 0.15))
_ECCENTRICITY = 0.62  # head radii
_SKULL = 0.004  # S/m, MNE's default
_WAVE_SD = {"fast": 0.02, "slow": 0.1}  # seconds, of a bell: as wide as an N1 and as a P3
_WAVE_UV = 5.0
_WAVES_PER_MINUTE = 10
_BURSTS_PER_MINUTE = 4
_BURST_CYCLES, _SHORTEST_BURST = 6, 0.5
_BURST_KNEE = 10.0  # Hz. Above it, bursts shrink as 1/f, as the brain's own rhythms do.


def sphere_of(recording: Recording) -> Head:
    """Return a spherical head fitted to the recording's electrodes."""
    offsets = recording.positions - head_centre(recording.positions)
    return Head(
        channels=recording.channels,
        sites=unit(offsets),
        radius=float(np.clip(np.linalg.norm(offsets, axis=1).mean(), 0.05, 0.12)),
        skull_conductivity=_SKULL,
        landmarks=np.zeros((0, 3)),
        site_names=recording.channels,
        montage="",
    )


def as_map(field: FloatArray) -> FloatArray:
    """Return a field against the average reference, with a peak of ±1."""
    return unit_peak(field - field.mean(axis=0))


def site_maps(head: Head) -> dict[str, FloatArray]:
    """Return the map of each site's dipole."""
    outward = unit(_DIRECTIONS)
    fields = head.brain_fields(_ECCENTRICITY * outward, outward)
    return dict(zip(SITES, as_map(fields).T, strict=True))


def brain_parts(
    recording: Recording,
    maps: dict[str, FloatArray],
    band: tuple[float, float] | None,
    stream: Streams,
) -> list[Part]:
    """Return every wave and every burst that the data can hold, at every site."""
    sfreq = recording.sfreq
    signals = {kind: (_wave(sd, sfreq), _WAVES_PER_MINUTE) for kind, sd in _WAVE_SD.items()}
    bursts = {f"{frequency}hz": float(frequency) for frequency in FREQUENCIES}
    for kind, frequency in (bursts | _in_band(recording, band)).items():
        if passes(recording, frequency):
            signals[kind] = _burst(frequency, sfreq), _BURSTS_PER_MINUTE
    parts, usable = [], recording.usable_stretches()
    for kind, (waveform, per_minute) in signals.items():
        for site, field in maps.items():
            rng, count = stream(f"{kind} at {site}"), how_many(per_minute, recording)
            starts = draw_starts(usable, len(waveform), count, rng)
            signs = balanced_signs(len(starts), rng)
            if len(starts):
                parts.append(Part(kind, site, field, waveform, starts, signs, recording.n_samples))
    return parts


def passes(recording: Recording, frequency: float) -> bool:
    """Tell whether the sampling rate and the study's filters let a rhythm through."""
    notched = recording.notch is not None and recording.notch[0] <= frequency <= recording.notch[1]
    inside = recording.highpass <= frequency <= min(recording.lowpass, 0.45 * recording.sfreq)
    return inside and not notched


def _in_band(recording: Recording, band: tuple[float, float] | None) -> dict[str, float]:
    """Return the frequencies of the goal's bursts: the nearest to their places that pass."""
    if band is None or not recording.holds(band):
        return {}
    passing = np.array([f for f in np.linspace(*band, 101) if passes(recording, f)])
    wanted = {kind: band[0] + place * (band[1] - band[0]) for kind, place in BAND_PLACES.items()}
    return {k: passing[np.abs(passing - f).argmin()] for k, f in wanted.items() if len(passing)}


def _wave(sd: float, sfreq: float) -> FloatArray:
    half = samples(3 * sd, sfreq)
    bell = np.exp(-0.5 * (np.arange(-half, half + 1) / sfreq / sd) ** 2)
    return MICROVOLT * _WAVE_UV * np.pad(bell - bell[0], (samples(BASELINE, sfreq), 0))


def _burst(frequency: float, sfreq: float) -> FloatArray:
    length = samples(max(_BURST_CYCLES / frequency, _SHORTEST_BURST), sfreq)
    size = MICROVOLT * _WAVE_UV * min(1, _BURST_KNEE / frequency)
    return size * np.hanning(length) * np.sin(2 * np.pi * frequency * np.arange(length) / sfreq)
