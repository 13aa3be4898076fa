"""The steps that present a stock's tables: figures, report, workbook, and the index of stocks."""

import multiprocessing
import sys
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from fishref.reporting import formats as f
from fishref.reporting.blocks import Block
from fishref.reporting.language import Translator
from fishref.reporting.results import Results
from fishref.runtime import storage
from fishref.runtime.provenance import read_record
from fishref.steps.job import Job

if TYPE_CHECKING:
    from fishref.reporting.figures.style import Plot

_waiting: "list[Plot]" = []


def _save(folder: Path, stamp: str, index: int) -> None:
    from fishref.reporting.figures import style

    style.save(_waiting[index], folder, stamp)


def _stamp(r: Results, simulated: bool) -> str:
    return r._("Simulated data: not a real stock") if simulated else ""


def draw(r: Results, plots: "Iterable[Plot]", simulated: bool) -> None:
    """Draw the figures on the job's threads, and list them for the report."""
    from fishref.reporting.figures import style

    style.apply()
    _waiting[:] = plots
    folder = r.job.output("figures")
    folder.mkdir(exist_ok=True)
    save, indices = partial(_save, folder, _stamp(r, simulated)), range(len(_waiting))
    # Forked workers inherit the plots, which cannot be pickled; only Linux forks safely.
    if r.job.threads > 1 and sys.platform == "linux":
        for name in {name for plot in _waiting for name in plot.tables}:
            r[name]
        with ProcessPoolExecutor(r.job.threads, multiprocessing.get_context("fork")) as pool:
            for future in r.job.progress([pool.submit(save, i) for i in indices], "figures"):
                future.result()
    else:
        for index in r.job.progress(indices, "figures"):
            save(index)
    rows = [(p.name, p.kind, p.subject, p.caption, " ".join(p.tables)) for p in _waiting]
    listing = pd.DataFrame(rows, columns=["name", "kind", "subject", "caption", "tables"])
    storage.write_table(listing, r.job.output("figures.parquet"))


def write_page(r: Results, blocks: Iterable[Block], title: str, simulated: bool) -> None:
    """Write `report.html`."""
    from fishref.reporting import page

    records = [read_record(path) for path in r.job.inputs if path.suffix == ".json"]
    html = page.report(blocks, r._, title, simulated, r.job.input("figures"), records)
    r.job.output("report.html").write_text(html, encoding="utf-8")


def figures(job: Job) -> None:
    """Draw a stock's figures."""
    from fishref.reporting.figures import advice, recruitment, stock, tuna

    r = Results(job)
    modules = (stock, recruitment, advice, tuna)
    draw(r, (plot for module in modules for plot in module.plots(r)), job.config.simulated)


def report(job: Job) -> None:
    """Write a stock's report."""
    from fishref.reporting.sections import (
        assessment,
        diagnostics,
        projection,
        recruitment,
        reference,
        robustness,
        summary,
        tuna,
    )  # fmt: skip

    r = Results(job)
    sections = (
        summary,
        assessment,
        recruitment,
        reference,
        projection,
        robustness,
        tuna,
        diagnostics,
    )
    blocks = (block for section in sections for block in section.blocks(r))
    write_page(r, blocks, job.config.title or job.name, job.config.simulated)


def workbook(job: Job) -> None:
    """Write every table into `tables.xlsx`."""
    from fishref.reporting import workbook

    r = Results(job)
    heading = [job.settings["title"] or job.name, _stamp(r, job.settings.get("simulated", True))]
    tables = {path.stem: r[path.stem] for path in job.inputs}
    workbook.write(tables, heading, job.output("tables.xlsx"))


def _headline(folder: Path, _: Translator) -> list[str]:
    advice = storage.read_table(folder / "advice.parquet")
    if advice.empty:
        return []
    lead, unit = advice.iloc[0], storage.read_stock(folder / "stock.parquet").biomass_unit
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


def index(job: Job) -> None:
    """Write the page that compares all stocks."""
    from fishref.reporting import page

    _ = Translator(job.settings["language"])
    folders = {p.parent.parent.name: p.parent for p in job.inputs if p.name == "advice.parquet"}
    stocks = [
        {"name": name, "title": shown["title"] or name, "simulated": shown["simulated"]}
        | {"cells": _headline(folders[name], _)}
        for name, shown in job.settings["stocks"].items()
    ]
    header = [
        _("Stock"), _("Scenario"), _("Year"), _("SSB / target SSB"), _("F / target F"), "β", "ABC",
        _("Above target (%)"), _("Above limit (%)"),
    ]  # fmt: skip
    html = page.render(
        "index.html",
        _,
        title=_("All stocks"),
        header=header,
        stocks=stocks,
        studies=job.settings["studies"],
    )
    job.output("index.html").write_text(html, encoding="utf-8")
