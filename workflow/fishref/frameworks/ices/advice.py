"""The advice by ICES's rule, and its risk."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from fishref.config.alternatives import BASIC
from fishref.config.stock import StockConfig
from fishref.frameworks.ices.sheet import ADVICE
from fishref.model.stock import Stock
from fishref.notes import Note, warning
from fishref.reference.ices import PRECAUTIONARY_RISK
from fishref.stages.headlines import headline_rows, in_full, status_in_words
from fishref.stages.output import Output
from fishref.stages.results.advice import Advice
from fishref.stages.results.futures import Mse, Projection
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.result import Result


def _catch_to_blim(projection: Projection, blim: float) -> float:
    """ICES's advice where the rule's catch would leave SSB below Blim, and otherwise NaN."""
    choices = projection["ices_catch_scenarios"].set_index("name")
    if choices.ssb_next[ADVICE] < blim:
        return float(np.nan_to_num(choices.catch["SSB=Blim"]))
    return np.nan


def headlines(
    stock: Stock,
    config: StockConfig,
    points: ReferencePoints,
    projection: Projection,
    plausibility: Result,
) -> Result:
    """The table `headlines`, which needs no MSE."""
    out = Output()
    if projection["projection"].empty:
        return Result(out)
    for row in headline_rows(stock, config, points, projection, plausibility, beta=1.0):
        advice = f"The advice rule gives {in_full(row['abc'], stock)} for {row['abc_year']}"
        most = _catch_to_blim(projection, row["sb_limit"])
        if np.isfinite(most):
            advice += ", but leaves SSB below Blim, so ICES would advise "
            advice += f"at most {in_full(most, stock)}" if most else "no catch"
        out.add_rows(
            "headlines",
            [row],
            headline=f"{advice}. {status_in_words(row, stock, 'MSY Btrigger', 'Fmsy')}",
            catch_to_blim=most,
            goal_above_target=np.nan,
            goal_above_limit=1 - PRECAUTIONARY_RISK,
        )
    return Result(out)


def _risk_warnings(risk: pd.DataFrame) -> Iterator[Note]:
    """ICES judges a rule by its last period, since a stock may start below Blim."""
    last = risk[(risk.beta == 1) & (risk.first_year == risk.first_year.max())]
    for row in last[last.highest_p_below_limit > PRECAUTIONARY_RISK].itertuples():
        yield warning(
            "In the MSE with the truth {truth}, the yearly risk of SSB below Blim reaches "
            "{risk} in {first}-{last}. ICES takes 5% for precautionary, so consider a lower F.",
            truth=row.truth,
            risk=f"{row.highest_p_below_limit:.1%}",
            first=row.first_year,
            last=row.last_year,
        )


def run(leading: Result, projection: Projection, mse: Mse) -> Advice:
    """The advice, with its risk in the projection and in the MSE."""
    out = Output("advice_notes")
    out.add("advice", leading["headlines"])
    out.add("risk", projection["basic_risk"], rule=BASIC)
    out.add("mse_risk", mse["basic_mse_risk"], rule=BASIC)
    for doubt in _risk_warnings(mse["basic_mse_risk"]):
        out.note(doubt)
    return Advice(out)
