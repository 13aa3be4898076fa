"""Whether the settings that only FRA's framework reads fit a stock."""

from fishref.config.stock import StockConfig
from fishref.frameworks.fra.trials import plan_with
from fishref.model.stock import Stock
from fishref.notes import Note
from fishref.stages.biology import biology_of, vector
from fishref.stages.plan import plan_of
from fishref.stages.tuna.fleets import grids


def check(stock: Stock, config: StockConfig) -> list[Note]:
    """Refuse what would stop the run. There is nothing more to say."""
    if stock.at_age is None:
        return []
    biology, plan = biology_of(stock, config), plan_of(config, stock)
    for name, other in config.rules.items():
        plan_with(name, other, plan, stock.start().year)
    for name, scenario in config.scenarios.items():
        if (f_at_age := scenario.control_rule.f_at_age) is not None:
            vector(f"scenarios.{name}.control_rule.f_at_age", f_at_age, biology)
    if config.fleets:
        grids(config.fleets, stock, plan.current or biology)
    return []
