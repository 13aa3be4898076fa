"""F over each reference F, for several reference periods side by side."""

import numpy as np

from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.model.stock import Stock
from fishref.notes import phrase, spans
from fishref.stages.biology import classes_of, current_biology_of
from fishref.stages.output import Output, fitting
from fishref.stages.past_recruits import recruits_per_spawner
from fishref.stages.results.scenarios import Scenarios
from fishref.tuna.periods import period, with_fishing_of

CURRENT = phrase("current")


def add_tables(out: Output, stock: Stock, config: StockConfig, scenarios: Scenarios) -> None:
    """Add `f_ratios` and the `period_` tables. Only F differs between periods, not the biology.

    A one-sex stock gets them only if it names periods: `per_recruit` already says the rest.
    """
    if stock.at_age is None or not (
        config.reference_periods or stock.benchmark or len(stock.at_age.sexes) > 1
    ):
        return
    periods = {CURRENT: current_biology_of(stock, config)}
    for first, last in config.reference_periods:
        try:
            then = stock.at_age.biology((first, last), (first, last))
        except ValueError as error:
            raise SettingError("reference_periods", str(error), "Choose other years.") from None
        periods[spans(list(range(first, last + 1)))] = with_fishing_of(periods[CURRENT], then)
    scenario, recruitment = next(iter(scenarios.as_fitted.items()))
    model = recruitment.on_average().models[int(np.argmax(recruitment.weights))]
    for label, biology in periods.items():
        found = period(biology, model, recruits_per_spawner(stock, config.recruitment))
        multipliers = np.array([point.multiplier or np.nan for point in found.points.values()])
        columns = {
            "name": list(found.points),
            "scenario": [scenario if name.startswith("Fmsy") else "" for name in found.points],
            "reason": [point.reason for point in found.points.values()],
        }
        out.add(
            "f_ratios", columns, period=label, f_multiplier=multipliers, f_ratio=1 / multipliers
        )
        out.add("period_curves", fitting("period_curves", vars(found)), period=label)
        out.add("period_f_at_age", classes_of(stock), f=biology.total_f.ravel(), period=label)
        rows = ({"name": name} | values for name, values in found.equilibria.items())
        out.add_rows("period_equilibria", rows, period=label)
