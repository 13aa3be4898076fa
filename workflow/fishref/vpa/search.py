"""The search for a VPA's free Fs, over their logs.

SciPy's optimisers spend longer on one step than a whole evaluation takes here, and an MSE makes
thousands of fits. So these are compiled with the objective.
"""

from math import exp, log

import numpy as np

from fishref.arrays import Array
from fishref.compiled import compiled
from fishref.vpa.cohorts import reconstruct
from fishref.vpa.objective import Work, objective
from fishref.vpa.problem import Problem

LOWEST, HIGHEST = log(1e-6), log(25.0)
_STEP = 1e-5
_MOST_STEPS = 300


@compiled(error_model="numpy")
def gradient(p: Problem, x: Array, w: Work, held: int) -> Array:
    """By central differences; 0 for the parameter `held`, and where a bound stops the descent."""
    found = np.zeros(len(x))
    for i in range(len(x)):
        if i != held:
            at = x[i]
            x[i] = at + _STEP
            above = objective(p, x, w)
            x[i] = at - _STEP
            slope = (above - objective(p, x, w)) / (2 * _STEP)
            x[i] = at
            is_stopped = (at >= HIGHEST and slope < 0) or (at <= LOWEST and slope > 0)
            found[i] = 0.0 if is_stopped else slope
    return found


@compiled(error_model="numpy")
def _learn(inverse: Array, step: Array, change: Array) -> None:
    """The BFGS update of the inverse Hessian."""
    size, curvature, bend = len(step), 0.0, 0.0
    mapped = np.zeros(size)
    for i in range(size):
        curvature += step[i] * change[i]
        for j in range(size):
            mapped[i] += inverse[i, j] * change[j]
        bend += change[i] * mapped[i]
    if not curvature > 1e-300:  # it bends the wrong way here, so longer steps are called for
        inverse *= 2
        return
    for i in range(size):
        for j in range(size):
            grown = (1 + bend / curvature) * step[i] * step[j]
            inverse[i, j] += (grown - mapped[i] * step[j] - step[i] * mapped[j]) / curvature


@compiled(error_model="numpy")
def descend(p: Problem, x: Array, inverse: Array, w: Work, held: int, tolerance: float) -> float:
    """Move `x` to a minimum within the bounds, and give the objective there.

    `inverse` is a guess at the inverse Hessian, which is improved for the next fit. The parameter
    `held` stays as it is; -1 holds none.
    """
    value, size = objective(p, x, w), len(x)
    slope, way, step, trial = gradient(p, x, w, held), np.zeros(size), np.zeros(size), x.copy()
    is_fresh = False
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
        for _ in range(25):
            for i in range(size):
                trial[i] = min(max(x[i] + length * way[i], LOWEST), HIGHEST)
                step[i] = trial[i] - x[i]
            lower = objective(p, trial, w)
            if lower < value:
                break
            length /= 4
        if not lower < value:
            if is_fresh:
                break
            for i in range(size):
                for j in range(size):
                    inverse[i, j] = i == j
            is_fresh = True
            continue
        new = gradient(p, trial, w, held)
        _learn(inverse, step, new - slope)
        for i in range(size):
            x[i], slope[i] = trial[i], new[i]
        value, is_fresh = lower, False
    return value


@compiled(error_model="numpy")
def _excess(p: Problem, log_theta: float, w: Work) -> float:
    """α times the F of the last year's second oldest age, over the oldest's, less 1."""
    theta = np.full(1, exp(log_theta))
    reconstruct(p, theta, w.n, w.f, p.last - p.recent.max())
    return float(p.alpha * w.f[p.last, p.oldest[p.last] - 1] / theta[0] - 1)


@compiled(error_model="numpy")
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
