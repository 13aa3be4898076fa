"""The checks of FRA's reference points, rule and ABC."""

from collections.abc import Iterator

import numpy as np

from fishref.advice import plausibility as checks
from fishref.advice.goals import featured_beta
from fishref.advice.plausibility import Check
from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.reference.stochastic import NO_REPLACEMENT
from fishref.stages.plausibility import Answers, advised_at, check_all, of_scenario
from fishref.stages.results.futures import Projection
from fishref.stages.results.points import ReferencePoints
from fishref.stages.results.result import Result
from fishref.stages.results.scenarios import Scenarios


def _levels(points: ReferencePoints, name: str) -> dict[str, float]:
    """B0, MSY and SBmsy where they exist. A stock that cannot replace itself has none: 0."""
    table = of_scenario(points["reference_points"], name).set_index("name")
    if table.empty:
        return {}
    levels = {"B0": table.ssb["B0"], "MSY": table.catch["MSY"], "SBmsy": table.ssb["MSY"]}
    if table.reason["B0"] == NO_REPLACEMENT:
        return dict.fromkeys(levels, 0.0)
    return {key: value for key, value in levels.items() if np.isfinite(value)}


def run(
    stock: Stock,
    config: StockConfig,
    scenarios: Scenarios,
    points: ReferencePoints,
    projection: Projection,
    diagnostics: Result,
) -> Result:
    """The table `plausibility`, with the ABC at the featured β."""

    def rule_checks(name: str) -> Iterator[Check | None]:
        for rule in of_scenario(points["control_rules"], name).itertuples():
            yield checks.limit_below_data(rule.sb_limit, stock.history.ssb)
            yield checks.target_above_data(rule.sb_target, stock.history.ssb)
            yield checks.limit_near_zero(rule.sb_limit, _levels(points, name).get("B0", 0))
        drifts = of_scenario(points["convergence"], name)
        yield checks.not_converged(dict(zip(drifts["name"], drifts.moved, strict=True)))

    def answers(name: str) -> Answers:
        advised = None
        for rule in of_scenario(points["control_rules"], name).itertuples():
            beta = featured_beta(projection["abc"].beta, config.advice.beta)
            advised = advised_at(projection, name, beta, cut_below=rule.sb_limit)
        return Answers(_levels(points, name), rule_checks(name), advised)

    return check_all(stock, scenarios, diagnostics, answers)
