"""Conclude each task's search, and write it down."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from cleanbench.analyses.tuning import tables
from cleanbench.analyses.tuning.conclusion import conclude
from cleanbench.analyses.tuning.effects import setting_rows
from cleanbench.analyses.tuning.jobs import JudgeTuningJob, Search
from cleanbench.analyses.tuning.results import read_candidates, read_results
from cleanbench.jobs.store import read_json
from cleanbench.report.choice import recommended_in
from cleanbench.spreadsheets import read_cells

_WIDTH = 98
_HEAD = (
    "What cleanbench's search found. Paste its `pipelines` into a config, or pass one to "
    "cleanbench.clean. Each states its whole filter and preparation, and so does the same anywhere."
)


@dataclass(frozen=True)
class Judged:
    """The tables by name, and the text of `tuned.yaml`."""

    tables: dict[str, pd.DataFrame]
    tuned: str


def judge_tuning(job: JudgeTuningJob, files: Mapping[str, Sequence[str]]) -> Judged:
    """Return the conclusions, given the rule's inputs. `picked` has the rounds in their order."""
    recommended = recommended_in(read_cells(Path(files["verdict"][0])))
    picked, rows, entries = iter(files["picked"]), defaultdict[str, list[tables.Row]](list), []
    for search in job.searches:
        picks = [read_candidates(next(picked)) for _ in search.schedule.rounds]
        results = read_results(search, [*files["brain"], *files["artifacts"]], files["tried"])
        choice, by_size = recommended.get(search.task), tables.standings(search, results)
        found = conclude(search, results, next(iter(picks[-1]), None), choice)
        n_tried = len({one for some in picks for one in some})
        own = {
            "tuning": [tables.conclusion_row(job, search, found, n_tried, choice)],
            "tuning_candidates": list(tables.candidate_rows(by_size, picks)),
            "tuning_settings": setting_rows(search.grid, by_size[min(by_size)]),
        }
        if found.chosen:
            own["tuning_status"] = list(_status_rows(search, job.name, files["records"]))
            name = f"{job.name}_{search.task}" if search.task and job.searches[1:] else job.name
            entries.append(job.builder.entry(found.chosen, name))
        for table, some in own.items():
            rows[table] += [row | {"task": search.task} for row in some]
    return Judged(tables.as_tables(rows), _as_yaml(entries, rows["tuning"]))


def _status_rows(search: Search, name: str, records: Sequence[str]) -> Iterator[tables.Row]:
    by_stem = {Path(record).stem: record for record in records}
    for who in search.roster.recordings:
        if who["stem"] in by_stem:
            record = read_json(by_stem[who["stem"]])
            ending = {key: record[key] for key in ("status", "reason")}
            ending |= {key: " ".join(record.get(key, ())) for key in ("notes", "done")}
            yield who | ending | {"pipeline": name}


def _as_yaml(entries: Sequence[Mapping[str, Any]], conclusions: Sequence[tables.Row]) -> str:
    """Return a config with `pipelines` alone, which begins by saying whether to use them."""
    paragraphs = [_HEAD]
    for row in conclusions:
        verdict = "Recommended" if row["recommended"] else "NOT recommended"
        paragraphs.append(f"{verdict}{row['task'] and ' for task ' + row['task']}. {row['reason']}")
    printable = ("".join(c if c.isprintable() else " " for c in one) for one in paragraphs)
    wrapped = "\n\n".join(textwrap.fill(one, _WIDTH) for one in printable)
    comment = "".join(f"# {line}".rstrip() + "\n" for line in wrapped.split("\n"))
    return comment + yaml.safe_dump(
        {"pipelines": list(entries)},
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=None,
        width=_WIDTH,
    )
