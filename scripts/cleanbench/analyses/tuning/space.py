"""The candidates: each is one value of every setting, and stands for a whole pipeline."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from cleanbench.analyses.tuning.settings import NONE
from cleanbench.job import Job
from cleanbench.methods.iclabel_classes import Class
from cleanbench.stages.jobs import WrittenSteps
from cleanbench.steps.call import Call
from cleanbench.study.pipelines import Pipeline
from cleanbench.study.preprocessing import Preprocessing

# A change in one of these takes a new ICA, and a change in any other does not.
COSTLY = ("highpass", "before", "fit_highpass")
_OF_ICA = ("fit_highpass", "classes", "min_probability", "threshold")


class Candidate(NamedTuple):
    """The keys of `tune.space`, each with one value. One that plays no part is None."""

    highpass: float | None
    before: str
    fit_highpass: float | None
    removal: str
    classes: tuple[Class, ...] | None
    min_probability: float | None
    threshold: float | None
    after: str

    @classmethod
    def read(cls, values: Sequence[Any]) -> "Candidate":
        """Return the candidate that JSON has as a list."""
        return cls._make(map(_hashable, values))

    def plain(self) -> "Candidate":
        """Return it without the values that play no part, so that equal pipelines are equal."""
        unused = set(self._fields) - self.settings().keys()
        if (self.fit_highpass or 0) <= (self.highpass or 0):
            unused.add("fit_highpass")
        return self._replace(**dict.fromkeys(unused))  # type: ignore[arg-type]

    def settings(self) -> dict[str, Any]:
        """Return the values that play a part, by key."""
        unused = {NONE: _OF_ICA, "subtract": ("threshold",)}.get(self.removal, ())
        return {key: value for key, value in self._asdict().items() if key not in unused}

    def differences(self, other: "Candidate") -> list[str]:
        """Return the settings that play a part in both, and in which the two differ."""
        theirs = other.settings()
        return [key for key, value in self.settings().items() if theirs.get(key, value) != value]

    def in_words(self) -> str:
        """Return a short description, such as the report's tables have."""
        said = [f"high-pass {self.highpass:g} Hz" if self.highpass else "no high-pass", self.before]
        if self.removal != NONE:
            said.append(
                "ICA" + (f" fitted above {self.fit_highpass:g} Hz" if self.fit_highpass else "")
            )
            sure = (
                f" from a probability of {self.min_probability:g}" if self.min_probability else ""
            )
            firm = f", threshold {self.threshold:g}" if self.threshold else ""
            said.append(f"{self.removal} of {shown(self.classes)}{sure}{firm}")
        return "; ".join(one for one in [*said, self.after] if one != NONE)

    @property
    def front(self) -> tuple[Any, ...]:
        """Its costly settings. Candidates with the same front share an ICA."""
        return tuple(getattr(self, key) for key in COSTLY)


class Builder(Job):
    """All that it takes to turn a candidate into a pipeline."""

    study: Preprocessing
    before: dict[str, WrittenSteps]  # by the names that candidates use
    after: dict[str, WrittenSteps]

    def pipeline(self, candidate: Candidate, name: str = "") -> Pipeline:
        """Return the candidate's pipeline."""
        steps, chosen = list(self.before[candidate.before]), candidate.settings()
        if candidate.removal != NONE:
            keys = {key: chosen[key] for key in _OF_ICA if key in chosen}
            steps.append({"step": "ica", "fit_highpass": keys.pop("fit_highpass")})
            steps.append({"step": candidate.removal, **keys})
        calls = tuple(map(Call.parse, [*steps, *self.after[candidate.after]]))
        filters = self.study.filter.model_copy(update={"highpass": candidate.highpass})
        own = self.study.model_copy(update={"filter": filters})
        return Pipeline(name, calls, name, own=None if own == self.study else own)

    def entry(self, candidate: Candidate, name: str) -> dict[str, Any]:
        """Return it as an entry of `pipelines` that leaves nothing to the config around it.

        A file of the user's goes by its path below the working folder, if it lies there.
        """
        pipeline, here = self.pipeline(candidate), f"{Path.cwd()}/"
        steps = [call.written() for call in pipeline.calls]
        for step in (step for step in steps if step["step"] == "python"):
            step["function"] = step["function"].removeprefix(here)
        whole = (pipeline.own or self.study).model_dump(mode="json")
        return {"name": name, "filter": whole["filter"], "steps": steps} | whole


class Grid(Job):
    """The values of each setting, in the order of the config."""

    values: dict[str, list[Any]]

    @cached_property
    def candidates(self) -> list[Candidate]:
        """Every candidate once. The first has the first value of each setting."""
        every = product(*(self.values[key] for key in Candidate._fields))
        return list(dict.fromkeys(Candidate.read(one).plain() for one in every))

    def other_fronts(self, candidate: Candidate) -> Iterator[Candidate]:
        """Yield the candidate with each other value of one costly setting."""
        fits = self.values["fit_highpass"]
        for key in COSTLY:
            for value in self.values[key]:
                other = candidate._replace(**{key: value})
                if other.fit_highpass not in fits:  # It played no part at the former high-pass.
                    other = other._replace(fit_highpass=fits[0])
                if other.plain() != candidate:
                    yield other.plain()


def _hashable(value: Any) -> Any:
    return tuple(value) if isinstance(value, list) else value


def shown(value: Any) -> str:
    """Return a setting's value as the tables and the report show it."""
    if isinstance(value, tuple | list):
        return "+".join(value)
    return "null" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def without_paths(steps: Sequence[Mapping[str, Any]]) -> WrittenSteps:
    """Return steps with each `python` step's file cut to its name, for what will be published."""
    return [
        {**step, "function": Path(step["function"]).name} if step["step"] == "python" else {**step}
        for step in steps
    ]
