"""Hold each β to the meeting's goals, and gather each scenario's headline figures."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishref.config.management import Advice
from fishref.notes import warning
from fishref.steps.job import Job

DOUBT = 2
"""Standard errors within which a probability could be on either side of its goal."""


def _meets(table: pd.DataFrame, goals: Advice, errors: float = 0) -> pd.Series:
    target, limit = (
        table[name] + errors * table[f"{name}_se"] >= getattr(goals, name)
        for name in ("p_above_target", "p_above_limit")
    )
    return target & limit


def largest_beta(table: pd.DataFrame, goals: Advice) -> dict[str, Any]:
    """The largest β whose rows all meet the goals, and how far Monte Carlo error could move it."""
    found = {}
    for name, errors in {"beta": 0, "beta_low": -DOUBT, "beta_high": DOUBT}.items():
        passes = _meets(table, goals, errors).groupby(table.beta).all()
        found[name] = max(passes.index[passes], default=np.nan)
    same = np.array_equal(found["beta_low"], found["beta_high"], equal_nan=True)
    return found | {"within_error": not same}


def _largest_betas(
    projection: pd.DataFrame, mse: pd.DataFrame, goals: Advice
) -> Iterator[dict[str, Any]]:
    for name, rows in projection.groupby("scenario", sort=False):
        place = {"basis": "projection", "assumed": name, "truth": name, "all_truths": False}
        yield place | largest_beta(rows, goals)
    for assumed, managed in mse.groupby("assumed", sort=False):
        place = {"basis": "mse", "assumed": assumed}
        for truth, rows in managed.groupby("truth", sort=False):
            yield place | {"truth": truth, "all_truths": False} | largest_beta(rows, goals)
        yield place | {"truth": "all", "all_truths": True} | largest_beta(managed, goals)


def _robustness(mse: pd.DataFrame, year: int, rule_starts: int, goals: Advice) -> pd.DataFrame:
    keys = ["truth", "assumed", "beta"]
    recovery = mse[mse.p_recovered >= 0.5].groupby(keys).year.min() - rule_starts
    judged = mse[mse.year == year].join(recovery.rename("recovery_years"), on=keys)
    return judged.assign(p_below_limit=1 - judged.p_above_limit, meets_goals=_meets(judged, goals))


def _headlines(
    job: Job, judged: pd.DataFrame, abc: pd.DataFrame, beta: float
) -> Iterator[dict[str, Any]]:
    goals, kobe = job.config.advice, job.table("kobe")
    for rule in job.table("control_rules").itertuples():
        status = kobe[kobe.scenario == rule.scenario].iloc[-1]
        first, later = (
            t[(t.scenario == rule.scenario) & (t.beta == beta)].iloc[0] for t in (abc, judged)
        )
        yield {
            **later,
            **{key: getattr(rule, key) for key in ("sb_target", "sb_limit", "sb_ban")},
            "status_year": status.year,
            "ssb": status.ssb,
            "ssb_ratio": status.ssb_ratio,
            "f_ratio": status.f_ratio,
            "abc_year": first.year,
            "abc": first.abc,
            "abc_se": first.abc_se,
            "goal_year": later.year,
            "goal_above_target": goals.p_above_target,
            "goal_above_limit": goals.p_above_limit,
        }


def run(job: Job) -> None:
    """Write `robustness`, `largest_beta` and `advice`."""
    goals, projection, mse, abc = job.config.advice, *map(job.table, ("projection", "mse", "abc"))
    if projection.empty:
        return
    rule_starts = int(abc.year.iloc[0])
    year = min(rule_starts + goals.after_years, int(projection.year.max()))
    if year < rule_starts + goals.after_years:
        job.note(
            warning(
                "The projection ends before the goals fall due, so they are judged in {year}.",
                year=year,
            )
        )
    judged = projection[projection.year == year]
    if len(mse):
        job.put("robustness", [_robustness(mse, year, rule_starts, goals)])
    answers = [row | {"year": year} for row in _largest_betas(judged, mse[mse.year == year], goals)]
    job.put("largest_beta", answers)
    for row in answers:
        if row["within_error"] and (row["basis"] == "projection" or row["all_truths"]):
            low, high = (f"{row[key]:g}".replace("nan", "–") for key in ("beta_low", "beta_high"))
            job.note(
                warning(
                    "The largest β that meets the goals turns on Monte Carlo error: it could be "
                    "{low} or {high}. Raise `{key}.replicates` to settle it.",
                    low=low,
                    high=high,
                    key=row["basis"],
                ),
                row["assumed"],
            )
    betas = sorted(set(projection.beta))
    featured = max((beta for beta in betas if beta <= goals.beta), default=betas[0])
    job.put("advice", _headlines(job, judged, abc, featured))
