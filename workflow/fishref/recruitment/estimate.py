"""Parameter estimates and likelihoods of one model for many samples."""

from dataclasses import dataclass, fields, replace

import numpy as np

from fishref.arrays import Array
from fishref.model.printing import brief
from fishref.recruitment.likelihood import (
    RHO_LIMIT,
    fit_ar1,
    innovations,
    log_likelihood,
    median_range,
    total_loss,
)
from fishref.recruitment.optimum import Optimum, Problem
from fishref.recruitment.pairs import Samples
from fishref.recruitment.spec import Spec

_NEGLIGIBLE = np.log(100.0)
"""A curve within 1% of a straight or a flat line over the data counts as one."""
_WORKING_CELLS = 300_000


@dataclass(frozen=True, eq=False)
class Estimates:
    """One model's estimates from many samples. Arrays are `[sample, regime]` unless stated.

    Attributes:
        a: The slope at the origin, in recruits per unit of SSB.
        b: The break or the density term, as in `Curve`.
        sd: The standard deviation of the log innovations.
        rho: Their autocorrelation, `[sample]`.
        loglik: The log-likelihood, `[sample]`.
        full_loglik: The same, crediting a two-stage ρ.
        tied: Whether other parameters fit as well.
        linear: Whether over the data the curve is only its rising line.
        flat: Whether it is only its plateau.

    Example:
        >>> draws.a.shape, draws.rho.shape
        ((1000, 2), (1000,))
    """

    a: Array
    b: Array
    sd: Array
    rho: Array
    loglik: Array
    full_loglik: Array
    tied: Array
    linear: Array
    flat: Array

    __repr__ = brief


@dataclass(frozen=True, eq=False)
class ErrorModel:
    """The error model that fits best around given curves."""

    residuals: Array
    sd: Array
    rho: Array
    loglik: Array
    full_loglik: Array


def fit_errors(spec: Spec, samples: Samples, log_a: Array, log_b: Array) -> ErrorModel:
    """Profile sd and ρ out of the likelihood, given `[sample, regime]` parameters."""
    regime = np.broadcast_to(samples.regime, (len(log_a), samples.regime.shape[1]))
    log_a, log_b = (np.take_along_axis(values, regime, axis=1) for values in (log_a, log_b))
    expected = log_a + samples.log_ssb + spec.curve.log_share(samples.log_ssb, log_b)
    residuals = samples.log_recruits - expected
    weights = samples.regime_weights()
    regimes = weights.shape[1]
    if "sd" in spec.shared:
        weights = weights.sum(axis=1, keepdims=True)
    count = weights.sum(axis=-1)

    def loglik(errors: Array) -> Array:
        total = total_loss(errors[:, None], weights, spec.loss)
        return np.asarray(log_likelihood(total, count, spec.loss).sum(axis=1))

    rho, errors = np.zeros(len(residuals)), residuals
    reported = full = loglik(residuals)
    if spec.autocorrelation != "none":
        lowest = 0.0 if spec.autocorrelation == "simultaneous" else -RHO_LIMIT
        rho = fit_ar1(residuals, samples.years, samples.weights, False, lowest).rho
        errors, scale = innovations(residuals, samples.years, rho[:, None])
        full = loglik(errors) - (samples.weights * np.log(scale)).sum(axis=-1)
        if spec.autocorrelation == "simultaneous":
            reported = full
    sd = np.sqrt(total_loss(errors[:, None], weights, "L2") / count)
    return ErrorModel(residuals, np.broadcast_to(sd, (len(sd), regimes)), rho, reported, full)


def _solve(problem: Problem) -> Optimum:
    """Solve in parts small enough to stay in the processor's cache."""
    samples, regimes, years = problem.weights.shape
    trials = (72 + years) * (24 if "a" in problem.spec.shared else 1)
    if problem.spec.autocorrelation == "simultaneous":
        trials //= 4  # most of its work is on sums over the years, which are far smaller
    size = max(1, _WORKING_CELLS // (regimes * years * trials))
    parts = [problem.take(slice(first, first + size)).solve() for first in range(0, samples, size)]
    return Optimum(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(Optimum)))


def _solve_each_segment_once(problem: Problem) -> Optimum:
    """Regimes with their own a and b fit alone, so one segment serves every split that has it."""
    shape = problem.weights.shape
    segments, where = np.unique(problem.weights.reshape(-1, shape[2]), axis=0, return_inverse=True)
    found = _solve(replace(problem, weights=segments[:, None]))
    return Optimum(*(getattr(found, f.name)[where].reshape(shape[:2]) for f in fields(Optimum)))


def estimate(spec: Spec, samples: Samples, quick: bool = False) -> Estimates:
    """Fit the model to every sample. The regimes are the samples'; `spec.split` is not read."""
    # Working relative to the first pair makes every search step independent of the units.
    x_unit = samples.log_ssb[0, 0]
    y_unit = samples.log_recruits[0, 0] - x_unit
    x = samples.log_ssb - x_unit
    y = samples.log_recruits - samples.log_ssb - y_unit
    weights = samples.regime_weights()
    problem = Problem(spec, samples.years[:, None], x[:, None], y[:, None], weights, quick)
    separable = len(y) == 1 and not {"a", "b"} & set(spec.shared)
    best = _solve_each_segment_once(problem) if separable else _solve(problem)

    low, high = np.moveaxis(problem.ssb_range(), -1, 0)
    if spec.curve.has_break:
        log_b = best.log_b + x_unit
        linear, flat = best.log_b > high - 1e-7, best.log_b < low + 1e-7
    else:
        log_b = best.log_b - x_unit
        linear = best.log_b + high < -_NEGLIGIBLE
        flat = (best.log_b + low > _NEGLIGIBLE) & spec.curve.form.has_flat_limit
    log_a = best.log_a + y_unit
    errors = fit_errors(spec, samples, log_a, log_b)
    tied = best.tied
    if spec.loss == "L1" and "a" not in spec.shared:
        lowest, highest = median_range(errors.residuals[:, None], weights)
        tied = tied | (highest - lowest > 1e-3)
    return Estimates(
        np.exp(log_a), np.exp(log_b), errors.sd, errors.rho, errors.loglik, errors.full_loglik,
        tied, linear, flat,
    )  # fmt: skip
