from dataclasses import replace

import numpy as np
import pytest

from cleanbench.methods.intervals import true_intervals
from cleanbench.preparation.blinks import find_blinks
from cleanbench.preparation.drift import drift_mask
from cleanbench.preparation.extremes import BlinkPeaks, extreme_epochs
from cleanbench.preparation.eye_movements import eye_movement_mask
from cleanbench.preparation.settings import Blinks, Drift, Extremes, EyeMovements
from planting import (
    NAMES,
    UV,
    background,
    between,
    blinks,
    bumps,
    hiss,
    nowhere,
    prepared_of,
    recording_of,
    whole_grid,
)

N = 15_000
NO_PEAKS = np.zeros(0, dtype=int)


def test_planted_blinks_are_found_but_not_at_the_ends_or_upside_down():
    data = background() + blinks([0.2, 10, 21.5, 40, 59.8], N) - blinks([30], N, size=60 * UV)
    recording = recording_of(data)
    peaks = find_blinks(recording, Blinks(), nowhere(recording))
    np.testing.assert_allclose(peaks / 250, [10, 21.5, 40], atol=0.02)


def test_a_blink_on_a_join_is_no_blink():
    recording = recording_of(background() + blinks([10, 30.1], N))
    recording = replace(recording, runs=((0, 7500), (7500, N)))
    assert len(find_blinks(recording, Blinks(), nowhere(recording))) == 1


def test_muscle_bursts_are_marked_to_within_an_epoch():
    data = background()
    data[NAMES.index("T7")] += hiss([(10, 13), (40, 42)], N)
    muscle = prepared_of(data).marks.muscle
    np.testing.assert_allclose(
        np.array(true_intervals(muscle)) / 250, [[10, 13], [40, 42]], atol=0.5
    )


def test_muscle_is_not_looked_for_in_a_band_that_the_data_lack():
    data = background(60, 128.0) + hiss([(10, 13)], 7680, 128.0)
    prepared = prepared_of(data, 128.0)
    assert not prepared.marks.muscle.any()
    assert "Muscle was not looked for: that needs 7 to 75 Hz" in " ".join(prepared.recording.notes)


def test_eye_movements_are_marked_both_ways_but_not_a_shift_of_both_temples():
    data = 0.1 * background()
    left, right = NAMES.index("F7"), NAMES.index("F8")
    glances = between(10, 12, N) * 1.0 - between(20, 22, N)
    data[left] += 50 * UV * (glances + between(30, 32, N))
    data[right] += 50 * UV * (-glances + between(30, 32, N))
    recording = recording_of(data)
    marked = true_intervals(eye_movement_mask(recording, EyeMovements(), nowhere(recording)))
    # A window of 13 samples is a hit once 7 of them are; each hit marks 50 samples on each side.
    assert marked == [(2500 - 56, 3000 + 44), (5000 - 56, 5500 + 44)]


def drifting(times):
    data = 5 * UV * np.random.default_rng(0).standard_normal((20, N))
    for number, time in enumerate(times, start=1):
        data[3] += (-1) ** number * (100 + 10 * number) * UV * bumps([time], N, width=0.2)
    recording = recording_of(data + 100 * UV * bumps([55], N, width=0.3))
    return drift_mask(recording, whole_grid(recording), Drift())


def test_drift_is_one_channel_apart_from_the_rest():
    marked = np.array(true_intervals(drifting([10.25, 30.25]))) / 250
    np.testing.assert_allclose(marked, [[9, 11.5], [29, 31.5]], atol=0.5)


def test_too_much_drift_is_capped_to_the_strongest():
    times = np.arange(1.25, 52, 2)
    marked = drifting(times)
    assert marked[(250 * times[-4:]).astype(int)].all()
    assert not marked[(250 * times[:4]).astype(int)].any()


def spoil_flat(second):
    return 0.01 * second


def spoil_spike(second):
    return second + 120 * UV * (np.arange(250) == 125)


def spoil_slope(second):
    return 30 * UV * np.sin(np.arange(250) * 2 * np.pi * 1.3 / 250)


OFF = dict.fromkeys(
    ["shift_mads", "min_range_uv", "max_amplitude_uv", "improbable_z", "kurtosis_z", "drift_slope"]
)


@pytest.mark.parametrize(
    ("criterion", "spoil"),
    [
        ("shift_mads", lambda second: second + np.linspace(-200, 200, 250) * UV),
        ("min_range_uv", spoil_flat),
        ("max_amplitude_uv", lambda second: second + 600 * UV),
        ("improbable_z", lambda second: 12 * second),
        ("kurtosis_z", spoil_spike),
        ("drift_slope", spoil_slope),
    ],
)
def test_each_extreme_criterion_finds_its_own_fault_and_nothing_else(criterion, spoil):
    data = background(200)
    data[5, 5000:5250] = spoil(data[5, 5000:5250])
    recording = recording_of(data)
    grid = whole_grid(recording)
    only = Extremes(**{key: None for key in OFF if key != criterion})
    none = BlinkPeaks(NO_PEAKS, NO_PEAKS)
    ((key, extreme),) = extreme_epochs(recording, grid, none, only).items()
    found = set(grid.starts[extreme])
    assert key == criterion
    assert 5000 in found
    assert found <= {4875, 5000, 5125}
    assert not extreme_epochs(recording, grid, none, Extremes(**OFF))


def test_blinks_raise_the_limit_on_a_voltage_shift():
    times = np.arange(5, 55, 10)
    sizes = zip(times, [250, 280, 300, 320, 350], strict=True)
    recording = recording_of(background() + sum(blinks([t], N, size=s * UV) for t, s in sizes))
    grid, shift = whole_grid(recording), Extremes(**{**OFF, "shift_mads": 20})
    right, wrong = (BlinkPeaks(times * 250 + late, NO_PEAKS) for late in (0, 1000))
    assert not extreme_epochs(recording, grid, right, shift)["shift_mads"].any()
    assert extreme_epochs(recording, grid, wrong, shift)["shift_mads"].any()
