"""Run many pipelines on one recording within one job, and score them as the verdict does.

The candidates are not known when the run is planned, so they cannot have rules of their own. The
job starts from the user's files, which also serves a study that has deleted its intermediates.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from cleanbench.analyses.tuning.jobs import Origin
from cleanbench.analyses.verdict.known.planted import Planted
from cleanbench.analyses.verdict.known.twin import plant, twin_of
from cleanbench.analyses.verdict.settings import Aim
from cleanbench.analyses.verdict.twin_scores import Filters, Values, known_values, no_values
from cleanbench.analyses.verdict.twins import make_own_twin
from cleanbench.errors import NotApplicableError
from cleanbench.jobs.store import Failure, attempt
from cleanbench.preparation.marks import Prepared
from cleanbench.recordings.recording import Recording
from cleanbench.stages.filtering import read_and_filter
from cleanbench.stages.preparing import prepare_or_fail
from cleanbench.steps.declarations.filter import FurtherFilter
from cleanbench.steps.running import finish, run_steps
from cleanbench.steps.state import State
from cleanbench.study.pipelines import Pipeline, Stage
from cleanbench.study.preprocessing import Preprocessing

_ITSELF = ""  # the recording, among its twins


def prepared_by(origin: Origin, own: Preprocessing | None = None) -> Prepared | Failure:
    """Read, filter and prepare the recording in the study's way, or in a pipeline's `own`."""
    source, filtering = origin.source, origin.source.filtering
    if own is not None:
        filtering = filtering.model_copy(update={"filter": own.filter})
    filtered = read_and_filter(source.files, source.reading, filtering, source.notes)
    return prepare_or_fail(filtered, (own or origin).preparation, origin.seed)


def after(start: Prepared | State | Failure, stage: Stage, seed: int) -> State | Failure:
    """Return the state after a stage's steps, or why there is none."""
    state = State.start(start) if isinstance(start, Prepared) else start
    return attempt(partial(run_steps, calls=stage.calls, seed=seed), state)


@dataclass(frozen=True)
class Scored:
    """One pipeline's result on the recording."""

    pipeline: Pipeline
    values: Values
    cleaned: Recording | None = None


class Workbench:
    """One recording and its `twins`. Its `name` in tables is mixed into what is planted."""

    def __init__(self, origin: Origin, name: str, aim: Aim, twins: Sequence[str]) -> None:
        self._origin, self._name, self._aim, self._twins = origin, name, aim, twins
        # What the last pipeline started from, and its states after each costly step, by key.
        self._held: dict[str, dict[str, Prepared | State | Failure]] = {}

    @cached_property
    def prepared(self) -> Prepared | Failure:
        """The recording after the study's filter and preparation."""
        return prepared_by(self._origin)

    def score(self, pipelines: Sequence[Pipeline]) -> Iterator[Scored]:
        """Yield each pipeline's result, in an order in which no costly step runs twice."""
        for pipeline in sorted(pipelines, key=_path):
            yield self._scored(pipeline)

    @cached_property
    def _planted(self) -> dict[str, Planted | Failure]:
        filters = self._origin.source.filtering.filter
        drawn = partial(plant, name=self._name, filters=filters, settings=self._aim)
        return {twin: attempt(partial(drawn, twin=twin), self.prepared) for twin in self._twins}

    def _scored(self, pipeline: Pipeline) -> Scored:
        prepared, values = self.prepared, Values()
        planted = {twin: one for twin, one in self._planted.items() if isinstance(one, Planted)}
        for twin, one in self._planted.items():
            if isinstance(one, Failure):
                values |= no_values(twin, self._aim, _said(one)) | {f"no_{twin}_twin": (1.0, "")}
        if isinstance(prepared, Failure) or not planted:
            return Scored(pipeline, values)
        first, shared = self._shared(pipeline, prepared, planted)

        def result(version: str) -> Recording | Failure:
            return attempt(finish, after(shared[version], pipeline.stages()[-1], self._origin.seed))

        cleaned, filters = result(_ITSELF), self._filters(pipeline, first)
        for twin, one in planted.items():
            if isinstance(cleaned, Failure):
                values |= no_values(twin, self._aim, _said(cleaned))
            elif isinstance(of_twin := result(twin), Failure):
                values |= no_values(twin, self._aim, f"On the twin: {of_twin.reason}")
            else:
                pair = cleaned, of_twin
                try:
                    values |= known_values(twin, prepared, one, *pair, self._aim, filters=filters)
                except NotApplicableError as error:
                    values |= no_values(twin, self._aim, str(error))
        return Scored(pipeline, values, None if isinstance(cleaned, Failure) else cleaned)

    def _shared(
        self, pipeline: Pipeline, prepared: Prepared, planted: dict[str, Planted]
    ) -> tuple[Prepared | State | Failure, dict[str, Prepared | State | Failure]]:
        """Return the pipeline's prepared recording, and all versions after its last costly step."""
        path = _path(pipeline)
        self._held = held = {key: self._held[key] for key in path if key in self._held}
        if path[0] not in held:
            held[path[0]] = self._starts(pipeline.own, prepared, planted)
        for before, stage in zip(path[:-1], pipeline.stages()[:-1], strict=True):
            if stage.key not in held:
                starts, seed = held[before].items(), self._origin.seed
                held[stage.key] = {version: after(one, stage, seed) for version, one in starts}
        return held[path[0]][_ITSELF], held[path[-1]]

    def _starts(
        self, own: Preprocessing | None, prepared: Prepared, planted: dict[str, Planted]
    ) -> dict[str, Prepared | State | Failure]:
        if own is None:
            return {_ITSELF: prepared, **{t: twin_of(prepared, one) for t, one in planted.items()}}
        first = prepared_by(self._origin, own)
        twins = {twin: make_own_twin(first, one, own.filter) for twin, one in planted.items()}
        return {_ITSELF: first, **twins}

    def _filters(self, pipeline: Pipeline, first: Prepared | State | Failure) -> Filters:
        own, given = pipeline.own, (call.parameters for call in pipeline.calls)
        further = [one for one in given if isinstance(one, FurtherFilter)]
        if (
            own
            and own.filter != self._origin.source.filtering.filter
            and isinstance(first, Prepared)
        ):
            return Filters((first.recording, own.filter), further)
        return Filters(None, further)


def _path(pipeline: Pipeline) -> list[str]:
    """Return the keys of a pipeline's filter and preparation, and of its costly stages."""
    return [pipeline.own.key if pipeline.own else "", *(s.key for s in pipeline.stages()[:-1])]


def _said(failure: Failure) -> str:
    return f"{failure.status}: {failure.reason}"
