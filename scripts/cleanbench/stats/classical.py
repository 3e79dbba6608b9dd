"""The untrimmed tests and effect sizes that stand beside the robust ones, from pingouin."""

import math
import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pingouin
from scipy import stats

from cleanbench.arrays import FloatArray
from cleanbench.stats.testable import RELATIVE_ROUNDING, residuals, rounding_error, too_small

_LONG = {"dv": "value", "within": "pipeline", "subject": "subject"}


@dataclass(frozen=True)
class OrdinaryAnova:
    """A repeated-measures ANOVA. `df1`, `df2` and `p` are corrected by Greenhouse-Geisser."""

    f: float = math.nan
    df1: float = math.nan
    df2: float = math.nan
    p: float = math.nan
    epsilon: float = math.nan
    partial_eta_squared: float = math.nan
    note: str = ""


@dataclass(frozen=True)
class Friedman:
    """Friedman's test by its chi-squared approximation, with Kendall's W."""

    chi2: float = math.nan
    df: float = math.nan
    p: float = math.nan
    kendall_w: float = math.nan
    note: str = ""


def ordinary_anova(values: FloatArray) -> OrdinaryAnova:
    """Test whether the columns of a complete table, subjects by pipelines, have the same mean."""
    if reason := too_small(values, trim=0):
        return OrdinaryAnova(note=reason)
    spread = np.abs(residuals(values)).max()
    if spread <= rounding_error(values, trim=0):
        return OrdinaryAnova(note="the differences do not vary between subjects")
    if len(values) == 2 and values.shape[1] > 2:
        return OrdinaryAnova(note="the Greenhouse-Geisser correction needs three subjects")
    # pingouin finds the error term by subtracting the subjects' sum of squares, which loses every
    # digit when pipelines are nearly identical. No result used here depends on the subjects' means.
    within = (values - values.mean(axis=1, keepdims=True)) / spread
    # Mauchly's test, which goes unused, is undefined with fewer subjects than pipelines.
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The inplace keyword")  # pingouin 0.7 on pandas 3.1
        result = pingouin.rm_anova(_long(within), **_LONG, correction=False, effsize="np2").iloc[0]
    f, epsilon = float(result["F"]), float(result["eps"])
    df1, df2 = float(epsilon * result["ddof1"]), float(epsilon * result["ddof2"])
    return OrdinaryAnova(f, df1, df2, float(stats.f.sf(f, df1, df2)), epsilon, float(result["np2"]))


def friedman(values: FloatArray) -> Friedman:
    """Test whether the columns of a complete table, subjects by pipelines, rank alike."""
    if reason := too_small(values, trim=0):
        return Friedman(note=reason)
    ranks = _dense_ranks(values)
    if not ranks.any():
        return Friedman(note="the pipelines are identical in every subject")
    result = pingouin.friedman(_long(ranks), **_LONG).iloc[0]
    return Friedman(
        float(result["Q"]), float(result["ddof1"]), float(result["p_unc"]), float(result["W"])
    )


def hedges_g(pair: FloatArray) -> float:
    """Return the first column's mean less the second's, over their SD; NaN if they have none."""
    if len(pair) < 2 or pair.std(axis=0).max() <= rounding_error(pair, trim=0):
        return math.nan
    return float(pingouin.compute_effsize(pair[:, 0], pair[:, 1], paired=True, eftype="hedges"))


def _dense_ranks(values: FloatArray) -> FloatArray:
    """Rank each row from 0, with values that differ by rounding alone as ties."""
    order = np.argsort(values, axis=1)
    ordered = np.take_along_axis(values, order, axis=1)
    sizes = np.maximum(np.abs(ordered[:, 1:]), np.abs(ordered[:, :-1]))
    steps = np.diff(ordered, axis=1) > RELATIVE_ROUNDING * sizes
    ranks = np.zeros(values.shape)
    np.put_along_axis(ranks, order[:, 1:], np.cumsum(steps, axis=1), axis=1)
    return ranks


def _long(values: FloatArray) -> pd.DataFrame:
    subject, pipeline = np.indices(values.shape).reshape(2, -1)
    return pd.DataFrame({"subject": subject, "pipeline": pipeline, "value": values.ravel()})
