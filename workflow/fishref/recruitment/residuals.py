"""Checks on a fit's residuals: trend, autocorrelation and normality."""

from dataclasses import dataclass

import numpy as np
import scipy

from fishref.arrays import Array
from fishref.recruitment.fit import Fit
from fishref.recruitment.likelihood import innovations
from fishref.recruitment.pairs import Pairs


def standardised(fit: Fit, pairs: Pairs) -> Array:
    """What the model leaves unexplained, autocorrelation removed, in units of its regime's sd."""
    errors, _ = innovations(fit.residuals(pairs), pairs.years, fit.rho)
    return np.asarray(errors / fit.parameter("sd")[fit.spec.split.regime_of(pairs.years)])


def smooth(years: Array, values: Array, span: float = 0.5) -> Array:
    """Local straight lines through the nearest `span` of the years, with tricube weights."""
    offset = years[None, :] - years[:, None]
    nearest = min(len(years), max(5, int(np.ceil(span * len(years)))))
    reach = np.sort(abs(offset), axis=1)[:, nearest - 1 : nearest] + 0.5
    weights = np.clip(1 - (abs(offset) / reach) ** 3, 0, None) ** 3
    return np.array(
        [np.polyfit(x, values, 1, w=np.sqrt(w))[1] for x, w in zip(offset, weights, strict=True)]
    )


@dataclass(frozen=True, eq=False)
class Correlogram:
    """Autocorrelation by lag in years, its 95% bound, and the Ljung-Box test up to each lag."""

    lag: Array
    correlation: Array
    bound: float
    ljung_box: Array
    p_value: Array


def correlogram(years: Array, values: Array, fitted_parameters: int = 0) -> Correlogram:
    """Years are paired by their true distance, so a gap does not join strangers.

    Each fitted autocorrelation parameter costs the test a degree of freedom.
    """
    n = len(values)
    filled = np.full(years[-1] - years[0] + 1, np.nan)
    filled[years - years[0]] = values - values.mean()
    lags = np.arange(1, min(10, n // 2) + 1)
    products = [filled[lag:] * filled[:-lag] for lag in lags]
    correlation = np.array([np.nansum(p) for p in products]) / np.nansum(filled**2)
    counts = np.maximum([np.isfinite(p).sum() for p in products], 1)
    statistic = n * (n + 2) * np.cumsum(correlation**2 / counts)
    p_value = scipy.stats.chi2.sf(statistic, lags - fitted_parameters)
    return Correlogram(lags, correlation, 1.96 / np.sqrt(n), statistic, p_value)


def normality(values: Array) -> dict[str, tuple[float, float]]:
    """The statistic and p-value of each test of standardised residuals against the normal."""
    tests = {
        "Shapiro-Wilk": scipy.stats.shapiro(values),
        "Kolmogorov-Smirnov": scipy.stats.kstest(values, "norm"),
    }
    return {name: (float(test.statistic), float(test.pvalue)) for name, test in tests.items()}


def normal_quantiles(values: Array) -> Array:
    """Where each value would lie in a normal sample, for a QQ plot."""
    return np.asarray(
        scipy.stats.norm.ppf((scipy.stats.rankdata(values, "ordinal") - 0.5) / len(values))
    )
