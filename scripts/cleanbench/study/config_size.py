"""Refuse a config that is too large or too deep, before anything copies or expands it.

A YAML alias counts as all that it stands for, so a few lines can be past these limits.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import yaml

from cleanbench.errors import StudyError

MOST_VALUES = 100_000  # keys, numbers, texts, lists and groups, all together
MOST_CHARACTERS = 2_000_000
MOST_LEVELS = 50
MOST_KEYS = 5_000  # in one group
MOST_DIGITS = 100
LONGEST_TEXT = 10_000  # characters

_TOO_MANY = f"It takes the config past the limit of {MOST_VALUES:,} values."
_TOO_DEEP = f"It is nested deeper than the limit of {MOST_LEVELS} levels."
_ALIASES = "An alias (`*name`) counts as all that it stands for."
_SHOWN_KEYS, _SHOWN_CHARACTERS = 3, 40


def check_size(written: Any, source: str) -> int:
    """Return the number of values in a config, or raise a `StudyError` if it is past a limit.

    Parameters
    ----------
    written : dict, list or yaml.Node
        The config or a part of it. It may share parts, or hold itself.
    source : str
        Where it was written, for the message.
    """
    n_values = n_characters = 0
    waiting: list[tuple[Any, tuple[Any, ...], int]] = [(written, (), 0)]
    while waiting:
        value, keys, level = waiting.pop()
        text = value.value if isinstance(value, yaml.ScalarNode) else value
        n_characters += len(text) if isinstance(text, str | bytes) else 0
        n_values += 1
        if n_values > MOST_VALUES:
            fault, keys = f"{_TOO_MANY} {_ALIASES} Shorten it.", keys[:1]
        elif n_characters > MOST_CHARACTERS:
            past = f"It takes the config past the limit of {MOST_CHARACTERS:,} characters."
            fault, keys = f"{past} {_ALIASES} Shorten it.", keys[:1]
        elif level > MOST_LEVELS:
            fault = f"{_TOO_DEEP} Flatten it, and let no alias stand inside its own anchor."
        else:
            fault = _own_fault(value)
        if fault:
            raise StudyError(f"{_place(source, keys)}: {fault}")
        parts = [(part, (*keys, *key), level + 1) for key, part in _parts(value)]
        waiting += reversed(parts)
    return n_values


class BoundedLoader(yaml.SafeLoader):
    """Stops at the limits on count and depth, since PyYAML would take minutes to read on."""

    def __init__(self, text: str, source: str) -> None:
        super().__init__(text)
        self._source, self._n_values, self._level = source, 0, 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        """Read one value, with all that it holds."""
        self._n_values += 1
        if self._n_values > MOST_VALUES or self._level > MOST_LEVELS:
            fault = _TOO_MANY if self._n_values > MOST_VALUES else _TOO_DEEP
            line = self.peek_event().start_mark.line + 1
            raise StudyError(f"{self._source}, line {line}: {fault} Shorten it.")
        self._level += 1
        node = super().compose_node(parent, index)
        self._level -= 1
        return node

    def checked_tree(self) -> yaml.Node | None:
        """Return the text's one document, which is safe to expand."""
        tree = self.get_single_node()
        check_size(tree, self._source)
        return tree


def _pairs(value: Any) -> Any:
    """Return the keys and values of a group, and None for anything else."""
    if isinstance(value, yaml.MappingNode):
        return value.value
    return value.items() if isinstance(value, Mapping) else None


def _parts(value: Any) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """Yield what a value holds, each with the key under which it stands, if there is one."""
    for key, part in _pairs(value) or ():
        yield from (((), key), ((key,), part))
    items = value.value if isinstance(value, yaml.SequenceNode) else value
    if isinstance(items, list | tuple):
        yield from (((), item) for item in items[:MOST_VALUES])


def _own_fault(value: Any) -> str:
    if (n_keys := len(_pairs(value) or ())) > MOST_KEYS:
        return f"It has {n_keys:,} keys, and the limit is {MOST_KEYS:,}. Remove some."
    if isinstance(value, yaml.ScalarNode):
        is_long = value.tag.endswith((":int", ":float")) and len(value.value) > MOST_DIGITS
        value = value.value
    else:
        is_long = isinstance(value, int) and abs(value) >= 10**MOST_DIGITS
    if is_long:
        return f"It has a number past the limit of {MOST_DIGITS} digits. Correct it."
    if isinstance(value, str) and len(value) > LONGEST_TEXT:
        found = f"It has a text of {len(value):,} characters"
        return f"{found}, and the limit is {LONGEST_TEXT:,}. Shorten it."
    return ""


def _place(source: str, keys: tuple[Any, ...]) -> str:
    if not keys:
        return source
    if isinstance(keys[-1], yaml.Node):
        source += f", line {keys[-1].start_mark.line + 1}"
    names = [key.value if isinstance(key, yaml.Node) else key for key in keys[:_SHOWN_KEYS]]
    shown = [name[:_SHOWN_CHARACTERS] if isinstance(name, str) else "?" for name in names]
    return f"{source}, `{'.'.join(shown)}`"
