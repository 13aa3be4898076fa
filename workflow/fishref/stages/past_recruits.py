"""The assessed recruits as the `recruitment` settings see them."""

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.config.recruitment import RecruitmentFits
from fishref.model.stock import Stock
from fishref.recruitment.fit import Fit
from fishref.stages.candidates import wild_recruits, year_weights


def _pairs(stock: Stock, settings: RecruitmentFits, keep_failures: bool = False) -> pd.DataFrame:
    years = stock.history.years
    struck = [*settings.exclude, *(year for year, weight in settings.weights.items() if not weight)]
    struck += stock.filled_recruits
    columns = {
        "year": years,
        "ssb": stock.history.parent_ssb(stock.recruitment_age),
        "recruits": wild_recruits(stock, settings),
        "fitted": year_weights(stock, settings) > 0,
    }
    return pd.DataFrame(columns)[
        ~np.isin(years, struck) | (keep_failures & (columns["recruits"] == 0))
    ]


def observed(stock: Stock, settings: RecruitmentFits) -> pd.DataFrame:
    """Each year with wild recruits and parents that is not excluded, and whether it is fitted."""
    return _pairs(stock, settings).query("ssb > 0 and recruits > 0")


def recruits_per_spawner(stock: Stock, settings: RecruitmentFits) -> Array:
    """Wild recruits over their parents' SSB in the years that are fitted, failed ones included."""
    years = _pairs(stock, settings).query("ssb > 0 and recruits >= 0 and fitted")
    return np.asarray(years.recruits / years.ssb)


def assessed(stock: Stock, settings: RecruitmentFits) -> pd.DataFrame:
    """The years whose wild recruits are estimates, fitted or not.

    A year class of 0 has to be excluded from the fits, but it happened, so it is kept here.
    """
    kept = _pairs(stock, settings, keep_failures=True)
    return kept[kept.fitted | stock.estimated_recruits()[kept.index]].query(
        "ssb > 0 and recruits >= 0"
    )


def last_residual(fit: Fit, seen: pd.DataFrame, stock: Stock) -> float:
    """The last of the `observed` residuals, decayed over any assessed years since."""
    if seen.empty:
        return 0.0
    year, ssb, recruits = (seen[name].to_numpy()[-1:] for name in ("year", "ssb", "recruits"))
    residual = np.log(recruits) - np.log(fit.expected(year, ssb))
    return float(residual[0] * fit.rho ** int(stock.history.years[-1] - year[0]))
