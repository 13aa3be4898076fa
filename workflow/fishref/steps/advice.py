"""Hold each β to the meeting's goals, in the projection and in the MSE."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from fishref.advice.goals import Chances, Goals, largest_beta, recovery_years
from fishref.notes import note, phrase, warning
from fishref.reference.ices import PRECAUTIONARY_RISK
from fishref.steps.job import StockJob, fitting
from fishref.steps.plan import rule_start


def _chances(rows: pd.DataFrame) -> Chances:
    return Chances(*(rows[field.name].to_numpy() for field in fields(Chances)))


def _trials(projection: pd.DataFrame, mse: pd.DataFrame) -> Iterator[tuple[dict[str, Any], Any]]:
    """Each row of `largest_beta` without its answer, and the rows that decide it."""
    for name, rows in projection.groupby("scenario", sort=False):
        yield {"basis": "projection", "assumed": name, "truth": name, "all_truths": False}, rows
    for assumed, managed in mse.groupby("assumed", sort=False):
        place = {"basis": "mse", "assumed": assumed}
        for truth, rows in managed.groupby("truth", sort=False):
            yield place | {"truth": truth, "all_truths": False}, rows
        yield place | {"truth": "all", "all_truths": True}, managed


def _largest_betas(job: StockJob, goals: Goals, year: int) -> None:
    projection, mse = (table[table.year == year] for table in map(job.table, ("projection", "mse")))
    for place, rows in _trials(projection, mse):
        found = largest_beta(_chances(rows), goals)
        row = place | vars(found)
        job.add_rows("largest_beta", [row], year=year, within_error=found.within_error)
        if found.within_error and (place["basis"] == "projection" or place["all_truths"]):
            values = {"high": f"{found.beta_high:g}", "key": place["basis"]}
            said = warning(
                "The largest β that meets the goals turns on Monte Carlo error: it could be "
                "{low} or {high}. Raise `{key}.replicates` to settle it.",
                low=f"{found.beta_low:g}",
                **values,
            )
            if np.isnan(found.beta_low):
                said = warning(
                    "The largest β that meets the goals turns on Monte Carlo error: it could be "
                    "{high}, or there may be none. Raise `{key}.replicates` to settle it.",
                    **values,
                )
            job.note(said, place["assumed"])


def _robustness(job: StockJob, goals: Goals, year: int, rule_starts: int) -> None:
    mse = job.table("mse")
    judged = mse[mse.year == year]
    job.add(
        "robustness",
        fitting("robustness", judged),
        p_below_limit=1 - judged.p_above_limit,
        meets_goals=_chances(judged).meet(goals),
        recovery_years=[
            recovery_years(rows.year.to_numpy(), rows.p_recovered.to_numpy(), rule_starts)
            for _, rows in mse.groupby(["truth", "assumed", "beta"], sort=False)
        ],
    )


def _by_beta(job: StockJob, year: int) -> None:
    projection = job.table("projection")
    first = min(int(job.table("headlines").abc_year.iloc[0]), year)
    years = {"first": first, "middle": (first + year) // 2, "goal": year}
    columns = fitting("beta_summary", projection[projection.year == year].reset_index())
    for name, when in years.items():
        rows = projection[projection.year == when].reset_index()
        columns |= {
            f"{name}_year": when,
            f"{name}_catch": rows.catch_mean,
            f"{name}_catch_se": rows.catch_se,
        }
    job.add("beta_summary", columns)


def _warn_of_featured(job: StockJob, goals: Goals, year: int, beta: float) -> None:
    wanted, projection, mse = job.config.advice.beta, job.table("projection"), job.table("mse")
    if beta != wanted:
        job.note(
            (warning if beta > wanted else note)(
                "`advice.beta` is {wanted}, which is not among `projection.betas`, so {beta} is "
                "featured.",
                remedy=phrase("Add it to `projection.betas`."),
                wanted=f"{wanted:g}",
                beta=f"{beta:g}",
            )
        )
    projection, mse = (t[(t.year == year) & (t.beta == beta)] for t in (projection, mse))
    for name in projection.scenario[~_chances(projection).meet(goals)]:
        job.note(
            warning(
                "The featured β of {beta} misses the goals for {year}. `largest_beta` shows any "
                "that meets them.",
                beta=f"{beta:g}",
                year=year,
            ),
            name,
        )
    for name, missed in mse[~_chances(mse).meet(goals)].groupby("assumed", sort=False):
        job.note(
            warning(
                "In the MSE the featured β of {beta} misses the goals under the truth: {truths}.",
                remedy=phrase("Consider a lower β, or record why that truth is set aside."),
                beta=f"{beta:g}",
                truths=", ".join(missed.truth),
            ),
            name,
        )


def _warn_of_risk(job: StockJob) -> None:
    """ICES judges a rule by its last period, since a stock may start below Blim."""
    table = job.table("basic_mse_risk")
    table = table[(table.beta == 1) & (table.first_year == table.first_year.max())]
    for row in table[table.highest_p_below_limit > PRECAUTIONARY_RISK].itertuples():
        job.note(
            warning(
                "In the MSE with the truth {truth}, the yearly risk of SSB below Blim reaches "
                "{risk} in {first}-{last}. ICES takes 5% for precautionary, so consider a lower F.",
                truth=row.truth,
                risk=f"{row.highest_p_below_limit:.1%}",
                first=row.first_year,
                last=row.last_year,
            )
        )


def run(job: StockJob) -> None:
    """Make `robustness`, `largest_beta`, `beta_summary` and `advice`."""
    settings, headlines = job.config.advice, job.table("headlines")
    if headlines.empty:
        return
    job.add("advice", headlines)
    if job.config.framework == "ices":
        _warn_of_risk(job)
        return
    goals = Goals(settings.p_above_target, settings.p_above_limit)
    rule_starts, year = rule_start(job.config, job.stock), int(headlines.goal_year.iloc[0])
    if year < rule_starts + settings.after_years:
        job.note(
            warning(
                "The projection ends before the goals fall due, so they are judged in {year}.",
                remedy=phrase("Raise `projection.years`."),
                year=year,
            )
        )
    _warn_of_featured(job, goals, year, float(headlines.beta.iloc[0]))
    _robustness(job, goals, year, rule_starts)
    _largest_betas(job, goals, year)
    _by_beta(job, year)
