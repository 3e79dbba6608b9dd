"""Refuse a config file that Snakemake would misread, or would answer with a traceback."""

import codecs
import json
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

import yaml

from cleanbench.errors import StudyError
from cleanbench.study.config_size import MOST_CHARACTERS, BoundedLoader

_MOST_BYTES = MOST_CHARACTERS
_HINT = (
    "Indent with spaces, not tabs, and put text that holds a colon, a bracket or a backslash in "
    "single quotes."
)


def config_faults(files: Iterable[str | Path]) -> Iterator[tuple[str, str]]:
    """Yield the place and the cause of each thing that YAML takes otherwise than it was meant.

    Raises
    ------
    StudyError
        If a file cannot be read as a config at all.
    """
    for file in map(Path, files):
        for line, what in _faults_by_line(_text(file), file):
            yield f"{file}, line {line}", what


def _text(file: Path) -> str:
    try:
        with file.open("rb") as opened:
            content = opened.read(_MOST_BYTES + 1)
    except FileNotFoundError:
        raise StudyError(f"There is no {file}. `cleanbench init DATA` writes a config.") from None
    except OSError as error:
        raise StudyError(f"{file} cannot be read ({error.strerror}). Name a config.") from None
    if len(content) > _MOST_BYTES:
        raise StudyError(
            f"{file} is too large to be a config: the limit is {_MOST_BYTES:,} bytes. "
            "Name the study's YAML file."
        )
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in content:
        raise StudyError(f"{file} is UTF-16, or is not text. Save the config as UTF-8 plain text.")
    try:
        return content.decode()
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise StudyError(f"{file}, line {line}: This is not UTF-8. Save it as UTF-8.") from None


@lru_cache(maxsize=8)  # The command line and the plan both ask, and PyYAML is slow.
def _faults_by_line(text: str, file: Path) -> list[tuple[int, str]]:
    if _is_json(text):
        text = text.replace("\t", " ")
    if blank := re.search(r"^(?:[ -]*|[^#\n'\"]*:)[\xa0\u200b]", text, re.MULTILINE):
        line = text.count("\n", 0, blank.end()) + 1
        raise StudyError(f"{file}, line {line}: It has a no-break space. Type a plain one.")
    try:
        loader = BoundedLoader(text, str(file))
        tree = loader.checked_tree()
        if not isinstance(tree, yaml.MappingNode):
            raise StudyError(f"{file} has no keys. A config has lines such as `recordings: data`.")
        faults = [(node.start_mark.line + 1, what) for node, what in _faults(tree, set())]
        loader.construct_document(tree)  # Last, since it resolves the tree's merge keys in place.
    except StudyError:
        raise
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        cause = ", ".join(filter(None, [error.context, error.problem]))
        raise StudyError(f"{file}, line {line}: This is not YAML ({cause}). {_HINT}") from None
    # PyYAML raises the last three for a value that does not fit its tag, such as `!!bool 3`.
    except (yaml.YAMLError, ValueError, LookupError, AttributeError) as error:
        cause = str(error).partition("\n")[0]
        raise StudyError(f"{file} is not YAML ({cause}). {_HINT}") from None
    return faults


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def _faults(node: yaml.Node, seen: set[int]) -> Iterator[tuple[yaml.Node, str]]:
    if id(node) in seen:  # an alias
        return
    seen.add(id(node))
    if isinstance(node, yaml.MappingNode):
        first: dict[str, yaml.Node] = {}
        for key, value in node.value:
            is_name = isinstance(key, yaml.ScalarNode)
            if is_name and (other := first.setdefault(key.value, key)) is not key:
                line = other.start_mark.line + 1
                yield key, f"`{key.value}` is on line {line} too, which would be lost. Keep one."
            yield from _faults(key, seen)
            yield from _faults(value, seen)
    elif isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from _faults(item, seen)
    elif node.tag.endswith((":int", ":float")):
        is_octal = re.fullmatch(r"[-+]?0+[1-7][0-7]+", node.value)
        if is_octal or re.search(r":|_(?!\d{3}(?!\d))", node.value):
            remedy = "Put a name in quotes, and write a number plainly."
            yield node, f"YAML reads `{node.value}` as {yaml.safe_load(node.value)}. {remedy}"
