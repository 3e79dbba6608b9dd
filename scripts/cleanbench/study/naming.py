"""Tell subjects, sessions, tasks and runs from the names of the files in a plain folder."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cleanbench.study.name_doubts import Pair, doubts_of_files, doubts_of_subjects
from cleanbench.study.name_parts import Identity, parse
from cleanbench.study.name_words import (
    ANY_GROUP,
    COMPONENT,
    COUNTED,
    END,
    GROUP,
    OCCASION,
    START,
    dates,
    undated,
    unknown,
    whole,
    words,
)

_NUMBER_ENDS = rf"(?={END}|r(?:un)?\d)"
_LABELLED = (
    rf"{START}sub-([^\W_]+)",
    rf"{START}((?:s|sub|subj|subject|p|pp|participant|vp|id)[-_ ]?\d+){_NUMBER_ENDS}",
)
_LEADING = rf"(?:^|/)(?!(?:{COUNTED}|group|exp)\d)([a-z]*\d{{1,3}}){_NUMBER_ENDS}"
_ANYWHERE = rf"{START}(\d{{1,3}}){END}"


@dataclass(frozen=True)
class Naming:
    """How a folder's names were read."""

    identities: list[Identity] | None  # None if the names carry no subject, or leave a doubt
    doubt: Pair | None = None  # two files that may or may not be of one person


def identify(names: Sequence[str]) -> Naming:
    """Return who each file is of, if all the names carry a subject in one way.

    Parameters
    ----------
    names : sequence of str
        Paths below the folder, with `/` and without the extension.
    """
    plain = _read(names, (*_LABELLED, _LEADING), closely=False)
    if plain is not None and plain.doubt is None:
        return plain
    doubt = plain.doubt if plain else next(doubts_of_files(names), None)
    if doubt is None:
        return Naming(None)
    # Only names that would be refused are read more closely: `HS1EC` as `HS1_EC`, `P3` as a task.
    spaced = [re.sub(rf"(?i)(?<=\d)(?={OCCASION}{END})", "_", name) for name in names]
    patterns = (*_LABELLED, _LEADING, *[_ANYWHERE] * _numbers_are_people(names))
    close = _read(spaced, patterns, closely=True)
    return close if close is not None and close.doubt is None else Naming(None, doubt)


def at_face_value(names: Sequence[str]) -> list[Identity]:
    """Return who each file is of if no doubt is heeded: its subject, with the rest as its task."""
    for pattern in (*_LABELLED, _LEADING):
        found = [one for name in names if (one := parse(name, pattern, skip_components=False))]
        if len(found) == len(names) and (pattern in _LABELLED or _are_numbered(found, False)):
            rests = [tuple(words(one.rest)) for one in found]
            return _as_tasks(found, rests) if _differ(found, rests) else found
    return [Identity(name) for name in names]


def _numbers_are_people(names: Sequence[str]) -> bool:
    """Tell `N170_1` and `MDD_1` from `anna_1` and `P3_1`, where 1 may be a person's first file."""
    telling = whole(rf"(?!p3{END})(?:{COMPONENT})|\d+[-_ /]p3")
    return any(telling.search(name) or GROUP.search(name) for name in names)


def _read(names: Sequence[str], patterns: Sequence[str], *, closely: bool) -> Naming | None:
    """Read the names by the first pattern that finds a subject in each."""
    for pattern in patterns:
        found = [one for name in names if (one := parse(name, pattern, skip_components=closely))]
        if len(found) < len(names) or not (pattern in _LABELLED or _are_numbered(found, closely)):
            continue
        if closely and pattern == _LEADING and _may_count_files(names, found):
            return None
        found = _with_groups(found)
        if doubt := next(doubts_of_subjects(found), None):
            return Naming(None, doubt)
        return _with_tasks(_with_sessions(found))
    return None


def _may_count_files(names: Sequence[str], found: Sequence[Identity]) -> bool:
    """Tell whether `P3/1` and `P3/2` could be two files of one participant."""
    return any(whole("p3").search(one.front) for one in found) and not _numbers_are_people(names)


def _are_numbered(found: Sequence[Identity], by_group: bool) -> bool:
    """Tell EC1 and EC2, or HC1 and PD1, from anna1 and ben1, and from a study's own number."""
    subjects = {one.subject for one in found}
    stems = {name.rstrip("0123456789") for name in subjects}
    if len(stems) == 1:
        return len(subjects) > 1
    groups = [stem if ANY_GROUP.fullmatch(stem) else stem.rstrip("sS") for stem in stems]
    return by_group and all(map(ANY_GROUP.fullmatch, groups)) and any(map(GROUP.fullmatch, groups))


def _with_groups(found: list[Identity]) -> list[Identity]:
    """Make the group part of each subject's name, if the numbers start again in each group."""
    groups = ["-".join(dict.fromkeys(ANY_GROUP.findall(one.front))) for one in found]
    people = {(one.subject, group.lower()) for one, group in zip(found, groups, strict=True)}
    restart = len(people) > len({one.subject for one in found})
    if not (restart and all(groups) and any(map(GROUP.search, set(groups)))):
        return found
    return [
        replace(one, subject=f"{group}-{one.subject}", rest=ANY_GROUP.sub(" ", one.rest))
        for one, group in zip(found, groups, strict=True)
    ]


def _with_sessions(found: list[Identity]) -> list[Identity]:
    """Take the dates out of the names. Where only they tell files apart, they are sessions."""
    bare = [replace(one, rest=undated(one.rest)) for one in found]
    stamps = [dates(one.rest) for one in found]
    files = [(one.recording, one.run, *words(one.rest)) for one in bare]
    sessions = ["_".join(date["day"] for date in each) for each in stamps]
    if len(set(zip(files, sessions, strict=True))) < len(files):
        sessions = ["_".join(date[0] for date in each) for each in stamps]
    joined = [(one.recording, *words(one.rest)) for one in bare]
    if len(set(zip(joined, sessions, strict=True))) == len(set(joined)):
        return bare
    return [
        replace(one, session=re.sub(r"[\W_]+", "-", f"{one.session} {session}".strip()))
        for one, session in zip(bare, sessions, strict=True)
    ]


def _with_tasks(found: list[Identity]) -> Naming:
    """Keep apart, as tasks, a subject's files that differ in other words."""
    rests = [tuple(words(one.rest)) for one in found]
    if not _differ(found, rests):
        return Naming(found)
    if _share_no_task(found, rests):
        rests = _without_initials(found, rests)
    if _share_no_task(found, rests):
        # What is unknown, and is never the same for two subjects, may be the people themselves.
        first: dict[str, int] = {}
        for at, one in enumerate(found):
            other = first.setdefault(one.subject, at)
            if unknown(one.rest) != unknown(found[other].rest):
                return Naming(None, (other, at))
    return Naming(_as_tasks(found, rests))


def _differ(found: Sequence[Identity], rests: Sequence[tuple[str, ...]]) -> bool:
    """Tell whether any files that would be joined differ in their other words."""
    recordings = [one.recording for one in found]
    return len(set(zip(recordings, rests, strict=True))) > len(set(recordings))


def _as_tasks(found: Sequence[Identity], rests: Sequence[tuple[str, ...]]) -> list[Identity]:
    tasks = ["-".join(filter(None, [o.task, *rest])) for o, rest in zip(found, rests, strict=True)]
    return [replace(one, task=task) for one, task in zip(found, tasks, strict=True)]


def _share_no_task(found: Sequence[Identity], rests: Sequence[tuple[str, ...]]) -> bool:
    held = {(one.subject, rest) for one, rest in zip(found, rests, strict=True)}
    return len({one.subject for one in found}) > 1 and len(held) == len(set(rests))


def _without_initials(
    found: Sequence[Identity], rests: Sequence[tuple[str, ...]]
) -> list[tuple[str, ...]]:
    """Leave out the unknown words that all of one subject's files have, and no other file."""
    n_files = Counter(one.subject for one in found)
    anywhere = Counter(word for rest in rests for word in rest)
    own = Counter((one.subject, w) for one, rest in zip(found, rests, strict=True) for w in rest)
    return [
        tuple(
            word
            for word in rest
            if not (
                unknown(word) and anywhere[word] == own[one.subject, word] == n_files[one.subject]
            )
        )
        for one, rest in zip(found, rests, strict=True)
    ]
