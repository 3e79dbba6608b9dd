"""Who is searched on, who is held out, and what each round of the search does."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Literal

from cleanbench.analyses.tuning.settings import Tune
from cleanbench.job import Job
from cleanbench.report.words import counted
from cleanbench.study.sampling import draw

FEWEST_HELD_OUT = 4  # With fewer, the interval is too wide to show any gain that is plausible.
FEWEST_SEARCHED = 3
_FIRST_SHARE = 4  # New candidates are tried on one in so many of the subjects searched on.
_SURVIVING = (5, 15)  # After each further group of subjects, one in so many of the budget is left.
_FEWEST_SURVIVORS = 3

Aim = Literal["removal", "fronts", "neighbours", "leaders", "test"]
# The rounds that bring new candidates, each with the sixths of the budget that are spent by its end
_PROPOSING: Sequence[tuple[Aim, int]] = (
    ("removal", 2),
    ("fronts", 4),
    ("neighbours", 5),
    ("neighbours", 6),
)
_DOING: Mapping[Aim, str] = {
    "removal": "trying ways to clean the components",
    "fronts": "trying other high-passes and earlier steps",
    "neighbours": "trying small changes to the best so far",
    "leaders": "trying the best so far",
    "test": "testing the best",
}


class Round(Job):
    """Some candidates, run on some subjects."""

    aim: Aim
    most: int  # candidates: in all so far if the round brings new ones, and else in this round
    subjects: tuple[str, ...]


class Schedule(Job):
    """One task's rounds. The last is the test on the subjects that are held out, if any are."""

    rounds: tuple[Round, ...]

    @classmethod
    def of(
        cls, subjects: Collection[str], groups: Mapping[str, str], tune: Tune, seed: int
    ) -> "Schedule":
        """Divide the subjects by lot, in which their `groups` take turns."""
        order, n_held_out = tuple(draw(subjects, groups, len(subjects), seed)), 0
        if tune.held_out and len(order) >= FEWEST_HELD_OUT + FEWEST_SEARCHED:
            wanted = max(int(tune.held_out * len(order)), FEWEST_HELD_OUT)
            n_held_out = min(wanted, len(order) - FEWEST_SEARCHED)
        held_out, searched = order[:n_held_out], order[n_held_out:]
        few = max(FEWEST_SEARCHED, len(searched) // _FIRST_SHARE)
        rounds = [
            Round(aim=aim, most=math.ceil(tune.budget * sixths / 6), subjects=searched[:few])
            for aim, sixths in _PROPOSING
        ]
        for more, share in zip(
            (searched[few : 2 * few], searched[2 * few :]), _SURVIVING, strict=True
        ):
            most = max(tune.budget // share, _FEWEST_SURVIVORS)
            rounds += [Round(aim="leaders", most=most, subjects=more)] * bool(more)
        return cls(rounds=(*rounds, Round(aim="test", most=1, subjects=held_out)))

    @property
    def held_out(self) -> tuple[str, ...]:
        """The subjects whom the search never sees."""
        return self.rounds[-1].subjects

    @property
    def searched(self) -> tuple[str, ...]:
        """The other subjects."""
        return self.seen_before(len(self.rounds))

    def seen_before(self, number: int) -> tuple[str, ...]:
        """Return the subjects of the rounds before that of this number. The first is round 1."""
        return tuple(dict.fromkeys(s for one in self.rounds[: number - 1] for s in one.subjects))

    def progress(self, number: int) -> str:
        """Say what the round of this number does."""
        one = self.rounds[number - 1]
        kind = {"leaders": "more ", "test": "held-out "}.get(one.aim, "")
        doing = f"{_DOING[one.aim]}, on {counted(len(one.subjects), f'{kind}subject')}"
        doing = doing if one.subjects else "choosing the best"
        return f"round {number} of {len(self.rounds)}: {doing}"
