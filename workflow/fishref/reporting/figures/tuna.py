"""The figures of the tuna commissions' analyses."""

from fishref.reporting.figures import fleets, periods, steepness
from fishref.reporting.figures.drawing import drawings
from fishref.reporting.results import Results
from fishref.steps.job import StockJob


def run(job: StockJob) -> None:
    """Make `tuna_drawings`."""
    r = Results(job)
    plots = (plot for analysis in (periods, fleets, steepness) for plot in analysis.plots(r))
    job.add_rows("tuna_drawings", drawings(r, plots, job.config.simulated))
