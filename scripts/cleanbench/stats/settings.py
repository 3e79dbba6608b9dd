"""The config's `statistics` block."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from cleanbench.parameters import Parameters, Share

_Family = Annotated[tuple[str, ...], Field(max_length=500)]


class Statistics(Parameters):
    """How pipelines are compared across subjects."""

    trim: Annotated[float, Field(ge=0, lt=0.5)] = 0.2
    """Share of the subjects that the robust tests trim from each tail."""

    alpha: Annotated[float, Field(gt=0, lt=1)] = 0.05
    """Chance of any false positive among the pairs of one family, task and metric. For the pairs
    of an ERP contrast, the false discovery rate."""

    bootstraps: Annotated[int, Field(ge=99, le=1_000_000)] = 599
    """Number of resamples in the bootstrap post-hoc test."""

    permutations: Annotated[int, Field(ge=100, le=1_000_000)] = 1000
    """Number of permutations in the GFP test and TANOVA, counting the observed data."""

    shuffle: Literal["signs", "free"] = "signs"
    """How a pipeline × condition interaction is permuted. `signs` flips the sign of each
    subject's interaction. `free` exchanges all of a subject's cells, as RAGU does, and misses
    more interactions."""

    dependability: Annotated[float, Field(gt=0, lt=1)] = 0.8
    """Dependability that an ERP score must reach, which sets the number of trials needed."""

    min_complete: Share = 0.7
    """Share of the subjects that a test must keep. Below it, the pipeline with the fewest values
    leaves the test instead of the subjects that it lacks."""

    families: Annotated[dict[str, _Family], Field(max_length=200)] = {}  # noqa: RUF012
    """Named sets of pipelines, each compared and corrected by itself. Empty: one family, `all`,
    of every pipeline."""

    @field_validator("families")
    @classmethod
    def _families_are_sets(cls, families: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
        for name, members in families.items():
            if not name.strip():
                raise ValueError("every family needs a name")
            if not members:
                raise ValueError(f"the family `{name}` lists no pipeline")
            for member in members:
                if members.count(member) > 1:
                    raise ValueError(f"the family `{name}` lists `{member}` more than once")
        return families
