"""What to do after a run: how to get the cleaned data, or where they are."""

import shlex
from collections.abc import Iterator, Sequence

from cleanbench.report.choice import RECOMMENDED, exported, recommended
from cleanbench.report.words import config_line, counted, listed
from cleanbench.stages.jobs import ReportJob
from cleanbench.study.analysis import Finding, RowsOf

_USUAL_CONFIG = "study.yaml"
_ANY_NAME = "NAME"


def next_steps(job: ReportJob, rows_of: RowsOf) -> Iterator[Finding]:
    """Yield the findings of the topic `next`."""
    if exported(job.settings):
        yield _where_the_data_are(job, rows_of)
    elif not job.roster.simulated and any(row["status"] == "ok" for row in rows_of("status")):
        yield _how_to_export(job, rows_of)
    elif not job.roster.simulated:
        yield Finding(
            "next", "No recording was cleaned. Mend what the warnings name, and run again."
        )
    if job.roster.simulated:
        text = "Start a study of your own, with the folder of your recordings in place of DATA:"
        yield Finding("next", text, paste=["cleanbench init DATA"])


def _where_the_data_are(job: ReportJob, rows_of: RowsOf) -> Finding:
    named, best = exported(job.settings), recommended(rows_of)
    used = {
        who["recording"]: best.get(who["task"]) if named == RECOMMENDED else named
        for who in job.roster.recordings
    }
    written = [
        row["pipeline"]
        for row in [*rows_of("status"), *rows_of("tuning_status"), *rows_of("remaining")]
        if row["status"] == "ok" and used.get(row["recording"], row["pipeline"]) == row["pipeline"]
    ]
    if not written and any(used.values()):
        return Finding("next", "Nothing was exported, because no recording has a result.")
    if not written:
        text = "Nothing was exported. To choose for yourself, name a pipeline in `export.pipeline`."
        return Finding("next", text)
    has_epochs = job.settings["export"].get("epochs")
    text = (
        f"Analyse the data that {listed(dict.fromkeys(written))} cleaned. They are beside the "
        f"report, in the folder `export`{', and their epochs in `epochs`' * bool(has_epochs)}."
    )
    if named != RECOMMENDED and set(best.values()) - {named}:
        text += " That is your own choice in `export.pipeline`, and not the recommendation."
    if lacking := len(used) + len(rows_of("remaining")) - len(written):
        text += f" The export lacks {counted(lacking, 'recording')}; see `export/left_out.txt`."
    text += " For epochs, add `epochs: true` to the config's `export`." * (not has_epochs)
    return Finding("next", f"{text} The report has a paragraph for your paper.", "methods")


def _how_to_export(job: ReportJob, rows_of: RowsOf) -> Finding:
    pipelines, best = job.roster.pipelines, recommended(rows_of)
    names = set(best.values() or pipelines)
    is_one = len(names) == 1 and len(best) in (0, len({w["task"] for w in job.roster.recordings}))
    name = min(names) if is_one else RECOMMENDED if best else _ANY_NAME
    before = job.settings["export"]
    export = {"pipeline": name, "format": before["format"] if before else "brainvision"}
    export |= {"epochs": True} | ({"twins": True} if before and before["twins"] else {})
    lines, replaced = [config_line("export", export)], ["`export`"] * bool(before)
    if job.kept is not None and name not in job.kept:
        found = dict.fromkeys(row["pipeline"] for row in rows_of("tuning") if row["pipeline"])
        every = [*pipelines, *found] if name == RECOMMENDED else [*job.kept, name]
        lines.append(config_line("keep_cleaned", list(every)))
        replaced.append("`keep_cleaned`")
    files, these = job.config_files, "this line" if len(lines) == 1 else "these lines"
    text = (
        f"To export the cleaned data and their epochs, put {these} in "
        + (f"`{files[-1]}`" if files else "your config")
        + f" in place of its {listed(replaced)}" * bool(replaced)
        + f", with the pipeline that you choose for {_ANY_NAME}" * (name == _ANY_NAME)
        + (", and then run the command." if files else ", and run the study again.")
        + " With `keep_cleaned`, that cleans the recordings anew." * (job.kept is not None)
    )
    return Finding("next", text, paste=["\n".join(lines), *_command(files)])


def _command(files: Sequence[str]) -> list[str]:
    """Return the command that runs a study, if its config files are known."""
    flag = [] if list(files) == [_USUAL_CONFIG] else ["--configfile", *files]
    return [shlex.join(["cleanbench", "run", *flag])] * bool(files)
