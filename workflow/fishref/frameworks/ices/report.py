"""The outline of a report under ICES's framework."""

from functools import partial

from fishref.frameworks.ices import sections
from fishref.reporting.blocks import Section
from fishref.reporting.results import Results
from fishref.reporting.sections import (
    assessment,
    diagnostics,
    other_scenarios,
    recruitment,
    summary,
    vpa,
)
from fishref.reporting.stock_report import write
from fishref.stages.results.result import Result
from fishref.steps.provenance import Record

_BODY = (sections.sheet, sections.points, recruitment.blocks, sections.risk, vpa.manager)
_APPENDICES: tuple[Section, ...] = (
    assessment.appendix,
    partial(assessment.life_history, with_notes=False),  # they stand with the points
    vpa.blocks,
    sections.history,
    other_scenarios.appendix,
    diagnostics.blocks,
)
_OF_A_SERIES = (
    recruitment.blocks,
    assessment.appendix,
    other_scenarios.appendix,
    diagnostics.blocks,
)


def run(r: Results, records: list[Record]) -> Result:
    """The advice sheet comes first. A bare series has only its fits."""
    if r.stock.at_age is None:
        return write(r, records, summary.without_advice, _OF_A_SERIES)
    return write(r, records, sections.headlines, [*_BODY, *_APPENDICES])
