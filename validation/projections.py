"""Projections and the MSE against frasyr's."""

from typing import Any

import numpy as np
import pandas as pd

from fishref import (
    CarryOver,
    CatchChange,
    ControlRule,
    Curve,
    Manager,
    Plan,
    Recruitment,
    RecruitmentModel,
    Replicates,
    Stock,
    evaluate,
    project,
)  # fmt: skip
from fishref.evaluation.risk import STATISTICS
from fishref.evaluation.summary import summarise
from validation.plausibility import stock_run
from validation.reference import DATA, compared, expected, stock, within

_REPLICATES = 10_000
_CASES: dict[str, tuple[float, dict[str, Any]]] = {
    "deterministic": (1e-6, {}),
    "stochastic": (np.nan, {}),
    "catch_change_10pct": (1e-4, {"catch_change": CatchChange(0.1, 0.1)}),
    "carry_over": (1e-4, {"carry_over": CarryOver(0.1, 0.1)}),
}


def _recruitment(
    read: Stock, curve: Curve, a: float, b: float, sd: float = 0, rho: float = 0
) -> Recruitment:
    last = float(np.log(read.history.recruits[-1] / curve(read.history.ssb[-1], a, b)))
    return Recruitment((RecruitmentModel(curve, a, b, sd, rho, last),))


def projections() -> pd.DataFrame:
    """Mean SSB and catch, and the probability above the limit, in every case and year."""
    rows = []
    for (name, case), table in expected("frasyr_projections").groupby(["stock", "case"]):
        read, first, (tolerance, options) = stock(name), table.iloc[0], _CASES[case]
        start, rule = read.start(), ControlRule(1.0, first.sb_limit, first.sb_limit, first.sb_ban)
        recruitment = _recruitment(read, Curve("HS"), first.a, first.b, first.sd, first.rho)
        plan, count = Plan(start.year + 2, 15, **options), _REPLICATES if first.sd else 1
        paths = project(
            read.ages().biology(), start, recruitment, rule, plan, [0.8], Replicates(count)
        )
        ours = summarise(paths, rule, 1.0)
        p = table.p_above_limit
        table = table.assign(p_above_limit_se=np.sqrt(p * (1 - p) / count))
        for step, row in enumerate(table.itertuples()):
            for column in ("ssb_mean", "catch_mean", "p_above_limit"):
                label = f"{name} {case} {row.year} {column}"
                error = column.removesuffix("_mean") + "_se"
                value, theirs = ours[column][0, step], getattr(row, column)
                # Both ran as many replicates, so an inflated error of ours must excuse nothing.
                own = np.minimum(ours[error][0, step], 2 * getattr(row, error) + 1 / count)
                combined = np.hypot(own, getattr(row, error))
                allowed = 4 * combined + 1e-6 * theirs if first.sd else tolerance * theirs
                rows.append(compared(label, value, theirs, allowed))
    return pd.DataFrame(rows)


def mse() -> pd.DataFrame:
    """A Beverton-Holt truth managed with a hockey stick, both without noise."""
    rows = []
    for name, table in expected("frasyr_mse").groupby("stock"):
        read, first = stock(name), table.iloc[0]
        start, rule = read.start(), ControlRule(1.0, first.sb_limit, first.sb_limit, first.sb_ban)
        truth = _recruitment(read, Curve("BH"), first.true_a, first.true_b)
        manager = Manager(_recruitment(read, Curve("HS"), first.assumed_a, first.assumed_b), rule)
        plan = Plan(start.year + 2, len(table))
        paths = evaluate(read.ages().biology(), start, truth, manager, plan, [0.8], Replicates(1))
        rows += [
            within(
                f"{name} {row.year} {key}", getattr(paths, key)[0, step, 0], getattr(row, key), 1e-4
            )
            for step, row in enumerate(table.itertuples())
            for key in ("ssb", "catch")
        ]
    return pd.DataFrame(rows)


def risks() -> pd.DataFrame:
    """The table `risk` of a stock file with frasyr's settings, over the rule's first ten years."""
    rows = []
    for name, table in expected("frasyr_risk").groupby("stock"):
        first = table.iloc[0].to_dict()
        scenario = {
            "parameters": {"curve": "HS", **{key: float(first[key]) for key in ("a", "b", "sd")}},
            "control_rule": {"f_multiplier": 1, "sb_target": float(first["sb_limit"])}
            | {key: float(first[key]) for key in ("sb_limit", "sb_ban")},
        }
        with stock_run(
            assessment=str(DATA / name),
            scenarios={"frasyr": scenario},
            reference_points={"replicates": 10},
            projection={"betas": table.beta.tolist(), "years": 15},
            mse={"pairs": []},
        ) as run:
            ours = run["risk"].set_index(["beta", "first_year", "last_year"]).sort_index()
        for row in table.to_dict("records"):
            own = ours.loc[row["beta"], row["first_year"], row["last_year"]]
            # frasyr's yearly change is the mean of each step's own share, which has no bound.
            for key in (key for key in STATISTICS if key in row and key != "mean_yearly_change"):
                allowed = 0.025 if key.startswith("p_") else 0.03 * abs(row[key])
                rows.append(compared(f"{name} {row['beta']} {key}", own[key], row[key], allowed))
    return pd.DataFrame(rows)
