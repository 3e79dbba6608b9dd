"""The errors that are about a user's input. Any other exception is a bug and fails its job."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

_LONGEST_NAME = 200  # The search for a near one takes time by the square of the length.
_LONGEST_LIST = 3000  # characters


class StudyError(ValueError):
    """The config or the sheet is wrong, so no job can start."""


class RecordingError(ValueError):
    """A recording cannot be cleaned. It gets a status row, and the study goes on."""

    status = "failed"


class ScaleError(RecordingError):
    """A recording's numbers are far too large or too small for EEG."""


class NotApplicableError(RecordingError):
    """A sound recording is too short, or has too few channels, for a step."""

    status = "skipped"


class DownloadError(OSError):
    """A file could not be fetched. Its job fails without a traceback, and a rerun tries again."""

    SIGN = " could not be downloaded. "  # by which the line is known in a log

    def __init__(self, file: str, cause_and_remedy: str) -> None:
        super().__init__(f"{file}{self.SIGN}{cause_and_remedy}")


def suggestion(name: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest known name, or else lists them all."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    if len(name) <= _LONGEST_NAME and (
        nearest := get_close_matches(name.lower(), by_lower_case, 1)
    ):
        return f"Did you mean `{by_lower_case[nearest[0]]}`?"
    listed = ", ".join(by_lower_case.values()) or "nothing"
    return f"Choose from: {listed[:_LONGEST_LIST]}{'..' * (len(listed) > _LONGEST_LIST)}."


def kind_of(message: str) -> str:
    """Return a message without what differs by recording: file, numbers, lists and asides."""
    message = re.sub(r"^[^\n]*?\.\w{2,5}: ", "", message)
    return re.sub(r"\([^()`]*\)|[-+]?\d[\d.,]*(?:e[-+]\d+)?", "", message)
