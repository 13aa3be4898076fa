"""Each scenario's headline figures. They rest on the projection, and need no MSE."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.stages.output import fitting
from fishref.stages.plan import goal_year
from fishref.stages.plausibility import of_scenario
from fishref.stages.results.futures import Projection
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.result import Result


def in_full(catch: float, stock: Stock) -> str:
    """A catch with its unit, for the line that a run ends with."""
    decimals = 0 if catch >= 100 else 2
    return f"{catch:,.{decimals}f} {stock.biomass_unit or 'input units'}"


def status_in_words(row: dict[str, Any], stock: Stock, target: str, target_f: str) -> str:
    """The status in a row of `headline_rows`, with the framework's names for the two targets."""
    was = "is projected at" if stock.starts_projection else "was"
    sentence = f"In {row['status_year']} SSB {was} {row['ssb_ratio']:.2f} of {target}"
    if pd.notna(row["f_ratio"]):
        sentence += f", and F {row['f_ratio']:.2f} of {target_f}"
    return f"{sentence}."


def headline_rows(
    stock: Stock,
    config: StockConfig,
    points: ReferencePoints,
    projection: Projection,
    plausibility: Result,
    beta: float,
) -> Iterator[dict[str, Any]]:
    """Each scenario's row of `advice` at this β, but for the framework's goals and words."""
    future = projection["projection"]
    year = goal_year(config, stock, range(int(future.year.min()), int(future.year.max()) + 1))
    failed = plausibility["plausibility"].query("not passed")
    for rule in points["control_rules"].to_dict("records"):
        name = rule["scenario"]
        status = of_scenario(points["kobe"], name).iloc[-1]
        first, later = (
            of_scenario(table[table.beta == beta], name).iloc[0]
            for table in (projection["abc"], future[future.year == year])
        )
        yield fitting("advice", {**rule, **status, **later, **first}) | {
            "status_year": status.year,
            "abc_year": first.year,
            "goal_year": year,
            "failed_checks": " ".join(of_scenario(failed, name).check),
        }
