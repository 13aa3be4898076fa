"""Likelihoods of log residuals, with their scale profiled out. Years lie along the last axis."""

from dataclasses import dataclass

import numpy as np

from fishref.arrays import Array, ratio
from fishref.recruitment.search import SMOOTH, minimise
from fishref.recruitment.spec import Loss

RHO_LIMIT = 0.999
_TINY = 1e-300


def median_range(values: Array, weights: Array) -> tuple[Array, Array]:
    """The lowest and highest value that is a weighted median."""
    shape = np.broadcast_shapes(values.shape, weights.shape)
    order = np.broadcast_to(np.argsort(values), shape)
    below = np.take_along_axis(np.broadcast_to(weights, shape), order, axis=-1).cumsum(axis=-1)
    half = below[..., -1:] / 2
    ends = [(below >= half * (1 - 1e-12)).argmax(-1), (below > half * (1 + 1e-12)).argmax(-1)]
    places = np.take_along_axis(order, np.stack(ends, axis=-1), axis=-1)
    found = np.take_along_axis(np.broadcast_to(values, shape), places, axis=-1)
    return found[..., 0], found[..., 1]


def _weighted_sum(values: Array, weights: Array) -> Array:
    return np.asarray(np.einsum("...i,...i->...", values, weights))


def centre(values: Array, weights: Array, loss: Loss) -> Array:
    """The constant with the least loss: the mean, or the middle of the medians."""
    if loss == "L2":
        return ratio(_weighted_sum(values, weights), weights.sum(axis=-1))
    low, high = median_range(values, weights)
    return (low + high) / 2


def total_loss(residuals: Array, weights: Array, loss: Loss) -> Array:
    """The weighted sum of squares or of absolute values."""
    return _weighted_sum(residuals * residuals if loss == "L2" else abs(residuals), weights)


def log_likelihood(total: Array, count: Array, loss: Loss) -> Array:
    """The normal (L2) or Laplace (L1) log-likelihood of `count` years with this total loss."""
    mean = np.maximum(total / count, _TINY)
    if loss == "L2":
        return np.asarray(-count / 2 * (np.log(2 * np.pi * mean) + 1))
    return np.asarray(-count * (np.log(2 * mean) + 1))


def gaps(years: Array) -> Array:
    """Years since the previous observation; 0 marks the first."""
    return np.diff(years, axis=-1, prepend=years[..., :1])


def carry(rho: Array | float, gap: Array) -> tuple[Array, Array]:
    """The share of a residual that survives a gap, and the variance added, in innovations."""
    kept = np.where(gap > 0, np.power(rho, gap), 0.0)
    return kept, (1 - kept**2) / (1 - np.square(rho))


def innovations(residuals: Array, years: Array, rho: Array | float) -> tuple[Array, Array]:
    """What AR(1) leaves of the residuals, scaled to one variance, and the scale divided out."""
    kept, variance = carry(rho, gaps(years))
    scale = np.sqrt(variance)
    return (residuals - kept * np.roll(residuals, 1, axis=-1)) / scale, scale


@dataclass(frozen=True)
class Ar1:
    """The maximum of an exact normal AR(1) likelihood."""

    loglik: Array
    mean: Array
    rho: Array


def fit_ar1(
    values: Array,
    years: Array,
    weights: Array,
    with_mean: bool,
    lowest_rho: float,
    quick: bool = False,
) -> Ar1:
    """Fit ρ, and the mean if asked. The first year is stationary and gaps decay as ρ^gap."""
    offset = centre(values, weights, "L2") if with_mean else np.zeros(values.shape[:-1])
    now = values - offset[..., None]
    previous = np.roll(now, 1, axis=-1)
    gap = gaps(years)
    count = weights.sum(axis=-1)[..., None]
    # The likelihood depends on the data only through six sums for each length of gap.
    terms = (np.ones(now.shape[-1]), now, previous, now * now, now * previous, previous * previous)
    sums = {
        int(length): [_weighted_sum(t, weights * (gap == length))[..., None] for t in terms]
        for length in np.unique(gap)
    }

    def profile(rho: Array) -> tuple[Array, Array]:
        squares = cross = precision = log_variance = np.zeros(1)
        stationary = 1 - rho * rho
        for length, (n, s_now, s_before, s_now2, s_both, s_before2) in sums.items():
            kept = rho**length if length else np.zeros(1)
            inverse = stationary / (1 - kept * kept) if length != 1 else np.ones(1)
            squares = squares + (s_now2 + kept * (kept * s_before2 - 2 * s_both)) * inverse
            cross = cross + (1 - kept) * (s_now - kept * s_before) * inverse
            precision = precision + (1 - kept) ** 2 * n * inverse
            log_variance = log_variance - n * np.log(inverse)
        mean = cross / precision * with_mean
        return log_likelihood(squares - mean * cross, count, "L2") - log_variance / 2, mean

    grid = np.tanh(np.linspace(np.arctanh(lowest_rho), np.arctanh(RHO_LIMIT), 16))
    rho, _ = minimise(lambda r: -profile(r)[0], grid, SMOOTH)
    for _ in range(1 if quick else 3):  # Newton's method finishes a smooth peak in a step or two
        step = 1e-4 * (1 - rho * rho)
        below, at, above = np.moveaxis(
            profile(rho[..., None] + step[..., None] * [-1, 0, 1])[0], -1, 0
        )
        move = ratio(step * (above - below), 2 * np.maximum(2 * at - above - below, 0))
        rho = np.clip(rho + np.clip(move, -0.02, 0.02), lowest_rho, RHO_LIMIT)
    loglik, mean = profile(rho[..., None])
    return Ar1(loglik[..., 0], offset + mean[..., 0], rho)
