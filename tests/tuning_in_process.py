"""Run a study's search without the workflow."""

from contextlib import redirect_stdout
from io import StringIO

from cleanbench.analyses.tuning.conclusion import conclude
from cleanbench.analyses.tuning.picking import pick
from cleanbench.analyses.tuning.registration import searches_of
from cleanbench.analyses.tuning.trying import try_candidates
from cleanbench.analyses.tuning.workbench import Workbench
from cleanbench.analyses.verdict.decision import decide
from cleanbench.jobs.store import read_json, write_json
from cleanbench.jobs.values import values_table
from cleanbench.study.plan import make_plan


def verdict_on(search, listed):
    """Return the verdict by pipeline, given each one's values by name and recording."""
    scores = values_table(
        (who | {"pipeline": name}, values[who["stem"]].items())
        for who in search.roster.recordings
        for name, values in listed.items()
    )
    rules = search.band, search.tolerances, search.statistics, search.seed
    return decide(scores, list(listed), *rules)["verdict"].set_index("pipeline")


def searched(search, listed, score):
    """Return the conclusion, all results, and each round's candidates.

    `listed` has the values of the study's pipelines by name and recording, and
    `score(recording, candidates)` gives each candidate with its values.
    """
    results, picks = dict(listed), []
    for number, one in enumerate(search.schedule.rounds, start=1):
        picks.append(pick(search, number, results))
        for who in search.recordings_of(one.subjects):
            for candidate, values in score(who["stem"], picks[-1]):
                results.setdefault(candidate, {})[who["stem"]] = values
    verdict = verdict_on(search, listed)
    recommended = next(iter(verdict.index[verdict["recommended"]]), None)
    return conclude(search, results, next(iter(picks[-1]), None), recommended), results, picks


class Study:
    """A study of one task, with the twin of brain signals alone. Its scores stay in `folder`."""

    def __init__(self, config, folder):
        self.plan, self.folder = make_plan(config), folder
        (self.search,) = searches_of(self.plan).values()

    def job(self, stem):
        return self.plan.rules["try_candidates"].job({"recording": stem})

    def scores(self, pipelines, instead=None):
        """Return each pipeline's values by recording, or else `instead(prepared, cleaned)`."""
        found = {one.name: {} for one in pipelines}
        for stem in self.plan.sources:
            job = self.job(stem)
            bench = Workbench(job.origin, job.recording, job.aim, ["brain"])
            files = {one.name: self.folder / one.name / f"{stem}.json" for one in pipelines}
            wanted = {n: f.with_suffix(".other.json") if instead else f for n, f in files.items()}
            for scored in bench.score([one for one in pipelines if not wanted[one.name].exists()]):
                (file := files[scored.pipeline.name]).parent.mkdir(parents=True, exist_ok=True)
                write_json(file, scored.values)
                if instead:
                    write_json(
                        wanted[scored.pipeline.name], instead(bench.prepared, scored.cleaned)
                    )
            for name, file in wanted.items():
                found[name][stem] = read_json(file)
        return found

    def listed(self):
        return self.scores(list(self.plan.pipelines.values()))

    def tuned(self):
        """Return what `searched` does."""

        def score(stem, candidates):
            job = self.job(stem).model_copy(update={"twins": ("brain",)})
            with redirect_stdout(StringIO()):
                return try_candidates(job, candidates, self.folder / "tried" / stem, "")

        return searched(self.search, self.listed(), score)
