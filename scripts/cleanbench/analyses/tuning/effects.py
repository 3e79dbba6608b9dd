"""Which settings mattered in a search.

The search tries most near its leaders, so a plain mean over the candidates with a value would
mostly show what else they have. Only pairs of candidates that differ in one setting are compared.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from cleanbench.analyses.tuning.space import Candidate, Grid, shown
from cleanbench.analyses.tuning.standing import Place, Standing
from cleanbench.arrays import FloatArray

Pair = tuple[Candidate, Candidate]


def setting_rows(grid: Grid, standing: Standing) -> list[dict[str, Any]]:
    """Return a row for each value of each setting with several, the weightiest setting first."""
    places = {one: standing.places[one] for one in standing.candidates}
    scored = [one for one, place in places.items() if np.isfinite(place.improvement)]
    differences = {(a, b): a.differences(b) for a, b in combinations(scored, 2)}
    rows: list[dict[str, Any]] = []
    for key, values in grid.values.items():
        if len(values) > 1:
            pairs = [pair for pair, keys in differences.items() if keys == [key]]
            rows += _of_setting(key, values, places, pairs)
    return sorted(rows, key=lambda row: -np.nan_to_num(row["importance"], nan=-1))


def _of_setting(
    key: str, values: Sequence[Any], places: Mapping[Candidate, Place], pairs: Sequence[Pair]
) -> Iterator[dict[str, Any]]:
    option_of = {one: shown(getattr(one, key)) for one in places if key in one.settings()}
    options = list(dict.fromkeys([*map(shown, values), *option_of.values()]))
    signs, changes = np.zeros((len(pairs), len(options))), np.zeros((len(pairs), 2))
    for row, pair in enumerate(pairs):
        signs[row, [options.index(option_of[one]) for one in pair]] = 1, -1
        first, second = (np.array([places[c].improvement, places[c].brain_kept]) for c in pair)
        changes[row] = first - second
    effects = _against_first(signs, changes)
    for option, column, (improvement, kept) in zip(options, signs.T, effects, strict=True):
        having = [places[one] for one, its in option_of.items() if its == option]
        yield {
            "setting": key,
            "option": option,
            "tried": len(having),
            "passed": sum(place.eligible for place in having),
            "pairs": np.count_nonzero(column),
            "improvement": improvement,
            "kept_change": kept,
            "importance": np.ptp(effects[np.isfinite(effects[:, 0]), 0]) if pairs else np.nan,
        }


def _against_first(signs: FloatArray, changes: FloatArray) -> FloatArray:
    """Fit each value's effects to the pairs' differences, with 0 for the first that is in a pair.

    Parameters
    ----------
    signs : array, shape (n_pairs, n_values)
        1 for the value of a pair's first candidate, and -1 for that of its second.
    changes : array, shape (n_pairs, n_measures)

    Returns
    -------
    array, shape (n_values, n_measures)
        NaN for a value that no chain of pairs links with the first.
    """
    if not len(signs):
        return np.full((signs.shape[1], changes.shape[1]), np.nan)
    first, fitted = signs.any(axis=0).argmax(), np.linalg.lstsq(signs, changes)[0]
    group = connected_components(signs.T @ signs != 0)[1]
    return np.where((group == group[first])[:, None], fitted - fitted[first], np.nan)
