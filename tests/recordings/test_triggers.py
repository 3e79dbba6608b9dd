import mne
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cleanbench.recordings.events import read_events
from cleanbench.recordings.settings import Reading

SFREQ, N = 250, 15000
EVENTS = [(300 + 333 * k + 7 * (k % 5), str((1, 2, 3, 12, 7)[k % 5])) for k in range(40)]
TIME = np.arange(N)


def pulses(events=EVENTS, width=4):
    trace = np.zeros(N, dtype=int)
    for at, code in events:
        trace[at : at + width] = int(code)
    return trace


def noise(low, high):
    return np.random.default_rng(0).integers(low, high, N)


def read(traces, kinds="stim", **keys):
    traces = traces if isinstance(traces, dict) else {"Trigger": traces}
    raw = mne.io.RawArray(list(traces.values()), mne.create_info(list(traces), SFREQ, kinds))
    events = read_events(raw, Reading(**keys))
    return [(round(m.onset * SFREQ), m.label) for m in events.annotations], " ".join(events.notes)


def with_passing_codes():
    trace = pulses(width=5)
    for at, code in EVENTS:
        trace[[at, at + 4]] = int(code) & -int(code)  # Its lowest line is early, and stays late.
    return trace


PORTS = {
    "stuck high bits": pulses() | 0xF000,
    "a stuck bit in the low byte": pulses() | 128,
    "long pulses on stuck bits": pulses(width=200) | 256,
    "inverted": 255 - pulses(),
    "inverted, with long pulses": 255 - pulses(width=100),
    "inverted and signed": ~pulses(),
    "switched on late": np.where(TIME < 50, 0, 255 - pulses()),
    "parked at 255": np.where(pulses(), pulses(), 255),
    "parked at 99": np.where(pulses(), pulses(), 99),
    "-1 for no marker": np.where(pulses(), pulses(), -1),
    "negative": -pulses(),
    "passing codes": with_passing_codes(),
    "inverted, with passing codes": 255 - with_passing_codes(),
}


@pytest.mark.parametrize("port", PORTS)
def test_a_port_gives_the_codes_that_were_sent(port):
    assert read(PORTS[port])[0] == EVENTS


def test_a_line_that_is_active_when_low_gives_its_falls():
    events, notes = read(np.where(pulses(), 0, 1))
    assert events == [(at, "1") for at, _ in EVENTS]
    assert "rests at 1" in notes


LIGHT = np.convolve(pulses(width=40) > 0, [300, 900, 1200, 400, 200], "same")
OTHER_SIGNALS = {
    "noise": noise(41600, 41700),
    "noise about 0": noise(-3, 4),
    "a floating line": noise(0, 2),
    "a line that flickers": noise(0, 10) == 0,
    "a slower converter": noise(500, 900)[TIME // 5],
    "a photodiode": LIGHT,
    "a noisy photodiode": LIGHT + noise(100, 106),
    "a slow wave": np.rint(900 + 20 * np.sin(TIME / 300)),
    "mains": np.rint(40 * np.sin(TIME * 2 * np.pi * 50 / SFREQ)),
    "volts": 3.3 * (pulses() > 0) + np.sin(TIME) / 100,
    "a counter of samples": TIME % 128,
    "a counter of seconds": TIME // SFREQ,
    "time stamps": 4 * TIME,
    "a clock": TIME // 125 % 2,
    "a fast clock": TIME % 2,
}


@pytest.mark.parametrize("signal", OTHER_SIGNALS)
def test_another_signal_gives_no_events_and_a_note(signal):
    events, notes = read(OTHER_SIGNALS[signal].astype(float))
    assert not events
    assert "gave no events" in notes


@pytest.mark.parametrize(
    ("step", "width", "n_codes"),
    [(4, 1, 1), (4, 2, 1), (3, 1, 4), (12, 6, 200), (25, 25, 3), (25, 24, 12), (250, 125, 1)],
)
def test_dense_and_regular_events_survive(step, width, n_codes):
    events = [(at, str(1 + k * 7 % n_codes)) for k, at in enumerate(range(500, N - 500, step))]
    assert read(pulses(events, width))[0] == events


@pytest.mark.parametrize(("codes", "length"), [((255, 254), 200), ((1, 2), 25)])
def test_of_two_codes_that_take_turns_neither_is_a_rest(codes, length):
    held = np.repeat([*codes * 8, codes[0]], length)
    assert [int(code) for _, code in read(held)[0]] == [*codes[::-1] * 8]


def test_trial_numbers_and_a_held_fixation_code_are_events():
    numbered = [(at, str(k + 1)) for k, (at, _) in enumerate(EVENTS)]
    assert read(pulses(numbered))[0] == numbered
    held = np.repeat([10, 1, 10, 2] * 5 + [10], [400, 100] * 10 + [400])
    assert [code for _, code in read(held)[0]] == ["1", "10", "2", "10"] * 5


@given(
    st.lists(st.tuples(st.integers(2, 200), st.integers(1, 255)), max_size=18), st.integers(1, 9)
)
def test_pulses_from_zero_are_what_mne_finds(gaps_and_codes, width):
    onsets = np.cumsum([gap + width for gap, _ in gaps_and_codes])
    trace = pulses(zip(onsets, (code for _, code in gaps_and_codes), strict=True), width)
    raw = mne.io.RawArray([trace], mne.create_info(["STI"], SFREQ, "stim"))
    oracle = mne.find_events(raw, shortest_event=1, verbose="ERROR")
    assert read(trace)[0] == [(at, str(code)) for at, _, code in oracle]


def test_the_mask_that_the_note_offers_recovers_the_events():
    trace = pulses() | noise(0, 2) << 8
    events, notes = read(trace)
    assert not events
    assert "`trigger_mask: 255`" in notes
    assert read(trace, trigger_mask=255)[0] == EVENTS


def test_naming_a_channel_chooses_it_and_overrules_all_doubt_but_noise():
    traces = {"Trigger": pulses([(9, 5)]), "DC3": pulses(), "SYNC": OTHER_SIGNALS["a clock"]}
    traces["AUX"] = OTHER_SIGNALS["noise"]
    assert read(traces, "misc")[0] == [(9, "5")]
    assert read(traces, "misc", trigger_channels=["dc3", "AUX"])[0] == EVENTS
    assert len(read(traces, "misc", trigger_channels=["SYNC"])[0]) == 60
    assert read(traces, "misc", trigger_channels=[]) == ([], "")
    assert "lacks DC4" in read(traces, "misc", trigger_channels=["DC4"])[1]


def test_an_analog_channel_does_not_hide_the_real_one():
    traces = {"Photo": OTHER_SIGNALS["a noisy photodiode"], "Marker": pulses()}
    assert read(traces)[0] == read(traces, ["stim", "misc"])[0] == EVENTS


def test_channels_with_one_code_stay_apart_and_copies_count_once():
    one, other = pulses([(100, 5)]), pulses([(200, 5)])
    assert read({"left": one, "right": other})[0] == [(100, "left/5"), (200, "right/5")]
    assert read({"STI001": one, "STI002": 0 * one})[0] == [(100, "STI001/5")]
    assert read({"Trigger": pulses(), "Copy": pulses()})[0] == EVENTS


def test_a_status_channel_of_noise_does_not_split_the_recording():
    assert read({"Status": noise(0, 2**17)})[0] == []


@pytest.mark.parametrize("rest", [0, 41600])
@pytest.mark.parametrize("one_in", [30, 50, 100])
def test_a_last_bit_that_seldom_flickers_gives_no_events(rest, one_in):
    events, notes = read(rest + (noise(0, one_in) == 0))
    assert events == []
    assert "looks like noise" in notes


@pytest.mark.parametrize("gaps", [[4], [4, 300], [30, 60, 150, 400], [4, 4, 4, 4, 500]])
def test_pulses_of_one_sample_are_events_in_trains_and_pairs_too(gaps):
    onsets = 300 + np.cumsum(np.resize(gaps, 80))
    sent = [(at, "1") for at in onsets.tolist()]
    assert read(pulses(sent, width=1))[0] == sent
