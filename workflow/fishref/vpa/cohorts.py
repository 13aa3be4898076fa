"""Numbers and F in every year from the free Fs of the last. docs/vpa.md has the equations.

These are compiled loops over a `Problem`. They write into `n` and `f`, both `[year, age]`.
"""

from math import exp, expm1, isnan, log, log1p, sqrt

import numpy as np

from fishref.arrays import Array
from fishref.compiled import in_place
from fishref.vpa.problem import ALL_AGES, BY_MAX, BY_OLDEST, GIVEN, UNTUNED, Problem, Work

_MOST_ROUNDS = 2000
_SETTLED = 1e-12


@in_place
def _per_catch(f: float, m: float) -> float:
    """Baranov's numbers at the start of the year, for each fish caught."""
    return (f + m) / (f * -expm1(-f - m))


@in_place
def _baranov_age(p: Problem, n: Array, f: Array, y: int, a: int) -> None:
    """The F whose catch leaves next year's fish, with the oldest age's if they join them.

    Newton's method starts from the F that is there, which the last evaluation left close by.
    """
    left, m, catch = n[y + 1, a + 1], p.m[y, a], max(p.catch[y, a], p.least_catch)
    older, older_m = 0.0, p.m[y, a + 1]
    if p.plus_group and a + 1 == p.oldest[y]:
        older = max(p.catch[y, a + 1], p.least_catch) * p.grow[y, a + 1] / p.grow[y, a]
    rate, grown, step = f[y, a], 0.0, 0.0
    if not 0 < rate < 50:
        rate = log1p((catch + older) / (left * sqrt(p.grow[y, a])))
    for _ in range(100):
        grown = expm1(rate + m)
        total = catch * (rate + m) / (rate * grown)
        slope = total * (m / (rate + m) + rate + rate / grown)
        if older:
            own = p.alpha * rate
            own_grown = grown if own + older_m == rate + m else expm1(own + older_m)
            term = older * (own + older_m) / (own * own_grown)
            total += term
            slope += term * (older_m / (own + older_m) + own + own / own_grown)
        step = rate * min(max((total / left - 1) * total / slope, -0.9), 1.0)
        rate += step
        if not abs(total / left - 1) > 1e-7:
            break
    grown += (1 + grown) * step  # the last step is too small for its square to count
    f[y, a], n[y, a] = rate, catch * (rate + m) / rate * (1 + 1 / grown)


@in_place
def _baranov_year(p: Problem, n: Array, f: Array, y: int) -> None:
    top = p.oldest[y]
    for a in range(top):
        _baranov_age(p, n, f, y, a)
    f[y, top] = p.alpha * f[y, top - 1]
    n[y, top] = max(p.catch[y, top], p.least_catch) * _per_catch(f[y, top], p.m[y, top])


@in_place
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


@in_place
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


@in_place
def divisor(values: Array, top: int, scale: int) -> float:
    """What a year's F is divided by to give its selectivity."""
    found = 0.0
    for a in range(top + 1):
        found = max(found, values[a]) if scale == BY_MAX else found + values[a]
    return float(values[top]) if scale == BY_OLDEST else found


@in_place
def _insert(values: Array, count: int, value: float) -> None:
    """Add a value to the first `count`, which are kept in order for the median."""
    while count and values[count - 1] > value:
        values[count] = values[count - 1]
        count -= 1
    values[count] = value


@in_place
def _median(values: Array, count: int) -> float:
    return float(values[count // 2] + values[(count - 1) // 2]) / 2


@in_place
def recent_average(p: Problem, w: Work, age: int, as_selectivity: bool) -> float:
    """The recent years' mean or median F at an age, or their selectivity."""
    f, values, count, total = w.f, w.scratch[0], len(p.recent), 0.0
    for i in range(count):
        y = p.last - p.recent[i]
        value = f[y, min(age, p.oldest[y])]
        value /= divisor(f[y], p.oldest[y], p.scale) if as_selectivity else 1.0
        _insert(values, i, value)
        total += value
    return _median(values, count) if p.median else total / count


@in_place
def _own_average(p: Problem, w: Work, age: int, otherwise: float) -> float:
    """The mean or median F of the years that were chosen for this age, if any were."""
    values, count, total = w.scratch[0], 0, 0.0
    for back in range(1, p.furthest + 1):
        if p.mean_f[age, back]:
            value = w.f[p.last - back, min(age, p.oldest[p.last - back])]
            _insert(values, count, value)
            count, total = count + 1, total + value
    if not count:
        return otherwise
    return _median(values, count) if p.median else total / count


@in_place
def _settle_last_f(p: Problem, w: Work) -> None:
    """Where the last year's F follows earlier years', which in turn depend on it."""
    theta, f, y, top, first = w.theta, w.f, p.last, p.oldest[p.last], p.last - p.furthest
    for row in range(first, y + 1):
        for a in range(f.shape[1]):
            f[row, a] = 1.0 if a <= p.oldest[row] else np.nan
    wanted, is_untuned = w.scratch[1], p.method == UNTUNED
    for turn in range(_MOST_ROUNDS):
        if p.method == GIVEN:
            for a in range(top + 1):
                wanted[a] = p.selectivity[a]
            times = theta[0]
        else:
            for a in range(top + 1):
                wanted[a] = recent_average(p, w, a, not (is_untuned or p.mean_of_f))
            times = 1.0 if is_untuned else theta[0] / divisor(wanted, top, p.scale)
        moved = 0.0
        for a in range(top + 1):
            new = theta[0] if is_untuned and a == top else wanted[a] * times
            if p.has_mean_f:
                new = _own_average(p, w, a, new)
            moved = max(moved, abs(new - f[y, a]) / theta[0])
            f[y, a] = new
        _back(p, w.n, f, first)
        if not moved > _SETTLED and turn:
            return
    f[y, 0] = np.nan


@in_place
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


@in_place
def reconstruct(p: Problem, w: Work, first: int) -> None:
    """Fill in the years from `first` on. Cells above a year's oldest age are left as they are."""
    theta, n, f, top = w.theta, w.n, w.f, p.oldest[p.last]
    if p.method == ALL_AGES:
        for a in range(top):
            f[p.last, a] = theta[a]
        f[p.last, top] = p.alpha * theta[top - 1]
    elif p.method == GIVEN and not p.has_mean_f:
        for a in range(top + 1):
            f[p.last, a] = theta[0] * p.selectivity[a]
    else:
        _settle_last_f(p, w)
    _back(p, n, f, first)
    _forward(p, n, f, first)
