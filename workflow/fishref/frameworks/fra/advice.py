"""Hold each β to the meeting's goals, in the projection and in the MSE."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from fishref.advice.goals import Chances, Goals, largest_beta, recovery_years
from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.notes import note, phrase, warning
from fishref.stages.output import Output, fitting
from fishref.stages.plan import rule_start
from fishref.stages.results.advice import Advice
from fishref.stages.results.futures import Mse, Projection
from fishref.stages.results.result import Result


def _chances(rows: pd.DataFrame) -> Chances:
    return Chances(**{field.name: rows[field.name].to_numpy() for field in fields(Chances)})


def _trials(projection: pd.DataFrame, mse: pd.DataFrame) -> Iterator[tuple[dict[str, Any], Any]]:
    """Each row of `largest_beta` without its answer, and the rows that decide it."""
    for name, rows in projection.groupby("scenario", sort=False):
        yield {"basis": "projection", "assumed": name, "truth": name, "all_truths": False}, rows
    for assumed, managed in mse.groupby("assumed", sort=False):
        place = {"basis": "mse", "assumed": assumed}
        for truth, rows in managed.groupby("truth", sort=False):
            yield place | {"truth": truth, "all_truths": False}, rows
        yield place | {"truth": "all", "all_truths": True}, managed


def _largest_betas(
    out: Output, projection: pd.DataFrame, mse: pd.DataFrame, goals: Goals, year: int
) -> None:
    projection, mse = (table[table.year == year] for table in (projection, mse))
    for place, rows in _trials(projection, mse):
        largest = largest_beta(_chances(rows), goals)
        row = place | vars(largest)
        out.add_rows("largest_beta", [row], year=year, within_error=largest.within_error)
        if largest.within_error and (place["basis"] == "projection" or place["all_truths"]):
            values = {"high": f"{largest.beta_high:g}", "key": place["basis"]}
            said = warning(
                "The largest β that meets the goals turns on Monte Carlo error: it could be "
                "{low} or {high}. Raise `{key}.replicates` to settle it.",
                low=f"{largest.beta_low:g}",
                **values,
            )
            if np.isnan(largest.beta_low):
                said = warning(
                    "The largest β that meets the goals turns on Monte Carlo error: it could be "
                    "{high}, or there may be none. Raise `{key}.replicates` to settle it.",
                    **values,
                )
            out.note(said, place["assumed"])


def _robustness(out: Output, mse: pd.DataFrame, goals: Goals, year: int, rule_starts: int) -> None:
    judged = mse[mse.year == year]
    out.add(
        "robustness",
        fitting("robustness", judged),
        p_below_limit=1 - judged.p_above_limit,
        meets_goals=_chances(judged).meet(goals),
        recovery_years=[
            recovery_years(rows.year.to_numpy(), rows.p_recovered.to_numpy(), rule_starts)
            for _, rows in mse.groupby(["truth", "assumed", "beta"], sort=False)
        ],
    )


def _by_beta(out: Output, projection: pd.DataFrame, abc_year: int, year: int) -> None:
    first = min(abc_year, year)
    years = {"first": first, "middle": (first + year) // 2, "goal": year}
    columns = fitting("beta_summary", projection[projection.year == year].reset_index())
    for name, when in years.items():
        rows = projection[projection.year == when].reset_index()
        columns |= {
            f"{name}_year": when,
            f"{name}_catch": rows.catch_mean,
            f"{name}_catch_se": rows.catch_se,
        }
    out.add("beta_summary", columns)


def _note_other_beta(out: Output, wanted: float, beta: float) -> None:
    if beta != wanted:
        out.note(
            (warning if beta > wanted else note)(
                "`advice.beta` is {wanted}, which is not among `projection.betas`, so {beta} is "
                "featured.",
                remedy=phrase("Add it to `projection.betas`."),
                wanted=f"{wanted:g}",
                beta=f"{beta:g}",
            )
        )


def _warn_of_featured(
    out: Output, projection: pd.DataFrame, mse: pd.DataFrame, goals: Goals, year: int, beta: float
) -> None:
    projection, mse = (t[(t.year == year) & (t.beta == beta)] for t in (projection, mse))
    for name in projection.scenario[~_chances(projection).meet(goals)]:
        out.note(
            warning(
                "The featured β of {beta} misses the goals for {year}. `largest_beta` shows any "
                "that meets them.",
                beta=f"{beta:g}",
                year=year,
            ),
            name,
        )
    for name, missed in mse[~_chances(mse).meet(goals)].groupby("assumed", sort=False):
        out.note(
            warning(
                "In the MSE the featured β of {beta} misses the goals under the truth: {truths}.",
                remedy=phrase("Consider a lower β, or record why that truth is set aside."),
                beta=f"{beta:g}",
                truths=", ".join(missed.truth),
            ),
            name,
        )


def run(
    stock: Stock, config: StockConfig, leading: Result, projection: Projection, mse: Mse
) -> Advice:
    """The tables `advice`, `robustness`, `largest_beta` and `beta_summary`."""
    out, headlines = Output("advice_notes"), leading["headlines"]
    if headlines.empty:
        return Advice(out)
    out.add("advice", headlines)
    settings, featured = config.advice, next(headlines.itertuples())
    goals = Goals(settings.p_above_target, settings.p_above_limit)
    rule_starts, year = rule_start(config, stock), featured.goal_year
    if year < rule_starts + settings.after_years:
        out.note(
            warning(
                "The projection ends before the goals fall due, so they are judged in {year}.",
                remedy=phrase("Raise `projection.years`."),
                year=year,
            )
        )
    projected, managed = projection["projection"], mse["mse"]
    _note_other_beta(out, settings.beta, featured.beta)
    _warn_of_featured(out, projected, managed, goals, year, featured.beta)
    _robustness(out, managed, goals, year, rule_starts)
    _largest_betas(out, projected, managed, goals, year)
    _by_beta(out, projected, featured.abc_year, year)
    return Advice(out)
