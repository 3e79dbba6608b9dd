"""Write a pipeline's cleaned data as BIDS derivatives."""

from importlib.metadata import version
from pathlib import Path
from typing import Any

from cleanbench import __version__
from cleanbench.analyses.export.handover import Cleaned, Files, chosen_pipelines, each_cleaned
from cleanbench.analyses.export.jobs import ExportJob
from cleanbench.analyses.tuning.space import without_paths
from cleanbench.recordings.bids_labels import bids_labels
from cleanbench.recordings.export import share_positions, write_derivative, write_description
from cleanbench.recordings.formats import why_unfit
from cleanbench.study.preprocessing import KEYS


def export(root: Path, job: ExportJob, files: Files) -> None:
    """Write every recording of the chosen pipeline into the folder `root`.

    `left_out.txt` lists each recording that has no result, and each of the other channels that the
    format cannot hold.
    """
    recordings = job.roster.recordings
    labels = {
        key: bids_labels([who[key] for who in recordings]) for key in ("subject", "session", "task")
    }
    shared = {"version": __version__, "mne": version("mne"), **job.settings}
    root.mkdir(parents=True, exist_ok=True)
    left_out, subjects = [], set()
    for who, cleaned in each_cleaned(job, files):
        if isinstance(cleaned, str):
            left_out.append(f"{who['recording']}: {cleaned}\n")
            continue
        unfit = {one.name: why for one in cleaned.others if (why := why_unfit(one, job.format))}
        left_out += [f"{who['recording']}, channel {name}: {why}\n" for name, why in unfit.items()]
        write_derivative(
            root,
            cleaned.recording,
            subject=labels["subject"][who["subject"]],
            session=labels["session"][who["session"]],
            task=labels["task"][who["task"]],
            format=job.format,
            description=cleaned.pipeline,
            provenance=shared
            | _definition(job, cleaned)
            | {
                "pipeline": cleaned.pipeline,
                "done": cleaned.record["done"],
                "notes": cleaned.record["notes"],
            },
            interpolated=cleaned.record["interpolated"],
            others=[one for one in cleaned.others if one.name not in unfit],
        )
        subjects.add(labels["subject"][who["subject"]])
    share_positions(root)
    provenance = shared | {"pipelines": (chosen := chosen_pipelines(job, files))}
    if own := {name: job.own[name] for name in chosen.values() if name in job.own}:
        provenance["own_preprocessing"] = own
    write_description(root, "Cleaned by cleanbench", provenance, sorted(subjects))
    if left_out:
        (root / "left_out.txt").write_text("".join(left_out), encoding="utf-8")


def _definition(job: ExportJob, cleaned: Cleaned) -> dict[str, Any]:
    """Return the pipeline's `steps`, with its `filter` and `preparation` if it has its own."""
    if cleaned.pipeline != job.choice.tuned:
        return job.own.get(cleaned.pipeline, {}) | {"steps": job.steps[cleaned.pipeline]}
    own = {key: cleaned.record[key] for key in KEYS if key in cleaned.record}
    return own | {"steps": without_paths(cleaned.record["steps"])}
