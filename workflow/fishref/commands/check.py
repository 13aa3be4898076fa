"""`fishref check`: read every stock and test its settings against it, without simulating."""

import sys
from argparse import Namespace

from fishref.config.project import Project, settings_file
from fishref.config.stock import StockConfig
from fishref.errors import InputError, SettingError
from fishref.model.stock import RECENT_YEARS, Stock
from fishref.notes import Note, phrase, spans, warning
from fishref.readers.assessment import read_assessment
from fishref.recruitment.pairs import UnfittableError
from fishref.references import resolve
from fishref.stages.biology import biology_of
from fishref.stages.candidates import model_specs, pairs_of
from fishref.stages.futures import risk_periods
from fishref.stages.ingest import describe
from fishref.stages.per_recruit import remarks
from fishref.stages.plan import plan_of
from fishref.stages.scenarios import scenarios_of
from fishref.stages.work_limits import check_limits


def _recruitment(stock: Stock, config: StockConfig) -> list[Note]:
    scenarios = scenarios_of(config, stock)
    config.check_pairs(list(scenarios))
    try:
        pairs = pairs_of(stock, config.recruitment)
    except UnfittableError as error:
        needs_fit = [n for n, s in scenarios.items() if any(not p.parameters for p in s.components)]
        if needs_fit and (config.scenarios or stock.recruitment is None):
            remedy = (
                "Leave years out with `recruitment.exclude`, or give the scenario `parameters`."
            )
            raise SettingError(f"scenarios.{needs_fit[0]}", str(error), remedy) from None
        return (
            []
            if stock.starts_projection
            else [
                warning(
                    "No curve could be fitted. {reason}",
                    remedy=phrase(
                        "Check the series and `recruitment.years`, or give a scenario `parameters`."
                    ),
                    reason=error,
                )
            ]
        )
    count = len(model_specs(pairs, config)[0])
    return [Note("note", f"{count} models will be fitted to {spans(pairs.years.tolist())}.")]


def _years_used(stock: Stock, config: StockConfig) -> str:
    recent, own = stock.ages().years[-RECENT_YEARS:].tolist(), stock.benchmark
    asked = config.biology_years, config.f_current_years
    usual = (own.biology_years, own.f_years) if own else (None, None)
    means = [given or default for given, default in zip(asked, usual, strict=True)]
    life, f = (spans(list(range(y[0], y[1] + 1)) if y else recent) for y in means)
    if not (own and own.is_stored):
        return f"Biology is the mean of {life}, and current F of {f}."
    source = f"the mean of {life}" if asked[0] else "that of the model's benchmarks"
    level = "is the mean of" if asked[1] else "has the benchmarks' selectivity and the SPR of"
    return f"Biology is {source}, and current F {level} {f}."


def _future(stock: Stock, config: StockConfig) -> list[Note]:
    biology, plan = biology_of(stock, config), plan_of(config, stock)
    risk_periods(config.risk, plan, stock.start().year)
    notes = [] if stock.starts_projection else [_years_used(stock, config)]
    for name in ("weight", "maturity", "m", "selectivity"):
        if years := getattr(config, f"{name}_years"):
            notes.append(f"`{name}` is the mean of {spans(list(range(years[0], years[1] + 1)))}.")
    notes.append(f"The rule starts in {plan.rule_starts}.")
    return [*remarks(stock, config, biology), *(Note("note", text) for text in notes)]


def check(config: StockConfig) -> list[Note]:
    """What was read and assumed for one stock; raises for anything that would stop its run."""
    stock = read_assessment(config.assessment, config.units)
    check_limits(stock, config)
    notes = describe(stock) + _recruitment(stock, config)
    for year, ssb in list(zip(stock.history.years, stock.history.ssb, strict=True))[-1:]:
        notes.append(Note("note", f"SSB in {year} is {ssb:.7g} {stock.ssb_unit}".strip() + "."))
    if stock.at_age is not None:
        notes += _future(stock, config)
    return notes + resolve(config.chosen_framework.check)(stock, config)


def main(options: Namespace) -> int:
    """Print each stock's notes or its error. The status is 1 if any has an error."""
    project = Project()
    project.require_stocks()
    errors = dict(project.errors)
    for line in project.warnings:
        print(f"Warning: {line}")
    for name, config in project.stocks.items():
        try:
            notes = check(config)
        except SettingError as error:
            errors[name] = error.in_file(settings_file(name))
        except InputError as error:
            errors[name] = error
        else:
            print(f"{name}: ok")
            for each in notes:
                print(
                    f"  {'Warning: ' * (each.level == 'warning')}{each.text} {each.remedy}".rstrip()
                )
    for name in project.studies:
        print(f"studies/{name}: ok")
    for name, problem in errors.items():
        print(f"{name}: refused\n  {problem}", file=sys.stderr)
    return int(bool(errors))
