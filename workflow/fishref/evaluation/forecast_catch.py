"""The mean catch of many forecasts that differ only in their youngest fish and their multiplier."""

import numpy as np
from numpy.polynomial import chebyshev

from fishref.arrays import Array, Value, ratio
from fishref.model.year import OpenYear

_NODES = chebyshev.chebpts1(16)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1))
FEWEST_INTERPOLATED = 6
"""With fewer known ages than this, working each one out is quicker than interpolating."""


def _mean_polynomials(x: Array) -> Array:
    """The mean of each Chebyshev polynomial over the last axis, `[run, degree]`."""
    before, now, means = np.ones_like(x), x, [np.ones(len(x))]
    for _ in _NODES[1:]:
        means.append(now.mean(axis=-1))
        before, now = now, 2 * x * now - before
    return np.stack(means, axis=-1)


def mean_catch(forecast: OpenYear, multiplier: Value, shape: tuple[int, int]) -> Array:
    """The mean over forecasts of the catch at this multiplier; `shape` is runs by forecasts.

    The catch of the ages that are known is a smooth function of multiplier alone. So it is worked
    out at 16 multipliers and interpolated, to better than one part in 10^8, instead of at hundreds.
    """
    year, population = forecast.at(multiplier), forecast.population
    known = [i for i in population.fished if np.shape(year.numbers[i])[-1:] != shape[1:]]
    if np.shape(multiplier) != shape or len(known) < FEWEST_INTERPOLATED:
        return np.asarray(np.broadcast_to(year.catch(), shape).mean(axis=-1))
    low, high = (
        np.min(multiplier, axis=-1, keepdims=True),
        np.max(multiplier, axis=-1, keepdims=True),
    )
    middle, reach = (low + high) / 2, (high - low) / 2
    at_nodes = population.under(middle + reach * _NODES)
    catches = sum(at_nodes.class_catch(year.numbers, i) for i in known)
    coefficients = np.einsum("dn,rn->rd", _TO_COEFFICIENTS, catches)
    total = (coefficients * _mean_polynomials(ratio(multiplier - middle, reach))).sum(axis=-1)
    for index in population.fished:
        if index not in known:
            total += np.mean(year.fishing.class_catch(year.numbers, index), axis=-1)
    return np.asarray(total)
