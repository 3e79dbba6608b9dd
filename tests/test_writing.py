import errno

import pytest

from cleanbench.writing import no_room, staged


def test_a_full_disk_leaves_the_old_file_and_names_it(tmp_path):
    (file := tmp_path / "table.tsv").write_text("old")
    with pytest.raises(OSError) as raised, staged(file) as partial:
        partial.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert f"no room to write {file} (No space left on device)" in no_room(raised.value)
    assert [one.read_text() for one in tmp_path.iterdir()] == ["old"]


def test_a_file_appears_whole_with_its_parts_and_without_a_killed_jobs(tmp_path):
    (tmp_path / ".a.fif.partial").mkdir()
    (tmp_path / ".a.fif.partial" / "a-2.fif").touch()
    with staged(tmp_path / "a.fif") as partial:
        partial.touch()
        partial.with_name("a-1.fif").touch()
        assert not (tmp_path / "a.fif").exists()
    assert sorted(one.name for one in tmp_path.iterdir()) == ["a-1.fif", "a.fif"]


def test_a_folder_that_another_jobs_failure_took_away_is_made_again(tmp_path):
    with staged(tmp_path / "gone" / "a.txt") as partial:
        partial.write_text("whole")
    assert (tmp_path / "gone" / "a.txt").read_text() == "whole"
