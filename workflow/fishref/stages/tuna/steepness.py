"""Management quantities across steepness, sd and regimes; dynamic B0; the bias in steepness."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fishref.config.stock import StockConfig
from fishref.config.tuna import SteepnessAnalysis
from fishref.errors import SettingError
from fishref.model.stock import Stock
from fishref.notes import note, phrase, spans, warning
from fishref.recruitment.fit import Fit
from fishref.reference.per_recruit import PerRecruit
from fishref.stages.biology import biology_of
from fishref.stages.output import Output
from fishref.stages.results.fits import Fits
from fishref.stages.results.scenarios import Scenarios, chosen_scenario
from fishref.tuna.steepness import (
    Base,
    against_history,
    management_quantities,
    profile,
    sd_profile,
    yield_lost,
)
from fishref.tuna.steepness_bias import steepness_bias

_PROFILE = np.arange(21, 101) / 100
_HELD = {
    "history": phrase(
        "Biology, selectivity and the assessed SSB and recruits; R0 is refitted to them."
    ),
    "r0": phrase("Biology, selectivity and R0."),
    "median": phrase(
        "Biology, selectivity, steepness and median recruitment; mean recruitment rises with sd."
    ),
    "regime": phrase(
        "Biology, selectivity and steepness; recruitment is scaled to the period's mean."
    ),
}


def _add_quantities(
    out: Output,
    stock: Stock,
    quantities: dict[str, float],
    held: str,
    scale: float = 1.0,
    **labels: object,
) -> None:
    row = {"period": ""} | against_history(quantities, stock.history, scale) | labels
    out.add_rows("management_quantities", [row], held_fixed=_HELD[held])


def _profiles(out: Output, fits: Fits, scenarios: Scenarios, spr0: float | None, part: Any) -> None:
    """The likelihoods of steepness and of sd, where there are pairs."""
    if not fits.has_pairs:
        return
    pairs = fits.pairs
    if spr0:
        r0, loglik = profile(pairs, spr0, _PROFILE)
        columns = {"steepness": _PROFILE, "r0": r0, "loglik": loglik, "drop": loglik.max() - loglik}
        out.add("steepness_profile", columns)
    past = scenarios.residuals(part.scenario, part.component)
    errors = past.set_index("year").residual[pairs.years].to_numpy()
    best = float(np.sqrt(np.cov(errors, aweights=pairs.weights, ddof=0)))
    if best > 0:
        sds = best * np.geomspace(0.5, 2, 81)
        loglik = sd_profile(errors, pairs.weights, sds)
        out.add("sd_profile", {"sd": sds, "loglik": loglik, "drop": loglik.max() - loglik})


def _by_steepness(out: Output, stock: Stock, fits: Fits, base: Base, values: list[float]) -> None:
    pairs = fits.pairs if fits.has_pairs else None
    stocks = base.by_steepness(values, pairs)
    if lost := [f"{h:g}" for h in values if h not in stocks]:
        out.note(
            note("At a steepness of {values} the data give no finite R0.", values=", ".join(lost))
        )
    quantities = {h: management_quantities(each) for h, each in stocks.items()}
    peaks = [q["f_multiplier"] for q in quantities.values() if np.isfinite(q["f_multiplier"])]
    grid = np.linspace(0, 1.25 * min(max([2.0, *peaks]), 4 * min(peaks or [1]) + 1), 61)
    for h, found in quantities.items():
        curve = {"catch": stocks[h].catch(grid), "ssb_over_s0": stocks[h].ssb(grid) / found["s0"]}
        out.add("steepness_curves", curve, steepness=h, f_multiplier=grid)
        _add_quantities(
            out, stock, found, "history" if pairs else "r0", varied="steepness", value=h
        )
        rows = (
            {"assumed_steepness": assumed, "yield_lost": yield_lost(stocks[h], q["f_multiplier"])}
            for assumed, q in quantities.items()
        )
        out.add_rows("yield_lost", rows, true_steepness=h)


def _periods(
    out: Output, stock: Stock, settings: SteepnessAnalysis, fit: Fit | None
) -> list[list[int]]:
    """The periods asked for, or those between the fit's shifts, or else the history's thirds."""
    history = stock.history
    years = history.years.tolist()
    for first, last in settings.regimes:
        if not years[0] <= first <= last <= years[-1]:
            problem = f"{first}-{last} is not within the assessed years {spans(years)}."
            raise SettingError("steepness.regimes", problem, "Choose other years.")
    periods = [list(range(first, last + 1)) for first, last in settings.regimes]
    cuts = np.searchsorted(years, fit.spec.split.shifts) if fit else 3
    periods = periods or [part.tolist() for part in np.array_split(years, cuts) if len(part)]
    recruits = pd.Series(history.recruits, years)
    for own in periods:
        row = {"first_year": own[0], "last_year": own[-1], "recruits": recruits[own].mean()}
        out.add_rows("recruitment_regimes", [row], ratio=recruits[own].mean() / recruits.mean())
    return periods


def _dynamic(
    out: Output, stock: Stock, config: StockConfig, base: Base, own: dict[str, float]
) -> None:
    history = stock.history
    if not (stock.benchmark and stock.benchmark.unfished_start):
        out.note(
            note(
                "Dynamic B0 starts from the first year's assessed numbers, so its early years "
                "still carry the fishing before them."
            )
        )
    if config.recruitment.hatchery or stock.releases:
        out.note(note("Dynamic B0 and the periods' mean recruitment count hatchery fish as wild."))
    found = base.impact(own["f_multiplier"])
    replayed = {
        f"{name}_{label}": getattr(run, name)[0] if run else np.nan
        for label, run in {"unfished": found.unfished, "msy": found.at_msy}.items()
        for name in ("ssb", "biomass")
    }
    assessed = {"year": history.years, "ssb": history.ssb, "biomass": history.biomass}
    replayed["static_depletion"] = history.ssb / own["s0"]
    replayed["static_depletion_msy"] = own["s_msy"] / own["s0"]
    with np.errstate(divide="ignore", invalid="ignore"):
        out.add("dynamic_b0", assessed | replayed, depletion=history.ssb / found.unfished.ssb[0])
    for fleet, lost in zip(stock.ages().fleets, found.by_fleet, strict=True):
        columns = {"ssb_lost": lost, "share_of_unfished": lost / found.unfished.ssb[0]}
        out.add("fleet_impact", columns, fleet=fleet, year=history.years)


def add_tables(
    out: Output, stock: Stock, config: StockConfig, fits: Fits, scenarios: Scenarios
) -> None:
    """Add the steepness tables, dynamic B0 and the fleets' impacts."""
    settings = config.steepness or SteepnessAnalysis(enabled=stock.benchmark is not None)
    if not settings.enabled:
        return
    name = chosen_scenario(scenarios, "steepness", settings.scenario)
    part = max(scenarios.components(name).itertuples(), key=lambda row: row.weight)
    fit = fits.named(part.model) if part.origin == "fitted" else None
    regimes = fit if fit and fit.spec.split.shifts else None
    periods = [] if stock.starts_projection else _periods(out, stock, settings, regimes)
    if stock.at_age is None:
        _profiles(out, fits, scenarios, settings.spr0, part)
        out.note(
            note("The input has no life history, so only likelihoods and mean recruits are given.")
            if settings.spr0
            else warning("The steepness of a series can only be profiled with `steepness.spr0`.")
        )
        return
    if settings.spr0:
        problem = "The assessment has a life history, which settles it."
        raise SettingError("steepness.spr0", problem, "Remove the key.")
    biology = biology_of(stock, config)
    model = scenarios.as_fitted[name].models[part.component - 1]
    if model.curve_gives == "median":
        model = replace(model.on_average(part.deviations), sd=model.sd)
    base = Base(stock, PerRecruit(biology), model, regimes, part.regime)
    if np.isnan(base.unfished[0]):
        out.note(
            warning(
                "The steepness analysis needs a curve with an unfished state, which {scenario} "
                "lacks.",
                remedy=phrase("Name another in `steepness.scenario`."),
                scenario=name,
            )
        )
        return
    out.note(
        note(
            "The analysis is deterministic and starts from the scenario {scenario} ({model}).",
            scenario=name,
            model=part.model,
        )
    )

    own = management_quantities(base.equilibrium)
    _profiles(out, fits, scenarios, base.per_recruit.spr0, part)
    _by_steepness(out, stock, fits, base, sorted(set(settings.values)))
    for sd in settings.sds:
        _add_quantities(out, stock, own, "median", base.scale_for_sd(sd), varied="sd", value=sd)
    if stock.starts_projection:
        return
    for years in periods:
        scale = base.scale_for_period(years)
        _add_quantities(
            out, stock, own, "regime", scale, varied="regime", value=scale, period=spans(years)
        )
    _dynamic(out, stock, config, base, own)
    if settings.simulations and settings.true_values and fits.has_pairs:
        found = steepness_bias(
            stock,
            biology,
            fits.pairs,
            settings.true_values,
            settings.simulations,
            settings.observation_sd,
            config.seed,
            replace(base, fit=None).past_curve(),  # a regime's own curve would hide its shift
            periods if regimes or settings.regimes else (),
        )
        out.add_rows("steepness_bias", map(vars, found))
