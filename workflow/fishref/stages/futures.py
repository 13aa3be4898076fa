"""What the tables of the projection and of the MSE have in common."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from fishref import remedies
from fishref.arrays import Array
from fishref.config.management import Risk
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import Paths
from fishref.evaluation.risk import Yardsticks, risk
from fishref.evaluation.summary import Columns
from fishref.model.rules import ControlRule
from fishref.model.stock import Stock, YearRange
from fishref.notes import Note, phrase, spans, warning
from fishref.stages.plan import check_years

_CELLS_AT_ONCE = 1_500_000


def beta_groups(betas: Sequence[float], replicates: int, years: int) -> list[Sequence[float]]:
    """The β values in groups whose paths fit comfortably in memory."""
    size = max(1, _CELLS_AT_ONCE // (replicates * years))
    return [betas[first : first + size] for first in range(0, len(betas), size)]


def by_beta_and_year(
    columns: Mapping[str, Array], betas: Sequence[float], years: Array
) -> pd.DataFrame:
    """A row for each β and year, from `[β, year]` arrays."""
    index = {"beta": np.repeat(betas, len(years)), "year": np.tile(years, len(betas))}
    return pd.DataFrame(index | {name: values.ravel() for name, values in columns.items()})


def capped_warning(table: pd.DataFrame) -> Note | None:
    """A warning if the stock could not always supply the catch."""
    if not table.capped.any():
        return None
    return warning(
        "In {years} the stock could not supply the catch in up to {share} of replicates. Those "
        "catches were capped at 99% of what could be taken.",
        remedy=remedies.LESS_CATCH,
        years=spans(sorted(set(table.year[table.capped > 0]))),
        share=f"{max((table.capped / table.replicates).max(), 0.001):.1%}",
    )


def bycatch_warning(table: pd.DataFrame, fixed_catch: Mapping[int, float]) -> Note | None:
    """A warning if a fixed catch was exceeded, which only bycatch can cause."""
    over = table[table.catch_mean > table.year.map(dict(fixed_catch)) * (1 + 1e-6) + 1e-9]
    if over.empty:
        return None
    return warning(
        "In {years} the bycatch alone can exceed `projection.fixed_catch`. Its F cannot be cut, so "
        "the directed fleets then close and the mean catch is higher than asked, up to {catch}.",
        remedy=phrase("Raise the fixed catch, or report the bycatch with it."),
        years=spans(sorted(set(over.year))),
        catch=f"{over.catch_mean.max():,.4g}",
    )


def risk_periods(settings: Risk, plan: Plan, first_year: int) -> dict[str, YearRange]:
    """The periods of the risk tables. A default one is cut to the projection, or left out."""
    start, years = plan.rule_starts, range(first_year, first_year + plan.years)
    usual = {"first_ten": (0, 9), "short": (0, 4), "middle": (5, 9), "long": (10, plan.years)}
    found = {}
    for name, (first, last) in usual.items():
        if given := getattr(settings, name, None):
            check_years(f"risk.{name}", given, years)
            found[name] = given
        elif start + first in years:
            found[name] = start + first, min(start + last, years[-1])
    return found


def yardsticks(stock: Stock, scored_by: ControlRule) -> Yardsticks:
    """What the risk statistics hold a future against."""
    ssb = stock.history.ssb
    lowest = float(min(ssb[ssb > 0], default=np.nan)) if not stock.starts_projection else np.nan
    return Yardsticks(scored_by.sb_limit, lowest, stock.start().last_catch)


def risks(paths: Paths, periods: Mapping[str, YearRange], against: Yardsticks) -> Columns:
    """The risk statistics as `[β, period]` arrays."""
    found = [risk(paths, years, against) for years in periods.values()]
    return {name: np.stack([each[name] for each in found], axis=-1) for name in found[0]}


def by_beta_and_period(
    columns: Columns, betas: Sequence[float], periods: Mapping[str, YearRange]
) -> pd.DataFrame:
    """A row for each β and period, from `[β, period]` arrays."""
    index = [(beta, name, *years) for beta in betas for name, years in periods.items()]
    keys = dict(
        zip(("beta", "period", "first_year", "last_year"), zip(*index, strict=True), strict=True)
    )
    return pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()})
