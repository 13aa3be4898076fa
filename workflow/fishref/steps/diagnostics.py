"""Diagnose each fitted model that a scenario uses."""

from collections.abc import Iterator

import numpy as np

from fishref.arrays import Array
from fishref.recruitment import resampling, residuals
from fishref.recruitment.coverage import coverage_note
from fishref.recruitment.estimate import Estimates
from fishref.recruitment.fit import Fit
from fishref.recruitment.pairs import Pairs
from fishref.steps.job import StockJob
from fishref.steps.stored_fits import stored_fit, stored_pairs


def _parameters(fit: Fit, found: Estimates) -> Iterator[tuple[int, str, float, Array]]:
    """Each regime's index, parameter name, estimate and re-estimates."""
    for index, regime in enumerate(fit.regimes):
        for name in ("a", "b", "sd"):
            yield index, name, getattr(regime, name), getattr(found, name)[:, index]
    if fit.spec.autocorrelation != "none":
        yield 0, "rho", fit.rho, found.rho


def _residuals(job: StockJob, fit: Fit, pairs: Pairs) -> None:
    errors, model = residuals.standardised(fit, pairs), fit.spec.name
    columns = {
        "year": pairs.years,
        "regime": fit.spec.split.letter_of(pairs.years),
        "residual": errors,
        "smooth": residuals.smooth(pairs.years, errors),
        "normal_quantile": residuals.normal_quantiles(errors),
    }
    job.add("sr_standardised", columns, model=model)
    lags = residuals.correlogram(pairs.years, errors, int(fit.spec.autocorrelation != "none"))
    job.add("sr_correlogram", vars(lags), model=model)
    tests = residuals.normality(errors).items()
    rows = ({"test": test, "statistic": found, "p_value": p} for test, (found, p) in tests)
    job.add_rows("sr_normality", rows, model=model)


def _jackknife(job: StockJob, fit: Fit, pairs: Pairs) -> None:
    found, letters, model = resampling.jackknife(fit, pairs), fit.spec.split.regimes, fit.spec.name
    for index, name, estimate, values in _parameters(fit, found):
        columns = {"year": pairs.years, "value": values, "estimate": estimate}
        job.add("sr_jackknife", columns, model=model, regime=letters[index], parameter=name)
    for index, letter in enumerate(letters):
        a, b = resampling.surface_grid(fit, pairs, found, index)
        loglik = resampling.likelihood_surface(fit, pairs, index, a, b)
        surface = {"a": a, "b": b, "loglik": loglik, "drop": fit.loglik - loglik}
        job.add("sr_profile", surface, model=model, regime=letter)
        job.add("sr_ridge", resampling.ridge(fit, pairs, index), model=model, regime=letter)


def _bootstrap(job: StockJob, fit: Fit, pairs: Pairs, method: resampling.Method) -> None:
    count, letters = job.config.diagnostics.bootstraps, fit.spec.split.regimes
    found = resampling.bootstrap(fit, pairs, method, count, job.config.seed)
    draws = [resampling.CurveDraws.of(found, index) for index in range(len(letters))]
    labels = {"model": fit.spec.name, "method": method}
    for letter, own in zip(letters, draws, strict=True):
        job.add("sr_bootstrap_draws", vars(own), draw=np.arange(count), regime=letter, **labels)
    rows = (
        {"regime": letters[index], "parameter": name, "estimate": estimate}
        | resampling.spread(values, estimate)
        | {"share_at_limit": draws[index].at_limit.mean()}
        for index, name, estimate, values in _parameters(fit, found)
    )
    job.add_rows("sr_bootstrap", rows, bootstraps=count, **labels)


def run(job: StockJob) -> None:
    """Make the residual checks, jackknife, likelihood surface and bootstraps."""
    scenarios, ranked = job.table("scenarios"), job.table("sr_models").model
    used = ranked[ranked.isin(scenarios.model[scenarios.origin == "fitted"])].unique()
    for quantity in ("a, b", "sd") if len(used) and job.config.diagnostics.bootstraps else ():
        job.note(coverage_note(quantity))
    for model in job.progress(list(used), "diagnostics"):
        fit, pairs = stored_fit(job, model), stored_pairs(job)
        _residuals(job, fit, pairs)
        _jackknife(job, fit, pairs)
        for method in resampling.METHODS if job.config.diagnostics.bootstraps else ():
            _bootstrap(job, fit, pairs, method)
