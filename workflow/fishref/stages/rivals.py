"""The rival truth that every framework tests: that recent recruitment continues."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from fishref.advice.rivals import continuing, recent_count
from fishref.config.stock import StockConfig
from fishref.model.recruits import RecruitmentModel
from fishref.model.rules import PARTS
from fishref.model.stock import Stock
from fishref.notes import note, spans
from fishref.stages.output import Output
from fishref.stages.past_recruits import assessed
from fishref.stages.results.fits import Fits
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.scenarios import PARAMETERS, Scenarios

RECENT = "recent_recruitment"


class Rival(NamedTuple):
    """`fitted_as` names the fit that it comes from, which lies `delta` AICc units behind."""

    name: str
    kind: str
    model: RecruitmentModel
    fitted_as: str
    delta: float = np.nan


def first_fitted(scenarios: Scenarios) -> Any:
    """The row of `scenarios` that the rivals are set against, or `None` if no curve is fitted."""
    return next(scenarios["scenarios"].query("origin == 'fitted'").itertuples(), None)


def recent_recruitment(
    out: Output, stock: Stock, config: StockConfig, fits: Fits, scenarios: Scenarios
) -> Rival:
    """The fitted curve, scaled to the last year classes of its regime. Adds a note on it."""
    fitted, past = first_fitted(scenarios), assessed(stock, config.recruitment)
    letters = fits.named(fitted.model).spec.split.letter_of(past.year.to_numpy())
    past = past[letters == fitted.regime].tail(recent_count(len(past)))
    adopted = scenarios.as_fitted[fitted.scenario].models[0]
    model = continuing(adopted, past.ssb.to_numpy(), past.recruits.to_numpy())
    out.note(
        note(
            "The truth {truth} is that the recruitment of {years} continues. At any SSB it is "
            "{times} times that of the scenario {scenario}.",
            truth=RECENT,
            years=spans(past.year.tolist()),
            times=f"{model.a / adopted.a:.2f}",
            scenario=fitted.scenario,
        )
    )
    return Rival(RECENT, "recent", model, fitted.model)


def borrowed_levels(points: ReferencePoints, scenario: str) -> dict[str, float] | None:
    """A scenario's thresholds without its F, for a truth that has none of its own."""
    for rule in points["control_rules"].to_dict("records"):
        if rule["scenario"] == scenario:
            return {part: rule[part] for part in PARTS} | {"f_multiplier": np.nan}
    return None


def add_rival(out: Output, rival: Rival, rule: Mapping[str, float]) -> None:
    """Add its row of `rival_truths`."""
    model = rival.model
    row = {"truth": rival.name, "kind": rival.kind, "model": rival.fitted_as, "delta": rival.delta}
    row |= {key: getattr(model, key) for key in (*PARAMETERS, "curve_gives")}
    row |= {"curve": model.curve.name, "smoothness": model.curve.smoothness}
    out.add_rows("rival_truths", [row | dict(rule)], trim=model.trim or np.nan)
