"""Where the project's own files and the user's files are, and safe names for new ones."""

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from os.path import exists, expanduser
from pathlib import Path
from typing import Any

import yaml

from cleanbench.errors import StudyError
from cleanbench.study.fetching import why_unfetched

PACKAGE = Path(__file__).resolve().parents[1]
# It holds workflow/, scripts/, envs/ and config/, which a wheel has inside the package.
ROOT = PACKAGE if (PACKAGE / "workflow").is_dir() else PACKAGE.parents[1]


def bundled(name: str) -> Any:
    """Return the content of a YAML file of `config/`."""
    return yaml.safe_load((ROOT / "config" / name).read_text(encoding="utf-8"))


def locate(written: str, config_folders: Sequence[Path]) -> Path:
    """Find a path from a config in the working folder or beside the config, but not in both."""
    if not is_one_line(written):
        raise StudyError(f"{written!r} is not a path. Put one with backslashes in single quotes.")
    candidates = dict.fromkeys(_as_spelt_in(f, written) for f in [Path(), *config_folders])
    found = list(filter(exists, candidates))
    if len(found) > 1:
        raise StudyError(f"Both {found[0]} and {found[1]} exist. Write the whole path of one.")
    if not found:
        links = (why_unfetched(folder / written) for folder in [Path(), *config_folders])
        absent = f"There is no {' or '.join(map(str, candidates))}. Correct the path."
        raise StudyError(next(filter(None, links), absent))
    return found[0]


def _as_spelt_in(folder: Path, written: str) -> Path:
    """Try Windows' backslashes too, and accents as macOS and as the other systems store them."""
    texts = [written, written.replace("\\", "/")]
    texts += [unicodedata.normalize(form, text) for text in texts for form in ("NFC", "NFD")]
    paths = [folder / expanduser(text) for text in texts]  # noqa: PTH111 (Path's can raise)
    return _resolved(next(filter(exists, paths), paths[0]))


def _resolved(path: Path) -> Path:
    """Follow links, but not into git-annex's store, where a file has no name and no sidecars."""
    real = path.resolve()
    is_annexed = path.is_file() and "/annex/objects/" in real.as_posix()
    return path.parent.resolve() / path.name if is_annexed else real


def file_stem(name: str) -> str:
    """Return a name as it is if any file system and shell can take it; else a unique stand-in."""
    if re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,79}", name):
        return name
    readable = re.sub(r"[^A-Za-z0-9_]+", "-", name).strip("-_")[:40]
    return f"{readable or 'x'}-{digest(name)}"


def digest(text: str) -> str:
    """Return a short, stable name for a text."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def is_one_line(name: str) -> bool:
    """Tell whether a name fits in a cell of a table."""
    return bool(name.strip()) and not re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", name)


def is_declarable(path: str) -> bool:
    """Tell whether Snakemake takes a path as it is: `{x}` and `<x>` are its variables."""
    return not re.search(r"[{}]|<[a-z][a-z0-9_]*>", path)
