"""Where the tuning's files lie below `results`, and which of them each job reads."""

from collections.abc import Mapping

from cleanbench.analyses.tuning.jobs import Search
from cleanbench.study.layout import RECEIPT
from cleanbench.study.locations import file_stem
from cleanbench.study.plan import Plan

TUNED = "tuned.yaml"
PICKED = "work/tuning/{search}/round-{round}.json"
TRIED = "work/tuning/{search}/round-{round}/{recording}.json"


def search_stem(task: str) -> str:
    """Return the name in paths of a task's search."""
    return f"task-{file_stem(task)}" if task else "study"


class Paths:
    """The files of a study's `searches`, which are given by their names in paths."""

    def __init__(self, plan: Plan, searches: Mapping[str, Search]) -> None:
        self._plan, self._searches = plan, searches

    def before(self, stem: str, number: int) -> dict[str, list[str]]:
        """Return what a round's candidates are picked from: the scores of the subjects so far."""
        search, plan = self._searches[stem], self._plan
        listed = plan.paths([RECEIPT]) if plan.per_recording else plan.outputs.gathered["brain"]
        seen = search.recordings_of(search.schedule.seen_before(number))
        return {
            "brain": [one.replace("{recording}", who["stem"]) for who in seen for one in listed],
            "tried": self._tried(stem, number - 1),
        }

    def chosen(self, recording: str) -> str:
        """Return the file that holds the candidate which was chosen for a recording's task."""
        stem = search_stem(self._plan.sources[recording].task)
        return self._picked(stem)[-1]

    def of_all_rounds(self) -> dict[str, list[str]]:
        """Return the candidates and the scores of every search."""
        counts = {stem: len(one.schedule.rounds) for stem, one in self._searches.items()}
        return {
            "picked": [file for stem in counts for file in self._picked(stem)],
            "tried": [file for stem, count in counts.items() for file in self._tried(stem, count)],
        }

    def progress(self, stem: str, number: int) -> str:
        """Return the line that the terminal shows as a round begins."""
        search = self._searches[stem]
        return (
            f"Tuning{search.task and f' task {search.task}'}, {search.schedule.progress(number)}."
        )

    def _picked(self, stem: str) -> list[str]:
        numbers = range(1, len(self._searches[stem].schedule.rounds) + 1)
        return self._plan.paths(PICKED.format(search=stem, round=number) for number in numbers)

    def _tried(self, stem: str, n_rounds: int) -> list[str]:
        search = self._searches[stem]
        return self._plan.paths(
            TRIED.format(search=stem, round=number, recording=who["stem"])
            for number, one in enumerate(search.schedule.rounds[:n_rounds], start=1)
            for who in search.recordings_of(one.subjects)
        )
