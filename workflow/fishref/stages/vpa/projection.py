"""Each bootstrap of the VPA, through its own curve and starting numbers, into the projection."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd

from fishref.config.recruitment import RecruitmentFits
from fishref.config.stock import StockConfig
from fishref.evaluation.assessment_error import Bootstrap, project_bootstraps
from fishref.model.recruits import Recruitment
from fishref.model.stock import Stock
from fishref.notes import note, warning
from fishref.recruitment.fit import fit as fit_curve
from fishref.recruitment.spec import Spec
from fishref.stages.biology import biology_of, current_biology_of
from fishref.stages.candidates import pairs_of
from fishref.stages.futures import by_beta_and_year
from fishref.stages.output import Output, fitting
from fishref.stages.past_recruits import last_residual, observed
from fishref.stages.plan import goal_year, plan_of
from fishref.stages.progress import progress
from fishref.stages.results.fits import Fits
from fishref.stages.results.futures import Projection
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.result import Result
from fishref.stages.results.scenarios import Scenarios
from fishref.stages.vpa.diagnostics import method_of
from fishref.vpa import diagnostics
from fishref.vpa.fit import fit_vpa

_LEANING = 1.25


def _refitted(
    components: pd.DataFrame,
    adopted: Recruitment,
    stock: Stock,
    settings: RecruitmentFits,
    spec_of: Callable[[str], Spec],
) -> Recruitment:
    """The scenario's models, each fitted again to this stock. Given parameters stay."""
    models = []
    for part, model in zip(components.itertuples(), adopted.models, strict=True):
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


def _add(out: Output, table: object, abc: object, **labels: object) -> None:
    out.add("vpa_projection", fitting("vpa_projection", table), **labels)
    out.add("vpa_abc", fitting("vpa_abc", abc), **labels)


def _warn_of_a_lean(out: Output, name: str, plain: pd.DataFrame, carried: pd.DataFrame) -> None:
    """Error should widen the ABC's interval. If it also moves the mean, the refits are biased."""
    without, with_error = plain.abc.mean(), carried.abc.mean()
    beyond_chance = abs(with_error - without) > 2 * carried.abc_se.mean()
    if without > 0 and beyond_chance and not 1 / _LEANING < with_error / without < _LEANING:
        out.note(
            warning(
                "{scenario}: with the assessment's error the mean ABC is {times} times that "
                "without, because the bootstraps lean to one side of the estimate. Use them for "
                "the width of the interval, and not as a better ABC.",
                scenario=name,
                times=f"{with_error / without:.2f}",
            )
        )


def run(
    stock: Stock,
    config: StockConfig,
    fits: Fits,
    scenarios: Scenarios,
    points: ReferencePoints,
    projection: Projection,
) -> Result:
    """`vpa_projection` and `vpa_abc`. The rule keeps its adopted F at age and thresholds."""
    out, vpa = Output("vpa_projection_notes"), stock.vpa
    assert vpa is not None
    if not points.rules:
        return Result(out)
    settings = config.vpa_diagnostics
    fit = fit_vpa(vpa.data, vpa.model)
    count = min(settings.carried, settings.bootstraps)
    refits = diagnostics.bootstrap(fit, count, config.seed, method_of(settings, fit))
    fitted = [refit for refit in refits if refit]
    stocks = [diagnostics.stock_under(stock, fit, refit) for refit in fitted]
    if not stocks:
        return Result(out)
    biology = biology_of(stock, config)
    plan = plan_of(config, stock)
    betas = config.projection.betas
    years = stock.start().year + np.arange(plan.years)
    goal = goal_year(config, stock, range(years[0], years[-1] + 1))
    first = plan.abc_year(years[0])
    plans = [  # an F that ran off is no current F
        plan if refit.is_unbounded else replace(plan, current=current_biology_of(drawn, config))
        for refit, drawn in zip(fitted, stocks, strict=True)
    ]
    models, spec_of = scenarios.as_fitted, cache(lambda model: fits.named(model).spec)
    for name, rule in points.rules.items():
        refitted = partial(_refitted, scenarios.components(name), models[name])
        bootstraps = (
            Bootstrap(drawn.start(), refitted(drawn, config.recruitment, spec_of), its_plan)
            for drawn, its_plan in zip(progress(stocks, "VPA bootstraps"), plans, strict=True)
        )
        columns = project_bootstraps(biology, bootstraps, rule, betas, config.seed)
        carried = by_beta_and_year(columns, betas, years).rename(columns={"abc_mean": "abc"})
        plain, abc = (
            projection[key][projection[key].scenario == name] for key in ("projection", "abc")
        )
        carried_abc = carried[carried.year == first]
        _warn_of_a_lean(out, name, abc, carried_abc)
        for table, advised in ((plain, abc), (carried, carried_abc)):
            chances = table[table.year == goal].filter(like="p_above_").reset_index(drop=True)
            row = {**advised.reset_index(drop=True), **chances, "goal_year": goal}
            _add(out, table, row, scenario=name, assessment_error=table is carried)
    out.note(
        note(
            "{count} bootstraps of the VPA were each projected 100 times, from their own numbers "
            "and current F and with their own fit of the curve. The rule and its thresholds stay "
            "as adopted.",
            count=len(stocks),
        )
    )
    return Result(out)
