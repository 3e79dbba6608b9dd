"""Score what a pipeline does to the known signals of one twin."""

from collections.abc import Sequence
from pathlib import Path

from cleanbench.errors import NotApplicableError
from cleanbench.jobs.cleaning import read_result, why_absent
from cleanbench.jobs.store import Failure, load
from cleanbench.known.kept import Kept
from cleanbench.known.leaked import Leaked
from cleanbench.known.planted import Planted
from cleanbench.metrics.known_measures import functions
from cleanbench.preparation.marks import Prepared
from cleanbench.recordings.recording import Recording
from cleanbench.steps.running import finish
from cleanbench.steps.state import State
from cleanbench.verdict import terms
from cleanbench.verdict.evidence import Evidence
from cleanbench.verdict.settings import Aim

Values = dict[str, tuple[float | None, str]]
_NOT_IN_EMG = "The planted muscles are not in the recorded EMG channels, which ERASE relies on."


def score_twin(
    twin: str,
    prepared_file: Path,
    planted_file: Path,
    record: Path,
    state: State | Failure,
    settings: Aim,
    elsewhere: Sequence[str] | None,
) -> Values:
    """Return each value and note, given the twin's state after the pipeline's last step.

    `elsewhere` has the twin's files, if another program cleaned it.
    """

    def none(reason: str) -> Values:
        return dict.fromkeys(functions(twin, settings), (None, reason))

    planted = load(planted_file)
    if isinstance(planted, Failure):
        return none(f"{planted.status}: {planted.reason}") | {f"no_{twin}_twin": (1.0, "")}
    if reason := why_absent(record) or _why_not_the_twin(elsewhere, planted):
        return none(reason)
    if isinstance(state, Failure):
        return none(f"On the twin: {state.reason}")
    cleaned_twin = finish(state)
    del state  # Before two more recordings are read. It is freed if the caller kept no name for it.
    prepared = load(prepared_file)
    cleaned = read_result(record, prepared)
    return known_values(twin, prepared, planted, cleaned, cleaned_twin, settings)


def _why_not_the_twin(files: Sequence[str] | None, planted: Planted) -> str:
    """Check the name: an earlier twin holds the same recording, so it aligns and scores 0."""
    if files is None or (files and planted.tag in Path(files[0]).name):
        return ""
    found = f"{Path(files[0]).name} is not this twin" if files else "No cleaned twin was given"
    return (
        f"{found}. Export the twins, clean them, keep `{planted.tag}` in this one's name, and "
        "name their folder in the pipeline's `twins`."
    )


def no_values(twin: str, settings: Aim, reason: str) -> Values:
    """Return the twin's values, all empty for one reason."""
    names = [*functions(twin, settings), *[terms.GAIN, terms.NOISE] * (twin == "brain")]
    return dict.fromkeys(names, (None, reason))


def known_values(
    twin: str,
    prepared: Prepared,
    planted: Planted,
    cleaned: Recording,
    cleaned_twin: Recording,
    settings: Aim,
    probe: Planted | None = None,
) -> Values:
    """Return the value and the note of each of the twin's metrics, and of the verdict's terms.

    `probe` is what would be planted today, if `planted` is of the earlier design.
    """
    pair = prepared, planted, cleaned, cleaned_twin
    recovery = Kept(*pair, settings.band) if twin == "brain" else Leaked(*pair)
    values: Values = {}
    for name, function in functions(twin, settings).items():
        try:
            # Further digits are float32's rounding, which a test between pipelines would find.
            values[name] = round(float(function(recovery)), 6) + 0.0, ""
        except NotApplicableError as reason:
            values[name] = None, str(reason)
    if prepared.recording.emg is not None and values.get("muscle_leak", (None,))[0] is not None:
        values["muscle_leak"] = values["muscle_leak"][0], _NOT_IN_EMG
    if isinstance(recovery, Kept):
        values |= _terms(Evidence(recovery, probe or planted, settings))
    return values


def _terms(evidence: Evidence) -> Values:
    values: Values = {name: (float(value), "") for name, value in evidence.facts()}
    try:
        values |= {name: (round(float(value), 6), "") for name, value in evidence.distortion()}
    except NotApplicableError as reason:
        return values | dict.fromkeys([terms.GAIN, terms.NOISE], (None, str(reason)))
    try:
        return values | {name: (float(f"{value:.6g}"), "") for name, value in evidence.errors()}
    except NotApplicableError as reason:
        return values | {terms.NOISE: (None, str(reason))}
