"""Find two files whose names do not show whether they are of one person."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import pairwise

from cleanbench.study.name_parts import Identity, is_component
from cleanbench.study.name_words import (
    ANY_GROUP,
    END,
    GROUP,
    LEVEL,
    START,
    occasions,
    personal,
    undated,
    unknown,
)

Pair = tuple[int, int]  # places in the list of names

_MOST_SESSIONS = 3  # S1 to S3 are sessions as often as subjects
_MOST_UNKNOWN_TASKS = 4


def doubts_of_subjects(found: Sequence[Identity]) -> Iterator[Pair]:
    """Yield the pairs that speak against these subjects."""
    subjects = {one.subject for one in found}
    if len(subjects) > 1 and all(map(is_component, subjects)):
        yield from _differing(range(len(found)), lambda at: found[at].subject)
    for files in _sets(one.subject for one in found):
        yield from _differing(files, lambda at: _groups(found[at]))
    may_be_occasions = _may_be_occasions(found)
    for files in _sets(one.recording for one in found):
        yield from _unexplained(files, lambda at: found[at].front)
        if may_be_occasions:
            yield from _unexplained(files, lambda at: LEVEL.sub(" ", found[at].rest))
    yield from _padded_unlike(found)
    yield from _serial_numbers(found)


def doubts_of_files(names: Sequence[str]) -> Iterator[Pair]:
    """Yield the pairs that speak against a subject per file."""
    yield from _crossed(names)
    persons = list(map(personal, names))
    for files in _sets(persons):
        # Files that are named by nothing but their dates may well be of as many people.
        yield from _differing(files, lambda at: names[at] if persons[at] else undated(names[at]))
    for files in _sets(_numbered_words(name) or at for at, name in enumerate(names)):
        yield from _differing(files, names.__getitem__)
    for one, other in pairwise(sorted(range(len(names)), key=persons.__getitem__)):
        short, long = persons[one], persons[other]
        if short and short != long and long[: len(short)] == short:  # anna and anna_2
            yield one, other
    yield from _shared_heads(persons)


def _sets(keys: Iterable[Hashable]) -> list[list[int]]:
    """Return the places of each key that occurs more than once."""
    places: dict[Hashable, list[int]] = {}
    for at, key in enumerate(keys):
        places.setdefault(key, []).append(at)
    return [files for files in places.values() if len(files) > 1]


def _differing(files: Sequence[int], key: Callable[[int], object]) -> Iterator[Pair]:
    return ((one, other) for one, other in pairwise(files) if key(one) != key(other))


def _groups(one: Identity) -> set[str]:
    found = ANY_GROUP.findall(one.front) + GROUP.findall(one.rest)
    return {word.lower() for word in found}


def _unexplained(files: Sequence[int], text: Callable[[int], str]) -> Iterator[Pair]:
    """Yield files that differ in unknown words. One such word beside known tasks is a task too."""
    strange = {at: unknown(text(at)) for at in files}
    common = frozenset.intersection(*strange.values())
    yield from _differing([at for at in files if strange[at] > common], strange.__getitem__)
    for alike in _sets(occasions(text(at)) for at in files):
        yield from _differing([files[at] for at in alike], strange.__getitem__)


def _may_be_occasions(found: Sequence[Identity]) -> bool:
    """Tell whether the subjects are so few, and so named, that they could be sessions or tasks."""
    subjects = {one.subject for one in found}
    if all(map(is_component, subjects)):
        return True
    if not all(re.fullmatch(r"(?i)(?!sub|participant|pp|vp|id)[a-z]*\d", s) for s in subjects):
        return False
    n_tasks = len({unknown(one.rest) for one in found})
    return len(subjects) <= _MOST_SESSIONS or n_tasks > max(len(subjects), _MOST_UNKNOWN_TASKS)


def _padded_unlike(found: Sequence[Identity]) -> Iterator[Pair]:
    """Yield `S1_pre` and `S01_post`. `01` and `001`, with the same files each, are two people."""
    for files in _sets(re.sub(r"(?<!\d)0+", "", one.subject.lower()) for one in found):
        if _complete_each_other([found[at] for at in files]):
            yield from _differing(files, lambda at: found[at].subject)


def _serial_numbers(found: Sequence[Identity]) -> Iterator[Pair]:
    """Yield `01_anna_rest` and `02_anna_go`, where the numbers count files and not people."""
    if len({one.subject for one in found if one.subject.isdecimal()}) < len(found):
        return
    strange = [unknown(ANY_GROUP.sub(" ", one.rest)) for one in found]
    common = frozenset.intersection(*strange)
    for files in _sets(strange):
        if strange[files[0]] > common and _complete_each_other([found[at] for at in files]):
            yield files[0], files[1]


def _complete_each_other(files: Sequence[Identity]) -> bool:
    """Tell whether each file is of another occasion, as one person's would be."""
    return len({(f.session, f.task, f.run, occasions(f.rest)) for f in files}) == len(files)


def _crossed(names: Sequence[str]) -> Iterator[Pair]:
    """Yield `anna_x` and `anna_y`, where there is a `ben_x` too."""
    words = [re.findall(r"\d+|[^\W\d_]+", name) for name in names]
    for cut in range(1, max(map(len, words))):
        tails = Counter(tuple(parts[cut:]) for parts in words)
        for files in _sets(tuple(parts[:cut]) for parts in words):
            if any(words[at][cut:] and tails[tuple(words[at][cut:])] > 1 for at in files):
                yield files[0], files[1]


def _numbered_words(name: str) -> tuple[str, ...]:
    found = re.findall(rf"{START}((?:s|p|pp|vp|sub[a-z]*)[-_ ]?\d+)[a-z]?{END}", name.lower())
    return tuple(word for word in found if not is_component(word))


def _shared_heads(persons: Sequence[tuple[str, ...]]) -> Iterator[Pair]:
    """Yield `anna/x` and `anna/y` beside `ben/z`, unless the word is a group's or a year."""
    heads = next((column for column in zip(*persons, strict=False) if len(set(column)) > 1), ())
    for files in _sets(heads):
        head = heads[files[0]]
        if len(head) > 2 and not ANY_GROUP.search(head) and not re.fullmatch(r"20\d\d", head):
            yield from _differing(files, persons.__getitem__)
