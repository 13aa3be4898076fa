"""Whether stated errors, intervals and tests mean what they say, by simulation."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishref.advice.plausibility import CHANCE_SHARE
from fishref.model.biology import Biology
from fishref.model.curves import Curve
from fishref.model.recruits import RecruitmentModel
from fishref.model.streams import Replicates
from fishref.model.year import Start
from fishref.recruitment import resampling
from fishref.recruitment.coverage import COVERAGE
from fishref.recruitment.fit import fit
from fishref.recruitment.pairs import Pairs
from fishref.recruitment.spec import Spec
from fishref.reference.per_recruit import PerRecruit
from fishref.reference.uncertainty import msy_draws
from fishref.tuna.fleets import bias_corrected_interval
from validation.plausibility import stock_run
from validation.reference import CHECKOUT
from validation.verdict import Miss

_M, _SD = 0.4, 0.4
_WEIGHT, _MATURITY = np.array([20.0, 60, 110, 160]), np.array([0, 0.5, 1, 1])
_SELECTIVITY, _FIRST = np.array([0.3, 0.7, 1, 1]), 1800 * np.array([1, 0.6, 0.3, 0.25])
_ENDS = {80: ("q10", "q90"), 95: ("q025", "q975")}
TRUTHS = {
    name: RecruitmentModel(Curve(name), a, b, _SD)
    for name, a, b in (("HS", 0.03, 60_000), ("BH", 0.05, 2e-5), ("RI", 0.04, 8e-6))
}
ERROR_MISSES = {
    "mse catch_lost_se": Miss(
        "its rows scatter further about the spread than other columns' do",
        least=(0.42, 1),
        median=(0.75, 1),
        most=(1, 2.3),
    )
}


def simulated_pairs(truth: RecruitmentModel, years: int, seed: int) -> Pairs:
    """A stock that is fished down and recovers, each SSB following from the earlier recruits."""
    random, numbers, rows = np.random.default_rng(seed), _FIRST.copy(), []
    for peak in np.interp(np.linspace(0, 1, years), [0, 0.4, 0.7, 1], [0.4, 1.3, 1.0, 0.5]):
        ssb = numbers @ (_WEIGHT * _MATURITY)
        numbers[0] = truth.curve(ssb, truth.a, truth.b) * np.exp(random.normal(0, truth.sd))
        rows.append((ssb, numbers[0]))
        alive = numbers * np.exp(-_M - peak * _SELECTIVITY)
        numbers = np.array([0, alive[0], alive[1], alive[2] + alive[3]])
    return Pairs.of(2024 - years + np.arange(years), *np.transpose(rows))


def _intervals(truth: RecruitmentModel, seed: int) -> Iterator[tuple[str, str, int, Any, float]]:
    """Each table, quantity and level, with its interval and the true value."""
    biology = Biology.from_vectors(m=_M, weight=_WEIGHT, maturity=_MATURITY, f=_SELECTIVITY / 2)
    pairs = simulated_pairs(truth, 24, seed)
    fitted = fit(pairs, Spec(truth.curve))
    draws = {
        method: resampling.CurveDraws.of(resampling.bootstrap(fitted, pairs, method, 100, seed))
        for method in resampling.METHODS
    }
    models = [truth, *draws["residual"].versions_of(truth)]
    msy = msy_draws(biology, Start(2024, _FIRST[None]), models, Replicates(50, seed), 69)
    straight = draws["residual"].at_limit & (draws["residual"].b * pairs.ssb.max() < 1)
    for level in (80, 95):
        ends = 50 + np.array([-level, level]) / 2
        for method, own in draws.items():
            for name in ("a", "b", "sd"):
                found = np.percentile(getattr(own, name), ends)
                if name == "sd":
                    spread = resampling.sd_interval(fitted, pairs, method, 0, own.sd)
                    found = np.array([spread[key] for key in _ENDS[level]])
                yield "sr_bootstrap", f"{name}, {method}", level, found, getattr(truth, name)
        for name, values in vars(msy).items():
            found = np.nanpercentile(values[1:][~straight], ends)
            yield "msy_uncertainty", name, level, found, values[0]
    spr, regime = PerRecruit(biology).spr(1.0), fitted.regimes[0]
    true, estimate, ssb = (
        truth.curve.equilibrium_ssb(spr, each.a, each.b) for each in (truth, regime, draws["pairs"])
    )
    yield "fleet_intervals", "ssb", 90, bias_corrected_interval(ssb, estimate), float(true)


def coverage(series: int = 300) -> pd.DataFrame:
    """The percentage of 24-year series in which each bootstrap interval holds the truth."""
    rows = [
        (table, quantity, level, name, 100.0 * (low <= true <= high), 100.0 * (true < low))
        for name, truth in TRUTHS.items()
        for seed in range(series)
        for table, quantity, level, (low, high), true in _intervals(truth, seed)
    ]
    keys = ["table", "quantity", "level", "curve"]
    table = pd.DataFrame(rows, columns=[*keys, "covered", "too_high"])
    table = table.groupby(keys, as_index=False).mean()
    table["within_7"] = abs(table.covered - table.level) <= 7
    table["holds"] = [_is_as_printed(row) for row in table.itertuples()]
    table.insert(0, "case", table[keys].astype(str).agg(" ".join, axis=1))
    return table.drop(columns=keys)


def _is_as_printed(row: Any) -> bool:
    if row.table == "fleet_intervals":
        return bool(row.within_7)
    kind = "MSY" if row.table == "msy_uncertainty" else "sd" if "sd" in row.quantity else "a, b"
    least, most = COVERAGE[kind][row.level]
    return bool(least <= row.covered <= most)


_WITH_ERRORS = {
    "reference_points": "name in ('MSY', 'B0', '0.6MSY', '0.1MSY')",
    "yield_curve": "f_multiplier > 0",
    "abc": "beta > 0",
    "projection": "beta > 0 and year > 2027",
    "projection_current_f": "year > 2027",
    "mse": "beta > 0 and year > 2027",
}


def standard_errors(seeds: int = 40) -> pd.DataFrame:
    """Each column of errors over the spread of its values across seeds, row by row."""
    tables: dict[str, list[pd.DataFrame]] = {name: [] for name in _WITH_ERRORS}
    for seed in range(seeds):
        with stock_run(
            assessment=str(CHECKOUT / "resources/simulated/assessment"),
            seed=seed,
            reference_points={"replicates": 1000},
            projection={"replicates": 1000, "years": 13, "betas": [0.8, 1, 1.5]},
            mse={"replicates": 500, "inner_replicates": 50},
        ) as run:
            for name, wanted in _WITH_ERRORS.items():
                tables[name].append(run[name].query(wanted).reset_index(drop=True))
    rows = []
    for name, each in tables.items():
        by_row = pd.concat(each).groupby(level=0)
        for error in (column for column in each[0] if column.endswith("_se")):
            column = error[:-3] if error[:-3] in each[0] else f"{error[:-3]}_mean"
            spread, size = by_row[column].std(), by_row[column].mean().abs()
            # A chance that is nearly always 0 or 1 has no spread to measure.
            varies = (spread > 1e-6 * size) & (by_row[column].nunique() > seeds / 4)
            # pandas would pass over a missing error, and NumPy does not.
            stated = by_row[error].agg(lambda e: np.sqrt(np.mean(e.to_numpy() ** 2)))
            ratios = (stated / spread)[varies].to_numpy()
            if len(ratios):
                found = {"median": np.median(ratios), "least": ratios.min(), "most": ratios.max()}
                rows.append({"case": f"{name} {error}", "rows": len(ratios)} | found)
    table = pd.DataFrame(rows)
    return table.assign(holds=(table.least > 1 / 1.5) & (table.most < 1.5))


def false_shifts(series: int = 300) -> pd.DataFrame:
    """How often a searched shift passes `shift_by_chance`, with no shift and with a real one."""
    rows = []
    for case, factor, count in (
        ("no shift", 1.0, series),
        ("recruitment halves", 0.5, series // 6),
    ):
        passed = []
        for seed in range(count):
            pairs = simulated_pairs(TRUTHS["HS"], 30, seed)
            recruits = pairs.recruits * np.where(pairs.years >= 2012, factor, 1)
            with stock_run(
                assessment={"path": "series.csv", "recruitment_age": 0},
                recruitment={"regimes": {"shifts": [[2010, 2017]]}},
            ) as run:
                columns = {"year": pairs.years, "ssb": pairs.ssb, "recruits": recruits}
                pd.DataFrame(columns).to_csv("series.csv", index=False)
                passed += list(run["shift_test"].share <= CHANCE_SHARE)
        row = {"case": case, "series": count, "shift first": len(passed), "passed": sum(passed)}
        share = sum(passed) / count
        # Within two standard errors, a 5% test passes at most 7.5% of 300 series by chance.
        is_right = share <= 0.075 if factor == 1 else share >= 0.5
        rows.append(row | {"share": share, "holds": is_right})
    return pd.DataFrame(rows)
