"""A stock's report: the advice on one page, the leading scenario, and then the appendices."""

from collections.abc import Iterator

from fishref.reporting.blocks import Block
from fishref.reporting.document import document
from fishref.reporting.page import report
from fishref.reporting.results import Results
from fishref.reporting.sections import (
    assessment,
    diagnostics,
    ices,
    other_scenarios,
    projection,
    recruitment,
    reference,
    robustness,
    rules,
    summary,
    tuna,
    vpa,
)
from fishref.reporting.word import word
from fishref.steps.job import StockJob

_FRA = (
    recruitment.blocks, reference.blocks, projection.blocks, robustness.blocks, rules.blocks,
    other_scenarios.comparison, tuna.asked_for,
    assessment.appendix, vpa.blocks, reference.appendix, other_scenarios.appendix,
    robustness.appendix, tuna.steepness, diagnostics.blocks,
)  # fmt: skip
_ICES = (
    ices.sheet, ices.points, recruitment.blocks, ices.risk, vpa.manager,
    assessment.appendix, vpa.blocks, ices.history, other_scenarios.appendix, diagnostics.blocks,
)  # fmt: skip


def _blocks(r: Results) -> Iterator[Block]:
    for section in (summary.blocks, summary.cautions, *(_ICES if len(r["ices_history"]) else _FRA)):
        yield from section(r)


def run(job: StockJob) -> None:
    """Write the page and the Word file."""
    r = Results(job)
    records = job.read("records") + job.read("part_records")
    links = {"explorer.html": r._("Explore the projections")} if len(r["advice"]) else {}
    whole = document(r, _blocks(r), records, job.config.simulated, links)
    job.hand_in("page", report(whole))
    job.hand_in("word", word(whole))
