import json
from dataclasses import replace
from functools import cache

import mne
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mne_bids import get_bids_path_from_fname, read_raw_bids

from cleanbench.methods.reference import head_centre
from cleanbench.recordings.annotation import Annotation
from cleanbench.recordings.bids_labels import bids_labels
from cleanbench.recordings.convert import to_raw
from cleanbench.recordings.export import write_derivative, write_description, write_file
from cleanbench.recordings.formats import EXTENSIONS, edf_record
from planting import background, recording_of

pytestmark = pytest.mark.filterwarnings("ignore:The data contains 'boundary' events")

EVENTS = {"go": 57, "Stimulus/S  1": 113, "né, 2": 701, "condition/rest": 0, "BAD_extreme": 300}
PROVENANCE = {
    "version": "1.0",
    "steps": [{"function": "/home/ann lee/my.py:f"}],
    "done": "a /x/y/z",
}


@cache
def cleaned(sfreq=250.0):
    lengths = {"condition/rest": 500, "BAD_extreme": 100}
    marks = [Annotation(at / sfreq, lengths.get(k, 0) / sfreq, k) for k, at in EVENTS.items()]
    return replace(
        recording_of(background(1103 / sfreq, sfreq), sfreq),
        runs=((0, 500), (500, 1103)),
        annotations=tuple(marks),
        highpass=0.25,
        lowpass=80.0,
        line_frequency=50.0,
        first_sample=77,
        start_time="2019-03-04T05:06:07+00:00",
    )


def export(root, recording, format="fif", task="", session="a"):
    write_description(root, "study", PROVENANCE, ["01"])
    names = {"subject": "01", "session": session, "task": task, "description": "ASR"}
    more = {"provenance": PROVENANCE, "interpolated": {"Cz": "flat"}}
    return write_derivative(root, recording, format=format, **names, **more)


def onsets(raw):
    at = np.rint((raw.annotations.onset - raw.first_time) * raw.info["sfreq"]).astype(int)
    return dict(zip(raw.annotations.description, at.tolist(), strict=True))


@pytest.mark.parametrize("sfreq", [250.0, 499.98])
@pytest.mark.parametrize("format", EXTENSIONS)
def test_samples_events_and_positions_read_back(tmp_path, format, sfreq):
    recording = cleaned(sfreq)
    path = export(tmp_path, recording, format)
    plain = mne.io.read_raw(path)
    bids = read_raw_bids(get_bids_path_from_fname(path, check=False))
    for raw in (plain, bids):
        assert raw.ch_names == list(recording.file_order) and not raw.info["bads"]
        assert raw.info["sfreq"] == pytest.approx(sfreq, rel=1e-7)
        data = raw.get_data(picks=list(recording.channels))
        step = np.ptp(recording.data, axis=1, keepdims=True) / 65535 if format == "edf" else 0
        assert (np.abs(data[:, :1103] - recording.data) <= 0.51 * step + 1e-11).all()
        assert onsets(raw).get("BAD_ACQ_SKIP") == (1103 if format == "edf" else None)
        assert format == "edf" or raw.n_times == 1103
        rejected = np.isnan(raw.get_data([0], reject_by_annotation="NaN")[0, :1103])
        assert np.flatnonzero(rejected).tolist() == list(range(300, 400))

    expected = {**EVENTS, "BAD boundary": 500, "EDGE boundary": 500}
    assert {k: v for k, v in onsets(bids).items() if k != "BAD_ACQ_SKIP"} == expected
    if format == "brainvision":
        expected = {"Comment/go": 57, "Comment/né, 2": 701, "Stimulus/S  1": 113}
        expected |= {"New Segment/": 500, "Bad Interval/BAD_extreme": 300, "condition/rest": 0}
    assert expected.items() <= onsets(plain).items()
    for raw in (bids, plain) if format in ("fif", "eeglab") else (bids,):
        places = [raw.info["chs"][raw.ch_names.index(n)]["loc"][:3] for n in recording.channels]
        origin = head_centre(recording.positions) if raw is plain and format == "eeglab" else 0
        np.testing.assert_allclose(places, recording.positions - origin, atol=1e-5)


@pytest.mark.parametrize("format", EXTENSIONS)
def test_no_date_name_or_path_is_written(tmp_path, format):
    path = export(tmp_path, cleaned(), format)
    raw = to_raw(cleaned(), description="ann lee")
    raw.info["subject_info"] = {"last_name": "ann lee"}
    write_file(twin := tmp_path / f"twin_eeg{EXTENSIONS[format]}", raw, format)
    assert 57 in onsets(mne.io.read_raw(twin)).values()
    for file in (path, twin):
        date = mne.io.read_raw(file).info["meas_date"]
        assert date is None or date.year == 1985
    for file in tmp_path.rglob("*.*"):
        for secret in (b"ann lee", b"/x/y", b"2019-03", str(tmp_path).encode()):
            assert secret not in file.read_bytes()


def test_the_sidecars_say_what_was_done(tmp_path):
    path = export(tmp_path, cleaned(), session="")
    assert path == tmp_path / "sub-01/eeg/sub-01_task-unnamed_desc-ASR_eeg.fif"
    sidecar = json.loads(path.with_suffix(".json").read_text())
    assert sidecar["SoftwareFilters"]["HighPass"] == {"CutoffHz": 0.25}
    assert sidecar["PowerLineFrequency"] == 50
    assert sidecar["Provenance"]["steps"] == [{"function": "my.py:f"}]
    channels = pd.read_csv(next(tmp_path.rglob("*channels.tsv")), sep="\t", index_col="name")
    assert channels.status_description.dropna().to_dict() == {"Cz": "interpolated: flat"}
    dataset = json.loads((tmp_path / "dataset_description.json").read_text())
    assert (dataset["DatasetType"], dataset["GeneratedBy"][0]["Version"]) == ("derivative", "1.0")


def test_two_tasks_of_a_session_share_no_file(tmp_path):
    export(tmp_path, cleaned(), task="go")
    first = {file: file.stat().st_mtime_ns for file in tmp_path.glob("sub-01/**/*.*")}
    other = replace(
        cleaned(), positions=1.1 * cleaned().positions, annotations=(), runs=((0, 1103),)
    )
    path = export(tmp_path, other, "brainvision", task="rest")
    assert first == {file: file.stat().st_mtime_ns for file in first}
    raw = read_raw_bids(get_bids_path_from_fname(path, check=False))
    assert not len(raw.annotations)
    place = raw.get_montage().get_positions()["ch_pos"][other.channels[0]]
    np.testing.assert_allclose(place, other.positions[0], atol=1e-6)


@given(st.floats(100, 5000))
def test_an_edf_record_states_any_rate(sfreq):
    length, seconds = edf_record(sfreq)
    assert len(str(seconds)) <= 8 and length / seconds == pytest.approx(sfreq, rel=1.1e-9)


@given(st.lists(st.text(min_size=1) | st.text("aA_é1", min_size=1, max_size=2)))
def test_labels_are_alphanumeric_distinct_in_any_case_and_free_of_order(names):
    labels = bids_labels(names)
    assert all(label.isascii() and label.isalnum() for label in labels.values())
    assert len({label.lower() for label in labels.values()}) == len(set(names))
    assert labels == bids_labels(names[::-1])


def test_labels_keep_what_they_can_and_do_not_change_as_a_study_grows():
    labels = bids_labels(["01", "1", "a_b", "ab", "é", "../x", "", "unnamed"])
    assert [labels[name] for name in ("01", "1", "ab", "")] == ["01", "1", "ab", ""]
    assert labels["a_b"] == bids_labels(["a_b"])["a_b"] and labels["unnamed"] != "unnamed"
    assert len(set(bids_labels(["a_b", labels["a_b"]]).values())) == 2
