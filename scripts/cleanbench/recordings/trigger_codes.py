"""Turn the whole numbers of one trigger channel into events, unless they are another signal."""

from dataclasses import dataclass

import numpy as np

from cleanbench.arrays import BoolArray, IntArray

Coded = tuple[int, str]  # sample and code

_LONGEST_PULSE = 0.25  # seconds; a code that stays for longer may be held until the next
_CROWDED = 0.004  # seconds between events, or two samples if that is more
_SOONEST_REPEAT = 0.02  # seconds between two events of one code, or three samples if that is more
_DENSE = 10.0  # events per second
_FEWEST_TO_JUDGE = 20  # changes; so few show no pattern
_ENOUGH_FOR_A_HINT = 500_000  # changes


@dataclass(frozen=True)
class _Steps:
    """A channel as its stretches of one value."""

    starts: IntArray
    values: IntArray
    n_samples: int

    @classmethod
    def of(cls, starts: IntArray, values: IntArray, n_samples: int) -> "_Steps":
        """Join the neighbours that have one value."""
        new = np.r_[True, values[1:] != values[:-1]]
        return cls(starts[new], values[new], n_samples)

    def having(self, values: IntArray) -> "_Steps":
        """Return the same stretches with other values."""
        return _Steps.of(self.starts, values, self.n_samples)

    @property
    def lengths(self) -> IntArray:
        """The samples in each stretch."""
        return np.diff(self.starts, append=self.n_samples)


def decode(
    codes: IntArray, sfreq: float, mask: int | None, *, trusted: bool
) -> tuple[list[Coded], list[str]]:
    """Return a channel's events, and notes that follow its name.

    Parameters
    ----------
    codes : array, shape (n_samples,)
    sfreq : float
        Sampling rate, in Hz.
    mask : int or None
        The bits that count.
    trusted : bool
        Whether the user named the channel. Only plain noise then gives no events.
    """
    steps = _unsigned(_Steps.of(np.arange(len(codes)), codes, len(codes)))
    if mask is not None:
        steps = steps.having(steps.values & mask)
    pulses, notes = _tidied(steps, sfreq)
    is_noise = _is_noise(pulses, sfreq)
    other = "" if trusted or is_noise else _other_signal(pulses, sfreq)
    if is_noise or other:
        what = other or "noise or an analog signal"
        remedy = "Name the right channel" if is_noise else "If it does hold events, name it"
        return [], [
            f"looks like {what}, so it gave no events. {remedy} in `trigger_channels`."
            + _hint_at_mask(steps, sfreq)
        ]
    is_onset, said = _onsets(pulses.values)
    onsets = pulses.starts[is_onset]
    if crowded := np.sum(np.diff(onsets) == 1):
        said.append(f"has {crowded} events one sample after another. Check that they are real.")
    labels = map(str, pulses.values[is_onset].tolist())
    return list(zip(onsets.tolist(), labels, strict=True)), notes + said


def _unsigned(steps: _Steps) -> _Steps:
    """Undo the sign that a port with its top bit high, or -1 for no marker, gives the rest."""
    values, usual = steps.values, _usual(steps)
    if usual >= 0:
        return steps.having(np.abs(values))
    if (values[values != usual] >= 0).all() and values.max() > 0:
        return steps.having(values.clip(0))
    return steps.having(values & (0xFFFF if values.min() >= -(2**15) else 0xFFFFFFFF))


def _usual(steps: _Steps) -> int:
    levels, index = np.unique(steps.values, return_inverse=True)
    return int(levels[np.bincount(index, steps.lengths).argmax()])


def _tidied(steps: _Steps, sfreq: float) -> tuple[_Steps, list[str]]:
    """Return the channel as a port that rests at 0, and switches at once, would give it."""
    notes = []
    if len(steps.values) > 1 and (rest := _rest(steps, sfreq)):
        values = steps.values
        if _counts_from_rest(values, rest):
            # Before its first rest, the port may not have been switched on.
            is_off = (values == 0) & (np.arange(len(values)) == 0)
            steps = steps.having(np.where(is_off, 0, values ^ rest))
            notes.append(f"rests at {rest}, so a code is the bits that differ from that.")
        else:
            steps = steps.having(np.where(values == rest, 0, values))
            notes.append(f"rests at {rest}, which was not taken as an event.")
    passing = _passing(steps)
    if passing.any():
        steps = steps.having(np.where(passing, np.roll(steps.values, -1), steps.values))
        notes.append("has codes of one sample on the way to another, which count as that one.")
    return steps, notes


def _rest(steps: _Steps, sfreq: float) -> int:
    """Return the level that the port goes back to between events; 0 if it holds each code."""
    values, usual = steps.values, _usual(steps)
    stuck = int(np.bitwise_and.reduce(values))
    if stuck and stuck % 256 == 0 and stuck in values:
        return stuck
    at_rest = values == usual
    visits = np.unique(values, return_counts=True)[1]
    ends = at_rest[[0, -1]]
    returns_to_zero = (values[1:-1] == 0).any()
    if at_rest.sum() < visits.max() - 1 or not (ends.all() if returns_to_zero else ends.any()):
        return 0
    are_brief = np.median(steps.lengths[~at_rest]) <= _LONGEST_PULSE * sfreq
    rests_mostly = steps.lengths[at_rest].sum() > 2 / 3 * steps.n_samples
    is_no_code = usual >= 128 and (usual % 128 == 0 or _is_all_ones(usual)) and not returns_to_zero
    return usual if sum([are_brief, rests_mostly, is_no_code]) >= 2 else 0


def _counts_from_rest(values: IntArray, rest: int) -> bool:
    """Tell a port with stuck or inverted lines from one that is merely parked at some code."""
    others = values[values != rest]
    if not others.any():
        return True
    if rest % 16 and not (rest >= 15 and _is_all_ones(rest)):
        return False
    return bool(np.mean(np.bitwise_count(others ^ rest) <= np.bitwise_count(others)) >= 0.5)


def _is_all_ones(value: int) -> bool:
    return value & (value + 1) == 0


def _passing(steps: _Steps) -> BoolArray:
    """Return the stretches that caught a port's lines while only some of them had switched."""
    values, lengths = steps.values, steps.lengths
    before, after = np.roll(values, 1), np.roll(values, -1)
    alone = (lengths == 1) & (np.roll(lengths, 1) > 1) & (np.roll(lengths, -1) > 1)
    alone[[0, -1]] = False
    between = (values & ~(before | after) == 0) & (before & after & ~values == 0)
    leads_in = (after != 0) & (np.roll(lengths, -1) > 2)
    return alone & (values != 0) & (before != after) & (between | leads_in)


def _crowding(steps: _Steps, sfreq: float) -> tuple[float, float]:
    """Return the codes per second, and the share that come too soon after another to be meant."""
    gaps = np.diff(steps.starts[steps.values != 0])
    if len(gaps) < _FEWEST_TO_JUDGE:
        return 0.0, 0.0
    return len(gaps) * sfreq / steps.n_samples, float(np.mean(gaps <= max(2, _CROWDED * sfreq)))


def _is_noise(steps: _Steps, sfreq: float) -> bool:
    rate, crowded = _crowding(steps, sfreq)
    return rate > sfreq / 5 and crowded > 0.2


def _other_signal(steps: _Steps, sfreq: float) -> str:
    """Say what the channel seems to carry in place of events; or nothing."""
    values, lengths = steps.values, steps.lengths[1:-1]
    if len(values) < _FEWEST_TO_JUDGE:
        return ""
    rate, crowded = _crowding(steps, sfreq)
    n_levels, moves = len(np.unique(values)), np.diff(values)
    if (rate > _DENSE and crowded > 0.05) or _flickers(steps, sfreq):
        return "noise"
    has_slopes = np.mean(np.diff(steps.starts[values != 0]) == 1) > 0.5
    if has_slopes or (rate > 2 * _DENSE and n_levels > 32 and np.mean(values == 0) < 0.1):
        return "an analog signal"
    is_regular = np.ptp(lengths) <= max(2, 0.02 * np.median(lengths))
    if n_levels >= 8 and np.mean(np.abs(moves) == np.abs(moves).min()) > 0.85:
        if 0.2 < np.mean(moves > 0) < 0.8:
            return "an analog signal"
        if is_regular:
            return "a counter"
    # An experiment starts after the recording does, and its pulses are shorter than its pauses.
    never_rests = steps.lengths[[0, -1]].max() <= lengths.max() <= sfreq
    return "a clock" if n_levels == 2 and is_regular and never_rests and lengths.min() > 2 else ""


def _flickers(steps: _Steps, sfreq: float) -> bool:
    """Tell whether single samples leave the rest at random, as the last bit of a quiet input does.

    An experiment leaves time between two events of one code, or sends them at a steady rate.
    """
    is_code = steps.values != 0
    gaps, codes = np.diff(steps.starts[is_code]), steps.values[is_code]
    if len(gaps) < _FEWEST_TO_JUDGE or np.mean(steps.lengths[is_code] == 1) < 0.9:
        return False
    too_soon = (gaps <= max(3, _SOONEST_REPEAT * sfreq)) & (codes[1:] == codes[:-1])
    lower, upper = np.percentile(gaps, [25, 75])  # By chance alone, they are 4.8 times apart.
    is_random = 3 * lower < upper < 8 * lower
    return bool(is_random and too_soon.sum() >= max(3, 0.01 * len(gaps)))


def _hint_at_mask(steps: _Steps, sfreq: float) -> str:
    """Offer the mask of the quiet bits, if they alone give events."""
    if len(steps.starts) > _ENOUGH_FOR_A_HINT:
        first = slice(_ENOUGH_FOR_A_HINT)
        steps = _Steps(steps.starts[first], steps.values[first], int(steps.starts[first.stop]))
    used = int(np.bitwise_or.reduce(steps.values))
    lines = {1 << bit for bit in range(32) if used >> bit & 1}
    noisy = (bit for bit in lines if _crowding(steps.having(steps.values & bit), sfreq)[1] > 0.05)
    mask = (1 << min(used.bit_length(), 32)) - 1 - sum(noisy)
    quiet = _tidied(steps.having(steps.values & mask), sfreq)[0]
    if len(quiet.values) < 3 or _is_noise(quiet, sfreq) or _other_signal(quiet, sfreq):
        return ""
    return f" If only some of its lines are at fault, `trigger_mask: {mask}` keeps the others."


def _onsets(values: IntArray) -> tuple[BoolArray, list[str]]:
    """Return which stretches are events. The first has no onset."""
    before = np.r_[values[0], values[:-1]]
    falls = (values > 0) & (values < before)
    if falls.sum() > (values[1:] == 0).sum():
        note = "seldom returns to 0, so each change of its code was taken as an event."
        return (values > 0) & (values != before), [note]
    note = f"falls to a lower code {falls.sum()} times; these were not taken as events."
    return values > before, [note] if falls.any() else []
