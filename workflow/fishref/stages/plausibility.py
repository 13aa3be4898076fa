"""Check each scenario's answers against the stock's own past."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fishref.advice import plausibility as checks
from fishref.advice.plausibility import Advised, Check
from fishref.model.recruits import Recruitment
from fishref.model.stock import Stock
from fishref.notes import Note
from fishref.stages.output import Output
from fishref.stages.results.result import Result
from fishref.stages.results.scenarios import Scenarios


class Answers(NamedTuple):
    """What a framework has found for one scenario."""

    levels: Mapping[str, float]
    """Those of `B0`, `MSY` and `SBmsy` that exist."""
    checks: Iterable[Check | None]
    """The checks of its rule and its advice. `None` is one that cannot be made."""
    advised: Advised | None = None
    """Its featured ABC, if it has a rule."""


def of_scenario(table: pd.DataFrame, name: str) -> pd.DataFrame:
    """The rows of one scenario."""
    return table[table.scenario == name]


def advised_at(projection: Result, name: str, beta: float, cut_below: float) -> Advised:
    """A scenario's ABC at this β. The rule cuts F where SSB is below `cut_below`."""
    abc, future = (
        of_scenario(table[table.beta == beta], name)
        for table in (projection["abc"], projection["projection"])
    )
    first: Any = next(abc.itertuples())
    return Advised(
        year=int(first.year),
        abc=first.abc,
        ssb=first.ssb_mean,
        f_ratio=first.f_ratio_mean,
        is_cut=beta == 0 or first.ssb_mean < cut_below,
        years=future.year.to_numpy(),
        catches=future.catch_mean.to_numpy(),
        biomass=future.biomass_mean.to_numpy(),
    )


def _against_the_past(
    stock: Stock, scenarios: Scenarios, name: str, recruitment: Recruitment, answers: Answers
) -> Iterator[Check | None]:
    components, history, levels = scenarios.components(name), stock.history, answers.levels
    leading = components.loc[components.weight.idxmax()]
    # Another regime's years say nothing about the future's.
    fitted = scenarios.residuals(name, leading.component)
    alike = fitted[fitted.regime == leading.regime]
    counted = np.isin(history.years, alike.year) | (len(alike) == len(fitted))

    yield checks.mean_correction(recruitment, alike.ssb.to_numpy(), alike.recruits.to_numpy())
    if "B0" in levels:
        yield checks.b0_below_history(levels["B0"], history.ssb[counted])
    if "MSY" in levels:
        yield checks.msy_below_history(levels["MSY"], history, counted)
    ours, theirs = dict(levels), dict(stock.reported.points)
    if stock.reported.ssb_ratio:
        ours["SSB"], theirs["SSB"] = stock.reported.ssb_ratio, 1.0
    yield checks.differs_from_model(ours, theirs, leading.origin == "assessment")
    if advised := answers.advised:
        yield checks.abc_jump(advised.abc, history.catch, advised.is_cut)
        yield checks.abc_below_history(advised, history, counted)
        yield checks.abc_against_forecast(advised, stock.reported.forecast)
        yield checks.rule_takes_most(advised)


def _of_the_fits(stock: Stock, models: pd.Series, diagnostics: Result) -> Iterator[Check | None]:
    for rho in diagnostics["vpa_mohn"].query("quantity == 'ssb'").rho:
        yield checks.retrospective(rho, stock.biology().generation_time())
    weightless = [s.name for s in stock.vpa.data.surveys if not s.weight] if stock.vpa else []
    yield checks.index_against_fit(
        {
            str(index): (rows.observed.to_numpy(), rows.x.to_numpy())
            for index, rows in diagnostics["vpa_residuals"].groupby("index", sort=False)
            if index not in weightless
        }
    )
    shifts = diagnostics["shift_test"]
    for shift in shifts[shifts.model.isin(models)].nlargest(1, "share").itertuples():
        yield checks.shift_by_chance(shift.model, shift.share)


def _add(out: Output, scenario: str, check: Check) -> None:
    failure = [] if check.passed else [check.finding, Note("warning", check.remedy)]
    row = {"check": check.name, "value": check.value, "bound": check.bound}
    message = " ".join(sentence.text for sentence in failure or [check.finding])
    out.add_rows("plausibility", [row], scenario=scenario, passed=check.passed, message=message)
    out.topic = check.name
    for sentence in failure:
        out.note(sentence, scenario)


def check_all(
    stock: Stock, scenarios: Scenarios, diagnostics: Result, answers_of: Callable[[str], Answers]
) -> Result:
    """The table `plausibility`. Its notes are the failed checks' sentences, for the report."""
    out = Output("plausibility_notes")
    for name, recruitment in scenarios.recruitments.items():
        answers = answers_of(name)
        made = [
            *_against_the_past(stock, scenarios, name, recruitment, answers),
            *answers.checks,
            *_of_the_fits(stock, scenarios.components(name).model, diagnostics),
        ]
        for check in filter(None, made):
            _add(out, name, check)
    return Result(out)
