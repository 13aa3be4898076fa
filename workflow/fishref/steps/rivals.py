"""The rival truths that a stock file without scenarios is tested against."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from fishref.advice import rivals
from fishref.config.recruitment import Rule
from fishref.model.recruits import Recruitment, RecruitmentModel
from fishref.model.rules import PARTS
from fishref.model.streams import Replicates
from fishref.notes import note, phrase, spans, warning
from fishref.recruitment.choice import Choice
from fishref.reference.stochastic import BATCHES, YieldCurve
from fishref.steps import rules
from fishref.steps.biology import biology_of
from fishref.steps.inputs import as_fitted, long_run_years
from fishref.steps.job import StockJob
from fishref.steps.past_recruits import assessed, last_residual, observed
from fishref.steps.stored_fits import stored_fit, stored_fits

RECENT = "recent_recruitment"
Rival = tuple[str, RecruitmentModel, dict[str, Any]]


def _other_curves(job: StockJob, adopted: Choice) -> Iterator[Rival]:
    models, seen = job.table("sr_models"), observed(job.stock, job.config.recruitment)
    ranked = list(stored_fits(models[models.searched]))
    for choice, behind in rivals.other_curves(ranked, adopted):
        fit, future, name = choice.fit, choice.future, f"rival_{choice.fit.spec.curve.name}"
        if behind > rivals.RULED_OUT:
            job.note(
                note(
                    "{model} is {delta} AICc units behind, so the data rule it out as a truth.",
                    model=fit.spec.name,
                    delta=f"{behind:.1f}",
                )
            )
            continue
        job.note(
            note(
                "The truth {truth} is {model}, the best fit of its curve. It is only {delta} AICc "
                "units behind, so the data do not rule it out.",
                truth=name,
                model=fit.spec.name,
                delta=f"{behind:.1f}",
            )
        )
        last, gives = last_residual(fit, seen, job.stock), job.config.recruitment.curve_gives
        model = RecruitmentModel(
            fit.spec.curve, future.a, future.b, future.sd, fit.rho, last, curve_gives=gives
        )
        row = {"kind": "other_curve", "model": fit.spec.name, "delta": behind}
        yield name, model, row


def _recent(job: StockJob, part: Any) -> Rival:
    past = assessed(job.stock, job.config.recruitment)
    letters = stored_fit(job, part.model).spec.split.letter_of(past.year.to_numpy())
    past = past[letters == part.regime].tail(rivals.recent_count(len(past)))
    adopted = as_fitted(job)[part.scenario]
    model = rivals.continuing(adopted.models[0], past.ssb.to_numpy(), past.recruits.to_numpy())
    job.note(
        note(
            "The truth {truth} is that the recruitment of {years} continues. At any SSB it is "
            "{times} times that of the scenario {scenario}.",
            truth=RECENT,
            years=spans(past.year.tolist()),
            times=f"{model.a / adopted.models[0].a:.2f}",
            scenario=part.scenario,
        )
    )
    return RECENT, model, {"kind": "recent", "model": part.model, "delta": np.nan}


def _add(job: StockJob, rival: Rival, rule: dict[str, float]) -> None:
    name, model, row = rival
    keys = ("a", "b", "sd", "rho", "last_residual", "curve_gives")
    shape = {"curve": model.curve.name, "smoothness": model.curve.smoothness}
    row = row | {key: getattr(model, key) for key in keys} | shape | rule
    job.add_rows("rival_truths", [row], truth=name, trim=model.trim or np.nan)


def _beside_an_average(job: StockJob, part: Any, adopted: pd.DataFrame) -> None:
    """The other curves are in the average already, and ICES scores every truth by one Blim."""
    if part.scenario in adopted.index:
        rule = dict(adopted.loc[part.scenario, list(PARTS)]) | {"f_multiplier": np.nan}
        _add(job, _recent(job, part), rule)
        job.add("rival_errors", dict.fromkeys(PARTS, 0.0), name=RECENT, batch=np.arange(BATCHES))


def run(job: StockJob) -> None:
    """Make `rival_truths`, unless the stock file says what to test."""
    stock, config, scenarios = job.stock, job.config, job.table("scenarios")
    fitted = list(scenarios[scenarios.origin == "fitted"].itertuples())
    if config.scenarios or config.mse.pairs is not None or not fitted or stock.at_age is None:
        return
    part, biology = fitted[0], biology_of(stock, config)
    adopted = job.table("control_rules").set_index("scenario")
    replicates = Replicates(config.reference_points.replicates, config.seed)
    years, rule = long_run_years(biology, config), Rule()
    if config.framework == "ices":
        _beside_an_average(job, part, adopted)
        return
    found = [
        *_other_curves(job, Choice(stored_fit(job, part.model), part.regime)),
        _recent(job, part),
    ]
    for name, model, row in job.progress(found, "rival truths"):
        curve = YieldCurve(biology, stock.start(), Recruitment((model,)), replicates, years)
        point: rules.PointOf = cache(curve.point)
        reached = rules.within_reach(rule, point)[0]
        values = rules.values(reached, point)
        if np.isnan(values["sb_limit"]) and part.scenario in adopted.index:
            # The truth under which the stock collapses is the last one to leave out.
            values = dict(adopted.loc[part.scenario, list(PARTS)]) | {"f_multiplier": np.nan}
            reached = Rule(f_multiplier=1, sb_target=1, sb_limit=1, sb_ban=1)  # without errors
            job.note(
                warning(
                    "The truth {truth} has no target and limit of its own, so it is scored against "
                    "those of the scenario {scenario}.",
                    remedy=phrase(
                        "Read its risk as that of a stock that cannot sustain this fishing."
                    ),
                    truth=name,
                    scenario=part.scenario,
                )
            )
        _add(job, (name, model, row), values)
        rules.add_errors(job, "rival_errors", name, reached, point)
