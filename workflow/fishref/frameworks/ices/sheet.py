"""ICES's advice sheet: the interim year, the catch scenarios and the stock's status."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishref.advice.catch_scenarios import Forecast
from fishref.arrays import ratio
from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.evaluation.plan import Plan
from fishref.frameworks.ices.conventions import fbar_ages
from fishref.model.rules import ControlRule
from fishref.model.stock import Stock
from fishref.notes import note, phrase, spans, warning
from fishref.reference.ices import advice_rule
from fishref.stages.biology import biology_of
from fishref.stages.candidates import wild_recruits
from fishref.stages.conventions import conventions_of
from fishref.stages.output import Output, fitting
from fishref.stages.plan import plan_of
from fishref.stages.results.points import ReferencePoints

ADVICE = "MSY_approach"
_RECENT_YEARS = 10
_STATUS_YEARS = 3
_F_POINTS, _B_POINTS = ("Fmsy", "Fpa", "Flim"), ("MSY_Btrigger", "Bpa", "Blim")
_NO_POINT = phrase("The point does not exist.")
_OUT_OF_REACH = phrase("SSB cannot reach this level in time, even without fishing.")
_ALWAYS_ABOVE = phrase("No F brings SSB this low in one year.")


def assumed_recruits(stock: Stock, config: StockConfig) -> tuple[float, list[int]]:
    """The geometric mean of the wild recruits that were estimated, and its years."""
    years, settings, given = stock.history.years, config.recruitment, config.ices.recruitment_years
    recruits = wild_recruits(stock, settings)
    usable = (recruits > 0) & ~np.isin(years, [*stock.filled_recruits, *settings.exclude])
    if given is None:
        usable &= stock.estimated_recruits()
        usable &= usable[::-1].cumsum()[::-1] <= _RECENT_YEARS
    elif years[0] <= given[0] and given[1] <= years[-1]:
        usable &= (years >= given[0]) & (years <= given[1])
    else:
        problem = f"The assessment covers {spans(years.tolist())}."
        raise SettingError("ices.recruitment_years", problem, "Name only years within it.")
    if not usable.any():
        problem = "None of these years has estimated recruits that are not excluded."
        raise SettingError("ices.recruitment_years", problem, "Name other years.")
    return float(np.exp(np.log(recruits[usable]).mean())), years[usable].tolist()


def _interim(
    stock: Stock, history: pd.DataFrame, forecast: Forecast, plan: Plan, advised: float
) -> Iterator[dict[str, Any]]:
    """From the last year before the advice that is not forecast, if no interim year is."""
    start = stock.start()
    if not forecast.interim or stock.ends_without_catch:
        last = history.to_dict("records")[-1]
        yield fitting("ices_interim", last) | {
            "f_basis": "assessment",
            "recruits_basis": "assessment",
        }
    for each in (*forecast.interim, forecast.at(np.nan_to_num(advised))[0]):
        f_basis = next(
            (k for k in ("fixed_catch", "fixed_f") if each.year in getattr(plan, k)), "status_quo"
        )
        is_known = each.year == start.year and start.recruits is not None
        young = "assessment" if is_known else "geometric_mean"
        yield vars(each) | {
            "f_basis": "advice" if each.year == forecast.year else f_basis,
            "recruits_basis": "fixed_recruits" if each.year in plan.fixed_recruits else young,
        }


def _choices(
    forecast: Forecast, points: pd.Series, rule: ControlRule
) -> Iterator[tuple[str, float]]:
    def by_rule(name: str) -> float:
        return forecast.f_by_rule(rule, points[name]) if np.isfinite(points[name]) else np.nan

    yield ADVICE, by_rule("Fmsy")
    for name in ("Fmsy_lower", "Fmsy_upper"):
        if by_rule(name) < points[name] * (1 - 1e-9):
            yield f"{name}_reduced", by_rule(name)
    yield from ((name, points[name]) for name in ("Fmsy", "Fmsy_lower", "Fmsy_upper"))
    yield "zero", 0.0
    yield from ((name, points[name]) for name in ("Fpa", "Flim"))
    yield "status_quo", forecast.status_quo
    yield from ((f"SSB={name}", forecast.f_leaving(points[name])) for name in _B_POINTS[::-1])


def _scenario(
    forecast: Forecast, name: str, f: float, points: pd.Series, before: float
) -> dict[str, Any]:
    row = {"name": name, "year": forecast.year}
    if np.isnan(f):
        is_low = name.startswith("SSB=") and forecast.at(0.0)[1].ssb < points[name[4:]]
        reason = (
            _OUT_OF_REACH if is_low else _ALWAYS_ABOVE if name.startswith("SSB=") else _NO_POINT
        )
        return (
            dict.fromkeys(_scenario(forecast, name, 0.0, points, before), np.nan)
            | row
            | {"reason": reason}
        )
    year, after = forecast.at(f)
    return (
        fitting("ices_catch_scenarios", vars(year))
        | row
        | {
            "ssb_next": after.ssb,
            "ssb_change": float(ratio(after.ssb, year.ssb, np.nan)) - 1,
            "advice_change": float(ratio(year.catch, before, np.nan)) - 1,
            "reason": "",
        }
    )


def _status(
    out: Output, stock: Stock, history: pd.DataFrame, points: pd.Series, interim: pd.DataFrame
) -> None:
    """F in the last years with catch data, and SSB up to the year after them."""
    with_data = history.head(len(history) - stock.ends_without_catch)
    known = pd.concat([history, interim[interim.f_basis != "advice"]]).drop_duplicates("year")
    known = known[known.year <= with_data.year.iloc[-1] + 1]
    for name in (name for name in (*_F_POINTS, *_B_POINTS) if np.isfinite(points[name])):
        rows = (with_data if name in _F_POINTS else known).tail(_STATUS_YEARS)
        values = rows.fbar if name in _F_POINTS else rows.ssb
        is_safe = values <= points[name] if name in _F_POINTS else values >= points[name]
        columns = {"year": rows.year, "value": values, "ratio": values / points[name]}
        out.add("ices_status", columns, point=name, is_safe=is_safe)


def _abc(
    forecast: Forecast, rule: ControlRule, fmsy: Any, betas: list[float]
) -> Iterator[dict[str, Any]]:
    """The rule's catches under the name that both frameworks give their advice."""
    for beta in betas:
        year, more = (
            forecast.at(forecast.f_by_rule(rule, beta * (fmsy.value + se)))[0]
            for se in (0, fmsy.se)
        )
        row = {
            "abc": year.catch,
            "abc_se": abs(more.catch - year.catch),
            "abc_q05": np.nan,
            "abc_q95": np.nan,
        }
        row |= {"ssb_mean": year.ssb, "ssb_se": abs(more.ssb - year.ssb)}
        row |= {"f_ratio_mean": year.fbar / fmsy.value, "f_ratio_se": 0.0, "banded": False}
        yield row | {"beta": beta, "year": forecast.year}


def _remarks(
    out: Output,
    config: StockConfig,
    forecast: Forecast,
    plan: Plan,
    table: pd.DataFrame,
    blim: float,
) -> None:
    if table.ssb_next[ADVICE] < blim:
        to_blim = table.catch["SSB=Blim"]
        out.note(
            warning(
                "The rule's catch leaves SSB below Blim in {year}. ICES then advises no more than "
                "the catch that brings it back to Blim, which is {catch}.",
                remedy=phrase("Advise that catch, and not the rule's."),
                year=forecast.year + 1,
                catch=f"{np.nan_to_num(to_blim):,.6g}",
            )
        )
    if forecast.capped:
        out.note(
            warning(
                "In the catch scenarios the stock cannot supply `projection.fixed_catch` in "
                "{years}, so 99% of what could be taken was taken. Check its unit.",
                years=spans(forecast.capped),
            )
        )
    if plan.catch_change or plan.carry_over:
        out.note(
            note("The catch scenarios have no limit on the change in catch, and no carry-over.")
        )
    if config.ices.previous_advice is None:
        out.note(
            note(
                "`ices.previous_advice` is not given, so the change in advice is from the catch "
                "assumed for {year}.",
                year=forecast.year - 1,
            )
        )


def add_sheet(
    out: Output, stock: Stock, config: StockConfig, reference: ReferencePoints, scenario: str
) -> None:
    """Add `ices_interim`, `ices_catch_scenarios`, `ices_status` and `abc`."""
    stored, history = (
        reference["ices_reference_points"].set_index("name"),
        reference["ices_history"],
    )
    points, plan = stored.value, plan_of(config, stock)
    recruits, years = assumed_recruits(stock, config)
    out.topic = "sheet"
    out.note(
        note(
            "Recruits that are not known yet are the geometric mean of {years}.", years=spans(years)
        )
    )
    forecast = Forecast(
        biology_of(stock, config), stock.start(), plan, recruits, fbar_ages(stock, config)
    )
    rule = advice_rule(1.0, points["MSY_Btrigger"], points["Blim"])
    choices = dict(_choices(forecast, points, rule))
    interim = pd.DataFrame(_interim(stock, history, forecast, plan, choices[ADVICE]))
    before = config.ices.previous_advice
    before = interim.catch.iloc[-2] if before is None else before
    table = pd.DataFrame(_scenario(forecast, *choice, points, before) for choice in choices.items())
    out.add("ices_interim", interim)
    out.add("ices_catch_scenarios", table)
    _status(out, stock, history, points, interim)
    if np.isfinite(points["Fmsy"]):
        betas = conventions_of(config).betas(config, reference)
        out.add_rows("abc", _abc(forecast, rule, stored.loc["Fmsy"], betas), scenario=scenario)
    _remarks(out, config, forecast, plan, table.set_index("name"), points["Blim"])
    out.topic = ""
