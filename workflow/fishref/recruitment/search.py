"""Global minima of many one-dimensional functions at once, without starting values."""

from collections.abc import Callable

import numpy as np

from fishref.arrays import Array, ratio

Function = Callable[[Array], Array]
"""Evaluates `[..., point]` arrays; each leading position is a separate function."""

# Each entry is a round that quarters that many of the most promising intervals.
THOROUGH = (10, 10, 8, 6, 4, 4, 2, 2, 2, 2, 2, 2, 2, 2, 2)
NESTED = (4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2)
QUICK = (4, 3, 2, 2, 2, 2, 2, 2)
SMOOTH = (2, 2)
_QUARTERS = np.array([0.25, 0.5, 0.75])
_LEVEL = 1e-11


def _pick(values: Array, index: Array) -> Array:
    return np.take_along_axis(values, index, axis=-1)


def minimise(function: Function, grid: Array, rounds: tuple[int, ...]) -> tuple[Array, Array]:
    """The lowest point of each function, and its value, from a sorted grid.

    Several intervals are followed at once, so a narrow dip is not lost to a broad one that
    happens to look better on the grid.
    """
    values = function(grid)
    lead = values.shape[:-1]
    x, y = np.broadcast_to(grid, values.shape)[..., None, :], values[..., None, :]
    for keep in rounds:
        width = np.diff(x)
        slope = ratio(abs(np.diff(y)), width)
        before = np.concatenate([slope[..., :1], slope[..., :-1]], axis=-1)
        after = np.concatenate([slope[..., 1:], slope[..., -1:]], axis=-1)
        lower_end = np.minimum(y[..., :-1], y[..., 1:])
        # How low the function could dip inside an interval, going by its neighbours' slopes.
        hope = lower_end - width * np.minimum(before, after)
        hope[lower_end == y.min(axis=(-2, -1), keepdims=True)] = -np.finfo(float).max
        hope[width <= 0] = np.inf
        best = np.argsort(hope.reshape(*lead, -1), axis=-1, kind="stable")[..., :keep]
        x0, x1, y0, y1 = (
            _pick(ends.reshape(*lead, -1), best)[..., None]
            for ends in (x[..., :-1], x[..., 1:], y[..., :-1], y[..., 1:])
        )
        inside = x0 + (x1 - x0) * _QUARTERS
        found = function(inside.reshape(*lead, -1)).reshape(inside.shape)
        x, y = np.concatenate([x0, inside, x1], axis=-1), np.concatenate([y0, found, y1], axis=-1)
    x, y = x.reshape(*lead, -1), y.reshape(*lead, -1)
    lowest = y.min(axis=-1)
    if rounds:
        return _pick(x, y.argmin(axis=-1)[..., None])[..., 0], lowest
    # Exact candidates can tie; taking the first keeps rounding from choosing between them.
    return _pick(x, as_good(y, lowest[..., None]).argmax(axis=-1)[..., None])[..., 0], lowest


def as_good(value: Array, lowest: Array) -> Array:
    """Whether a value equals the minimum, to rounding."""
    return np.asarray(value <= lowest + _LEVEL * (1 + abs(lowest)))


def plateau(function: Function, x: Array, lowest: Array, bounds: Array) -> Array:
    """The ends, `[..., 2]`, of the stretch around each minimum that is just as low."""
    good = np.stack([x, x], axis=-1)
    bad = np.broadcast_to(bounds, good.shape)
    for _ in range(32):
        middle = (good + bad) / 2
        level = as_good(function(middle), lowest[..., None])
        good, bad = np.where(level, middle, good), np.where(level, bad, middle)
    return good
