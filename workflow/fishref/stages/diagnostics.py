"""Diagnose each fitted model that a scenario uses."""

from collections.abc import Iterator

import numpy as np

from fishref.arrays import Array
from fishref.config.stock import StockConfig
from fishref.recruitment import resampling, residuals
from fishref.recruitment.coverage import coverage_note
from fishref.recruitment.estimate import Estimates
from fishref.recruitment.fit import Fit
from fishref.recruitment.pairs import Pairs
from fishref.stages.output import Output, fitting
from fishref.stages.progress import progress
from fishref.stages.results.fits import Fits
from fishref.stages.results.result import Result
from fishref.stages.results.scenarios import Scenarios


def _parameters(fit: Fit, found: Estimates) -> Iterator[tuple[int, str, float, Array]]:
    """Each regime's index, parameter name, estimate and re-estimates."""
    for index, regime in enumerate(fit.regimes):
        for name in ("a", "b", "sd"):
            yield index, name, getattr(regime, name), getattr(found, name)[:, index]
    if fit.spec.autocorrelation != "none":
        yield 0, "rho", fit.rho, found.rho


def _residuals(out: Output, fit: Fit, pairs: Pairs) -> None:
    errors, model = residuals.standardised(fit, pairs), fit.spec.name
    columns = {
        "year": pairs.years,
        "regime": fit.spec.split.letter_of(pairs.years),
        "residual": errors,
        "smooth": residuals.smooth(pairs.years, errors),
        "normal_quantile": residuals.normal_quantiles(errors),
    }
    out.add("sr_standardised", columns, model=model)
    lags = residuals.correlogram(pairs.years, errors, int(fit.spec.autocorrelation != "none"))
    out.add("sr_correlogram", vars(lags), model=model)
    tests = residuals.normality(errors).items()
    rows = ({"test": test, "statistic": found, "p_value": p} for test, (found, p) in tests)
    out.add_rows("sr_normality", rows, model=model)


def _jackknife(out: Output, fit: Fit, pairs: Pairs) -> None:
    found, letters, model = resampling.jackknife(fit, pairs), fit.spec.split.regimes, fit.spec.name
    for index, name, estimate, values in _parameters(fit, found):
        columns = {"year": pairs.years, "value": values, "estimate": estimate}
        out.add("sr_jackknife", columns, model=model, regime=letters[index], parameter=name)
    for index, letter in enumerate(letters):
        a, b = resampling.surface_grid(fit, pairs, found, index)
        loglik = resampling.likelihood_surface(fit, pairs, index, a, b)
        surface = {"a": a, "b": b, "loglik": loglik, "drop": fit.loglik - loglik}
        out.add("sr_profile", surface, model=model, regime=letter)
        out.add("sr_ridge", resampling.ridge(fit, pairs, index), model=model, regime=letter)


def _bootstrap(
    out: Output, config: StockConfig, fit: Fit, pairs: Pairs, method: resampling.Method
) -> None:
    count, letters = config.diagnostics.bootstraps, fit.spec.split.regimes
    found = resampling.bootstrap(fit, pairs, method, count, config.seed)
    draws = [resampling.CurveDraws.of(found, index) for index in range(len(letters))]
    labels = {"model": fit.spec.name, "method": method}
    for letter, of_regime in zip(letters, draws, strict=True):
        columns = fitting("sr_bootstrap_draws", vars(of_regime))
        out.add("sr_bootstrap_draws", columns, draw=np.arange(count), regime=letter, **labels)
    for index, name, estimate, values in _parameters(fit, found):
        row = {"regime": letters[index], "parameter": name, "estimate": estimate}
        row |= resampling.spread(values, estimate)
        if name == "sd":
            row |= resampling.sd_interval(fit, pairs, method, index, values)
        at_limit = draws[index].at_limit.mean()
        out.add_rows("sr_bootstrap", [row], share_at_limit=at_limit, bootstraps=count, **labels)


def run(config: StockConfig, fits: Fits, scenarios: Scenarios) -> Result:
    """The residual checks, jackknife, likelihood surface and bootstraps."""
    out = Output("sr_bootstrap_notes")
    in_use = set(scenarios["scenarios"].query("origin == 'fitted'").model)
    used = [fit for fit in fits.ranked if fit.spec.name in in_use]
    methods = resampling.METHODS if config.diagnostics.bootstraps else ()
    if used and methods:
        out.note(coverage_note("a, b"))
        out.note(coverage_note("sd"))
    for fit in progress(used, "diagnostics"):
        _residuals(out, fit, fits.pairs)
        _jackknife(out, fit, fits.pairs)
        for method in methods:
            _bootstrap(out, config, fit, fits.pairs, method)
    return Result(out)
