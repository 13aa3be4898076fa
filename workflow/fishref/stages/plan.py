"""The projection's plan from its settings, checked against the stock."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from fishref.arrays import ratio
from fishref.config import management
from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.evaluation.plan import LognormalError, Plan, StartUncertainty
from fishref.model.rules import CarryOver, CatchChange
from fishref.model.stock import Stock
from fishref.notes import spans
from fishref.stages.biology import current_biology_of, has_own_selectivity, stays_closed
from fishref.stages.conventions import conventions_of

_SLIP = 10


def rule_start(config: StockConfig, stock: Stock) -> int:
    """The rule's first year."""
    if config.projection.rule_starts is not None:
        return config.projection.rule_starts
    return stock.start().year + conventions_of(config).years_to_rule(stock)


def band_of(limits: management.CatchChange | None) -> CatchChange | None:
    """The limits on the change in catch."""
    if limits is None:
        return None
    down, up = (np.inf if share is None else share for share in (limits.down, limits.up))
    return CatchChange(down, up, limits.until)


def check_years(key: str, named: Iterable[int], allowed: range) -> None:
    """Refuse a setting that names a year to which it cannot apply."""
    if outside := sorted(set(named) - set(allowed)):
        raise SettingError(
            key,
            f"{spans(outside)} is outside {allowed[0]}-{allowed[-1]}, the years that this "
            "applies to.",
            "Change the year, `projection.years` or `projection.rule_starts`.",
        )


def plan_of(config: StockConfig, stock: Stock) -> Plan:
    """The plan, or an error that names the setting which does not fit this stock."""
    start, settings = stock.start(), config.projection
    years = range(start.year, start.year + settings.years)
    rule_starts = rule_start(config, stock)
    hatchery = settings.hatchery_recruits
    by_year = {
        "fixed_catch": settings.fixed_catch,
        "fixed_f": settings.fixed_f,
        "fixed_recruits": settings.fixed_recruits,
        "hatchery_recruits": hatchery
        if isinstance(hatchery, dict)
        else dict.fromkeys(years, hatchery),
        "beta_by_year": settings.beta_by_year,
    }
    for key in ("fixed_catch", "fixed_f") if stock.ends_without_catch else ():
        if start.year - 1 in by_year[key]:
            raise SettingError(
                f"projection.{key}",
                f"{start.year - 1} has no catch data, but is a year of the assessment with an F "
                "of its own.",
                f"To fish it otherwise, end `assessment.years` in {start.year - 2}, and keep its "
                "numbers with `assessment.start_from_forecast: true`.",
            )
    for key, named in {"rule_starts": [rule_starts], **by_year}.items():
        allowed = range(rule_starts, years.stop) if key == "beta_by_year" else years
        check_years(f"projection.{key}", named, allowed)
    if set(range(rule_starts, years.stop)) <= {*settings.fixed_catch, *settings.fixed_f}:
        problem = "Every year of the rule has a fixed catch or F, so there is no ABC."
        raise SettingError("projection", problem, "Raise `projection.years`, or fix fewer years.")
    if rule_starts - settings.lag < start.year - len(start.past_ssb):
        problem = (
            f"The rule would need the SSB of {rule_starts - settings.lag}, which is not known."
        )
        raise SettingError("projection.lag", problem, "Shorten the lag, or start the rule later.")

    if stays_closed(stock, config):
        by_year["fixed_f"] = dict.fromkeys(range(start.year, rule_starts), 0.0) | settings.fixed_f

    doubt = settings.starting_numbers
    states = None if doubt.cv else stock.states
    if doubt.states:
        from fishref.readers.formats.states import read_states

        sexes, ages = start.numbers.shape
        first_age = stock.recruitment_age
        states = read_states(Path(doubt.states), list(range(first_age, first_age + ages)), sexes)
        states = stock.as_projected(states)
        known = np.isfinite(states[0] + start.numbers)
        factor = float(ratio(states[:, known].sum(axis=1).mean(), start.numbers[known].sum(), 1.0))
        if not 1 / _SLIP < factor < _SLIP:
            raise SettingError(
                "projection.starting_numbers.states",
                f"The states are about {factor:,.4g} times the assessed numbers in {start.year}.",
                "Give them in the assessment's unit of numbers, for the start of that year.",
            )
    carry_over = None
    if settings.carry_over:
        carry_over = CarryOver(settings.carry_over.reserve, settings.carry_over.limit)
    errors = [settings.assessment_error, settings.implementation_error]
    assessment, implementation = (
        LognormalError(e.cv, e.rho) if e and e.cv else None for e in errors
    )
    return Plan(
        rule_starts,
        settings.years,
        fixed_catch=by_year["fixed_catch"],
        fixed_f=by_year["fixed_f"],
        fixed_recruits=by_year["fixed_recruits"],
        hatchery_recruits=by_year["hatchery_recruits"],
        beta_by_year=by_year["beta_by_year"],
        catch_change=band_of(settings.catch_change),
        carry_over=carry_over,
        lag=settings.lag,
        start=StartUncertainty(doubt.cv, doubt.correlation, states),
        assessment_error=assessment,
        implementation_error=implementation,
        current=current_biology_of(stock, config) if has_own_selectivity(config) else None,
    )


def goal_year(config: StockConfig, stock: Stock, years: range) -> int:
    """The year in which the goals are judged: when they fall due, or else the last projected."""
    return min(rule_start(config, stock) + config.advice.after_years, years[-1])
