"""The page that compares all stocks."""

import math
from typing import Any

import pandas as pd

from fishref.config.shared import Entry, Overview
from fishref.reporting import formats as f
from fishref.reporting import page
from fishref.reporting.cautions import failures
from fishref.reporting.language import Translator
from fishref.reporting.results import Results
from fishref.reporting.titles import Titles
from fishref.reporting.wording import Wording, wording_of
from fishref.stages.output import Output
from fishref.stages.results.result import Result

_MOST_RATIO = 4
"""A stock beyond this is drawn at the edge of the plot."""


def _status(lead: pd.Series, wording: Wording, _: Translator) -> str:
    if lead.ssb > max(lead.sb_target, lead.sb_limit):
        findings = [_(wording.above_target)]
    elif lead.ssb > lead.sb_limit:
        findings = [_(wording.below_target)]
    else:
        findings = [_(wording.below_limit)]
    if lead.f_ratio > 1:
        findings.append(_("F too high"))
    return _.listed(findings)


def _stock(r: Results, name: str, entry: Entry) -> dict[str, Any]:
    _, advice, checks = r._, r[f"{name}/advice"], r[f"{name}/plausibility_notes"]
    unit = r.inputs[f"{name}/stock"].biomass_unit
    titles = Titles(_, entry.scenarios)
    failed = [(titles.quoted(scenario), text) for scenario, text in failures(checks, titles, _)]
    row = {"simulated": entry.simulated, "failures": failed, "cells": [], "place": None}
    if advice.empty:
        return row
    lead, wording = advice.iloc[0], wording_of(entry)
    rule, catch = wording.advised(lead, _)
    cells = [
        titles(lead.scenario),
        _status(lead, wording, _),
        str(lead.status_year),
        f.fixed(lead.ssb_ratio),
        f.fixed(lead.f_ratio),
        _.listed([rule, _("catch band")]) if lead.banded else rule,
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


def run(r: Results, config: Overview) -> Result:
    """The page."""
    _ = r._
    stocks = [
        {"number": number, "name": name, "title": entry.title or name} | _stock(r, name, entry)
        for number, (name, entry) in enumerate(sorted(config.stocks.items()), start=1)
    ]
    header = [
        "", _("Stock"), _("Scenario"), _("Status"), _("Year"), _("SSB / target SSB"),
        _("F / target F"), _("Control rule"), _("Catch advised"), _("Above limit (%)"),
    ]  # fmt: skip
    values = {
        "header": header,
        "stocks": stocks,
        "kobe": _kobe(stocks),
        "studies": config.studies,
        "failed": config.failed,
    }
    out = Output()
    out.hand_in("page", page.render("index.html", _, title=_("All stocks"), **values))
    return Result(out)
