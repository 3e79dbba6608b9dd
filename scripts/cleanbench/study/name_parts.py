"""Split one file's name into its subject, session, task and run, and the words that are left."""

import re
from dataclasses import dataclass

from cleanbench.study.name_words import COMPONENT, END, START, dates

_PARTS = {
    "session": rf"{START}(?:ses-([^\W_]+)|(?:ses|sess|session)[-_ ]?(\d+){END})",
    "task": rf"{START}task-([^\W_]+)",
    "run": rf"(?<![a-z])(?:r|run)[-_ ]?(\d+){END}",
}


@dataclass(frozen=True)
class Identity:
    """What a file's name says."""

    subject: str
    session: str = ""
    task: str = ""
    run: str = ""
    front: str = ""  # the text before the subject that says none of these
    rest: str = ""  # all such text

    @property
    def recording(self) -> tuple[str, str, str]:
        """What the files that are joined have in common."""
        return self.subject, self.session, self.task


def parse(name: str, pattern: str, *, skip_components: bool) -> Identity | None:
    """Return what a name says, if the first group of `pattern` finds one subject in it."""
    dated = {at for date in dates(name) for at in range(*date.span())}
    found = [
        match
        for match in re.finditer(pattern, name, re.IGNORECASE)
        if not (match[1].isdecimal() and match.start(1) in dated and "sub-" not in match[0].lower())
        and not (skip_components and is_component(match[1]))
    ]
    if len({match[1] for match in found}) != 1:
        return None
    front, rest, parts = name[: found[0].start()], name, {}
    for match in reversed(found):
        rest = f"{rest[: match.start()]} {rest[match.end() :]}"
    for key, part in _PARTS.items():
        values = {"".join(match.groups("")) for match in re.finditer(part, rest, re.IGNORECASE)}
        if len(values) == 1:
            parts[key] = values.pop()
            front, rest = (re.sub(part, " ", text, flags=re.IGNORECASE) for text in (front, rest))
    return Identity(found[0][1], front=front, rest=rest, **parts)


def is_component(word: str) -> bool:
    """Tell whether a word names an ERP component."""
    return bool(re.fullmatch(COMPONENT, word, re.IGNORECASE))
