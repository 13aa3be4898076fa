"""Diagnose each fitted model that a scenario uses."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.recruitment import resampling, residuals
from fishref.recruitment.estimate import Estimates
from fishref.recruitment.fit import Fit
from fishref.recruitment.pairs import Pairs
from fishref.steps.fits import stored_fits, stored_pairs
from fishref.steps.job import Job

QUANTILES = {"q025": 0.025, "q10": 0.1, "q50": 0.5, "q90": 0.9, "q975": 0.975}
_SURFACE_STEPS = 31


def quantiles(values: Array) -> dict[str, float]:
    """The interval columns; NaN without any values."""
    levels = list(QUANTILES.values())
    found = np.quantile(values, levels) if len(values) else np.full(len(levels), np.nan)
    return dict(zip(QUANTILES, found, strict=True))


def _parameters(fit: Fit, found: Estimates) -> Iterator[tuple[int, str, float, Array]]:
    """Each regime's index, parameter name, estimate and re-estimates."""
    for index, regime in enumerate(fit.regimes):
        for name in ("a", "b", "sd"):
            yield index, name, getattr(regime, name), getattr(found, name)[:, index]
    if fit.spec.autocorrelation != "none":
        yield 0, "rho", fit.rho, found.rho


def _residual_tables(fit: Fit, pairs: Pairs) -> Iterator[tuple[str, dict[str, Any]]]:
    errors, split = residuals.standardised(fit, pairs), fit.spec.split
    yield "sr_standardised", {
        "year": pairs.years,
        "regime": np.array(list(split.regimes))[split.regime_of(pairs.years)],
        "residual": errors,
        "smooth": residuals.smooth(pairs.years, errors),
        "normal_quantile": residuals.normal_quantiles(errors),
    }  # fmt: skip
    has_rho = fit.spec.autocorrelation != "none"
    yield "sr_correlogram", vars(residuals.correlogram(pairs.years, errors, int(has_rho)))
    for test, (statistic, p_value) in residuals.normality(errors).items():
        yield "sr_normality", {"test": [test], "statistic": statistic, "p_value": p_value}


def _jackknife_tables(fit: Fit, pairs: Pairs) -> Iterator[tuple[str, dict[str, Any]]]:
    found, letters = resampling.jackknife(fit, pairs), fit.spec.split.regimes
    for index, name, estimate, values in _parameters(fit, found):
        place = {"year": pairs.years, "regime": letters[index], "parameter": name}
        yield "sr_jackknife", place | {"value": values, "estimate": estimate}
    for index, regime in enumerate(fit.regimes):
        # Wide enough to hold the 95% contour of a well-determined fit and of a vague one.
        years = np.sum(fit.spec.split.regime_of(pairs.years) == index)
        least = 4 * regime.sd / np.sqrt(years * (1 - abs(fit.rho)))
        axes = []
        for name, floor in (("a", least), ("b", 2 * least)):
            spread = np.log(getattr(found, name)[:, index]).std() * np.sqrt(len(pairs))
            reach = np.clip(3.5 * spread, min(floor, 3), 3)
            axes.append(getattr(regime, name) * np.exp(np.linspace(-reach, reach, _SURFACE_STEPS)))
        a, b = (grid.ravel() for grid in np.meshgrid(*axes, indexing="ij"))
        loglik = resampling.likelihood_surface(fit, pairs, index, a, b)
        surface = {"a": a, "b": b, "loglik": loglik, "drop": fit.loglik - loglik}
        yield "sr_profile", {"regime": letters[index], **surface}


def _bootstrap_tables(
    fit: Fit, pairs: Pairs, method: resampling.Method, count: int, seed: int
) -> Iterator[tuple[str, dict[str, Any]]]:
    found, letters = resampling.bootstrap(fit, pairs, method, count, seed), fit.spec.split.regimes
    at_limit = found.linear | found.flat
    for index, letter in enumerate(letters):
        draws = {name: getattr(found, name)[:, index] for name in ("a", "b", "sd")}
        draws |= {"rho": found.rho, "at_limit": at_limit[:, index], "draw": np.arange(count)}
        yield "sr_bootstrap_draws", {"method": method, "regime": letter, **draws}
    for index, name, estimate, values in _parameters(fit, found):
        yield "sr_bootstrap", {
            "method": [method],
            "regime": letters[index],
            "parameter": name,
            "estimate": estimate,
            "mean": values.mean(),
            "bias": values.mean() - estimate,
            "median_bias": np.median(values) - estimate,
            "se": values.std(),
            **quantiles(values),
            "share_at_limit": at_limit[:, index].mean(),
            "bootstraps": count,
        }  # fmt: skip


def run(job: Job) -> None:
    """Write the residual checks, jackknife, likelihood surface and bootstraps."""
    scenarios, models = job.table("scenarios"), job.table("sr_models")
    used = stored_fits(models[models.model.isin(scenarios.model[scenarios.origin == "fitted"])])
    pairs, count = stored_pairs(job), job.config.diagnostics.bootstraps
    work = []
    for name, fit in used.items():
        work += [(name, _residual_tables(fit, pairs)), (name, _jackknife_tables(fit, pairs))]
        work += [
            (name, _bootstrap_tables(fit, pairs, method, count, job.config.seed))
            for method in resampling.METHODS
            if count
        ]
    tables = defaultdict(list)
    for name, parts in job.progress(work, "diagnostics"):
        for table, columns in parts:
            tables[table].append(pd.DataFrame(columns).assign(model=name))
    for table, frames in tables.items():
        job.put(table, frames)
