"""Pick each round's candidates, from how the earlier ones fared.

A change of the high-pass or of an earlier step costs an ICA of the recording and one of its twin,
and any other change only a scoring. So the first round varies the cheap settings on one ICA, the
second carries the best of them to other fronts, and the next two look around the leaders.
Later rounds drop the poor candidates as subjects are added, as in successive halving.

No general optimiser is used, because it would propose without regard to what candidates share.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, combinations, islice
from typing import Any

import numpy as np

from cleanbench.analyses.tuning.jobs import Search
from cleanbench.analyses.tuning.settings import NONE
from cleanbench.analyses.tuning.space import COSTLY, Candidate, Grid
from cleanbench.analyses.tuning.standing import Results, Standing

_LEADERS = 3  # whose neighbours are tried
_HELPFUL, _HARMFUL = 0.3, 3.0  # the size of such a change, where an untried one has 1
_PER_FRONT = 2  # neighbours, at the least, for each ICA that their round may fit


def pick(search: Search, number: int, results: Results) -> list[Candidate]:
    """Return the candidates of the round of this number, given the `results` of those before it."""
    standing = Standing(search, results, search.schedule.seen_before(number))
    this, grid, ranked = search.schedule.rounds[number - 1], search.grid, standing.candidates
    if this.aim in ("leaders", "test"):
        winner = [standing.winner] if standing.winner else []
        return winner if this.aim == "test" else [*dict.fromkeys(winner + ranked)][: this.most]
    room, tried = this.most - len(ranked), set(ranked)
    lots = np.random.default_rng([search.seed, number]).permutation(len(grid.candidates))
    untried = [one for lot in lots if (one := grid.candidates[lot]) not in tried]
    proposed: Iterable[Candidate]
    if this.aim == "removal":
        proposed = _spread(_on_first_front(grid, untried))
    elif this.aim == "fronts":
        proposed = _on_other_fronts(grid, ranked)
    else:
        proposed = untried if len(untried) <= room else _within_cost(_near(ranked, untried), room)
    return list(islice(_each_once(proposed, tried), room))


def _each_once(proposed: Iterable[Candidate], tried: set[Candidate]) -> Iterator[Candidate]:
    for one in proposed:
        if one not in tried:
            tried.add(one)
            yield one


def _on_first_front(grid: Grid, candidates: Iterable[Candidate]) -> list[Candidate]:
    first = {key: grid.values[key][0] for key in COSTLY}
    return [one for one in candidates if one._replace(**first).plain() == one]


def _spread(candidates: Sequence[Candidate]) -> Iterator[Candidate]:
    """Yield them so that each has the values, and the pairs of values, that were rarest so far."""

    def traits(candidate: Candidate) -> list[tuple[Any, ...]]:
        cheap = [item for item in candidate.settings().items() if item[0] not in COSTLY]
        return [*combinations(cheap, 1), *combinations(cheap, 2)]

    waiting, used = {one: traits(one) for one in candidates}, Counter[tuple[Any, ...]]()
    while waiting:
        rarest = min(
            waiting, key=lambda one: sum(map(used.__getitem__, waiting[one])) / len(waiting[one])
        )
        used.update(waiting.pop(rarest))
        yield rarest


def _on_other_fronts(grid: Grid, ranked: Sequence[Candidate]) -> Iterator[Candidate]:
    """Yield the leader on each other front, then each earlier step alone, then the runners-up."""
    with_ica = [one for one in ranked if one.removal != NONE]
    alone = [one for one in grid.candidates if one.removal == NONE]
    for leader in with_ica[:1]:
        yield from grid.other_fronts(leader)
    yield from (one for one in alone if set(one.differences(alone[0])) <= {"before"})
    for other in with_ica[1:] or ranked:
        yield from grid.other_fronts(other)


def _near(ranked: Sequence[Candidate], untried: Sequence[Candidate]) -> Iterator[Candidate]:
    """Yield, for each leader in turn, the nearest candidate.

    A change counts as small if it has helped elsewhere, and as large if it has harmed. Among
    candidates that are equally near, the first is that whose values the best ones have.
    """
    best_place: dict[tuple[str, Any], int] = {}
    for place, one in enumerate(ranked):
        for item in one.settings().items():
            best_place.setdefault(item, place)
    helped = Counter[tuple[Any, ...]]()
    for better, worse in combinations(ranked, 2):
        if len(changes := _changes(worse, better)) == 1:
            helped.update(changes)
            helped.subtract(_changes(better, worse))

    def promise(candidate: Candidate) -> float:
        places = [best_place.get(item, len(ranked)) for item in candidate.settings().items()]
        return sum(places) / len(places)

    def distance(leader: Candidate, candidate: Candidate) -> float:
        votes = (helped[change] for change in _changes(leader, candidate))
        return sum(_HELPFUL if vote > 0 else _HARMFUL if vote < 0 else 1 for vote in votes)

    by_promise = sorted(untried, key=promise)
    queues = [sorted(by_promise, key=partial(distance, leader)) for leader in ranked[:_LEADERS]]
    return chain.from_iterable(zip(*queues, strict=True))


def _changes(one: Candidate, other: Candidate) -> list[tuple[str, Any, Any]]:
    """Return each setting in which two differ, with the value in the first and in the second."""
    return [(key, getattr(one, key), getattr(other, key)) for key in one.differences(other)]


def _within_cost(proposed: Iterable[Candidate], room: int) -> Iterator[Candidate]:
    """Pass over the candidates that would take one ICA too many."""
    fronts: set[tuple[Any, ...]] = set()
    for one in proposed:
        if one.front in fronts or len(fronts) < max(room // _PER_FRONT, _LEADERS):
            fronts.add(one.front)
            yield one
