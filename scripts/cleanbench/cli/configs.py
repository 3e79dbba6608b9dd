"""Find the config that a command means, and read it as Snakemake will."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from cleanbench.errors import StudyError
from cleanbench.study.config_file import config_faults
from cleanbench.study.config_size import BoundedLoader

CONFIG = Path("study.yaml")


def config_files(named: Sequence[Path] | None, folder: Path = Path()) -> list[Path]:
    """Return the named files, or else the one that `init` wrote. Snakemake can open each."""
    files = list(named or filter(Path.exists, [folder / CONFIG]))
    list(config_faults(files))  # The faults that do not raise are listed with the plan's.
    return files


def merged(files: Sequence[Path], keys: Sequence[str] | None) -> dict[str, Any]:
    """Return the content of the files, with the `KEY=VALUE` pairs of --config on top."""
    from snakemake.cli import parse_config
    from snakemake.exceptions import WorkflowError
    from snakemake.settings.types import ConfigSettings

    for entry in keys or ():
        key, _, value = entry.partition("=")
        with suppress(yaml.YAMLError):  # Snakemake takes such a value as text.
            BoundedLoader(value, f"--config {key}").checked_tree()
    try:
        on_top = parse_config(keys)
    except (ValueError, yaml.YAMLError) as error:
        raise StudyError(f"--config: {error} Write it as `--config seed=1`.") from None
    try:
        return dict(ConfigSettings(config=on_top, configfiles=files).overwrite_config)
    except WorkflowError as error:
        raise StudyError(f"{' + '.join(map(str, files))}: {error}") from None
