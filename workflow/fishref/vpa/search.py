"""The search for a VPA's free Fs, over their logs.

SciPy's optimisers spend longer on one step than a whole evaluation takes here, and an MSE makes
thousands of fits. So these are compiled with the objective.
"""

from math import exp, isnan, log

import numpy as np

from fishref.arrays import Array
from fishref.compiled import in_place
from fishref.vpa.cohorts import reconstruct
from fishref.vpa.objective import objective
from fishref.vpa.problem import Problem, Work

LOWEST, HIGHEST = log(1e-6), log(25.0)
_STEP = 1e-5
_MOST_STEPS = 300
_ROUNDING = 1e-5
"""Below this slope, a step that gains nothing is lost in the objective's last digits."""


@in_place
def _slopes(p: Problem, x: Array, w: Work, held: int, value: float, out: Array) -> None:
    """0 for the parameter `held`, and where a bound stops the descent.

    Given the `value` at `x` the differences are forward, which is half the work; with NaN, central.
    """
    step = _STEP if isnan(value) else _STEP / 30
    for i in range(len(x)):
        at, slope = x[i], 0.0
        if i != held:
            x[i] = at + step
            slope = objective(p, x, w)
            x[i] = at - step
            slope = (slope - objective(p, x, w)) / 2 if isnan(value) else slope - value
            x[i] = at
        is_stopped = (at >= HIGHEST and slope < 0) or (at <= LOWEST and slope > 0)
        out[i] = 0.0 if is_stopped else slope / step


def gradient(p: Problem, x: Array, w: Work) -> Array:
    """The objective's slope against the log of each free F."""
    _slopes(p, x, w, -1, np.nan, found := np.zeros(len(x)))
    return found


@in_place
def _learn(inverse: Array, step: Array, change: Array, mapped: Array) -> None:
    """The BFGS update of the inverse Hessian."""
    size, curvature, bend = len(inverse), 0.0, 0.0
    for i in range(size):
        curvature += step[i] * change[i]
        mapped[i] = 0.0
        for j in range(size):
            mapped[i] += inverse[i, j] * change[j]
        bend += change[i] * mapped[i]
    for i in range(size):
        for j in range(size):
            grown = (1 + bend / curvature) * step[i] * step[j]
            added = (grown - mapped[i] * step[j] - step[i] * mapped[j]) / curvature
            # Where it bends the wrong way, longer steps are called for.
            inverse[i, j] += added if curvature > 1e-300 else inverse[i, j]


@in_place
def descend(p: Problem, x: Array, inverse: Array, w: Work, held: int, tolerance: float) -> float:
    """Move `x` to a minimum within the bounds, and give the objective there.

    `inverse` is a guess at the inverse Hessian, which is improved for the next fit. The parameter
    `held` stays as it is; -1 holds none. The search ends once no slope is above `tolerance`.
    """
    value, size, is_fresh, exact = (
        objective(p, x, w),
        len(x),
        False,
        np.nan if tolerance < 1e-5 else 0.0,
    )
    slope, new, way, step = w.scratch[2], w.scratch[3], w.scratch[4], w.scratch[5]
    trial = w.scratch[6][:size]
    _slopes(p, x, w, held, value + exact, slope)
    for _ in range(_MOST_STEPS):
        steepest, longest = 0.0, 1.0
        for i in range(size):
            way[i] = 0.0
            for j in range(size if slope[i] else 0):
                way[i] -= inverse[i, j] * slope[j]
            # A long step can land on the plateau of a very high F, and never come back.
            steepest, longest = max(steepest, abs(slope[i])), max(longest, abs(way[i]))
        if not (tolerance < steepest < np.inf):
            break
        length, lower = 1 / longest, value
        for _ in range(12):
            for i in range(size):
                trial[i] = min(max(x[i] + length * way[i], LOWEST), HIGHEST)
                step[i] = trial[i] - x[i]
            lower = objective(p, trial, w)
            if lower < value:
                break
            length /= 5
        if not lower < value:
            if is_fresh or steepest < _ROUNDING:
                break
            for i in range(size):
                for j in range(size):
                    inverse[i, j] = i == j
            is_fresh = True
            continue
        _slopes(p, trial, w, held, lower + exact, new)
        for i in range(size):
            x[i], slope[i], new[i] = trial[i], new[i], new[i] - slope[i]
        _learn(inverse, step, new, way)
        value, is_fresh = lower, False
    return value


@in_place
def _excess(p: Problem, log_theta: float, w: Work) -> float:
    """α times the F of the last year's second oldest age, over the oldest's, less 1."""
    w.theta[0] = exp(log_theta)
    reconstruct(p, w, p.last - p.furthest)
    return float(p.alpha * w.f[p.last, p.oldest[p.last] - 1] / w.theta[0] - 1)


@in_place
def untuned_root(p: Problem, near: float, w: Work) -> float:
    """The log of the oldest age's F that is α times the next's; NaN if there is none.

    It is bracketed outwards from `near`, as a ratio: the difference has a false root at 0.
    """
    for turn in range(80):
        low = near + 0.35 * (turn // 2 if turn % 2 == 0 else -1 - turn // 2)
        high = low + 0.35
        if low < log(1e-4) or high > HIGHEST:
            continue
        at_low = _excess(p, low, w)
        if at_low * _excess(p, high, w) <= 0:
            for _ in range(40):
                middle = (low + high) / 2
                low, high = (middle, high) if at_low * _excess(p, middle, w) > 0 else (low, middle)
            return low
    return np.nan
