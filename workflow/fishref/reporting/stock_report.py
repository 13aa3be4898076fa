"""A stock's report."""

from fishref.reporting.page import report
from fishref.reporting.results import Results
from fishref.reporting.sections import (
    assessment,
    diagnostics,
    ices,
    mse_tables,
    projection,
    recruitment,
    reference,
    robustness,
    rules,
    summary,
    tuna,
    vpa,
)
from fishref.steps.job import StockJob

_SECTIONS = (
    *(section.blocks for section in (summary, assessment, vpa, recruitment, reference, projection)),
    vpa.carried,
    *(section.blocks for section in (robustness, rules, tuna, diagnostics, mse_tables)),
)
_ICES_SECTIONS = (
    summary.blocks, ices.sheet, ices.points, ices.risk, vpa.manager, assessment.blocks, vpa.blocks,
    recruitment.blocks, ices.history, diagnostics.blocks,
)  # fmt: skip


def run(job: StockJob) -> None:
    """Write the page."""
    r = Results(job)
    blocks = (
        block
        for section in (_ICES_SECTIONS if len(r["ices_history"]) else _SECTIONS)
        for block in section(r)
    )
    records = job.read("records") + job.read("part_records")
    job.hand_in("page", report(r, blocks, records, job.config.simulated))
