"""What the words in a file's name are known to mean.

`H S1` and `MDD S1` are two people, and `pre S1` and `post S1` are one. Only the words tell.
"""

import re

START, END = r"(?<![^\W_])", r"(?![^\W_])"  # of a word, where `_` parts words too

# What is counted within one person.
COUNTED = "r|run|ses|sess|session|day|week|visit|block|part|task|trial|cond|condition|time"
# ERP components. `P3` could also be a participant.
COMPONENT = r"p3[ab]?|n2pc|[np][1-46]00|n170|n250|p50"
_OCCASIONS = (
    "pre|post|before|after|baseline|follow|followup|test|retest|morning|evening|night|on|off"
    "|rest|resting|state|rs|ec|eo|eyes?|open|opened|closed?|task|practice|training|awake|wake|sleep"
    r"|go|nogo|gng|stop|sst|oddball|flankers?|stroop|simon|posner|[\dn]?back|memory|wm|search|cpt"
    "|attention|encoding|retrieval|recall|recognition|learning|reward|gambling|emotion|faces?"
    "|auditory|visual|tactile|motor|imagery|movement|mi|left|right|hands?|feet|walk|walking|sit"
    "|sitting|stand|standing|music|speech|listening|reading|video|movie|math|arithmetic|stress"
    "|relax|relaxed|tense|easy|hard|active|passive|erp|mmn|ern|lrp|ssvep|assr|vep|aep"
)
OCCASION = rf"(?:{_OCCASIONS}){{1,4}}"
_GROUPS = (
    "patients?|healthy|hc|mdd|depress(?:ed|ion)|adhd|asd|autism|td|pd|parkinsons?|ad|alzheimers?"
    "|mci|ftd|dementia|sz|scz|schizophrenia|bipolar|ocd|ptsd|tbi|stroke|epilepsy|dyslexi[ac]"
    "|young|younger|older|elderly|child|children|kids|infants|adults?|males?|females?|men|women"
    r"|(?:group|grp|cohort|site)[-_ ]?(?:\d+|[a-z])"
)
# Groups beside one of those; by themselves they may be conditions.
_GROUPS_OR_CONDITIONS = "controls?|ctrl|ctl|con|normal|old|h"
_FILLERS = {"eeg", "raw", "data", "rec", "record", "recording", "export", "file", "study", "exp"}
_FILLERS |= {"sub", "subj", "subject", "participant"}

_YEAR, _DAY = r"(?:19|20)\d\d", r"(?:0[1-9]|[12]\d|3[01])"
_DATE = re.compile(
    rf"(?<!\d)(?P<day>{_YEAR}([-_./]?){_DAY}\2{_DAY}"
    rf"|{START}(?:{_DAY}([-_.]?){_DAY}\3{_YEAR}|\d\d([-.]?){_DAY}\4\d\d))"
    r"(?:[-_ T.]?[0-2]\d[-_.:h]?[0-5]\d(?:[-_.:m]?[0-5]\d)?)?(?!\d)"
)


def whole(pattern: str) -> re.Pattern[str]:
    """Compile a pattern that matches whole words, in any case."""
    return re.compile(rf"{START}(?:{pattern}){END}", re.IGNORECASE)


GROUP = whole(_GROUPS)
ANY_GROUP = whole(f"{_GROUPS}|{_GROUPS_OR_CONDITIONS}")
# No person is called so. Before a subject's number, though, they may name groups.
LEVEL = whole(
    "[a-d]|high|low|fast|slow|short|long|first|second|early|late|dry|wet|drug|placebo|sham|real"
    "|treatment|control|congruent|incongruent|positive|negative|neutral|target|standard|deviant"
)
_COUNT = rf"(?:{COUNTED}|t|tp|v)[-_ ]?\d+"
_KNOWN = whole(rf"{_COUNT}|{COMPONENT}|{OCCASION}")
_KNOWN_WITH_NUMBER = whole(
    rf"{_COUNT}|{COMPONENT}|(?:{OCCASION}|{COUNTED})(?:[-_ ]?(?:\d+|[a-d]))?"
)


def words(text: str) -> list[str]:
    """Return the words that a task's name is made of, each once."""
    found = (word for word in re.split(r"[-_/ .]+", text) if word.lower() not in ("", "eeg", "raw"))
    return list(dict.fromkeys(found))


def dates(text: str) -> list[re.Match[str]]:
    """Return the dates, each with its time if it has one. The group `day` is without it."""
    return list(_DATE.finditer(text))


def undated(text: str) -> str:
    """Return a text without its dates."""
    return _DATE.sub(" ", text)


def occasions(text: str) -> frozenset[str]:
    """Return the words for a task, a condition or a time, such as `rest2` or `day 1`."""
    return frozenset(_KNOWN_WITH_NUMBER.findall(undated(text).lower()))


def unknown(text: str) -> frozenset[str]:
    """Return the other words, which could be anything, a person too."""
    return frozenset(words(_KNOWN_WITH_NUMBER.sub(" ", undated(text).lower()))) - _FILLERS


def personal(name: str) -> tuple[str, ...]:
    """Return the letters and numbers that could tell whose file this is, such as `rest_1`'s 1."""
    found = re.findall(r"\d+|[^\W\d_]+", _KNOWN.sub(" ", undated(name).lower()))
    return tuple(word for word in found if word not in _FILLERS)
