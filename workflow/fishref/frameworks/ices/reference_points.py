"""ICES's reference points for the first scenario, and the rule and history that go with them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import yaml

from fishref.arrays import ratio
from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.frameworks.ices.check import assumptions
from fishref.frameworks.ices.conventions import fbar_ages
from fishref.model.biology import Biology
from fishref.model.landings import CatchParts
from fishref.model.stock import Stock
from fishref.model.streams import Replicates
from fishref.notes import note, warning
from fishref.recruitment.pairs import Pairs, UnfittableError
from fishref.reference import blim
from fishref.reference.fbar import AgeRange, fbar
from fishref.reference.ices import GIVEN, Adopted, IcesPoints, ices_points
from fishref.reference.pooled import POOLED_SHARE, Estimate
from fishref.reference.stochastic import BATCHES, by_batch
from fishref.stages.biology import biology_of, classes_of, long_run_years
from fishref.stages.output import Output, fitting
from fishref.stages.results.points import NO_RULES, ReferencePoints, add_rule
from fishref.stages.results.result import as_lines
from fishref.stages.results.scenarios import Scenarios

_OTHER_F = {"fmsy_lower": "Fmsy_lower", "fmsy_upper": "Fmsy_upper", "fpa": "Fpa", "flim": "Flim"}
_ROUGH = 0.05


def _pairs(config: StockConfig, scenarios: Scenarios, scenario: str) -> Pairs:
    """The fitted years of the regime that the scenario's future is in."""
    seen = scenarios.residuals(scenario, 1)
    seen = seen[seen.regime == scenarios.components(scenario).regime.iloc[0]]
    weights = [config.recruitment.weights.get(year, 1.0) for year in seen.year]
    try:
        return Pairs.of(seen.year, seen.ssb, seen.recruits, weights)
    except UnfittableError as error:
        remedy = "Blim and Flim need a series: check it, and `recruitment.years`."
        raise SettingError("framework", str(error), remedy) from None


def _blim(out: Output, stock: Stock, config: StockConfig, pairs: Pairs) -> tuple[float, str]:
    """Hand in the candidates. Gives the Blim taken, and its basis."""
    history, settings = stock.history, config.ices
    candidates = blim.candidates(
        pairs, history.years, history.ssb, stock.recruitment_age, settings.large_year_class
    )
    taken = settings.blim or blim.default_method(candidates)
    rows = [
        vars(each) | {"method": method, "basis": blim.BASES[method], "taken": method == taken}
        for method, each in candidates.items()
    ]
    if isinstance(taken, float):
        rows.append(
            vars(blim.Candidate(taken)) | {"method": "given", "basis": GIVEN, "taken": True}
        )
    out.add_rows("ices_blim", rows)
    if settings.blim is None:
        out.note(
            warning(
                "Blim was not given, so the method `{method}` was taken, which gives {ssb}. The "
                "candidates run from {low} to {high}, and the choice belongs to the experts: set "
                "`ices.blim`.",
                method=taken,
                ssb=f"{next(row['ssb'] for row in rows if row['taken']):,.6g}",
                low=f"{min(each.ssb for each in candidates.values()):,.6g}",
                high=f"{max(each.ssb for each in candidates.values()):,.6g}",
            )
        )
    elif taken == "segreg" and candidates["segreg"].doubt:
        out.note(
            warning(
                "The segmented regression's break lies at an end of the data, so it is no estimate "
                "of where recruitment is impaired. Consider another `ices.blim`."
            )
        )
    return next((row["ssb"], row["basis"]) for row in rows if row["taken"])


def _adopted(config: StockConfig, limit: float) -> Adopted:
    given = config.ices
    adopted = Adopted(
        limit,
        given.sigma,
        given.bpa,
        given.btrigger,
        given.fmsy,
        {name: f for key, name in _OTHER_F.items() if (f := getattr(given, key))},
    )
    for key, value in (("bpa", given.bpa), ("btrigger", given.btrigger)):
        if value and value < limit:
            problem = f"{value:,.6g} is below Blim, which is {limit:,.6g}."
            raise SettingError(f"ices.{key}", problem, "Raise it, or give a lower `ices.blim`.")
    return adopted


def _history(stock: Stock, ages: AgeRange) -> pd.DataFrame:
    tables, history = stock.ages(), stock.history
    landings, discards = CatchParts.of(tables).totals()
    columns = {"year": history.years, "fbar": fbar(tables.f, tables.first_age, ages)}
    columns |= fitting("ices_history", vars(history)) | {"landings": landings, "discards": discards}
    return pd.DataFrame(columns).assign(first_age=ages[0], last_age=ages[1])


def _yield_curves(out: Output, simulated: IcesPoints) -> None:
    for name, scan in simulated.scans.items():
        rows = (
            {key: each.value for key, each in at.items()}
            | {"fbar": f, "p_below_blim_se": at["p_below_blim"].se}
            for f, at in sorted(scan.found.items())
        )
        out.add_rows("ices_yield_curve", rows, simulation=name)


def _rule(
    out: Output,
    stock: Stock,
    scenarios: Scenarios,
    simulated: IcesPoints,
    biology: Biology,
    unit: float,
) -> None:
    """The first scenario's rule. The others are only truths, scored against the same points."""
    points, (lead, *others) = simulated.points, scenarios.names
    fmsy, trigger = points["Fmsy"], points["MSY_Btrigger"]
    levels = {"sb_target": trigger.value, "sb_limit": points["Blim"].value, "sb_ban": 0.0}

    def errors(pull: np.ndarray | float) -> np.ndarray:
        return by_batch(np.asarray(pull)) if np.ndim(pull) else np.zeros(BATCHES)

    for name in (lead, *others):
        own = {
            "f_multiplier": errors(fmsy.pull) / unit * (name == lead),
            "sb_target": errors(trigger.pull),
        }
        out.add("rule_errors", own, sb_limit=0.0, sb_ban=0.0, name=name, batch=np.arange(BATCHES))
        if name != lead or not fmsy.exists:
            out.add_rows("partial_rules", [levels], scenario=name, f_multiplier=np.nan)
    if not fmsy.exists:
        return
    f_at_age = fmsy.value / unit * biology.total_f
    row: dict[str, Any] = levels | {
        "f_multiplier": fmsy.value / unit,
        "catch": simulated.scans["constant"].at("catch_q50", fmsy.value)[0].value,
        "exploitation_rate": np.nan,
    }
    bases = {
        "f_basis": "Fmsy",
        "target_basis": "MSY_Btrigger",
        "limit_basis": "Blim",
        "ban_basis": "",
    }
    row |= bases | {"scenario": lead, "frozen": False, "cuts_below_target": True}
    add_rule(out, row, classes_of(stock).assign(f=f_at_age.ravel()))


def _doubts(out: Output, points: dict[str, Estimate]) -> None:
    fmsy, fp05 = points["Fmsy"], points["Fp05"]
    if not fmsy.exists:
        out.note(
            warning(
                "There is no Fmsy, and so no advice by the rule; the table of points says why. "
                "Check `ices.blim` and `recruitment.years`, or give `ices.fmsy`."
            )
        )
    elif fmsy.se > _ROUGH * fmsy.value:
        out.note(
            warning(
                "The Monte Carlo error of Fmsy is {share}. Raise `reference_points.replicates`.",
                share=f"{fmsy.se / fmsy.value:.0%}",
            )
        )
    if fmsy.basis == GIVEN and (fmsy.value > fp05.value or not points["Fmsy_upper"].exists):
        out.note(
            warning("`ices.fmsy` is not shown to be precautionary here: compare it with Fp05.")
        )
    if fmsy.value < points["Fmsy_lower"].value or fmsy.value > points["Fmsy_upper"].value:
        out.note(
            warning(
                "Fmsy lies outside its range. Give `ices.fmsy_lower` and `ices.fmsy_upper` too."
            )
        )
    if points["Fpa"].value > points["Flim"].value:
        out.note(
            note(
                "Fpa is above Flim. That can happen, because Fpa has the advice rule's protection "
                "and Flim has none."
            )
        )


class IcesReferencePoints(ReferencePoints):
    """The points under ICES's names."""

    def _summary(self) -> Iterator[str]:
        if len(table := self.to_frame()):
            yield f"F is Fbar. SSB is in {self._unit('ssb')}, and MSY in {self._unit('biomass')}."
            yield from as_lines(table[["name", "value", "se"]], len(table))


def _frozen_points(points: dict[str, Estimate], ages: AgeRange) -> str:
    """The points as a stock file would give them outright."""
    keys = {"blim": "Blim", "bpa": "Bpa", "btrigger": "MSY_Btrigger", "fmsy": "Fmsy", **_OTHER_F}
    kept = {key: float(points[point].value) for key, point in keys.items() if points[point].exists}
    heading = "# Paste these into the stock file to keep them when the assessment is updated.\n"
    return heading + yaml.safe_dump(
        {"ices": {"fbar_ages": list(ages), **kept}}, sort_keys=False, default_flow_style=None
    )


def run(stock: Stock, config: StockConfig, scenarios: Scenarios) -> IcesReferencePoints:
    """The points, the curves behind them, the history, the rule and the Kobe ratios."""
    out = Output("reference_notes")
    for remark in assumptions(stock, config):
        out.note(remark)
    if stock.at_age is None:
        out.hand_in("frozen_rules", NO_RULES)
        return IcesReferencePoints(out)
    name, recruitment = next(iter(scenarios.recruitments.items()))
    biology, ages, pairs = (
        biology_of(stock, config),
        fbar_ages(stock, config),
        _pairs(config, scenarios, name),
    )
    (limit, basis), history = _blim(out, stock, config, pairs), _history(stock, ages)
    replicates = Replicates(config.reference_points.replicates, config.seed)
    years = long_run_years(biology, config)
    with_data = history.fbar.tolist()[: len(history) - stock.ends_without_catch]
    adopted = _adopted(config, limit)
    simulated = ices_points(
        biology, stock.start(), recruitment, pairs, adopted, ages, with_data, replicates, years
    )
    points = simulated.points | {"Blim": replace(simulated.points["Blim"], basis=basis)}
    rows = ({"name": k, "value": v.value, "se": v.se, "basis": v.basis} for k, v in points.items())
    out.add_rows("ices_reference_points", rows)
    out.add("ices_history", history)
    _rule(
        out, stock, scenarios, simulated, biology, float(fbar(biology.f, biology.first_age, ages))
    )
    _yield_curves(out, simulated)
    history = history.head(len(with_data))
    ratios = {
        "ssb_ratio": history.ssb / points["MSY_Btrigger"].value,
        "f_ratio": ratio(history.fbar.to_numpy(), points["Fmsy"].value),
    }
    out.add(
        "kobe",
        history[["year", "ssb"]],
        **ratios,
        scenario=name,
        exploitation_ratio=np.nan,
        assessed=True,
    )
    out.note(
        note(
            "Each F was run for {years} years in {replicates} replicates, and the last {pooled} "
            "years were pooled.",
            years=years,
            replicates=f"{replicates.count:,}",
            pooled=max(1, round(POOLED_SHARE * years)),
        )
    )
    _doubts(out, points)
    out.hand_in("frozen_rules", _frozen_points(points, ages))
    return IcesReferencePoints(out)
