"""Management quantities across steepness, sd and regimes; dynamic B0; the bias in steepness."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from fishref.arrays import Value
from fishref.config.tuna import SteepnessAnalysis
from fishref.errors import SettingError
from fishref.model.curves import from_steepness
from fishref.model.recruits import RecruitmentModel
from fishref.model.stock import Stock
from fishref.notes import note, phrase, spans, warning
from fishref.recruitment.fit import Fit
from fishref.reference.equilibrium import Equilibrium, unfished
from fishref.reference.per_recruit import PerRecruit
from fishref.steps.fits import stored_fits, stored_pairs
from fishref.steps.inputs import biology_of, chosen_scenario, recruitments
from fishref.steps.job import Job
from fishref.tuna import steepness as analysis
from fishref.tuna.replay import PastCurve, impact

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


@dataclass(frozen=True)
class _Base:
    """The scenario that the analysis starts from. `fit` is set if it has regimes."""

    stock: Stock
    per_recruit: PerRecruit
    model: RecruitmentModel
    fit: Fit | None
    regime: str

    @property
    def equilibrium(self) -> Equilibrium:
        return Equilibrium(self.per_recruit, self.model.curve, self.model.a, self.model.b)

    def row(self, quantities: dict[str, float], scale: float = 1.0) -> dict[str, float]:
        """The quantities with recruitment scaled, and their ratios to unfished and last values."""
        q = {k: v * (1 if k == "f_multiplier" else scale) for k, v in quantities.items()}
        history = self.stock.history
        catch, biomass, ssb = (
            v[-1] if len(v) else np.nan for v in (history.catch, history.biomass, history.ssb)
        )
        return q | {
            "b_msy_over_b0": q["b_msy"] / q["b0"],
            "s_msy_over_s0": q["s_msy"] / q["s0"],
            "catch_over_msy": catch / q["msy"],
            "biomass_over_b_msy": biomass / q["b_msy"],
            "ssb_over_s_msy": ssb / q["s_msy"],
        }


def _periods(base: _Base, settings: SteepnessAnalysis) -> list[list[int]]:
    years = base.stock.history.years.tolist()
    for first, last in settings.regimes:
        if not years[0] <= first <= last <= years[-1]:
            problem = f"{first}-{last} is not within the assessed years {spans(years)}."
            raise SettingError("steepness.regimes", problem, "Choose other years.")
    if settings.regimes:
        return [list(range(first, last + 1)) for first, last in settings.regimes]
    cuts = np.searchsorted(years, base.fit.spec.split.shifts) if base.fit else 3
    return [part.tolist() for part in np.array_split(np.array(years), cuts) if len(part)]


def _by_regime(
    base: _Base, settings: SteepnessAnalysis, own: dict[str, float]
) -> Iterator[dict[str, Any]]:
    history = base.stock.history
    described = np.ones(len(history.years), dtype=bool)
    if base.fit:
        split = base.fit.spec.split
        described = split.regime_of(history.years) == split.regimes.index(base.regime)
    for years in _periods(base, settings):
        scale = (
            history.recruits[np.isin(history.years, years)].mean()
            / history.recruits[described].mean()
        )
        place = {"varied": "regime", "value": scale, "period": spans(years)}
        yield place | {"held_fixed": _HELD["regime"]} | base.row(own, scale)


def _past_curve(base: _Base) -> PastCurve:
    """The curve in force in each assessed year."""
    model, tables, fit = base.model, base.stock.ages(), base.fit
    if fit:
        return lambda index, ssb: fit.expected(tables.years[index], np.asarray(ssb))
    a, b = model.a, model.b
    if base.stock.benchmark and model == replace(
        base.stock.recruitment or model,
        last_residual=model.last_residual,
        residuals=model.residuals,
    ):
        # Stock Synthesis ties its past curve to the first year's biology, not the benchmark's.
        h, r0, _ = unfished(model.curve, a, b, base.per_recruit.spr0)
        if model.curve.name in ("BH", "RI") and np.isfinite(h):
            a, b = from_steepness(
                model.curve, h, r0, PerRecruit(tables.biology_in(tables.years[0])).spr0
            )
    return lambda _, ssb: model.curve(ssb, a, b)


def _dynamic(job: Job, base: _Base, f_msy: float) -> None:
    tables, history, biology = base.stock.ages(), base.stock.history, base.per_recruit.biology
    start: Value = 1.0
    if base.stock.benchmark and base.stock.benchmark.unfished_start:
        start = np.reshape(base.stock.benchmark.unfished_start, biology.m.shape)
    else:
        job.note(
            note(
                "Dynamic B0 starts from the first year's assessed numbers, so its early years "
                "still carry the fishing before them."
            )
        )
    fishing = replace(biology, f=biology.f * f_msy) if np.isfinite(f_msy) else None
    found = impact(tables, _past_curve(base), fishing, start)
    columns: dict[str, Any] = {
        "year": history.years,
        "ssb": history.ssb,
        "biomass": history.biomass,
    }
    for label, run in {"unfished": found.unfished, "msy": found.at_msy}.items():
        columns |= {
            f"{name}_{label}": getattr(run, name)[0] if run else np.nan
            for name in ("ssb", "biomass")
        }
    job.put(
        "dynamic_b0", [pd.DataFrame(columns).assign(depletion=lambda t: t.ssb / t.ssb_unfished)]
    )
    job.put(
        "fleet_impact",
        (
            pd.DataFrame(
                {
                    "fleet": fleet,
                    "year": history.years,
                    "ssb_lost": lost,
                    "share_of_unfished": lost / found.unfished.ssb[0],
                }
            )
            for fleet, lost in zip(tables.fleets, found.by_fleet, strict=True)
        ),
    )


def _bias_rows(job: Job, base: _Base, settings: SteepnessAnalysis) -> Iterator[dict[str, Any]]:
    pairs, spr0 = stored_pairs(job), base.per_recruit.spr0
    r0s, logliks = analysis.profile(pairs, spr0, np.array(settings.true_values))
    for truth, r0, loglik in zip(settings.true_values, r0s, logliks, strict=True):
        sd = float(np.exp(-loglik / len(pairs) - 0.5) / np.sqrt(2 * np.pi))
        trial = analysis.BiasTrial(
            truth,
            r0 * np.exp(sd**2 / 2),
            spr0,
            sd,
            settings.observation_sd,
            settings.simulations,
            job.config.seed,
        )
        for deviations in ("random", "own") if np.isfinite(r0) else ():
            found = trial.estimates(base.stock.ages(), deviations)
            spread = dict(
                zip(("q10", "q50", "q90"), np.quantile(found, [0.1, 0.5, 0.9]), strict=True)
            )
            yield (
                {"true_steepness": truth, "deviations": deviations, "mean": found.mean(), **spread}
                | {
                    "bias": found.mean() - truth,
                    "bias_se": found.std() / np.sqrt(len(found)),
                    "simulations": len(found),
                }
            )


def _by_steepness(
    job: Job, base: _Base, values: list[float]
) -> tuple[dict[float, Equilibrium], str]:
    """A stock for each steepness, and what was held fixed to make it."""
    spr0, model = base.per_recruit.spr0, base.model
    own_h, own_r0, _ = unfished(model.curve, model.a, model.b, spr0)
    r0s, held = np.full(len(values), own_r0), "r0"
    if len(job.table("sr_data")):
        pairs, held = stored_pairs(job), "history"
        r0s = analysis.profile(pairs, spr0, np.array(values))[0]
        if model.curve.name == "BH" and not base.fit and np.isfinite(own_h):
            # So that the scenario's own steepness gives back the scenario.
            r0s *= own_r0 / analysis.profile(pairs, spr0, np.array([own_h]))[0]
        r0, loglik = analysis.profile(pairs, spr0, _PROFILE)
        columns = {"steepness": _PROFILE, "r0": r0, "loglik": loglik, "drop": loglik.max() - loglik}
        job.put("steepness_profile", [pd.DataFrame(columns)])
    stocks = {
        h: analysis.beverton_holt(base.per_recruit, h, r0)
        for h, r0 in zip(values, r0s, strict=True)
        if np.isfinite(r0)
    }
    if lost := [f"{h:g}" for h in values if h not in stocks]:
        job.note(
            note("At a steepness of {values} the data give no finite R0.", values=", ".join(lost))
        )
    return stocks, _HELD[held]


def run(job: Job) -> None:
    """Write the steepness tables, dynamic B0 and the fleets' impacts."""
    stock = job.stock
    settings = job.config.steepness or SteepnessAnalysis(enabled=stock.benchmark is not None)
    if stock.at_age is None or not settings.enabled:
        return
    name, parts = chosen_scenario(job, "steepness", settings.scenario), job.table("scenarios")
    part = max(parts[parts.scenario == name].itertuples(), key=lambda row: row.weight)
    models = job.table("sr_models")
    fit = stored_fits(models[models.model == part.model]).get(part.model)
    per_recruit = PerRecruit(biology_of(stock, job.config))
    model = recruitments(job)[name].models[part.component - 1]
    base = _Base(
        stock, per_recruit, model, fit if fit and fit.spec.split.shifts else None, part.regime
    )
    if np.isnan(unfished(model.curve, model.a, model.b, per_recruit.spr0)[0]):
        job.note(
            warning(
                "The steepness analysis needs a curve with an unfished state, which {scenario} "
                "lacks.",
                scenario=name,
            )
        )
        return
    job.note(
        note(
            "The analysis is deterministic and starts from the scenario {scenario} ({model}).",
            scenario=name,
            model=part.model,
        )
    )

    own = analysis.management_quantities(base.equilibrium)
    stocks, held = _by_steepness(job, base, sorted(set(settings.values)))
    quantities = {h: analysis.management_quantities(each) for h, each in stocks.items()}
    rows: list[dict[str, Any]] = [
        {"varied": "steepness", "value": h, "period": "", "held_fixed": held} | base.row(q)
        for h, q in quantities.items()
    ]
    variance = model.sd**2 / (1 - model.rho**2)
    rows += [
        {"varied": "sd", "value": sd, "period": "", "held_fixed": _HELD["median"]}
        | base.row(own, np.exp((sd**2 - variance) / 2))
        for sd in settings.sds
    ]
    job.put(
        "yield_lost",
        (
            {
                "true_steepness": truth,
                "assumed_steepness": assumed,
                "yield_lost": analysis.yield_lost(stocks[truth], q["f_multiplier"]),
            }
            for truth in stocks
            for assumed, q in quantities.items()
        ),
    )
    if not stock.starts_projection:
        rows += _by_regime(base, settings, own)
        _dynamic(job, base, own["f_multiplier"])
        if settings.simulations and settings.true_values and len(job.table("sr_data")):
            job.put("steepness_bias", _bias_rows(job, base, settings))
    job.put("management_quantities", rows)
