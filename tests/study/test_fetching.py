import pytest

from cleanbench.errors import StudyError
from cleanbench.study.finding import find_rows
from cleanbench.study.locations import locate
from cleanbench.study.plan import draft_plan, make_plan
from cleanbench.study.problems import Problems

KEY = "annex/objects/Xk/2v/MD5E-s9--0a.edf/MD5E-s9--0a.edf"
STAND_INS = {
    "link": (lambda file: file.symlink_to(f"../../.git/{KEY}"), "datalad get"),
    "link as text": (lambda file: file.write_text(f"../../.git/{KEY}"), "datalad get"),
    "annex pointer": (lambda file: file.write_text(f"/{KEY}\n"), "git annex get"),
    "LFS pointer": (
        lambda file: file.write_text("version https://git-lfs.github.com/spec/v1\nsize 9\n"),
        "git lfs pull",
    ),
}


@pytest.fixture
def root(tmp_path):
    """A BIDS root of two subjects, with a sheet that lists them."""
    (tmp_path / "dataset_description.json").touch()
    for name in ("1_eeg.edf", "2_eeg.set", "2_eeg.fdt", "2_events.tsv"):
        (tmp_path / f"sub-{name[0]}/eeg").mkdir(parents=True, exist_ok=True)
        (tmp_path / f"sub-{name[0]}/eeg/sub-{name}").write_bytes(b"content")
    rows = "1,sub-1/eeg/sub-1_eeg.edf\n2,sub-2/eeg/sub-2_eeg.set"
    (tmp_path / "sheet.csv").write_text(f"subject,path\n{rows}")
    return tmp_path


@pytest.mark.parametrize("kind", STAND_INS)
@pytest.mark.parametrize("part", ["eeg.set", "eeg.fdt", "events.tsv"])
@pytest.mark.parametrize("given", ["", "sub-2", "sheet.csv", "sub-2/eeg/sub-2_eeg.set"])
def test_content_that_is_not_fetched_is_named_with_the_remedy(root, kind, part, given):
    write, remedy = STAND_INS[kind]
    (file := root / f"sub-2/eeg/sub-2_{part}").unlink()
    write(file)
    plan, (problem,) = draft_plan({"recordings": str(root / given)})
    assert file.name in problem
    assert remedy in problem
    is_partly_fetched = given in ("", "sheet.csv")
    assert list(plan.sources) == ["1"] * is_partly_fetched
    assert ("1 of its 2 recordings" in problem) == is_partly_fetched


def test_a_dataset_with_nothing_fetched_is_one_problem(tmp_path):
    for number in range(9):
        (tmp_path / f"S{number}.edf").symlink_to(KEY)
    _, (problem,) = draft_plan({"recordings": str(tmp_path)})
    assert "9 of its 9 recordings" in problem
    assert "holds no" not in problem


def test_a_subject_whose_subdataset_is_not_installed_is_not_passed_over(root):
    (root / "sub-3").mkdir()
    assert len(make_plan({"recordings": str(root)}).sources) == 2
    (root / ".gitmodules").touch()
    with pytest.raises(StudyError, match=r"sub-3.*Fetch"):
        make_plan({"recordings": str(root)})


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("S01.xyz", bytes(range(256)), "neither a sheet .* nor a recording in a known format"),
        ("S01.txt", b"1.5 2.5\n3.5 4.5\n", "neither a sheet"),
        ("sub-2/eeg/sub-2_eeg.fdt", b"\0\1", "a part of sub-2_eeg.set"),
        ("old.xls", bytes(range(256)), "Save the sheet as xlsx"),
    ],
)
def test_a_single_file_is_told_to_become_a_sheet_only_if_it_is_one(root, name, content, said):
    (root / name).write_bytes(content)
    with pytest.raises(StudyError, match=said):
        make_plan({"recordings": str(root / name)})


def test_a_sheet_may_have_any_extension(root):
    (root / "list").write_text((root / "sheet.csv").read_text(), encoding="utf-16")
    assert len(make_plan({"recordings": str(root / "list")}).sources) == 2


def test_a_file_that_only_its_content_would_tell_is_not_passed_over(tmp_path):
    (tmp_path / "S1.edf").touch()
    (tmp_path / "S2.raw").symlink_to(KEY)
    with pytest.raises(StudyError, match=r"S2\.raw is a link"):
        make_plan({"recordings": str(tmp_path)})


def test_a_fetched_link_keeps_its_name_and_its_folder(root):
    (content := root / ".git" / KEY).parent.mkdir(parents=True)
    (link := root / "sub-1/eeg/sub-1_eeg.edf").rename(content)
    link.symlink_to(f"../../.git/{KEY}")
    (row,) = find_rows(locate(str(link), [root]), Problems("test"))
    assert (row.subject, row.path) == ("1", str(link))
