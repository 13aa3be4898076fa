"""Fit and rank the stock-recruit models."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.notes import note, phrase, spans, warning
from fishref.recruitment.fit import Fit, akaike_weights, select_models
from fishref.recruitment.pairs import UnfittableError
from fishref.recruitment.skill import one_step_skill
from fishref.recruitment.spec import Spec
from fishref.reference.equilibrium import unfished
from fishref.reference.per_recruit import PerRecruit
from fishref.stages.biology import biology_of
from fishref.stages.candidates import model_specs, pairs_of
from fishref.stages.conventions import conventions_of
from fishref.stages.output import Output
from fishref.stages.results.fits import Fits, rows_of

MOST_SKILL_MODELS = 300


def _ranking(
    fits: list[Fit], searched: set[Spec], n: int, spr0: float | None
) -> Iterator[dict[str, Any]]:
    scores = {fit.spec: fit.aicc_comparable for fit in fits if fit.spec in searched}
    weights = dict(zip(scores, akaike_weights(list(scores.values())), strict=True))
    best = min(scores.values())
    for rank, fit in enumerate(fits, start=1):
        spec = fit.spec
        for letter, regime in zip(spec.split.regimes, fit.regimes, strict=True):
            levels = (np.nan,) * 3
            if spr0 and "linear_limit" not in regime.flags:
                levels = unfished(spec.curve, regime.a, regime.b, spr0)
            yield {
                "curve": spec.curve.name,
                "loss": spec.loss,
                "autocorrelation": spec.autocorrelation,
                "shifts": " ".join(map(str, spec.split.shifts)),
                "pattern": spec.split.pattern if spec.split.shifts else "",
                "regime": letter,
                **{name: getattr(regime, name) for name in ("a", "b", "sd")},
                **{
                    name: getattr(fit, name)
                    for name in ("rho", "loglik", "aicc", "aicc_comparable")
                },
                "k": spec.k,
                "delta": fit.aicc_comparable - best,
                "weight": weights.get(spec, 0.0),
                "flags": " ".join(regime.flags),
                "model": spec.name,
                "rank": rank,
                "n": n,
                "usable": regime.is_usable,
                "searched": spec in searched,
                "shared": " ".join(spec.shared),
                "smoothness": spec.curve.smoothness,
                **dict(zip(("steepness", "r0", "sb0"), levels, strict=True)),
            }


def run(stock: Stock, config: StockConfig) -> Fits:
    """The ranked models and their skill, or a note on why nothing could be fitted."""
    out = Output("fit_notes")
    if not np.isfinite(stock.history.recruits).any():
        out.note(note("The input has no series of recruits, so no curve was fitted."))
        return Fits(out)
    try:
        pairs = pairs_of(stock, config.recruitment)
        specs, searched = model_specs(pairs, config)
        fits = select_models(pairs, specs)
    except UnfittableError as error:
        out.note(
            warning(
                "No curve could be fitted. {reason}",
                remedy=phrase(
                    "Check the series and `recruitment.years`, or give a scenario `parameters`."
                ),
                reason=error,
            )
        )
        return Fits(out)
    spr0 = None
    if stock.at_age:
        biology = biology_of(stock, config)
        fits = conventions_of(config).flag_obstacles(fits, biology, config.recruitment.curve_gives)
        spr0 = PerRecruit(biology).spr0
    columns = {"year": pairs.years, "ssb": pairs.ssb, "recruits": pairs.recruits}
    out.add("sr_data", columns, weight=pairs.weights)
    out.add_rows("sr_models", _ranking(fits, searched, len(pairs), spr0))
    stored = (row for fit in fits for row in rows_of(fit, fit.spec in searched))
    out.add_rows("fitted_models", stored)
    tested = [
        fit.spec
        for rank, fit in enumerate(fits)
        if rank < MOST_SKILL_MODELS or not fit.spec.split.shifts or fit.spec not in searched
    ]
    skills = one_step_skill(pairs, tested)
    out.add_rows("sr_skill", ({"model": s.name, **vars(skills[s])} for s in tested if s in skills))
    out.note(
        note(
            "{models} models were fitted to the recruits of {years}.",
            models=len(fits),
            years=spans(pairs.years.tolist()),
        )
    )
    if np.ptp(pairs.weights) > 0:
        out.note(note("The years have unequal weights, scaled to a mean of 1."))
    if config.recruitment.hatchery or stock.releases:
        out.note(note("Hatchery fish were subtracted from the recruits before fitting."))
    if any(spec.split.shifts for spec in searched):
        out.note(
            note(
                "Shift years are not counted as parameters, so a searched shift flatters AICc: "
                "the best of many splits fits well even where there was no shift."
            )
        )
    return Fits(out)
