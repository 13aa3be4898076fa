"""The rival truth that a stock file without scenarios is tested against."""

import numpy as np

from fishref.config.stock import StockConfig
from fishref.model.rules import PARTS
from fishref.model.stock import Stock
from fishref.reference.stochastic import BATCHES
from fishref.stages.output import Output
from fishref.stages.results.fits import Fits
from fishref.stages.results.futures import Rivals
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.scenarios import Scenarios
from fishref.stages.rivals import add_rival, borrowed_levels, first_fitted, recent_recruitment


def run(
    stock: Stock, config: StockConfig, fits: Fits, scenarios: Scenarios, points: ReferencePoints
) -> Rivals:
    """The other curves are in the average already, and ICES scores every truth by one Blim."""
    out, fitted = Output("rival_notes"), first_fitted(scenarios)
    if fitted and (levels := borrowed_levels(points, fitted.scenario)):
        rival = recent_recruitment(out, stock, config, fits, scenarios)
        add_rival(out, rival, levels)
        no_errors = dict.fromkeys(PARTS, 0.0)
        out.add("rival_errors", no_errors, name=rival.name, batch=np.arange(BATCHES))
    return Rivals(out)
