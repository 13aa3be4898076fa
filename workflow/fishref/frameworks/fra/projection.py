"""The projections, the ABC and the shape of the rule."""

from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.reference.status import rule_curve
from fishref.stages.output import Output, fitting
from fishref.stages.projection import Projector
from fishref.stages.results.futures import Projection
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.scenarios import Scenarios


def run(
    stock: Stock, config: StockConfig, scenarios: Scenarios, points: ReferencePoints
) -> Projection:
    """The ABC is the mean catch that the rule advises in its first year."""
    out = Output("projection_notes")
    if not points.rules:
        return Projection(out)
    projector = Projector(stock, config, scenarios, points)
    band = projector.plan.catch_change
    is_banded = band is not None and band.applies(projector.abc_year)
    for name, first_catches in projector.add_all(out).items():
        out.add("abc", fitting("abc", first_catches), scenario=name, banded=is_banded)
    for name, rule in points.rules.items():
        long_run = points["yield_curve"][points["yield_curve"].scenario == name]
        equilibria = long_run.ssb.to_numpy(), long_run.f_multiplier.to_numpy()
        for beta in projector.betas:
            ssb, f_ratio, catch = rule_curve(projector.biology, rule, beta, *equilibria)
            curve = {"ssb": ssb, "f_ratio": f_ratio, "catch": catch}
            out.add("rule_curve", curve, scenario=name, beta=beta)
    return Projection(out)
