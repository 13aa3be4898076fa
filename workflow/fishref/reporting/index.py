"""The page that compares all stocks."""

import pandas as pd

from fishref.config.shared import Overview
from fishref.reporting import formats as f
from fishref.reporting import page
from fishref.reporting.checks import failures
from fishref.reporting.language import Translator
from fishref.steps.job import Job


def _headline(advice: pd.DataFrame, unit: str, _: Translator) -> list[str]:
    if advice.empty:
        return []
    lead = advice.iloc[0]
    return [
        lead.scenario,
        str(lead.status_year),
        f.fixed(lead.ssb_ratio),
        f.fixed(lead.f_ratio),
        f.plain(lead.beta),
        f"{f.number(lead.abc)} {_(unit or 'input units')} ({lead.abc_year})",
        f"{f.probability(lead.p_above_target)} ({lead.goal_year})",
        f"{f.probability(lead.p_above_limit)} ({lead.goal_year})",
    ]


def run(job: Job[Overview]) -> None:
    """Write the page."""
    _, entries = Translator(job.config.language), job.config.stocks
    results = dict(
        zip(
            sorted(entries),
            zip(*map(job.read, ("advice", "stocks", "checks")), strict=True),
            strict=True,
        )
    )
    stocks = [
        {"name": name, "title": entries[name].title or name, "simulated": entries[name].simulated}
        | {"cells": _headline(advice, stock.biomass_unit, _), "failures": failures(checks, _)}
        for name, (advice, stock, checks) in results.items()
    ]
    header = [
        _("Stock"), _("Scenario"), _("Year"), _("SSB / target SSB"), _("F / target F"), "β", "ABC",
        _("Above target (%)"), _("Above limit (%)"),
    ]  # fmt: skip
    values = {"header": header, "stocks": stocks, "studies": job.config.studies}
    job.hand_in(
        "page",
        page.render("index.html", _, title=_("All stocks"), failed=job.config.failed, **values),
    )
