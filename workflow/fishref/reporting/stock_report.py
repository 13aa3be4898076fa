"""A stock's report: the advice on one page, the warnings, and then its framework's outline."""

from collections.abc import Sequence

from fishref.reporting.blocks import Section
from fishref.reporting.document import document
from fishref.reporting.page import report
from fishref.reporting.results import Results
from fishref.reporting.sections import summary
from fishref.reporting.word import word
from fishref.stages.output import Output
from fishref.stages.results.result import Result
from fishref.steps.provenance import Record


def write(
    r: Results, records: Sequence[Record], headlines: Section, outline: Sequence[Section]
) -> Result:
    """The page and the Word file. `headlines` gives the paragraphs of the first page."""
    blocks = [*summary.blocks(r, headlines), *summary.cautions(r)]
    blocks += [block for section in outline for block in section(r)]
    links = {"explorer.html": r._("Explore the projections")} if len(r["advice"]) else {}
    whole, out = document(r, blocks, records, r.config.simulated, links), Output()
    out.hand_in("page", report(whole))
    out.hand_in("word", word(whole))
    return Result(out)
