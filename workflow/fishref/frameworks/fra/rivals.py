"""The rival truths that a stock file without scenarios is tested against."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from fishref.advice.rivals import RULED_OUT, other_curves
from fishref.config.recruitment import Rule
from fishref.config.stock import StockConfig
from fishref.frameworks.fra import rules
from fishref.model.recruits import Recruitment, RecruitmentModel
from fishref.model.stock import Stock
from fishref.model.streams import Replicates
from fishref.notes import note, phrase, warning
from fishref.recruitment.choice import Choice
from fishref.reference.stochastic import YieldCurve
from fishref.stages.biology import biology_of, long_run_years
from fishref.stages.output import Output
from fishref.stages.past_recruits import last_residual, observed
from fishref.stages.progress import progress
from fishref.stages.results.fits import Fits
from fishref.stages.results.futures import Rivals
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.scenarios import Scenarios
from fishref.stages.rivals import (
    Rival,
    add_rival,
    borrowed_levels,
    first_fitted,
    recent_recruitment,
)


def _other_curves(
    out: Output, stock: Stock, config: StockConfig, fits: Fits, adopted: Choice
) -> Iterator[Rival]:
    seen = observed(stock, config.recruitment)
    for choice, behind in other_curves(fits.searched, adopted):
        fit, future, name = choice.fit, choice.future, f"rival_{choice.fit.spec.curve.name}"
        if behind > RULED_OUT:
            out.note(
                note(
                    "{model} is {delta} AICc units behind, so the data rule it out as a truth.",
                    model=fit.spec.name,
                    delta=f"{behind:.1f}",
                )
            )
            continue
        out.note(
            note(
                "The truth {truth} is {model}, the best fit of its curve. It is only {delta} AICc "
                "units behind, so the data do not rule it out.",
                truth=name,
                model=fit.spec.name,
                delta=f"{behind:.1f}",
            )
        )
        last, gives = last_residual(fit, seen, stock), config.recruitment.curve_gives
        model = RecruitmentModel(
            fit.spec.curve, future.a, future.b, future.sd, fit.rho, last, curve_gives=gives
        )
        yield Rival(name, "other_curve", model, fit.spec.name, behind)


def run(
    stock: Stock, config: StockConfig, fits: Fits, scenarios: Scenarios, points: ReferencePoints
) -> Rivals:
    """The best fit of each other curve, and recent recruitment, each with its own rule."""
    out, fitted = Output("rival_notes"), first_fitted(scenarios)
    if fitted is None:
        return Rivals(out)
    biology, start = biology_of(stock, config), stock.start()
    replicates = Replicates(config.reference_points.replicates, config.seed)
    years = long_run_years(biology, config)
    adopted = Choice(fits.named(fitted.model), fitted.regime)
    rivals = [
        *_other_curves(out, stock, config, fits, adopted),
        recent_recruitment(out, stock, config, fits, scenarios),
    ]
    for rival in progress(rivals, "rival truths"):
        curve = YieldCurve(biology, start, Recruitment((rival.model,)), replicates, years)
        point: rules.PointOf = cache(curve.point)
        reached = rules.within_reach(Rule(), point)[0]
        values = rules.values(reached, point)
        if np.isnan(values["sb_limit"]) and (levels := borrowed_levels(points, fitted.scenario)):
            # The truth under which the stock collapses is the last one to leave out.
            values = levels
            reached = Rule(f_multiplier=1, sb_target=1, sb_limit=1, sb_ban=1)  # without errors
            out.note(
                warning(
                    "The truth {truth} has no target and limit of its own, so it is scored against "
                    "those of the scenario {scenario}.",
                    remedy=phrase(
                        "Read its risk as that of a stock that cannot sustain this fishing."
                    ),
                    truth=rival.name,
                    scenario=fitted.scenario,
                )
            )
        add_rival(out, rival, values)
        rules.add_errors(out, "rival_errors", rival.name, reached, point)
    return Rivals(out)
