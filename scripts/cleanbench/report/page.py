"""Fill `page.html` with a study's tables and figures."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
import yaml

from cleanbench.figures.style import pipeline_styles
from cleanbench.report import formats
from cleanbench.report.cautions import absent_conditions, absent_events, failures, of_recordings
from cleanbench.report.excerpts import read_excerpt
from cleanbench.report.methods import methods

# So many recordings have their traces after all pipelines, and after one. More would make the page
# too large.
MOST_RECORDINGS_PICTURED = 6
MOST_EXCERPTS = 200
_MOST_NOTES = 5


def render(
    roster: Mapping[str, Any],
    settings: Mapping[str, Any],
    tables: Mapping[str, pd.DataFrame],
    figures: Sequence[tuple[Path, Mapping[str, str]]],
    recording_folders: Sequence[Path],
) -> str:
    """Return the page, which needs no other file and no network.

    Parameters
    ----------
    roster : mapping
        `Plan.roster`.
    settings : mapping
        The config as it ran.
    tables : mapping
        Each table of `results/tables`, by its stem.
    figures : sequence
        The folder and the description of each figure that compares the pipelines.
    recording_folders : sequence of Path
        The folder of each recording's figures, in the roster's order.
    """
    rows = {name: table.to_dict("records") for name, table in tables.items() if name != "metrics"}
    pipelines = list(roster["pipelines"].values())
    excerpts, versions, room = [], dict[str, str](), MOST_EXCERPTS
    for who, folder in zip(roster["recordings"], recording_folders, strict=True):
        ranked = [row["pipeline"] for row in rows.get("verdict", []) if row["task"] == who["task"]]
        excerpts.append(
            excerpt := read_excerpt(folder, ranked or pipelines[::-1]) if room else None
        )
        room -= excerpt is not None
        versions |= excerpt.versions if excerpt else {}
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        number=formats.number,
        whole=formats.whole,
        p=formats.p_value,
        verdict=formats.verdict,
        percent=formats.percent,
        embed=formats.embed,
        width=formats.width,
    )
    return environment.get_template("page.html").render(
        **{"claims": [], "verdict": [], "preparation": [], **rows},
        goal=settings["goal"],
        seconds={(row["task"], row["pipeline"]): row["cpu_seconds"] for row in rows["timings"]},
        excerpts=excerpts,
        methods=methods(settings, rows, roster["simulated"], versions),
        movement=settings["movement"],
        searching=_searching(settings["pipelines"]),
        power=settings["spectra"],
        erp=settings["erp"],
        trials=_trials(tables["erp_trials"]) if "erp_trials" in tables else [],
        simulated=roster["simulated"],
        n_subjects=len({who["subject"] for who in roster["recordings"]}),
        tasks=list(dict.fromkeys(who["task"] for who in roster["recordings"])),
        pipelines=pipelines,
        colours={name: style.colour for name, style in pipeline_styles(pipelines).items()},
        metrics=roster["metrics"],
        means={(row["task"], row["metric"], row["pipeline"]): row for row in rows["summary"]},
        undefined=_undefined(tables["metrics"]),
        noted=_noted(tables["metrics"]),
        failures=failures(rows["status"]),
        cautions=of_recordings(rows["recordings"])
        + absent_events(rows.get("erp_trials", []))
        + absent_conditions(rows.get("spectra_epochs", [])),
        figures=[
            {**figure, "file": folder / f"{figure['stem']}.png"} for folder, figure in figures
        ],
        pictures=[
            [file for name in ("traces", "spectra") if (file := folder / f"{name}.png").is_file()]
            for folder in recording_folders
        ],
        most_pictured=MOST_RECORDINGS_PICTURED,
        settings=yaml.safe_dump(
            dict(settings), sort_keys=False, allow_unicode=True, default_flow_style=None, width=100
        ),
    )


def _searching(pipelines: Mapping[str, Sequence[Mapping[str, Any]]]) -> list[str]:
    """Return the pipelines in which ERASE chooses its gain on the movement contrast."""
    return [
        name
        for name, steps in pipelines.items()
        if any(s["step"] == "erase" and s["movement"] and s["gain"] is None for s in steps)
    ]


def _undefined(metrics: pd.DataFrame) -> list[dict[str, Any]]:
    """Count the empty values of each task, metric and pipeline by their reason."""
    empty = metrics[metrics["value"].isna()]
    notes = empty["note"].str.replace(r"^(failed|skipped): .*", "No result; see above.", regex=True)
    counts = empty.assign(note=notes).groupby(["task", "metric", "pipeline", "note"], sort=False)
    return counts.size().rename("count").reset_index().to_dict("records")


def _noted(metrics: pd.DataFrame) -> dict[tuple[str, str], tuple[int, list[str]]]:
    """Return, by task and metric, how many values have a caution, and the first few cautions."""
    cautioned = metrics[metrics["value"].notna() & (metrics["note"] != "")]
    sentences = cautioned["recording"] + ": " + cautioned["note"]
    grouped = sentences.groupby([cautioned["task"], cautioned["metric"]])
    return {key: (len(notes), notes.unique()[:_MOST_NOTES].tolist()) for key, notes in grouped}


def _trials(trials: pd.DataFrame) -> list[dict[str, Any]]:
    """Return, per task, condition and pipeline, the median trials found and used."""
    grouped = trials.groupby(["task", "contrast", "condition", "pipeline"], sort=False)
    return grouped[["found", "used"]].median().reset_index().to_dict("records")
