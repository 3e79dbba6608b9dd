"""Collect what is wrong with a config or a sheet, so that the user hears all of it at once."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from pydantic import BaseModel, ValidationError

from cleanbench.errors import StudyError, suggestion
from cleanbench.parameters import inner_model

MOST_PROBLEMS = 200  # of a config. Each may take a search for the name that was meant.
_SHOWN_CHARACTERS = 200
_SHOWN_FAULTS = 10  # of one key


class Problems:
    """Sentences, each beginning with the place that it is about."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._found: dict[str, None] = {}  # in order, and each once
        self._n_in_config = 0

    def __iter__(self) -> Iterator[str]:
        return iter(self._found)

    def add(self, place: str, what: str, source: str | None = None) -> None:
        """Record a problem at `place` in the config, or in another `source`.

        Raises
        ------
        StudyError
            With those found so far, if the config has too many to go on.
        """
        where = ", ".join(filter(None, [source or self.source, place]))
        problem = f"{where}: {what}"
        self._n_in_config += source is None and problem not in self._found
        if self._n_in_config > MOST_PROBLEMS:
            last = f"Checking stopped at the limit of {MOST_PROBLEMS} problems. Mend these first."
            raise StudyError("\n".join([*self, last]))
        self._found[problem] = None

    def take(self, others: "Problems") -> None:
        """Record the problems that were collected apart, for one part of the config."""
        self._found |= others._found

    @contextmanager
    def validating(
        self, model: type[BaseModel], place: str = "", source: str | None = None
    ) -> Iterator[None]:
        """Record every fault that validating against `model` raises, and go on after the block."""
        try:
            yield
        except ValidationError as invalid:
            by_key: dict[str, list[str]] = {}
            for error in invalid.errors():
                keys, owner = _follow(model, error["loc"])
                by_key.setdefault(".".join(keys), []).append(_explain(dict(error), keys, owner))
            for key, faults in by_key.items():
                where = ", ".join(filter(None, [place, key and f"`{key}`"]))
                self.add(where, " Or: ".join(list(dict.fromkeys(faults))[:_SHOWN_FAULTS]), source)

    def stop_if_any(self) -> None:
        """Raise one error that lists them all."""
        if self._found:
            raise StudyError("\n".join(self))


def brief(value: Any) -> str:
    """Return a value as a message quotes it, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= _SHOWN_CHARACTERS else f"{text[:_SHOWN_CHARACTERS]}..."


def _follow(model: type[BaseModel], location: Sequence[Any]) -> tuple[list[str], type[BaseModel]]:
    """Return the keys in an error's location, and the model that the last one belongs to."""
    keys, is_entry = [], False
    for part in location:
        keys.append(str(part + 1) if is_entry and isinstance(part, int) else str(part))
        if is_entry:  # the name or the number of one of many groups
            is_entry = False
            continue
        field = model.model_fields.get(part)
        inner, is_entry = inner_model(field and field.annotation)
        if inner is None:
            break  # What follows names an item of a list or a branch of a union.
        model = inner
    return keys, model


def _explain(error: dict[str, Any], keys: list[str], owner: type[BaseModel]) -> str:
    if error["type"] in ("extra_forbidden", "invalid_key"):
        return f"There is no such key. {suggestion(keys[-1], owner.model_fields)}"
    if error["type"] == "missing" and error["loc"][-1] == keys[-1]:
        return "This needs a value."
    if error["type"] == "string_pattern_mismatch":
        return "A name here is a letter and then letters, digits or `_`, at most 40 in all."
    if error["type"] == "model_type":
        switch = " To turn it off, write `enabled: false`." * ("enabled" in owner.model_fields)
        return f"This holds keys of its own, such as `{next(iter(owner.model_fields))}`.{switch}"
    if error["type"] == "less_than_equal":
        limit = f"{error['ctx']['le']:,}".removesuffix(".0")
        return f"It is past the limit of {limit} (found {brief(error['input'])}). Lower it."
    if error["type"] == "too_long":
        found, limit = len(error["input"]), error["ctx"]["max_length"]
        return f"It has {found:,} entries, and the limit is {limit:,}. Remove some."
    message = error["msg"].removeprefix("Value error, ").replace("tuple", "list")
    message = message.replace("Input", "It").replace("Tuple", "It").replace(" after validation", "")
    given = "" if isinstance(error["input"], dict) else f" (found {brief(error['input'])})"
    return f"{message[0].upper()}{message[1:]}{given}."
