import csv
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mne_bids import get_bids_path_from_fname, read_raw_bids

from cleanbench.jobs.tables import read_table, table_writer, write_table
from cleanbench.recordings.annotation import Annotation
from cleanbench.recordings.export import write_derivative, write_description
from cleanbench.recordings.files import read_recording
from cleanbench.recordings.settings import Reading
from cleanbench.spreadsheets import escape_formula, unescape_formula
from planting import background, recording_of
from studies import CLEANBENCH, QUICK, finished, write_config, write_recording

FORMULAS = ["=1+1", "+A1", "-1+1", "@SUM(A1)", "\tx", "\rx", "  =1", "\xa0=1", "＝1", '"=1"', "-"]
ORDINARY = ["S01", "S-01", "a=b", "'t Hart", "'", "", "-1", "+2.5", "-1e-05", "-inf", "'-1", " x"]
AWKWARD = st.text("'\"=+-@ \t\r\n1.eé", max_size=6)
# pandas ends a cell at a null character, which no name may hold.
TEXTS = AWKWARD | st.text(st.characters(codec="utf-8", exclude_characters="\0"))


def cells_of(table):
    with table.open(encoding="utf-8", newline="") as file:
        return [cell for row in csv.reader(file, delimiter="\t") for cell in row]


def is_formula(cell):
    try:
        float(cell)
    except ValueError:
        return cell.lstrip(" ").startswith(tuple("=+-@\t\r"))
    return False


@pytest.mark.parametrize("text", FORMULAS)
def test_what_could_start_a_formula_gets_an_apostrophe(text):
    assert escape_formula(text) == f"'{text}"


@pytest.mark.parametrize("text", ORDINARY)
def test_ordinary_names_and_numbers_stay(text):
    assert escape_formula(text) == unescape_formula(text) == text


@given(AWKWARD | st.text())
def test_the_escape_is_undone_exactly(text):
    assert unescape_formula(escape_formula(text)) == text
    assert not is_formula(escape_formula(text))


@given(st.lists(TEXTS, min_size=1, max_size=4), st.sampled_from([object, "string", "category"]))
def test_any_text_comes_back_from_a_table_and_no_cell_is_a_formula(tmp_path_factory, texts, dtype):
    path = tmp_path_factory.getbasetemp() / "texts.tsv"
    written = pd.DataFrame({"subject": pd.Series(texts, dtype=dtype), "=x": -1.5, "note": texts})
    write_table(written, path)
    assert len(cells_of(path)) == 3 * (len(texts) + 1) and not any(map(is_formula, cells_of(path)))
    assert read_table(path).to_dict("list") == written.to_dict("list")


def test_a_table_without_such_text_has_the_bytes_that_pandas_gives(tmp_path):
    table = pd.DataFrame(
        {
            "subject": ["-1", 'a "b"', "'t Hart", None],
            "value": [-0.5, -np.inf, np.nan, -1e-20],
            "blinks": pd.array([-1, None, 2, 3], "Int64"),
            "tied": [True, False, None, True],
        }
    )
    write_table(table, tmp_path / "table.tsv")
    plain = table.to_csv(sep="\t", index=False, lineterminator="\n")
    assert (tmp_path / "table.tsv").read_bytes() == plain.encode()


def test_a_table_in_pieces_is_escaped_and_the_callers_rows_are_not(tmp_path):
    rows = pd.DataFrame({"channel": ["@Cz", None]})
    with table_writer(tmp_path / "long.tsv", ["channel", "value"]) as append:
        append(rows)
    assert (tmp_path / "long.tsv").read_text() == "channel\tvalue\n'@Cz\t\n\t\n"
    assert rows["channel"][0] == "@Cz"


def test_a_table_from_before_the_escape_reads_as_it_did(tmp_path):
    (tmp_path / "old.tsv").write_text("subject\tvalue\n=1+1\t-1.0\n't Hart\t-inf\n")
    read = read_table(tmp_path / "old.tsv").to_dict("list")
    assert read == {"subject": ["=1+1", "'t Hart"], "value": [-1, -np.inf]}


@pytest.mark.parametrize("format", ["fif", "eeglab", "brainvision", "edf"])
def test_the_export_has_no_formula_stays_bids_and_reads_back(tmp_path, format):
    plain = recording_of(background(4))
    names = tuple("=Cz" if name == "Cz" else name for name in plain.channels)
    marks = tuple(Annotation(at, 0, label) for at, label in [(1, "+"), (2, "-1")])
    recording = replace(plain, channels=names, file_order=names, annotations=marks)
    write_description(tmp_path, "study", {}, ["01"])
    who = {"subject": "01", "session": "", "task": "", "description": "x", "provenance": {}}
    path = write_derivative(tmp_path, recording, format=format, interpolated={"=Cz": "flat"}, **who)

    cells = [cell for table in tmp_path.rglob("*.tsv") for cell in cells_of(table)]
    assert not any(map(is_formula, cells)) and {"'+", "-1", "'=Cz", "interpolated: flat"} < {*cells}
    assert "'=Cz" in read_raw_bids(get_bids_path_from_fname(path, check=False)).ch_names
    read = read_recording(path, Reading())
    assert set(read.channels) == set(names)
    assert [mark.label for mark in read.annotations] == ["+", "-1"]


def test_a_study_keeps_its_names_as_text_in_the_tables_and_as_typed_elsewhere(tmp_path):
    write_recording(tmp_path / "a_eeg.fif", 0)
    (tmp_path / "b.edf").write_text("no recording")
    sheet = "subject\tsession\ttask\tpath\n=1+1\t-a\t@t\ta_eeg.fif\n+B\t-a\t@t\tb.edf\n"
    (tmp_path / "sheet.tsv").write_text(sheet)
    write_config(tmp_path, QUICK | {"pipelines": [{"name": "=p", "steps": []}]})
    said = finished(tmp_path, [*CLEANBENCH, "run", "--cores", "1"])

    tables = list((tmp_path / "results").rglob("*.tsv"))
    assert not [cell for table in tables for cell in cells_of(table) if is_formula(cell)]
    metrics = read_table(tmp_path / "results" / "tables" / "metrics.tsv")
    assert list(metrics.loc[0, ["subject", "task", "pipeline"]]) == ["=1+1", "@t", "=p"]
    page = (tmp_path / "results" / "report.html").read_text().replace("&#39;", "'")
    assert "=1+1" in page and "'=1+1" not in page
    assert "+B" in said and "'+B" not in said
