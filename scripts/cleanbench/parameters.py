"""The base of every group of settings that users write in YAML."""

from typing import Annotated, Any, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    field_validator,
)

MOST_VALUES_EACH = 10**9  # channels × samples of one simulated recording
MOST_VALUES_IN_ALL = 10**11  # of all that one block simulates


class Parameters(BaseModel):
    """Frozen, checked settings.

    The string under each field is its description in the schema and in the docs' reference.
    """

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        defer_build=True,
    )

    @field_validator("*", mode="before")
    @classmethod
    def _switches_are_not_numbers(cls, value: Any, info: ValidationInfo) -> Any:
        # YAML reads `off` as false, which would otherwise pass for the number 0.
        field = cls.model_fields[str(info.field_name)]
        is_group = isinstance(field.default, Parameters)
        if isinstance(value, bool) and field.annotation is not bool and not is_group:
            raise ValueError("this key is not a switch, so it cannot be true, false, on or off")
        return value


def _ascending(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] >= ends[1]:
        raise ValueError("the first number must be below the second")
    return ends


def check_simulated_size(keys: str, count: int, values_each: float) -> None:
    """Refuse to simulate `count` recordings of `values_each` channels × samples, if too much.

    `keys` is the product that gives `values_each`, as the message is to name it.
    """
    if values_each > MOST_VALUES_EACH:
        raise ValueError(
            f"{keys} is {values_each:,.0f} values in each recording, and the limit is "
            f"{MOST_VALUES_EACH:,}. Simulate shorter ones"
        )
    if count * values_each > MOST_VALUES_IN_ALL:
        raise ValueError(
            f"{count:,} recordings × {keys} are {count * values_each:,.0f} values, and the limit "
            f"is {MOST_VALUES_IN_ALL:,}. Simulate fewer or shorter ones"
        )


# These two are for thresholds and factors. What decides time or memory takes a type with a limit.
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Share = Annotated[float, Field(ge=0, le=1)]
Count = Annotated[int, Field(ge=1, le=1_000_000)]
# A recording's own length caps the work that these cause, so a huge one may stand for "no limit".
Seconds = Annotated[float, Field(ge=0, le=10**9)]
PositiveSeconds = Annotated[float, Field(gt=0, le=10**9)]
# So many seconds of samples are held at once.
Span = Annotated[float, Field(gt=0, le=3600)]
Offset = Annotated[float, Field(ge=-3600, le=3600)]  # seconds from an event
Window = Annotated[tuple[Offset, Offset], AfterValidator(_ascending)]
Hertz = Annotated[float, Field(gt=0, le=1_000_000)]
Band = Annotated[tuple[Hertz, Hertz], AfterValidator(_ascending)]
# A filter's. Far below this, its design is lost in rounding.
Cutoff = Annotated[float, Field(ge=0.0001, le=1_000_000)]
PassBand = Annotated[tuple[Cutoff, Cutoff], AfterValidator(_ascending)]
Seed = Annotated[int, Field(ge=0, lt=2**32)]
Name = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_]{0,39}$")]  # part of metrics' names
# Trigger codes are labels too, and YAML reads them as numbers.
Label = Annotated[
    str,
    BeforeValidator(
        lambda label: str(label) if type(label) is int else label, json_schema_input_type=str | int
    ),
]


def inner_model(annotation: Any) -> tuple[type[BaseModel] | None, bool]:
    """Return the group of settings that a key holds, if any, and whether it holds many of them."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation, False
    for argument in get_args(annotation):
        model, many = inner_model(argument)
        if model is not None:
            return model, many or get_origin(annotation) in (dict, tuple)
    return None, False
