"""Which pipeline's data a study goes on with."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from cleanbench.job import Job
from cleanbench.report.choice import recommended_in
from cleanbench.spreadsheets import read_cells

NONE_RECOMMENDED = "No pipeline is recommended."


class Choice(Job):
    """The pipelines that may be chosen."""

    stems: dict[str, str]  # each one's name in paths, by its name
    named: str | None  # the one that the config names; None if the verdict chooses
    tuned: str | None = None  # the one among them that a search finds

    @property
    def listed(self) -> list[str]:
        """The names in paths of those that the config lists."""
        return [stem for name, stem in self.stems.items() if name != self.tuned]

    @property
    def tables(self) -> list[str]:
        """The tables that say which one is chosen, or what it is."""
        return ["verdict"] * (self.named is None) + ["tuning"] * (self.tuned is not None)

    def by_task(self, tasks: Iterable[str], verdict: Sequence[str]) -> dict[str, str]:
        """Return the pipeline of each task that has one. `verdict` holds the paths of `tables`."""
        if self.named is not None:
            return dict.fromkeys(tasks, self.named)
        return recommended_in(row for table in verdict for row in read_cells(Path(table)))
