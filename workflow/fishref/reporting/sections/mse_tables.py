"""The appendix of the MSE's β × year tables."""

from collections.abc import Iterator

from fishref.reporting.blocks import Block, Heading
from fishref.reporting.results import Results
from fishref.reporting.sections.projection import by_beta, year_tables


def blocks(r: Results) -> Iterator[Block]:
    """The tables of each pair in which the manager is wrong."""
    _, table = r._, r["mse"][r["mse"].truth != r["mse"].assumed]
    if len(table):
        yield Heading(_("The MSE by β and year"), 2, appendix=True)
    for (truth, assumed), rows in table.groupby(["truth", "assumed"], sort=False):
        yield Heading(_("{truth} is true and {assumed} is assumed", truth=truth, assumed=assumed))
        yield from year_tables(r, f"{truth} / {assumed}", "mse", by_beta(rows), with_ban=False)
