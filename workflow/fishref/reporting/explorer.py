"""One offline page in which the stored futures are picked and compared. It computes no result."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishref.config.alternatives import BASIC
from fishref.reporting import formats as f
from fishref.reporting import page
from fishref.reporting.results import Results
from fishref.reporting.wording import wording_of
from fishref.stages.output import Output
from fishref.stages.results.result import Result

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
    wording, abcs = wording_of(r.config), r["abc"].set_index(["scenario", "beta"], drop=False)
    betas = wording.beta_names(r)
    for source, table in _futures(r):
        for (assumed, truth, rule, beta), rows in table.groupby(_KEYS, sort=False):
            abc, sources = rows.abc_mean[rows.year == advice.abc_year].iloc[0], [source]
            detail = _("The mean of the catches advised in the replicates.")
            if source == "projection":
                advised, sources = abcs.loc[assumed, beta], [source, "abc"]
                abc, detail = advised.abc, wording.about_catch(r, advised)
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


def run(r: Results) -> Result:
    """The page."""
    _, has_advice = r._, len(r["advice"]) > 0
    wording = wording_of(r.config)
    target, limit = _(wording.target), _(wording.limit)
    values: dict[str, Any] = {
        "title": r.title,
        "stamp": r.stamp(r.config.simulated),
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
            "beta": _(wording.beta),
            "abc": _(wording.catch_for, year=year),
            "ssb": r.label("ssb"),
            "catch": r.label("catch"),
            "goals": [
                _("{level}: SSB above it in {year}", level=each, year=goal)
                for each in (target, limit)
            ],
            "chances": [_("{level}: above it (%)", level=each) for each in (target, limit)],
        }
    out = Output()
    out.hand_in("explorer", page.render("explorer.html", _, **values))
    return Result(out)
