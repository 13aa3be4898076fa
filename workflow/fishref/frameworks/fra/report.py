"""The outline of a report under FRA's framework."""

from fishref.frameworks.fra.summary import headlines
from fishref.reporting.results import Results
from fishref.reporting.sections import (
    assessment,
    diagnostics,
    other_scenarios,
    projection,
    recruitment,
    reference,
    robustness,
    rules,
    tuna,
    vpa,
)
from fishref.reporting.stock_report import write
from fishref.stages.results.result import Result
from fishref.steps.provenance import Record

_BODY = (
    recruitment.blocks,
    reference.blocks,
    projection.blocks,
    robustness.blocks,
    rules.blocks,
    other_scenarios.comparison,
    tuna.asked_for,
)
_APPENDICES = (
    assessment.appendix,
    vpa.blocks,
    reference.appendix,
    other_scenarios.appendix,
    robustness.appendix,
    tuna.steepness,
    diagnostics.blocks,
)


def run(r: Results, records: list[Record]) -> Result:
    """The leading scenario fills the body, and the others are in the appendices."""
    return write(r, records, headlines, [*_BODY, *_APPENDICES])
