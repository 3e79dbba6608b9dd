"""Positions on other axes and in other units are recognised, or refused."""

import json
from pathlib import Path

import mne
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import writing
from cleanbench.errors import RecordingError
from cleanbench.methods.reference import head_centre
from cleanbench.recordings.axes import on_head
from cleanbench.recordings.channels import scalp_channels
from cleanbench.recordings.headers import read_header
from cleanbench.recordings.montages import directions, sockets
from cleanbench.recordings.opening import opened
from cleanbench.recordings.settings import Reading
from cleanbench.recordings.statements import Layout
from planting import NAMES, raw_of

ALS = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])  # A row of MNE's coordinates times this
TURNS = {"ALS": ALS, "LPS": np.diag([-1, -1, 1]), "mirrored": np.diag([-1, 1, 1])}
TURNS |= {"swapped": np.eye(3)[[1, 0, 2]], "y up": np.eye(3)[[0, 2, 1]]}
EARS = {"Nasion": [0, 0.1, 0], "LPA": [-0.08, 0, 0], "RPA": [0.08, 0, 0]}


def cap(montage, rename=None):
    """The names and head coordinates of one of MNE's caps, each electrode some millimetres off."""
    names = mne.channels.make_standard_montage(montage).ch_names
    info = mne.create_info(names, 250, "eeg").set_montage(montage)
    places = np.array([channel["loc"][:3] for channel in info["chs"]])
    places += np.random.default_rng(0).normal(0, 0.003, places.shape)
    return rename or names, places


CAPS = {
    "named": cap("easycap-M1"),
    "BioSemi": cap("biosemi128"),
    "BioSemi's sockets": cap("biosemi64", sockets(64)),
    "EGI": cap("GSN-HydroCel-129"),
}
CUSTOM = cap("GSN-HydroCel-64_1.0", [f"site{n}" for n in range(64)])


def blank(names):
    return raw_of(np.zeros((len(names), 10)), names=names)


def table(path, names, places):
    rows = ["\t".join([name, *map(str, place)]) for name, place in zip(names, places, strict=True)]
    path.write_text("\n".join(["name\tx\ty\tz", *rows]))
    return str(path)


def from_bids(folder, names, places, reading=None, **system):
    blank(names).save(folder / "sub-1_eeg.fif", overwrite=True, verbose="ERROR")
    table(folder / "sub-1_electrodes.tsv", names, places)
    if system:
        (folder / "sub-1_coordsystem.json").write_text(json.dumps(system))
    with opened(folder / "sub-1_eeg.fif", Reading()) as (raw, _):
        return scalp_channels(raw, reading or Reading())


def from_file(names, places):
    raw = blank(names)
    for channel, place in zip(raw.info["chs"], places, strict=True):
        channel["loc"][:3] = place
    return scalp_channels(raw, Reading())


def places_of(scalp):
    return np.array([channel["loc"][:3] for channel in scalp.raw.info["chs"]])


def degrees(some, others):
    return np.degrees(np.arccos((directions(some) * directions(others)).sum(axis=1).clip(-1, 1)))


@pytest.mark.parametrize("kind", CAPS)
@pytest.mark.parametrize(("turn", "scale"), list(zip(TURNS, [1, 1000, 1, 100, 1000], strict=True)))
def test_a_known_cap_on_other_axes_is_turned_back_from_any_source(tmp_path, kind, turn, scale):
    names, places = CAPS[kind]
    given = scale * places @ TURNS[turn]
    reading = Reading(montage=table(tmp_path / "cap.tsv", names, given))
    from_montage = from_bids(tmp_path, names, given, reading)
    np.testing.assert_allclose(places_of(from_montage), places, atol=1e-7)
    assert "were turned from axes" in from_montage.placing
    assert not from_montage.notes
    mislabelled = {"EEGCoordinateSystem": "CapTrak", "EEGCoordinateUnits": "m"}
    for found in (
        from_bids(tmp_path, names, given),
        from_bids(tmp_path, names, given, **mislabelled),
        from_file(names, given),
    ):
        if "standard 10-05" in found.placing:
            assert kind == "named"
            assert degrees(places_of(found), places).mean() < 15
        else:
            np.testing.assert_allclose(places_of(found), places, atol=1e-7)
            assert "were turned from axes" in found.placing
            assert not found.notes


@given(kind=st.sampled_from(list(CAPS)), seed=st.integers(0, 999), sign=st.sampled_from([1, -1]))
def test_a_digitisers_own_frame_is_undone(kind, seed, sign):
    names, places = CAPS[kind]
    given = sign * Rotation.random(rng=seed).apply(places) + [0.3, -0.2, 0.1]
    found = on_head(Layout("cap.tsv", {}), names, given).places
    left, _, right = np.linalg.svd(directions(places).T @ directions(found))
    across, _, up = np.degrees(np.arccos(np.diag(left @ right).clip(-1, 1)))
    assert np.linalg.det(left @ right) > 0
    assert across < 17  # What may remain, give or take the noise on the electrodes
    assert up < 40  # The layouts themselves differ by 10° in how far the nose is raised.
    np.testing.assert_allclose(head_centre(found), [0, 0, 0.04], atol=1e-6)


@pytest.mark.parametrize(
    "montage", [m for m in mne.channels.get_builtin_montages() if "artinis" not in m]
)
def test_no_sound_cap_is_turned(montage):
    names, places = cap(montage)
    found = on_head(Layout("", {}, "RAS"), names, places)
    assert not found.faults
    np.testing.assert_array_equal(found.places, places)


@pytest.mark.parametrize("kind", ["BioSemi", "EGI"])
@pytest.mark.parametrize("axis", "yz")
def test_a_turn_of_20_degrees_to_one_side_is_undone(kind, axis):
    names, places = CAPS[kind]
    given = Rotation.from_euler(axis, 20, degrees=True).apply(places)
    assert degrees(places_of(from_file(names, given)), places).mean() < 2


def test_a_mirrored_cap_that_is_mostly_midline_is_seen():
    names = ["Fz", "Cz", "Pz", "C3", "C4"]
    places = np.array([CAPS["named"][1][CAPS["named"][0].index(name)] for name in names])
    assert "file's own." in from_file(names, places).placing
    assert places_of(from_file(names, places @ TURNS["mirrored"]))[3, 0] < 0


@pytest.mark.parametrize("turn", TURNS.values())
def test_fiducials_give_the_axes_of_any_cap(tmp_path, turn):
    names, places = CUSTOM
    ears = 1000 * np.array(list(EARS.values())) @ turn
    given = 1000 * places @ turn
    reading = Reading(montage=table(tmp_path / "cap.tsv", [*names, *EARS], [*given, *ears]))
    landmarks = dict(zip(["NAS", "LPA", "RPA"], ears.tolist(), strict=True))
    for found in (
        scalp_channels(blank(names), reading),
        from_bids(tmp_path, names, given, AnatomicalLandmarkCoordinates=landmarks),
    ):
        np.testing.assert_allclose(places_of(found), places, atol=1e-7)


@pytest.mark.parametrize("system", ["CTF", "EEGLAB"])
def test_stated_axes_hold_for_the_sidecar_and_for_it_as_a_montage(tmp_path, system):
    names, places = CUSTOM
    stated = {"EEGCoordinateSystem": system, "EEGCoordinateUnits": "cm"}
    for reading in (Reading(), Reading(montage=str(tmp_path / "sub-1_electrodes.tsv"))):
        found = from_bids(tmp_path, names, 100 * places @ ALS, reading, **stated)
        np.testing.assert_allclose(places_of(found), places, atol=1e-7)


def test_an_unknown_cap_on_unknown_axes_is_refused_or_said_to_be_assumed(tmp_path):
    names, places = CUSTOM
    with pytest.raises(RecordingError, match=r"electrodes\.tsv was not used.*nothing states"):
        from_bids(tmp_path, names, places, EEGCoordinateSystem="Other")
    found = scalp_channels(blank(names), Reading(montage=table(tmp_path / "a.tsv", names, places)))
    assert "Nothing states or shows its axes" in found.placing
    for turn in ("ALS", "y up"):
        turned = table(tmp_path / f"{turn}.tsv", names, places @ TURNS[turn])
        with pytest.raises(RecordingError, match="shape of a cap"):
            scalp_channels(blank(names), Reading(montage=turned))
        with pytest.raises(RecordingError, match="shape of a cap"):
            from_file(names, places @ TURNS[turn])


def test_positions_that_no_axes_reconcile_with_the_names_are_refused(tmp_path):
    names, places = CAPS["named"]
    shuffled = table(tmp_path / "a.tsv", names, np.random.default_rng(0).permutation(places))
    with pytest.raises(RecordingError, match="far from where the channels' names put them"):
        scalp_channels(blank(names), Reading(montage=shuffled))


def test_a_table_is_read_by_its_header_however_it_was_saved(tmp_path):
    names, places = CAPS["EGI"]
    rows = [
        f"{z};{name};{x};{y}".replace(".", ",")
        for name, (x, y, z) in zip(names, places, strict=True)
    ]
    lines = ["My cap", "Z (m);Label;X (m);Y (m)", *rows, "n/a;EOG;n/a;n/a", ""]
    (tmp_path / "cap.csv").write_text("\r\n".join(lines), encoding="utf-16")
    found = scalp_channels(blank(names), Reading(montage=str(tmp_path / "cap.csv")))
    np.testing.assert_allclose(places_of(found), places, atol=1e-7)
    other = Path(table(tmp_path / "cap.tsv", names, places))
    other.write_text(other.read_text().replace("x\ty\tz", "right\tfront\tup"))
    found = scalp_channels(blank(names), Reading(montage=str(other)))
    np.testing.assert_allclose(places_of(found), places, atol=1e-7)


def test_currys_axes_and_eeglabs_nose_direction_are_allowed_for(tmp_path):
    names, places = CAPS["BioSemi's sockets"]
    writing.curry(tmp_path / "a.cdt", names, places)
    columns = [np.array(CUSTOM[0][:60:3], object), *places[:60:3].T]
    listed = np.rec.fromarrays(columns, names="labels,X,Y,Z")
    writing.eeglab(tmp_path / "a.set", chanlocs=listed, chaninfo={"nosedir": "+Y"})
    for name, expected in (("a.cdt", places), ("a.set", places[:60:3])):
        with opened(tmp_path / name, Reading()) as (raw, _):
            np.testing.assert_allclose(
                places_of(scalp_channels(raw, Reading())), expected, atol=1e-7
            )


def test_the_fiducials_that_mne_makes_up_for_curry_are_no_evidence(tmp_path):
    writing.curry(tmp_path / "a.cdt", *CUSTOM)
    with pytest.raises(RecordingError, match="axes that nothing states"):
        read_header(tmp_path / "a.cdt", Reading())


def test_an_unreadable_table_is_passed_over_where_the_names_do(tmp_path):
    blank(NAMES).save(tmp_path / "sub-1_eeg.fif")
    (tmp_path / "sub-1_electrodes.tsv").write_text("name\tx\ty\tz\nFp1\tleft\t1\t1\n")
    assert (
        "`Fp1` is not three numbers" in read_header(tmp_path / "sub-1_eeg.fif", Reading()).notes[0]
    )


def test_a_10_10_cap_with_names_of_ones_own_is_refused_if_it_lies_across(tmp_path):
    names, places = cap("biosemi64", [f"site{n}" for n in range(64)])
    upright = Reading(montage=table(tmp_path / "upright.tsv", names, places))
    assert np.allclose(places_of(scalp_channels(blank(names), upright)), places)
    turned = Reading(montage=table(tmp_path / "turned.tsv", names, places @ ALS))
    with pytest.raises(RecordingError, match="shape of a cap"):
        scalp_channels(blank(names), turned)
