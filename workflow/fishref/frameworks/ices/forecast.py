"""The advice sheet, and the rule's long-term future."""

from fishref.config.stock import StockConfig
from fishref.frameworks.ices.sheet import add_sheet
from fishref.model.stock import Stock
from fishref.stages.output import Output
from fishref.stages.projection import Projector
from fishref.stages.results.futures import Projection
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.scenarios import Scenarios


def run(
    stock: Stock, config: StockConfig, scenarios: Scenarios, points: ReferencePoints
) -> Projection:
    """The advice comes from the sheet. The projections only show the rule's risk."""
    out = Output("projection_notes")
    add_sheet(out, stock, config, points, scenarios.names[0])
    if points.rules:
        Projector(stock, config, scenarios, points).add_all(out)
    return Projection(out)
