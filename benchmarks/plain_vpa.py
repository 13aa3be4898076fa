"""A tuned VPA as one would first write it in NumPy and SciPy, without fishref.

It covers only the usual case: Pope's equation, a plus group, a free F at each age, and indices of
numbers or SSB under the likelihood.
"""

import numpy as np
from scipy.optimize import minimize

from fishref.arrays import Array


def fit(catch: Array, m: Array, seen: Array, indices: Array, power: Array, ridge: float) -> Array:
    """The free Fs from one start. `seen` is `[index, year, age]`, and a NaN `power` is fitted."""

    def cost(logs: Array) -> float:
        f = np.exp(np.append(logs, logs[-1]))
        taken, numbers = catch * np.exp(m / 2), np.empty(catch.shape)
        numbers[-1] = taken[-1] / -np.expm1(-f)
        for year in range(len(catch) - 2, -1, -1):
            left = np.append(numbers[year + 1, 1:], numbers[year + 1, -1])
            left[-2:] *= catch[year, -2:] / catch[year, -2:].sum()
            numbers[year] = left * np.exp(m[year]) + taken[year]
        misfit = 0.0
        for log_x, log_i, b in zip(np.log((seen * numbers).sum(-1)), indices, power, strict=True):
            x, y = (v[np.isfinite(log_i)] - v[np.isfinite(log_i)].mean() for v in (log_x, log_i))
            errors = y - (x @ y / (x @ x) if np.isnan(b) else b) * x
            misfit += len(errors) * np.log(np.mean(errors**2)) / 2
        return float((1 - ridge) * misfit + ridge * np.square(f[:-1]).sum())

    return np.asarray(np.exp(minimize(cost, np.full(catch.shape[1] - 1, np.log(0.2))).x))
