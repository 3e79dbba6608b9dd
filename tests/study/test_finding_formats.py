import writing
from cleanbench.study.finding import find_rows
from cleanbench.study.problems import Problems

WRITERS = {
    "S01.raw": writing.egi,
    "S02.EEG": writing.nihon_kohden,
    "S03.data": writing.nicolet,
    "S04.dat": writing.curry,
    "S05.cdt": writing.curry,
    "S06.lay": writing.persyst,
    "S07.vhdr": writing.brainvision,
}


def test_files_with_ambiguous_extensions_are_found_in_a_folder_and_alone(tmp_path):
    for name, write in WRITERS.items():
        write(tmp_path / name)
    problems, paths = Problems("test"), [str(tmp_path / name) for name in WRITERS]
    assert [row.path for row in find_rows(tmp_path, problems)] == paths
    assert [row.path for name in WRITERS for row in find_rows(tmp_path / name, problems)] == paths
    assert not list(problems)
