"""The first page, with the advice, and the warnings that follow it."""

from collections.abc import Iterator

from fishref.reporting.blocks import Block, Contents, Heading, Notes, Paragraph, Section, pictures
from fishref.reporting.cautions import failures, warnings
from fishref.reporting.results import Results


def without_advice(r: Results) -> Iterator[Block]:
    """Why there is none."""
    _ = r._
    if r.stock.at_age is not None:
        yield Paragraph(
            _(
                "There is no advice, because no scenario has all the reference points that a rule "
                "needs. The warnings on the next page say which is missing."
            )
        )
    else:
        yield Paragraph(
            _(
                "The input has only SSB and recruits, so this report stops after the "
                "stock-recruit fits. Reference points, projections and the MSE need numbers, F, "
                "M, weight and maturity at age."
            )
        )
    for part in r["scenarios"].head(1).itertuples():
        yield Paragraph(
            _("The recruitment model is the {model}.", model=r.titles.model(part.model))
        )


def blocks(r: Results, headlines: Section) -> Iterator[Block]:
    """The first page, around the framework's own paragraphs."""
    _, failed = r._, failures(r["plausibility_notes"], r.titles, r._)
    yield Heading(_("Summary"), 2)
    yield Notes([("failure", text) for scenario, text in failed if scenario == r.lead])
    yield from headlines(r)
    if count := sum(map(len, warnings(r).values())):
        yield Paragraph(
            _("Section 2 has {count} warnings, which may change these results.", count=count)
            if count > 1
            else _("Section 2 has one warning, which may change these results."),
            _("Warnings."),
        )
    yield from pictures(r, "summary")


def cautions(r: Results) -> Iterator[Block]:
    """The contents, the stock file's remarks, and every warning."""
    _, groups, remarks = r._, warnings(r), r.config.remarks
    yield Contents()
    if groups or remarks:
        yield Heading(_("Remarks and warnings") if remarks else _("Warnings"), 2)
    if remarks:
        yield Paragraph(remarks)
    for title, items in groups.items():
        yield Heading(title)
        yield Notes(items)
