"""The page that compares all stocks."""

import math
from typing import Any

import pandas as pd

from fishref.config.shared import Entry, Overview
from fishref.reporting import formats as f
from fishref.reporting import page
from fishref.reporting.cautions import failures
from fishref.reporting.language import Translator
from fishref.reporting.titles import Titles
from fishref.steps.job import Job

_MOST_RATIO = 4
"""A stock beyond this is drawn at the edge of the plot."""


def _status(lead: pd.Series, is_ices: bool, _: Translator) -> str:
    if lead.ssb > max(lead.sb_target, lead.sb_limit):
        size = _("Above MSY Btrigger") if is_ices else _("Above the target")
    elif lead.ssb > lead.sb_limit:
        size = _("Below MSY Btrigger") if is_ices else _("Below the target")
    else:
        size = _("Below Blim") if is_ices else _("Below the limit")
    return _.listed([size, *[_("F too high")] * bool(lead.f_ratio > 1)])


def _stock(
    entry: Entry, advice: pd.DataFrame, unit: str, checks: pd.DataFrame, _: Translator
) -> dict[str, Any]:
    titles = Titles(_, entry.scenarios)
    failed = [(titles.quoted(name), text) for name, text in failures(checks, titles, _)]
    row = {"simulated": entry.simulated, "failures": failed, "cells": [], "place": None}
    if advice.empty:
        return row
    lead, is_ices = advice.iloc[0], entry.framework == "ices"
    rule, catch = "Fmsy" if is_ices else f"β = {f.plain(lead.beta)}", lead.abc
    if math.isfinite(lead.catch_to_blim):
        rule, catch = "SSB = Blim" if lead.catch_to_blim else _("No fishing"), lead.catch_to_blim
    cells = [
        titles(lead.scenario),
        _status(lead, is_ices, _),
        str(lead.status_year),
        f.fixed(lead.ssb_ratio),
        f.fixed(lead.f_ratio),
        _.listed([rule, *[_("catch band")] * bool(lead.banded)]),
        f"{f.number(catch)} {_(unit or 'input units')} ({lead.abc_year})",
        f"{f.probability(lead.p_above_limit)} ({lead.goal_year})",
    ]
    place = lead.ssb_ratio, lead.f_ratio
    return row | {"cells": cells, "place": place if all(map(math.isfinite, place)) else None}


def _kobe(stocks: list[dict[str, Any]]) -> dict[str, Any]:
    """The reach of each axis, and each stock's place as shares of them."""
    placed = [each for each in stocks if each["place"]]
    right, top = (
        min(max([2, *(math.ceil(1.05 * each["place"][axis]) for each in placed)]), _MOST_RATIO)
        for axis in (0, 1)
    )
    points = [
        each | {"x": min(each["place"][0] / right, 1), "y": min(each["place"][1] / top, 1)}
        for each in placed
    ]
    return {"right": right, "top": top, "points": points}


def run(job: Job[Overview]) -> None:
    """Write the page."""
    _, entries = Translator(job.config.language), job.config.stocks
    results = zip(sorted(entries), *map(job.read, ("advice", "stocks", "checks")), strict=True)
    stocks = [
        {"number": number, "name": name, "title": entries[name].title or name}
        | _stock(entries[name], advice, stock.biomass_unit, checks, _)
        for number, (name, advice, stock, checks) in enumerate(results, start=1)
    ]
    header = [
        "", _("Stock"), _("Scenario"), _("Status"), _("Year"), _("SSB / target SSB"),
        _("F / target F"), _("Control rule"), _("Catch advised"), _("Above limit (%)"),
    ]  # fmt: skip
    values = {
        "header": header,
        "stocks": stocks,
        "kobe": _kobe(stocks),
        "studies": job.config.studies,
    }
    job.hand_in(
        "page",
        page.render("index.html", _, title=_("All stocks"), failed=job.config.failed, **values),
    )
