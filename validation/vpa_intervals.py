"""How often the VPA's bootstrap interval of the last SSB holds the truth, in simulated stocks."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishref.model.catch_at_age import CatchAtAge, Survey, VpaModel
from fishref.vpa import diagnostics
from fishref.vpa.coverage import COVERAGE, kind_of
from fishref.vpa.fit import VpaFit, fit_vpa

_YEARS, _M, _INDEX_SD = 30, 0.3, 0.25
_SURVEYED_YEARS = 12
"""Of the indices by age."""


@dataclass(frozen=True)
class SetUp:
    """With `by_age` there are 11 ages, and all but the oldest have an index of their own."""

    model: VpaModel
    by_age: bool = False


SET_UPS = {
    "selectivity update": SetUp(VpaModel("selectivity_update")),
    "an index for each age": SetUp(VpaModel("all_ages"), by_age=True),
    **{f"ridge {share}": SetUp(VpaModel("all_ages", ridge=share)) for share in (0.1, 0.3, 0.6)},
    **{
        f"ridge {share}, likelihood": SetUp(VpaModel("all_ages", likelihood=True, ridge=share))
        for share in (0.3, 0.8)
    },
}


def _simulated(set_up: SetUp, seed: int) -> tuple[VpaFit, float]:
    """The fit to a stock that meets the VPA's assumptions, and its true last SSB."""
    random, ages = np.random.default_rng(seed), np.arange(11 if set_up.by_age else 6)
    weight, maturity = 300 * (1 - np.exp(-0.35 * (ages + 1))) ** 3, np.clip(ages / 3, 0, 1) ** 2
    level = 0.5 * np.exp(np.cumsum(random.normal(0, 0.08, _YEARS)))
    f = level[:, None] * np.minimum(0.25 * (ages + 1), 1)
    numbers = np.zeros(f.shape)
    numbers[0] = 1000 * np.exp(-0.7 * ages)
    numbers[:, 0] = random.lognormal(np.log(1000), 0.5, _YEARS)
    for year in range(1, _YEARS):
        alive = numbers[year - 1] * np.exp(-f[year - 1] - _M)
        numbers[year, 1:] = alive[:-1]
        numbers[year, -1] += alive[-1]
    ssb = numbers @ (weight * maturity)

    def seen(values: np.ndarray) -> np.ndarray:
        return values * random.lognormal(0, _INDEX_SD, _YEARS)

    if set_up.by_age:
        recent = np.where(np.arange(_YEARS) >= _YEARS - _SURVEYED_YEARS, 1, np.nan)
        surveys = [
            Survey(f"age {age}", seen(numbers[:, age]) * recent, "N", (age, age))
            for age in ages[:-1].tolist()
        ]
    else:
        surveys = [
            Survey("young", seen(numbers[:, 0]), "N", (0, 0)),
            Survey("eggs", seen(ssb), "SSB"),
            Survey("trawl", seen(numbers[:, 1:] @ weight[1:]), "B", (1, 5)),
        ]
    catch = numbers * -np.expm1(-f) * np.exp(-_M / 2)
    tables = (np.broadcast_to(values, f.shape).copy() for values in (_M, weight, maturity))
    m, weights, maturities = tables
    data = CatchAtAge(1995, 0, catch, m, weights, maturities, tuple(surveys))
    return fit_vpa(data, set_up.model), float(ssb[-1])


def holds(name: str, seed: int, bootstraps: int = 100) -> dict[int, bool]:
    """Whether one simulated stock's 80% and 95% intervals hold its true SSB."""
    fit, truth = _simulated(SET_UPS[name], seed)
    estimate = fit.totals()["ssb"][-1]
    refits = filter(None, diagnostics.bootstrap(fit, bootstraps, seed, "normal"))
    draws = np.array([refit.totals()["ssb"][-1] for refit in refits])
    if diagnostics.is_reflected(fit):
        draws = diagnostics.reflected(draws, estimate)
    ends = {level: np.percentile(draws, [50 - level / 2, 50 + level / 2]) for level in (80, 95)}
    return {level: bool(low <= truth <= high) for level, (low, high) in ends.items()}


def coverage(stocks: int = 150) -> pd.DataFrame:
    """The percentage of stocks in which each interval holds the truth."""
    rows = []
    for name, set_up in SET_UPS.items():
        held = pd.DataFrame(holds(name, seed) for seed in range(stocks))
        for level, percent in (100 * held.mean()).items():
            least, most = COVERAGE[kind_of(set_up.model)][level]
            row = {"case": f"{name}, {level}%", "covered": percent}
            rows.append(row | {"holds": least <= round(percent) <= most})
    return pd.DataFrame(rows)
