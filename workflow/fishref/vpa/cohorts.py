"""Numbers and F in every year from the free Fs of the last. docs/vpa.md has the equations.

These are compiled loops over a `Problem`. They write into `n` and `f`, both `[year, age]`.
"""

from math import exp, expm1, isnan, log

import numpy as np

from fishref.arrays import Array
from fishref.compiled import compiled
from fishref.vpa.problem import ALL_AGES, BY_MAX, BY_OLDEST, GIVEN, UNTUNED, Problem

_MOST_ROUNDS = 2000
_SETTLED = 1e-12


@compiled(error_model="numpy")
def _per_catch(f: float, m: float) -> float:
    """Baranov's numbers at the start of the year, for each fish caught."""
    return (f + m) / (f * -expm1(-f - m))


@compiled(error_model="numpy")
def _baranov_f(
    left: float, catch: float, m: float, older_catch: float, older_m: float, alpha: float
) -> float:
    """The F whose catch leaves so many fish, with those of an older age fished at `alpha` F."""
    f = log(1 + (catch + older_catch) * exp(-m / 2) / left) + 1e-300
    older = older_catch * exp(older_m - m) if older_catch else 0.0
    for _ in range(60):  # Newton's method on 1/F, in which the survivors are almost linear
        grown = expm1(f + m)
        total = catch * (f + m) / (f * grown)
        slope = total * (m / (f + m) + f + f / grown)
        if older:
            own = alpha * f
            grown = expm1(own + older_m)
            term = older * (own + older_m) / (own * grown)
            total += term
            slope += term * (older_m / (own + older_m) + own + own / grown)
        f *= max(1 + (1 - left / total) * total / slope * min(total / left, 1.0), 0.1)
        if not abs(total / left - 1) > 1e-7:
            break
    return f


@compiled(error_model="numpy")
def _baranov_year(p: Problem, n: Array, f: Array, y: int) -> None:
    top = p.oldest[y]
    for a in range(top):
        older = max(p.catch[y, top], p.least_catch) if p.plus_group and a == top - 1 else 0.0
        catch = max(p.catch[y, a], p.least_catch)
        f[y, a] = _baranov_f(n[y + 1, a + 1], catch, p.m[y, a], older, p.m[y, top], p.alpha)
        n[y, a] = catch * _per_catch(f[y, a], p.m[y, a])
    f[y, top] = p.alpha * f[y, top - 1]
    n[y, top] = max(p.catch[y, top], p.least_catch) * _per_catch(f[y, top], p.m[y, top])


@compiled(error_model="numpy")
def _pope_year(p: Problem, n: Array, f: Array, y: int) -> None:
    top, next_top = p.oldest[y], p.oldest[y + 1]
    keeps_own_f = next_top > top and not p.splits_rising
    # From this age on, fish share the survivors that make next year's plus group.
    shared = top + 1 if keeps_own_f else min(top, next_top) - 1 if p.plus_group else top
    for a in range(shared):
        n[y, a] = n[y + 1, a + 1] * p.grow[y, a] + p.catch[y, a] * p.to_start[y, a]
    if p.plus_group and not keeps_own_f:
        least, left, total = 0.0 if next_top > top else p.least_catch, 0.0, 0.0
        for a in range(shared + 1, next_top + 1):
            left += n[y + 1, a]
        for a in range(shared, top + 1):
            n[y, a] = max(p.catch[y, a], least) / (p.alpha if a == top else 1.0)
            total += n[y, a]
        for a in range(shared, top + 1):
            n[y, a] = n[y, a] / total * left * p.grow[y, a] + p.catch[y, a] * p.to_start[y, a]
    elif not keeps_own_f:
        times = max(p.catch[y, top], p.least_catch) / max(p.catch[y, top - 1], p.least_catch)
        n[y, top] = n[y, top - 1] * times * p.to_start[y, top] / p.to_start[y, top - 1]
    for a in range(top + keeps_own_f):
        f[y, a] = -log(1 - p.catch[y, a] * p.to_start[y, a] / n[y, a])
    if not keeps_own_f:
        f[y, top] = p.alpha * f[y, top - 1]


@compiled(error_model="numpy")
def _back(p: Problem, n: Array, f: Array, first: int) -> None:
    """From the last year's F to the numbers and F of every year from `first` on."""
    y = p.last
    for a in range(p.oldest[y] + 1):
        per_catch = p.to_start[y, a] / -expm1(-f[y, a])
        n[y, a] = p.catch[y, a] * (per_catch if p.is_pope else _per_catch(f[y, a], p.m[y, a]))
    for y in range(p.last - 1, first - 1, -1):
        if p.is_pope:
            _pope_year(p, n, f, y)
        else:
            _baranov_year(p, n, f, y)


@compiled(error_model="numpy")
def divisor(values: Array, top: int, scale: int) -> float:
    """What a year's F is divided by to give its selectivity."""
    found = 0.0
    for a in range(top + 1):
        found = max(found, values[a]) if scale == BY_MAX else found + values[a]
    return float(values[top]) if scale == BY_OLDEST else found


@compiled(error_model="numpy")
def recent_average(p: Problem, f: Array, age: int, as_selectivity: bool) -> float:
    """The recent years' mean or median F at an age, or their selectivity."""
    values = np.empty(len(p.recent))
    for i in range(len(values)):
        y = p.last - p.recent[i]
        value = f[y, min(age, p.oldest[y])]
        value /= divisor(f[y], p.oldest[y], p.scale) if as_selectivity else 1.0
        place = i
        while place and values[place - 1] > value:  # kept in order, for the median
            values[place] = values[place - 1]
            place -= 1
        values[place] = value
    if p.median:
        return float(values[len(values) // 2] + values[(len(values) - 1) // 2]) / 2
    return float(values.sum()) / len(values)


@compiled(error_model="numpy")
def _settle_last_f(p: Problem, theta: Array, n: Array, f: Array) -> None:
    """Where the last year's F follows the recent years', which in turn depend on it."""
    y, top, first = p.last, p.oldest[p.last], p.last - p.recent.max()
    for row in range(first, y + 1):
        for a in range(f.shape[1]):
            f[row, a] = 1.0 if a <= p.oldest[row] else np.nan
    wanted, is_untuned = np.empty(top + 1), p.method == UNTUNED
    for _ in range(_MOST_ROUNDS):
        for a in range(top + 1):
            wanted[a] = recent_average(p, f, a, not (is_untuned or p.mean_of_f))
        times, moved = 1.0 if is_untuned else theta[0] / divisor(wanted, top, p.scale), 0.0
        for a in range(top + 1):
            new = theta[0] if is_untuned and a == top else wanted[a] * times
            moved = max(moved, abs(new - f[y, a]) / theta[0])
            f[y, a] = new
        _back(p, n, f, first)
        if not moved > _SETTLED and _:
            return
    f[y, 0] = np.nan


@compiled(error_model="numpy")
def _forward(p: Problem, n: Array, f: Array, first: int) -> None:
    """Follow any given recruits to the last year, and the stock into a year without catch."""
    for born in range(first, p.last + 1):
        if not isnan(p.recruits[born]):
            fish = p.recruits[born]
            for y in range(born, p.last + 1):
                a = y - born
                n[y, a], f[y, a] = fish, -log(1 - p.catch[y, a] * p.to_start[y, a] / fish)
                fish *= exp(-f[y, a] - p.m[y, a])
    if p.forecast:
        y, top = p.last, p.oldest[p.last]
        n[y + 1, 0], f[y + 1, 0] = p.forecast_recruits, 0.0
        for a in range(top):
            n[y + 1, a + 1], f[y + 1, a + 1] = n[y, a] * exp(-f[y, a] - p.m[y, a]), 0.0
        if p.plus_group:
            n[y + 1, top] += n[y, top] * exp(-f[y, top] - p.m[y, top])


@compiled(error_model="numpy")
def reconstruct(p: Problem, theta: Array, n: Array, f: Array, first: int) -> None:
    """Fill in the years from `first` on. Cells above a year's oldest age are left as they are."""
    top = p.oldest[p.last]
    if p.method == ALL_AGES:
        for a in range(top):
            f[p.last, a] = theta[a]
        f[p.last, top] = p.alpha * theta[top - 1]
    elif p.method == GIVEN:
        for a in range(top + 1):
            f[p.last, a] = theta[0] * p.selectivity[a]
    else:
        _settle_last_f(p, theta, n, f)
    _back(p, n, f, first)
    _forward(p, n, f, first)
