"""The config's `simulation` block. The Snakefile reads it, so it imports nothing heavy."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from cleanbench.parameters import NonNegative, Parameters, check_simulated_size


class Artifacts(Parameters):
    """How strong each simulated artifact is."""

    blinks: NonNegative = 1.0
    """Amplitude of blinks: 1 is typical, 0 is none."""
    eye_movements: NonNegative = 1.0
    """Amplitude of eye movements: 1 is typical, 0 is none."""
    muscle: NonNegative = 1.0
    """Amplitude of muscle activity: 1 is typical, 0 is none."""
    drift: NonNegative = 1.0
    """Amplitude of electrode offsets, drift and sweat potentials: 1 is typical, 0 is none."""
    mains: NonNegative = 1.0
    """Amplitude of mains hum: 1 is typical, 0 is none."""
    bad_channels: Annotated[int, Field(ge=0, le=16)] = 2
    """The most bad channels a subject can have; each has from none to this many."""


class Simulation(Parameters):
    """The simulated study."""

    task: Literal["gonogo", "tension"] = "gonogo"
    """Go/No-go trials, or sixteen blocks of eyes open or closed with the face tense or relaxed."""
    subjects: Annotated[int, Field(ge=1, le=10_000)] = 8
    """Number of subjects, each with one recording."""
    duration: Annotated[float, Field(ge=20, le=86_400)] = 240.0
    """Length of each recording, in seconds."""
    sfreq: Annotated[float, Field(ge=128, le=2048)] = 250.0
    """Sampling rate, in Hz."""
    channels: Literal[32, 64, 128] = 32
    """Number of electrodes: a 10-10 cap of 32 or 64, or a geodesic net of 128."""
    line_frequency: Literal[50, 60] = 50
    """Frequency of the mains, in Hz."""
    artifacts: Artifacts = Artifacts()
    """How strong each artifact is."""

    @model_validator(mode="after")
    def _is_not_too_large(self) -> Self:
        values = self.channels * self.duration * self.sfreq
        check_simulated_size("`channels` × `duration` × `sfreq`", self.subjects, values)
        return self
