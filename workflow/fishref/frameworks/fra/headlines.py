"""Each scenario's ABC and status at the featured β."""

import numpy as np

from fishref.advice.goals import featured_beta
from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.stages.headlines import headline_rows, in_full, status_in_words
from fishref.stages.output import Output
from fishref.stages.results.futures import Projection
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.result import Result


def run(
    stock: Stock,
    config: StockConfig,
    points: ReferencePoints,
    projection: Projection,
    plausibility: Result,
) -> Result:
    """The table `headlines`, which the figures can use while the MSE still runs."""
    out, goals = Output(), config.advice
    if projection["projection"].empty:
        return Result(out)
    beta = featured_beta(projection["projection"].beta, goals.beta)
    for row in headline_rows(stock, config, points, projection, plausibility, beta):
        advice = f"ABC {in_full(row['abc'], stock)} for {row['abc_year']} at β {beta:g}"
        if row["banded"]:
            advice += ", within the catch band"
        out.add_rows(
            "headlines",
            [row],
            headline=f"{advice}. {status_in_words(row, stock, 'the target', 'the target F')}",
            catch_to_blim=np.nan,
            goal_above_target=goals.p_above_target,
            goal_above_limit=goals.p_above_limit,
        )
    return Result(out)
