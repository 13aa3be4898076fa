"""One offline page in which the stored futures are picked and compared. It computes no result."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishref.config.alternatives import BASIC
from fishref.reporting import formats as f
from fishref.reporting import page
from fishref.reporting.results import Results
from fishref.reporting.terms import f_names
from fishref.steps.job import StockJob

_SPREAD = ("q05", "q10", "mean", "q90", "q95")
_KEYS = ["assumed", "truth", "rule", "beta"]
_KNOWN = ""
"""The truth of a projection, whose manager knows the stock."""


def _numbers(values: pd.Series, divisor: float = 1.0) -> list[float | None]:
    """To five digits, which is finer than a screen."""
    return [float(f"{value / divisor:.5g}") if np.isfinite(value) else None for value in values]


def _futures(r: Results) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each source table, with the same keys."""
    others = r["rule_futures"]
    yield (
        "projection",
        r["projection"].assign(assumed=r["projection"].scenario, truth=_KNOWN, rule=BASIC),
    )
    yield "mse", r["mse"].assign(rule=BASIC)
    yield "rule_futures", others.assign(truth=others.truth.where(others.basis == "mse", _KNOWN))


def _levels(r: Results) -> dict[str, list[float | None]]:
    """Each scenario's and truth's target and limit."""
    own = [
        r["control_rules"],
        r["partial_rules"],
        r["rival_truths"].rename(columns={"truth": "scenario"}),
    ]
    found = {
        row.scenario: _numbers(pd.Series([row.sb_target, row.sb_limit]), r.ssb.divisor)
        for table in own
        for row in table.itertuples()
    }
    return found | {
        row.truth: found.get(row.scenario, [None, None]) for row in r["mse_truths"].itertuples()
    }


def _runs(r: Results) -> Iterator[dict[str, Any]]:
    _, advice, levels, unit = r._, r["advice"].iloc[0], _levels(r), r.in_full("catch")
    abcs, betas = r["abc"].set_index(["scenario", "beta"]), f_names(r) if r.is_ices else {}
    for source, table in _futures(r):
        for (assumed, truth, rule, beta), rows in table.groupby(_KEYS, sort=False):
            abc, sources = rows.abc_mean[rows.year == advice.abc_year].iloc[0], [source]
            detail = _("The mean of the catches advised in the replicates.")
            if source == "projection":
                own, sources = abcs.loc[assumed, beta], [source, "abc"]
                abc, detail = own.abc, _("From the catch scenarios.")
                if beta == advice.beta and np.isfinite(advice.catch_to_blim):
                    detail = _(
                        "It leaves SSB below Blim, so ICES would advise no more than {catch}.",
                        catch=unit(advice.catch_to_blim),
                    )
                if not r.is_ices:
                    detail = _(
                        "90% interval: {low} to {high}.",
                        low=unit(own.abc_q05),
                        high=unit(own.abc_q95),
                    )
            yield {
                **{"scenario": assumed, "truth": truth, "rule": rule, "beta": beta},
                "betaLabel": betas.get(beta, f.plain(beta)),
                "abc": unit(abc),
                "detail": detail,
                "sources": sources,
                "levels": levels[truth or assumed],
                "ssb": [_numbers(rows[f"ssb_{each}"], r.ssb.divisor) for each in _SPREAD],
                "catch": [_numbers(rows[f"catch_{each}"], r.biomass.divisor) for each in _SPREAD],
                "chances": [_numbers(rows[f"p_above_{each}"]) for each in ("target", "limit")],
            }


def _data(r: Results) -> dict[str, Any]:
    _, advice, past, runs = r._, r["advice"].iloc[0], r["history"].tail(20), list(_runs(r))
    names = {run[key] for run in runs for key in ("scenario", "truth", "rule")} - {_KNOWN}
    return {
        "runs": runs,
        "titles": [
            [_KNOWN, _("As assumed, and known exactly (projection)")],
            *([n, r.titles(n)] for n in sorted(names)),
        ],
        "beta": advice.beta,
        "years": sorted(set(r["projection"].year)),
        "goalYear": int(advice.goal_year),
        "past": {
            "years": past.year.tolist(),
            "ssb": _numbers(past.ssb, r.ssb.divisor),
            "catch": _numbers(past.catch, r.biomass.divisor),
        },
        "doubted": r["advice"].scenario[r["advice"].failed_checks != ""].tolist(),
    }


def run(job: StockJob) -> None:
    """Write the page."""
    r = Results(job)
    _, has_advice = r._, len(r["advice"]) > 0
    target, limit = ("MSY Btrigger", "Blim") if r.is_ices else (_("Target"), _("Limit"))
    values: dict[str, Any] = {
        "title": r.title,
        "stamp": r.stamp(job.config.simulated),
        "data": None,
    }
    if has_advice:
        year, goal = r["advice"].abc_year.iloc[0], r["advice"].goal_year.iloc[0]
        values |= {
            "data": _data(r),
            "target": target,
            "limit": limit,
            "unit": r.in_full("catch").label,
        }
        values["labels"] = {
            "beta": _("Rule's F") if r.is_ices else "β",
            "abc": _("The rule's catch for {year}", year=year)
            if r.is_ices
            else _("ABC for {year}", year=year),
            "ssb": r.label("ssb"),
            "catch": r.label("catch"),
            "goals": [
                _("{level}: SSB above it in {year}", level=each, year=goal)
                for each in (target, limit)
            ],
            "chances": [_("{level}: above it (%)", level=each) for each in (target, limit)],
        }
    job.hand_in("explorer", page.render("explorer.html", _, **values))
