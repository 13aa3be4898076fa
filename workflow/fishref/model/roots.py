"""Roots of many rising functions at once.

SciPy's elementwise solver passes on only the unfinished elements, which a closure over a whole
population cannot follow. Here a finished element is frozen instead, so its result never depends
on the other elements beside it.
"""

from collections.abc import Callable

import numpy as np

from fishref.arrays import Array, Value


def _flat(values: Value, shape: tuple[int, ...]) -> Array:
    """Always a new array of the same kind, so that each loop is compiled only once."""
    return np.full(shape, values, dtype=float).ravel()


def rising_root(
    function: Callable[[Array], Value], guess: Value, precision: float = 1e-11
) -> Array:
    """The x >= 0 at which `function` reaches zero; 0 where it starts at or above zero.

    `guess` is a first upper end for the bracket, and is raised where it is too low.
    `precision` is the share of its value at 0 that the function may be left with.
    """
    # Not at the top: reading a stock file imports this module, and should not wait for numba.
    from fishref.model.false_position import narrow, next_trials

    high = np.asarray(guess, dtype=float)
    at_low = np.asarray(function(np.zeros_like(high)))
    at_high = np.asarray(function(high))
    high, at_low, at_high = np.broadcast_arrays(high, at_low, at_high)
    low = np.zeros(high.shape)
    active = at_low < 0
    tolerance = -precision * at_low
    for _ in range(40):
        short = active & (at_high < 0)
        if not short.any():
            break
        low, at_low = np.where(short, high, low), np.where(short, at_high, at_low)
        high = np.where(short, 4 * high, high)
        at_high = np.asarray(function(high))
    else:
        raise ArithmeticError("The function stays below zero: it has no root to find.")

    shape, ends = high.shape, [low, at_low, np.where(active, high, 0.0), at_high]
    bracket = np.array(ends, dtype=float).reshape(4, high.size)
    tolerance, active = _flat(tolerance, shape), np.array(active).ravel()
    for _ in range(200):
        trial = np.empty(high.size)
        if not next_trials(bracket, tolerance, active, trial):
            return trial.reshape(shape)
        narrow(bracket, active, trial, _flat(function(trial.reshape(shape)), shape))
    raise ArithmeticError("The root search did not converge.")
