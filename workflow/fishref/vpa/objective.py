"""How far the indices are from a VPA's stock, with the ridge penalty. Compiled."""

from math import exp, isnan, log, pi

import numpy as np

from fishref.arrays import Array
from fishref.compiled import in_place
from fishref.vpa.cohorts import divisor, recent_average, reconstruct
from fishref.vpa.problem import ON_F, ON_F_CHANGE, ON_PARAMETERS, Problem, Work

COUNT, LOG_Q, POWER, SQUARES, VARIANCE = range(5)
_LEAST_VARIANCE = 1e-14
"""Keeps the likelihood of an index without error finite."""


@in_place
def _fit_index(p: Problem, w: Work, k: int) -> None:
    count, mean_x, mean_i, end = 0, 0.0, 0.0, p.last + p.forecast + 1
    for y in range(w.first, end):
        if isnan(p.observed[k, y]):
            continue
        top, x = p.oldest[min(y, p.last)], 0.0
        for a in range(top + 1):
            term = p.seen[k, y, a]
            if term != 0:
                term *= w.n[y, a] * (w.f[y, a] if p.by_selectivity[k] else 1.0)
                x += term * exp(-p.f_share[k] * w.f[y, a]) if p.f_share[k] else term
        if p.by_selectivity[k]:
            x /= divisor(w.f[y], top, p.scale)
        w.log_x[k, y] = log(x - p.subtracted[k, y])
        count, mean_x, mean_i = count + 1, mean_x + w.log_x[k, y], mean_i + p.observed[k, y]
    mean_x, mean_i, power, squares = mean_x / count, mean_i / count, p.power[k], 0.0
    if isnan(power):
        both, alone = 0.0, 0.0
        for y in range(w.first, end):
            if not isnan(p.observed[k, y]):
                both += (w.log_x[k, y] - mean_x) * (p.observed[k, y] - mean_i)
                alone += (w.log_x[k, y] - mean_x) ** 2
        power = both / alone
    log_q = mean_i - power * mean_x if isnan(p.log_q[k]) else p.log_q[k]
    for y in range(w.first, end):
        if not isnan(p.observed[k, y]):
            squares += (p.observed[k, y] - log_q - power * w.log_x[k, y]) ** 2
    own = w.statistics[k]
    own[COUNT], own[LOG_Q], own[POWER], own[SQUARES] = count, log_q, power, squares


@in_place
def _misfit(p: Problem, w: Work) -> float:
    total = 0.0
    for k in range(len(p.group)):
        _fit_index(p, w, k)
    for k in range(len(p.group)):
        own, squares, count = w.statistics[k], 0.0, 0.0
        for other in range(len(p.group)):
            if p.group[other] == p.group[k]:
                squares += w.statistics[other, SQUARES]
                count += w.statistics[other, COUNT]
        own[VARIANCE] = variance = squares / count + _LEAST_VARIANCE
        if p.likelihood and own[COUNT]:
            total += (
                p.weight[k] * (own[COUNT] * log(2 * pi * variance) + own[SQUARES] / variance) / 2
            )
        elif own[COUNT]:
            total += p.weight[k] * own[SQUARES]
    return total


@in_place
def _penalty(p: Problem, w: Work) -> float:
    theta, last, top, total = w.theta, w.f[p.last], p.oldest[p.last], 0.0
    for a in range(len(theta) if p.penalty == ON_PARAMETERS else top + (p.penalty == ON_F)):
        if p.penalty == ON_PARAMETERS:
            size = theta[a]
        elif p.penalty == ON_F:
            size = last[a]
        else:
            as_selectivity = p.penalty != ON_F_CHANGE
            size = last[a] / divisor(last, top, p.scale) if as_selectivity else last[a]
            size -= recent_average(p, w, a, as_selectivity)
        total += p.penalty_weights[a] * abs(size) ** p.penalty_power
    return total


@in_place
def objective(p: Problem, log_theta: Array, w: Work) -> float:
    """(1 - λ) misfit + λ penalty; infinite where the stock is not defined."""
    for i in range(len(log_theta)):
        w.theta[i] = exp(log_theta[i])
    reconstruct(p, w, w.first)
    w.terms[0] = _misfit(p, w)
    w.terms[1] = _penalty(p, w) if p.ridge else 0.0
    value = float((1 - p.ridge) * w.terms[0] + p.ridge * w.terms[1])
    return np.inf if isnan(value) else value
