"""Each bootstrap of the VPA, through its own curve and starting numbers, into the projection."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from fishref.evaluation.assessment_error import Bootstrap, project_bootstraps
from fishref.model.catch_at_age import Refit
from fishref.model.recruits import Recruitment
from fishref.model.stock import Stock
from fishref.notes import note, warning
from fishref.recruitment.fit import fit as fit_curve
from fishref.recruitment.spec import Spec
from fishref.steps.biology import biology_of, current_biology_of
from fishref.steps.candidates import pairs_of
from fishref.steps.futures import by_beta_and_year
from fishref.steps.inputs import as_fitted, control_rules
from fishref.steps.job import StockJob, fitting
from fishref.steps.past_recruits import last_residual, observed
from fishref.steps.plan import goal_year, plan_of
from fishref.steps.stored_fits import stored_fit
from fishref.steps.vpa_diagnostics import method_of
from fishref.vpa import diagnostics
from fishref.vpa.fit import fit_vpa

_LEANING = 1.25


def _refitted(
    job: StockJob, name: str, adopted: Recruitment, stock: Stock, spec_of: Callable[[str], Spec]
) -> Recruitment:
    """The scenario's models, each fitted again to this stock. Given parameters stay."""
    parts, settings, models = job.table("scenarios"), job.config.recruitment, []
    for part, model in zip(parts[parts.scenario == name].itertuples(), adopted.models, strict=True):
        if part.origin == "fitted":
            pairs, spec = pairs_of(stock, settings), spec_of(part.model)
            fit = fit_curve(pairs, spec)
            own = fit.regimes[spec.split.regimes.index(part.regime)]
            pool = fit.residuals(pairs)[spec.split.letter_of(pairs.years) == part.regime]
            last = last_residual(fit, observed(stock, settings), stock)
            model = replace(model, a=own.a, b=own.b, sd=own.sd, rho=fit.rho)
            model = replace(model, last_residual=last, residuals=tuple(pool))
        models.append(model)
    return replace(adopted, models=tuple(models))


def _add(job: StockJob, table: object, abc: object, **labels: object) -> None:
    job.add("vpa_projection", fitting("vpa_projection", table), **labels)
    job.add("vpa_abc", fitting("vpa_abc", abc), **labels)


def _warn_of_a_lean(job: StockJob, name: str, plain: pd.DataFrame, carried: pd.DataFrame) -> None:
    """Error should widen the ABC's interval. If it also moves the mean, the refits are biased."""
    without, with_error = plain.abc.mean(), carried.abc.mean()
    beyond_chance = abs(with_error - without) > 2 * carried.abc_se.mean()
    if without > 0 and beyond_chance and not 1 / _LEANING < with_error / without < _LEANING:
        job.note(
            warning(
                "{scenario}: with the assessment's error the mean ABC is {times} times that "
                "without, because the bootstraps lean to one side of the estimate. Use them for "
                "the width of the interval, and not as a better ABC.",
                scenario=name,
                times=f"{with_error / without:.2f}",
            )
        )


def run(job: StockJob, vpa: Refit) -> None:
    """Make `vpa_projection` and `vpa_abc`. The rule keeps its adopted F at age and thresholds."""
    config, settings, fit = job.config, job.config.vpa_diagnostics, fit_vpa(vpa.data, vpa.model)
    count = min(settings.carried, settings.bootstraps)
    refits = diagnostics.bootstrap(fit, count, config.seed, method_of(settings, fit))
    fits = [each for each in refits if each]
    stocks = [diagnostics.stock_under(job.stock, fit, each) for each in fits]
    if not stocks:
        return
    biology, plan, betas = (
        biology_of(job.stock, config),
        plan_of(config, job.stock),
        config.projection.betas,
    )
    years = job.stock.start().year + np.arange(plan.years)
    goal, first = (
        goal_year(config, job.stock, range(years[0], years[-1] + 1)),
        plan.abc_year(years[0]),
    )
    plans = [  # an F that ran off is no current F
        plan if each.is_unbounded else replace(plan, current=current_biology_of(stock, config))
        for each, stock in zip(fits, stocks, strict=True)
    ]
    models, spec_of = as_fitted(job), cache(lambda model: stored_fit(job, model).spec)
    for name, rule in control_rules(job.table("control_rules"), 1).items():
        bootstraps = (
            Bootstrap(stock.start(), _refitted(job, name, models[name], stock, spec_of), own)
            for stock, own in zip(job.progress(stocks, "VPA bootstraps"), plans, strict=True)
        )
        columns = project_bootstraps(biology, bootstraps, rule, betas, config.seed)
        carried = by_beta_and_year(columns, betas, years).rename(columns={"abc_mean": "abc"})
        plain, abc = (
            job.table(each)[job.table(each).scenario == name] for each in ("projection", "abc")
        )
        carried_abc = carried[carried.year == first]
        _warn_of_a_lean(job, name, abc, carried_abc)
        for table, advised in ((plain, abc), (carried, carried_abc)):
            chances = table[table.year == goal].filter(like="p_above_").reset_index(drop=True)
            row = {**advised.reset_index(drop=True), **chances, "goal_year": goal}
            _add(job, table, row, scenario=name, assessment_error=table is carried)
    job.note(
        note(
            "{count} bootstraps of the VPA were each projected 100 times, from their own numbers "
            "and current F and with their own fit of the curve. The rule and its thresholds stay "
            "as adopted.",
            count=len(stocks),
        )
    )
