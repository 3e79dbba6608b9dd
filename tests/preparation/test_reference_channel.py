"""A channel of zeros is the reference or a dead electrode."""

from dataclasses import replace

import numpy as np
import pytest

import cleanbench
from cleanbench.preparation.reference_channel import with_reference_found
from cleanbench.recordings.convert import from_raw
from cleanbench.recordings.settings import Reading
from cleanbench.simulate.gonogo import simulate_recording
from cleanbench.simulate.settings import Simulation
from planting import NAMES, UV, background, blinks, coloured, raw_of, recording_of, rms

N = 10_000
DATA = background(40) + blinks([8, 17, 26], N)
# On so even a simulation, these two tests reject a sound channel by chance.
PREP = {"ransac": False, "noise_z": 50}


def referred_to(name, data=DATA):
    return data - data[NAMES.index(name)]


def zeroed(name, data=DATA, value=0.0):
    return np.where(np.array(NAMES)[:, None] == name, value, data)


def cleaned(data, **settings):
    settings = {"line_frequency": 50, "preparation": {"prep": PREP}} | settings
    raw = cleanbench.clean(raw_of(data), "filter_only", **settings)
    return raw.get_data() - raw.get_data().mean(axis=0), raw.info["description"]


@pytest.mark.parametrize("name", NAMES)
def test_each_electrode_is_recognised_as_the_reference_and_as_dead(name):
    assert with_reference_found(recording_of(referred_to(name)), "auto").reference == name
    for reference in (background(40, seed=5)[0], DATA.mean(axis=0)):  # a far site, the average
        dead = with_reference_found(recording_of(zeroed(name, DATA - reference)), "auto")
        assert not dead.reference and "taken as dead" in dead.notes[0]


@pytest.mark.parametrize("name", ["Cz", "Fp1", "T8", "Oz"])
def test_the_differences_between_channels_are_those_of_any_other_reference(name):
    (ours, said), (usual, _) = cleaned(referred_to(name)), cleaned(DATA)
    assert rms(ours - usual) < 1e-5 * rms(usual)
    assert f"{name} reads zero because it is the reference" in said and "Interpolated" not in said


def test_bad_electrodes_are_found_beside_the_reference_whichever_that_is():
    data = DATA.copy()
    data[NAMES.index("C4")] += 300 * UV * coloured(np.random.default_rng(3), (N,))
    (a, said), (b, _) = (cleaned(zeroed("P3", referred_to(name, data))) for name in ("Cz", "F7"))
    assert [line[13:15] for line in said.splitlines() if "Interpolated" in line] == ["C4", "P3"]
    assert rms(a - b) < 1e-5 * rms(a)
    sound = [row for row, name in enumerate(NAMES) if name not in ("C4", "P3")]
    assert rms(np.diff((a - cleaned(DATA)[0])[sound], axis=0)) < 1e-4 * rms(a)


def test_a_dead_neighbour_of_a_reference_that_is_not_stored_is_found():
    subject = simulate_recording("a", Simulation(duration=60, artifacts={"bad_channels": 0}), 0)
    recording = from_raw(subject.raw, Reading())  # It is recorded against CPz.
    for name in ("CP1", "CP2", "Pz", "Cz"):
        row = recording.channels.index(name)
        dead = recording.data * (np.arange(len(recording.data)) != row)[:, None]
        assert not with_reference_found(replace(recording, data=dead), "auto").reference
        moved = replace(recording, data=recording.data - recording.data[row])
        assert with_reference_found(moved, "auto").reference == name


def test_an_electrode_at_the_amplifiers_limit_is_no_reference():
    railed = recording_of(zeroed("Cz", referred_to("Cz"), 3e-3))
    assert not with_reference_found(railed, "auto").reference


def test_the_key_and_the_file_overrule_the_evidence():
    assert "Interpolated Cz" in cleaned(referred_to("Cz"), reference_channel="none")[1]
    few = recording_of(referred_to("F7")[:4], names=NAMES[:4])
    assert not with_reference_found(few, "auto").reference
    assert with_reference_found(few, "f7").reference == "F7"
    assert with_reference_found(replace(few, reference="F7"), "auto").reference == "F7"
    wrong = with_reference_found(few, "Fp1")
    assert not wrong.reference and "no such channel of zeros" in wrong.notes[0]
