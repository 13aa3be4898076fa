"""The tuna commissions' analyses share a stage, because most stocks ask for none of them."""

from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.stages.output import Output
from fishref.stages.results.fits import Fits
from fishref.stages.results.result import Result
from fishref.stages.results.scenarios import Scenarios
from fishref.stages.tuna import fleets, periods, steepness


def run(stock: Stock, config: StockConfig, fits: Fits, scenarios: Scenarios) -> Result:
    """Those that apply. Their notes are labelled with the analysis that they belong to."""
    out = Output("tuna_notes")
    periods.add_tables(out, stock, config, scenarios)
    out.topic = "fleets"
    fleets.add_tables(out, stock, config, fits, scenarios)
    out.topic = "steepness"
    steepness.add_tables(out, stock, config, fits, scenarios)
    return Result(out)
