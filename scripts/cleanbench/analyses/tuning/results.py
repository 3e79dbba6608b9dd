"""Read what the rounds of a search, and the study's own twins, have left in files."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from cleanbench.analyses.tuning.jobs import Search
from cleanbench.analyses.tuning.space import Candidate
from cleanbench.analyses.tuning.standing import Entrant, Results
from cleanbench.jobs.store import read_json
from cleanbench.study.locations import file_stem


def read_results(search: Search, of_listed: Iterable[str], of_rounds: Iterable[str]) -> Results:
    """Return the values of the task's recordings that are among these files.

    `of_listed` are written by `score_twin`, and `of_rounds` by `try_candidates`, in their order.
    """
    names = {file_stem(name): name for name in search.roster.pipelines}
    stems = {who["stem"] for who in search.roster.recordings}
    results: dict[Entrant, dict[str, dict[str, Any]]] = defaultdict(lambda: defaultdict(dict))
    for file in map(Path, of_listed):
        if (stem := file.name.partition(".")[0]) in stems:
            results[names[file.parent.name]][stem] |= read_json(file)
    for file in map(Path, of_rounds):
        for candidate, values in read_json(file) if file.stem in stems else ():
            results[Candidate.read(candidate)][file.stem] = values
    return results


def read_candidates(file: str | Path) -> list[Candidate]:
    """Return the candidates that `pick_candidates` wrote."""
    return list(map(Candidate.read, read_json(file)))
