"""Roots of many rising functions at once.

SciPy's elementwise solver passes on only the unfinished elements, which a closure over a whole
population cannot follow. Here a finished element is frozen instead, so its result never depends
on the other elements beside it.
"""

from collections.abc import Callable

import numpy as np

from fishref.arrays import Array, Value, ratio


def rising_root(
    function: Callable[[Array], Value], guess: Value, precision: float = 1e-11
) -> Array:
    """The x >= 0 at which `function` reaches zero; 0 where it starts at or above zero.

    `guess` is a first upper end for the bracket, and is raised where it is too low.
    `precision` is the share of its value at 0 that the function may be left with.
    """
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

    # Anderson and Björck's false position; `high` is the newest point and `low` the other end.
    high = np.where(active, high, 0.0)
    for _ in range(200):
        active = active & (abs(at_high) > tolerance) & (abs(high - low) > 1e-13 * high)
        if not active.any():
            return high
        trial = np.where(active, high - ratio(at_high * (high - low), at_high - at_low), high)
        at_trial = np.asarray(function(trial))
        crossed = np.sign(at_trial) != np.sign(at_high)
        shrink = 1 - ratio(at_trial, at_high)
        low = np.where(crossed, high, low)
        at_low = np.where(crossed, at_high, at_low * np.where(shrink > 0.1, shrink, 0.5))
        high, at_high = trial, at_trial
    raise ArithmeticError("The root search did not converge.")
