"""Gather each scenario's headline figures. They rest on the projection, and need no MSE."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishref.advice.goals import featured_beta
from fishref.reference.ices import PRECAUTIONARY_RISK
from fishref.steps.job import StockJob, fitting
from fishref.steps.plan import goal_year


def _catch_to_blim(job: StockJob) -> float:
    """ICES's advice where the rule's catch would leave SSB below Blim."""
    if job.config.framework == "ices":
        choices = job.table("ices_catch_scenarios").set_index("name")
        if choices.ssb_next["MSY_approach"] < job.table("control_rules").sb_limit.iloc[0]:
            return float(np.nan_to_num(choices.catch["SSB=Blim"]))
    return np.nan


def _in_one_line(job: StockJob, abc: pd.Series, status: pd.Series) -> str:
    def catch(value: float) -> str:
        return f"{value:,.{0 if value >= 100 else 2}f} {job.stock.biomass_unit or 'input units'}"

    advice = f"ABC {catch(abc.abc)} for {abc.year} at β {abc.beta:g}"
    advice += ", within the catch band" * bool(abc.banded)
    ssb, f = "the target", "the target F"
    if job.config.framework == "ices":
        advice = f"The advice rule gives {catch(abc.abc)} for {abc.year}"
        ssb, f = "MSY Btrigger", "Fmsy"
        if np.isfinite(most := _catch_to_blim(job)):
            advice += ", but leaves SSB below Blim, so ICES would advise "
            advice += f"at most {catch(most)}" if most else "no catch"
    pressure = f", and F {status.f_ratio:.2f} of {f}" * bool(pd.notna(status.f_ratio))
    was = "was" if status.assessed else "is projected at"
    return f"{advice}. In {status.year} SSB {was} {status.ssb_ratio:.2f} of {ssb}{pressure}."


def _headlines(job: StockJob, year: int, beta: float) -> Iterator[dict[str, Any]]:
    projection, kobe = job.table("projection"), job.table("kobe")
    failed = job.table("plausibility").query("not passed")
    for rule in job.table("control_rules").to_dict("records"):
        status = kobe[kobe.scenario == rule["scenario"]].iloc[-1]
        first, later = (
            table[(table.scenario == rule["scenario"]) & (table.beta == beta)].iloc[0]
            for table in (job.table("abc"), projection[projection.year == year])
        )
        yield fitting("advice", {**rule, **status, **later, **first}) | {
            "headline": _in_one_line(job, first, status),
            "catch_to_blim": _catch_to_blim(job),
            "status_year": status.year,
            "abc_year": first.year,
            "goal_year": year,
            "failed_checks": " ".join(failed.check[failed.scenario == rule["scenario"]]),
        }


def run(job: StockJob) -> None:
    """Make `headlines`, which the figures can use while the MSE still runs."""
    settings, projection = job.config.advice, job.table("projection")
    if projection.empty:
        return
    years = range(int(projection.year.min()), int(projection.year.max()) + 1)
    year = goal_year(job.config, job.stock, years)
    if job.config.framework == "ices":
        beta, target, limit = 1.0, None, 1 - PRECAUTIONARY_RISK
    else:
        beta = featured_beta(projection.beta, settings.beta)
        target, limit = settings.p_above_target, settings.p_above_limit
    goals = {"goal_above_target": target, "goal_above_limit": limit}
    job.add_rows("headlines", (row | goals for row in _headlines(job, year, beta)))
