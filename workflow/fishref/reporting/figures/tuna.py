"""The figures of the tuna commissions' analyses."""

from fishref.reporting.figures import fleets, periods, steepness
from fishref.reporting.figures.drawing import Drawings
from fishref.reporting.results import Results


def run(r: Results) -> Drawings:
    """Those that the stock has tables for."""
    plots = [*periods.plots(r), *fleets.plots(r), *steepness.plots(r)]
    return Drawings(r, "tuna_drawings", plots)
